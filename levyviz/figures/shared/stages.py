"""What the stages of the algorithms have in common: their scale, their few modes and their frames."""

import math
from collections.abc import Sequence

import numpy as np

from ...core.checks import Array
from ...core.geometry import Box
from ...experiments.terms import Shaded
from ...plots.chart import Axis, Chart, Image, Layer, Line
from ...plots.look import Pen
from ...settings import Settings
from .shown_path import framed_deviation

SCALE_CONTROLS = ("stage", "spectrum", "rho", "h", "seed", "pair")
"""Those that act on every stage's numbers."""

SHADING = "Winding number"

_MOST_UNEQUAL = 20
"""Past this ratio of two modes' sizes, equal scales would flatten their path to a line."""


def deviations(s: Settings) -> Array:
    """σ_i and σ_j."""
    return np.array([s.deviation(s.i), s.deviation(s.j)])


def area_unit(s: Settings) -> float:
    """σ_i σ_j / 2π, which turns the series into the area."""
    return s.deviation(s.i) * s.deviation(s.j) / (2 * math.pi)


def few_modes(s: Settings, most: int) -> tuple[int, ...]:
    """The chosen pair and the lowest other modes, in order."""
    others = [mode for mode in range(1, s.K + 1) if mode not in (s.i, s.j)]
    return tuple(sorted([s.i, s.j, *others[: most - 2]]))


def shading(unit: Shaded, sigma: Array) -> Image:
    left, right, bottom, top = (np.array(unit.box) * np.repeat(sigma, 2)).tolist()
    return Image(SHADING, unit.winding, (left, right, bottom, top), 4, 0.7, ("− clockwise", "+ anticlockwise"))


def plane(s: Settings, layers: Sequence[Layer], fitted: Box, steady: Box) -> Chart:
    """Mode i against mode j. The boxes hold the marks at σ = 1, and no slider changes `steady`."""
    sigma = deviations(s)
    framed = framed_deviation(s, s.i, 0.11), framed_deviation(s, s.j, 0.11 / 4)
    tight, still = np.array(fitted) * np.repeat(sigma, 2), np.array(steady) * np.repeat(framed, 2)
    x = Axis(f"mode {s.i}", limits=(tight[0], tight[1]), steady=(still[0], still[1]))
    y = Axis(f"mode {s.j}", limits=(tight[2], tight[3]), steady=(still[2], still[3]))
    return Chart(x, y, tuple(layers), equal=bool(sigma.max() <= _MOST_UNEQUAL * sigma.min()))


def scales_note(chart: Chart) -> str:
    return "" if chart.equal else " The two scales differ."


def grid(labels: Sequence[str], titles: tuple[str, str], layers: Sequence[Layer]) -> Chart:
    """A matrix with square cells, centred on 1, 2, ..., and its first row on top."""
    edge, ticks, names = len(labels) + 0.5, tuple(range(1, len(labels) + 1)), tuple(labels)
    x = Axis(titles[0], limits=(0.5, edge), ticks=ticks, tick_labels=names)
    y = Axis(titles[1], limits=(edge, 0.5), ticks=ticks, tick_labels=names)
    return Chart(x, y, tuple(layers), equal=True)


def outline(name: str, row: int, column: int, pen: Pen) -> Line:
    """Round one cell of a grid. Rows and columns count from 0."""
    return Line(name, column + 0.5 + np.array([0, 1, 1, 0, 0]), row + 0.5 + np.array([0, 0, 1, 1, 0]), pen)
