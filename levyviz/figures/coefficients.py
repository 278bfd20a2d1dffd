"""The sizes of one bridge's Fourier coefficients."""

from dataclasses import dataclass

import numpy as np

from ..core import bridge
from ..core.checks import Array
from ..experiments import one_path
from ..plots.chart import Axis, Chart, Dots, Line
from ..plots.look import Pen
from ..settings import MAX_D, Controls, Settings
from .figure import Drawing, Fetch, Figure
from .shared.shown_path import framed_deviation, source_of
from .shared.words import percent

_LAST = 2 * MAX_D
_SPARSE = np.union1d(np.arange(1, 65), np.geomspace(64, _LAST, 150).round().astype(int))
"""The dropped terms that are drawn: on a log axis the others would only lie on top of these."""
_FORMULA = r"a_r,b_r\sim N(0,\sigma_r^2),\quad\sigma_r^2=\eta_ih/(2\pi^2r^2)"


@dataclass(frozen=True)
class _Sizes:
    r: Array
    a: Array
    b: Array
    envelope: Array


def _sizes(s: Settings) -> _Sizes:
    r, scale = np.union1d(np.arange(1, s.D + 1), _SPARSE), s.deviation(s.i)
    a, b = bridge.coefficients(one_path.few_modes(source_of(s), s.i), _LAST)
    envelope = 2 * scale * bridge.coefficient_deviation(r)
    return _Sizes(r, scale * np.abs(a[0, r - 1]), scale * np.abs(b[0, r - 1]), envelope)


def _chart(s: Settings, sizes: _Sizes) -> Chart:
    r, a, b, D = sizes.r, sizes.a, sizes.b, s.D
    size, frame = 6 if D <= 64 else 3, framed_deviation(s, s.i)
    layers = (
        Dots("Dropped", np.tile(r[D:], 2), np.concatenate([a[D:], b[D:]]), Pen("pale", marker="circle", size=3)),
        Dots("|aᵣ|", r[:D], a[:D], Pen("violet", marker="circle", size=size)),
        Dots("|bᵣ|", r[:D], b[:D], Pen("amber", marker="triangle", size=size + 1)),
        Line("Envelope 2σᵣ", r[[0, -1]], sizes.envelope[[0, -1]], Pen("text", width=1.5)),
    )
    x = Axis("term r", log=True, limits=(0.85, 1.1 * _LAST), ticks=(1, 10, 100, 1000))
    return Chart(x, Axis("size", log=True, steady=(3e-6 * frame, frame)), layers)


def _caption(sizes: _Sizes) -> str:
    under = float(np.mean([sizes.a < sizes.envelope, sizes.b < sizes.envelope]))
    return (
        f"The coefficients shrink only like 1/r. Of the {2 * len(sizes.r):,} drawn here, "
        f"{percent(under)} lie under the envelope; theory says 95%."
    )


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    sizes = _sizes(s)
    return Drawing(_chart(s, sizes), _FORMULA, _caption(sizes))


_CONTROLS: Controls = ("spectrum", "rho", "D", "h", "seed", "pair", "fitted", "play")
FIGURE = Figure("coefficients", "Fourier coefficients", _draw, _CONTROLS)
