"""The K modes together, as noise in space and time."""

import math

import numpy as np

from ..core.bridge import sine_basis
from ..core.checks import Array
from ..experiments import one_path
from ..experiments.jobs import Once
from ..plots.chart import Axis, Chart, Image
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, Figure
from .shared.frames import round_up_scale
from .shared.shown_path import source_of, time_axis
from .shared.words import percent


def _field(s: Settings, fetch: Fetch) -> Array:
    (modes,) = fetch(Once(one_path.modes_in_time, (source_of(s), s.K)))
    rows = max(96, 2 * s.K)
    return sine_basis(s.K, (np.arange(rows) + 0.5) / rows) * np.sqrt(s.kept * s.h) @ modes


def _chart(s: Settings, field: Array) -> Chart:
    steady = 2.2 * math.sqrt(round_up_scale(s.h * float(s.kept.sum()), 0.4))
    image = Image("W", field, (0, s.h, 0, 1), float(np.abs(field).max()) if s.fitted else steady)
    return Chart(time_axis(s), Axis("place x", limits=(0, 1)), (image,))


def _caption(s: Settings) -> str:
    shares = s.kept / s.kept.sum()
    return (
        f"Mode 1 carries {percent(shares[0])} of this field's variance and mode {s.K}, the finest, "
        f"{percent(shares[-1])}. Slower decay makes it rougher in x."
    )


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    return Drawing(_chart(s, _field(s, fetch)), r"W^K(s,x)=\sum_{j\le K}w^j(s)\,\sqrt2\sin j\pi x", _caption(s))


_CONTROLS: Controls = ("spectrum", "rho", "K", "h", "seed", "fitted")
FIGURE = Figure("field", "The Q-Wiener field", _draw, _CONTROLS, ghost=False)
