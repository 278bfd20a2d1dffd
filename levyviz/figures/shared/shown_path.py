"""The path that the settings stand for, and the frames of its pictures."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.checks import Array
from ...experiments.one_path import Source
from ...experiments.planar import Box, Shaded
from ...plots.chart import Axis, Chart, Image, Layer, Line, slug
from ...plots.look import Pen
from ...plots.zoom import Limits
from ...settings import Controls, Settings
from .frames import round_up_scale

_MOST_UNEQUAL = 20
"""Past this ratio of two modes' sizes, equal scales would flatten their path to a line."""
_WIDEST_PLOT = 3.5
"""The largest width over height that a plot has on the page."""
_TALLEST_PLOT = 1.2
"""The largest height over width that a plot has on the page."""
PATH_CONTROLS: Controls = ("spectrum", "rho", "h", "seed", "pair")
"""The controls that choose the path and its scale."""
STAGE_CONTROLS: Controls = ("stage", *PATH_CONTROLS)
SHADING = "Winding number"


def source_of(s: Settings) -> Source:
    return Source(s.seed, s.drawn, s.given and bool(s.drawn))


def deviations(s: Settings) -> Array:
    """σ_i and σ_j, the standard deviations of the two modes' increments."""
    return np.array([s.deviation(s.i), s.deviation(s.j)])


def pair_scale(s: Settings) -> float:
    """σ_i σ_j, which turns the pair's unit area into the real one."""
    return s.deviation(s.i) * s.deviation(s.j)


def area_unit(s: Settings) -> float:
    """σ_i σ_j / 2π, which turns the series into the area."""
    return pair_scale(s) / (2 * math.pi)


def stretched(box: Box, scales: Array) -> Box:
    left, right, bottom, top = (np.array(box) * np.repeat(scales, 2)).tolist()
    return left, right, bottom, top


def visible_box(x: Limits, y: Limits, *, equal_scales: bool) -> Box:
    """A box that holds all that a plot with these limits shows.

    With equal scales a plot shows more than its limits, by an amount that depends on the plot's shape on the screen.
    """
    size = np.array([x[1] - x[0], y[1] - y[0]])
    if equal_scales:
        size = np.maximum(size, [_WIDEST_PLOT * size[1], _TALLEST_PLOT * size[0]])
    middle = np.array([sum(x), sum(y)]) / 2
    left, bottom = (middle - size / 2).tolist()
    right, top = (middle + size / 2).tolist()
    return left, right, bottom, top


def shading(unit: Shaded, sigma: Array, emphasis: float = 0.7, darkest: int = 4) -> Image:
    """The winding numbers of a curve that was drawn with σ = 1. The colour deepens up to `darkest` turns."""
    signs = ("− clockwise", "+ anticlockwise")
    return Image(SHADING, unit.winding, stretched(unit.box, sigma), limit=darkest, emphasis=emphasis, signs=signs)


def with_other_paths(chart: Chart, x: Array, curves: Array) -> Chart:
    """The chart with a thin curve behind it for each row of `curves`. The curves share one entry in the legend."""
    names = ["Other paths", *(f"Other paths #{number}" for number in range(2, len(curves) + 1))]
    lines = [Line(name, x, y, Pen("pale", width=1)) for name, y in zip(names, curves, strict=True)]
    return replace(chart, layers=(*lines, *chart.layers)).unlisting(*names[1:])


def is_hidden(s: Settings, figure: str, series: str) -> bool:
    """Whether the user or a lesson has hidden this series of the figure."""
    return slug(series) in s.hide or f"{figure}.{slug(series)}" in s.hide


def scales_note(chart: Chart) -> str:
    return "" if chart.equal else " The two scales differ."


def framed_deviation(s: Settings, mode: int, anchor: float = 0.2) -> float:
    """The mode's σ, rounded up so that the axes seldom move. `anchor` is a variance, as in `round_up_scale`."""
    return math.sqrt(round_up_scale(s.deviation(mode) ** 2, anchor=anchor))


def plane(s: Settings, layers: Sequence[Layer], *, fitted: Box, steady: Box, anchor: float = 0.11) -> Chart:
    """Mode i against mode j. Both boxes are for σ = 1.

    `anchor` is a variance at which the frame of mode i jumps. The frame of mode j jumps at a quarter of that variance,
    because by default mode 2 has a quarter of the variance of mode 1.
    """
    sigma = deviations(s)
    framed = np.array([framed_deviation(s, s.i, anchor), framed_deviation(s, s.j, anchor / 4)])
    fitted = stretched(fitted, sigma)
    steady = stretched(steady, framed)
    x = Axis(f"mode {s.i}", limits=fitted[:2], steady=steady[:2])
    y = Axis(f"mode {s.j}", limits=fitted[2:], steady=steady[2:])
    return Chart(x, y, tuple(layers), equal=bool(sigma.max() <= _MOST_UNEQUAL * sigma.min()))


def framed_area_scale(scale: float) -> float:
    """The pair's scale h √(η_i η_j), rounded up so that the axes seldom move."""
    return round_up_scale(scale, anchor=0.1)


def time_axis(s: Settings) -> Axis:
    """One step from end to end. Its marks are in units of h, so that they hold still."""
    if s.fitted:
        return Axis("time s", limits=(0, s.h))
    return Axis("time s", limits=(0, s.h), ticks=(0, s.h / 2, s.h), tick_labels=("0", "h/2", "h"))
