"""The exact density alone, while a live class has yet to draw its first path. No view lists it."""

import numpy as np

from ..experiments import one_path
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, Figure
from .shared.area_density import dot_plot
from .shared.shown_path import source_of


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    caption = "The curve is the exact density of the area. Each path that a student draws adds one dot."
    v2 = float(np.sum(one_path.few_modes(source_of(s), s.i, s.j).V ** 2)) if s.given else None
    return Drawing(dot_plot(s, np.empty(0), v2), "", caption)


_CONTROLS: Controls = ("spectrum", "rho", "h", "pair", "fitted", "given", "logdensity")
FIGURE = Figure("histogram", "Many sampled areas", _draw, _CONTROLS, ghost=False)
