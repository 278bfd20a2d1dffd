"""The path that the settings stand for, and the frames of its pictures."""

import math
from collections.abc import Sequence

import numpy as np

from ...core.checks import Array
from ...experiments.one_path import Source
from ...experiments.planar import Box, Shaded
from ...plots.chart import Axis, Chart, Image, Layer
from ...settings import Controls, Settings
from .frames import round_up_scale

_MOST_UNEQUAL = 20
"""Past this ratio of two modes' sizes, equal scales would flatten their path to a line."""
PATH_CONTROLS: Controls = ("spectrum", "rho", "h", "seed", "pair")
"""The controls that choose the path and its scale."""
STAGE_CONTROLS: Controls = ("stage", *PATH_CONTROLS)
SHADING = "Winding number"


def source_of(s: Settings) -> Source:
    return Source(s.seed, s.drawn, s.given and bool(s.drawn))


def deviations(s: Settings) -> Array:
    """σ_i and σ_j."""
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


def shading(unit: Shaded, sigma: Array, emphasis: float = 0.7) -> Image:
    """The winding numbers of a curve that was drawn with σ = 1."""
    signs = ("− clockwise", "+ anticlockwise")
    return Image(SHADING, unit.winding, stretched(unit.box, sigma), limit=4, emphasis=emphasis, signs=signs)


def scales_note(chart: Chart) -> str:
    return "" if chart.equal else " The two scales differ."


def framed_deviation(s: Settings, mode: int, anchor: float = 0.2) -> float:
    """The mode's σ, rounded up so that the axes seldom move. `anchor` is a variance, as in `round_up_scale`."""
    return math.sqrt(round_up_scale(s.deviation(mode) ** 2, anchor=anchor))


def plane(s: Settings, layers: Sequence[Layer], *, fitted: Box, steady: Box, anchor: float = 0.11) -> Chart:
    """Mode i against mode j. Both boxes are for σ = 1. `anchor` is that of mode i's frame."""
    sigma = deviations(s)
    framed = np.array([framed_deviation(s, s.i, anchor), framed_deviation(s, s.j, anchor / 4)])
    fitted, steady = stretched(fitted, sigma), stretched(steady, framed)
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
