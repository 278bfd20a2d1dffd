"""A small matrix as a plot, with labelled rows and columns."""

from collections.abc import Sequence

import numpy as np

from ...plots.chart import Axis, Chart, Layer, Line
from ...plots.look import Pen
from ...settings import Settings


def shown_modes(s: Settings, most: int) -> tuple[int, ...]:
    """The chosen pair and the lowest other modes, in order."""
    others = [mode for mode in range(1, s.K + 1) if mode not in (s.i, s.j)]
    return tuple(sorted([s.i, s.j, *others[: most - 2]]))


def grid(labels: Sequence[str], titles: tuple[str, str], layers: Sequence[Layer]) -> Chart:
    """A matrix with square cells, centred on 1, 2, ..., and its first row on top."""
    edge = len(labels) + 0.5
    ticks = tuple(range(1, len(labels) + 1))
    names = tuple(labels)
    x = Axis(titles[0], limits=(0.5, edge), ticks=ticks, tick_labels=names)
    y = Axis(titles[1], limits=(edge, 0.5), ticks=ticks, tick_labels=names)
    return Chart(x, y, tuple(layers), equal=True)


def outline(name: str, row: int, column: int, pen: Pen) -> Line:
    """A line round one cell of a grid. Rows and columns count from 0."""
    return Line(name, column + 0.5 + np.array([0, 1, 1, 0, 0]), row + 0.5 + np.array([0, 0, 1, 1, 0]), pen)
