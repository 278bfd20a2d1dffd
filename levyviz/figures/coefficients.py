"""The sizes of one bridge's Fourier coefficients."""

from dataclasses import dataclass

import numpy as np

from ..core import bridge
from ..core.checks import Array
from ..plots.chart import Axis, Chart, Dots, Line
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.words import percent


@dataclass(frozen=True)
class _Sizes:
    r: Array
    a: Array
    b: Array
    envelope: Array


def _sizes(s: Settings) -> _Sizes:
    r = np.arange(1, max(64, s.D + min(s.D, 256)) + 1)
    scale = s.deviation(s.i)
    a, b = (scale * np.abs(values[0]) for values in bridge.coefficients(bridge.seeded_path(s.seed, [s.i]), len(r)))
    return _Sizes(r, a, b, 2 * scale * bridge.coefficient_deviation(r))


def _chart(s: Settings, sizes: _Sizes) -> Chart:
    r, a, b, D = sizes.r, sizes.a, sizes.b, s.D
    size = 6 if D <= 64 else 3
    layers = (
        Dots("Dropped", np.tile(r[D:], 2), np.concatenate([a[D:], b[D:]]), Pen("pale", "solid", 1, "circle", 3)),
        Dots("|aᵣ|", r[:D], a[:D], Pen("violet", marker="circle", size=size)),
        Dots("|bᵣ|", r[:D], b[:D], Pen("amber", marker="triangle", size=size + 1)),
        Line("Envelope 2σᵣ", r[[0, -1]], sizes.envelope[[0, -1]], Pen("text", width=1.5)),
    )
    return Chart(Axis("term r", log=True), Axis("size", log=True), layers)


def _caption(sizes: _Sizes) -> str:
    under = float(np.mean([sizes.a < sizes.envelope, sizes.b < sizes.envelope]))
    return (
        f"The coefficients shrink only like 1/r. Of these {2 * len(sizes.r):,}, "
        f"{percent(under)} lie under the envelope; theory says 95%."
    )


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    sizes = _sizes(s)
    return Drawing(
        _chart(s, sizes), r"a_r,b_r\sim N(0,\sigma_r^2),\quad\sigma_r^2=\eta_ih/(2\pi^2r^2)", _caption(sizes)
    )


_CONTROLS = ("spectrum", "rho", "D", "h", "seed", "pair", "play")
FIGURE = Figure("coefficients", "Fourier coefficients", _draw, _CONTROLS)
