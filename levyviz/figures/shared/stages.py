"""What the stages of the algorithms have in common: their scale, their few modes and their frames."""

import math
from collections.abc import Sequence

import numpy as np

from ...core.checks import Array
from ...experiments.terms import Shaded
from ...plots.chart import Axis, Chart, Image, Layer, Line
from ...plots.look import Pen
from ...settings import Settings
from .frames import rung

SCALE_CONTROLS = ("stage", "spectrum", "rho", "h", "seed", "pair")
"""Those that act on every stage's numbers."""

_DEFAULTS = Settings()
_MOST_UNEQUAL = 12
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


def shading(name: str, unit: Shaded, sigma: Array) -> Image:
    left, right, bottom, top = (unit.box * np.repeat(sigma, 2)).tolist()
    return Image(name, unit.winding, (left, right, bottom, top), 4, 0.7)


def plane(s: Settings, unit_box: Array, layers: Sequence[Layer], *, fitted_box: Array | None = None) -> Chart:
    """Mode i against mode j. The boxes hold the marks at σ = 1, and no slider changes `unit_box`."""
    sigma = deviations(s)
    equal = bool(sigma.max() < _MOST_UNEQUAL * sigma.min())
    steady = [rung(size, 1.05 * usual, 4, 2) for size, usual in zip(sigma, deviations(_DEFAULTS), strict=True)]
    fitted = _padded(unit_box if fitted_box is None else fitted_box) * sigma[:, None]
    frame = _padded(unit_box) * np.array(steady)[:, None]
    x, y = (
        Axis(f"mode {mode}", limits=(tight[0], tight[1]), steady=(still[0], still[1]))
        for mode, tight, still in zip((s.i, s.j), fitted.tolist(), frame.tolist(), strict=True)
    )
    return Chart(x, y, tuple(layers), equal=equal)


def scales_note(chart: Chart) -> str:
    return "" if chart.equal else " The two modes differ so much in size that each axis has its own scale."


def _padded(box: Array) -> Array:
    ends = box.reshape(2, 2)
    return ends + 0.04 * np.diff(ends) * [-1, 1]


def grid(labels: Sequence[str], titles: tuple[str, str], layers: Sequence[Layer]) -> Chart:
    """A matrix with square cells, centred on 1, 2, ..., and its first row on top."""
    edge, ticks, names = len(labels) + 0.5, tuple(range(1, len(labels) + 1)), tuple(labels)
    x = Axis(titles[0], limits=(0.5, edge), ticks=ticks, tick_labels=names)
    y = Axis(titles[1], limits=(edge, 0.5), ticks=ticks, tick_labels=names)
    return Chart(x, y, tuple(layers), equal=True)


def outline(name: str, row: int, column: int, pen: Pen) -> Line:
    """Round one cell of a grid. Rows and columns count from 0."""
    return Line(name, column + 0.5 + np.array([0, 1, 1, 0, 0]), row + 0.5 + np.array([0, 0, 1, 1, 0]), pen)
