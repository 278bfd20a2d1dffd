"""A view's figures from finished Monte Carlo runs, and their numbers."""

from functools import cache
from typing import Any

import numpy as np

from ..core.checks import Array
from ..experiments.blas import one_blas_thread
from ..experiments.jobs import Finish, Job, run_to_end
from ..figures.figure import Button, Drawing, Figure, Table
from ..inputs import links
from ..plots.chart import Cells, GuideLine, Image, Layer, Line
from ..settings import Settings
from ..views import VIEWS

NamedNumbers = dict[str, dict[str, Any]]
"""By the name of a series or a row, then by the name of a column."""
Drawn = list[tuple[Figure, Drawing]]
"""Figures, each with its finished drawing."""


def draw_all(settings: Settings, finish: Finish = run_to_end) -> Drawn:
    """The figures on show, from finished Monte Carlo runs."""
    finished = cache(finish)

    def fetch(*jobs: Job) -> Any:
        return tuple(map(finished, jobs))

    pinned = links.pinned(settings)
    figures = VIEWS[settings.view].shown(settings)
    with one_blas_thread():
        return [(figure, figure.drawing(settings, pinned, fetch)) for figure in figures]


def series_of(drawing: Drawing) -> NamedNumbers:
    """The plotted numbers: for each series in the legend, its columns."""
    if not drawing.chart:
        return {}
    labelled = drawing.chart.labelled_layers() + drawing.chart.labelled_ghosts()
    return {label: _columns(layer) for label, layer in labelled}


def rows_of(table: Table) -> NamedNumbers:
    """A table's numbers: for each row, its columns."""
    return {
        str(row[0]): {
            heading: cell
            for heading, cell in zip(table.header[1:], row[1:], strict=True)
            if cell is not None and not isinstance(cell, str | Button)
        }
        for row in table.rows
    }


def _columns(layer: Layer) -> dict[str, Array]:
    match layer:
        case GuideLine():
            return {"x": np.array([layer.x])} if layer.y is None else {"y": np.array([layer.y])}
        case Image():
            x, y = np.meshgrid(*layer.centres())
            return {"x": x, "y": y, "value": layer.values}
        case Cells():
            return {"x": layer.x, "y": layer.y, "value": layer.value}
        case Line(low=np.ndarray() as low, high=np.ndarray() as high):
            return {"x": layer.x, "y": layer.y, "low": low, "high": high}
        case _:
            return {"x": layer.x, "y": layer.y}
