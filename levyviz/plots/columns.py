"""A chart's marks as the three tables that a plot on the page reads.

Colour, dash and width are columns, so any number of curves is one table, and showing
other curves or another theme is a change of data, never a new plot.
"""

from typing import Any, Literal

import numpy as np

from .chart import Cells, Chart, Image
from .look import Theme
from .marks import Mark, marks_of

Columns = dict[str, list[Any]]

FIELDS = {
    "image": ("image", "value", "x", "y", "dw", "dh", "name"),
    "cells": ("left", "right", "bottom", "top", "x", "y", "value", "colour", "name"),
    "fills": ("xs", "ys", "colour", "alpha"),
    "lines": ("xs", "ys", "colour", "alpha", "dash", "width", "name"),
    "dots": ("x", "y", "colour", "fill", "alpha", "marker", "size", "name"),
}


def bottom_table(chart: Chart) -> Literal["image", "cells", "fills"]:
    """The table that is painted under the lines and the dots."""
    if chart.image:
        return "image"
    return "cells" if any(isinstance(layer, Cells) for layer in chart.layers) else "fills"


def tabulate(chart: Chart, theme: Theme) -> dict[str, Columns]:
    """The chart's bottom table, its lines and its dots."""
    names = (bottom_table(chart), "lines", "dots")
    tables: dict[str, Columns] = {name: {field: [] for field in FIELDS[name]} for name in names}
    for mark in marks_of(chart, theme):
        name, columns = _as_columns(mark, theme)
        if name not in tables:
            raise ValueError("a chart can hold only one of these: an image, cells, or bars and bands")
        for column, values in zip(tables[name].values(), columns, strict=True):
            column.extend(values)
    return tables


def _as_columns(mark: Mark | Cells | Image, theme: Theme) -> tuple[str, list[list[Any]]]:
    """The name of the mark's table, and its rows there, column by column in the order of FIELDS."""
    if isinstance(mark, Image):
        left, right, bottom, top = mark.sides
        shading = [mark.limit, mark.emphasis]  # The browser makes the column "image" from these and the values.
        return "image", _repeated(1, shading, mark.values, left, bottom, right - left, top - bottom, mark.name)
    if isinstance(mark, Cells):
        numbers = [array.tolist() for array in (*mark.sides, mark.x, mark.y, mark.value)]
        return "cells", numbers + _repeated(len(mark.x), theme.colour(mark.pen.ink), mark.name)
    x, y, style = np.asarray(mark.x, dtype=float), mark.y, mark.style
    if mark.kind == "area":  # Bokeh takes a list of polygons, each a list of rings.
        return "fills", _repeated(1, [[x]], [[y]], style.colour, style.opacity)
    if mark.kind == "curve":
        return "lines", _repeated(1, x, y, style.colour, style.opacity, style.bokeh_dash, style.width, mark.label)
    shared = _repeated(len(x), style.colour, style.fill, style.opacity, style.marker, style.size, mark.label)
    return "dots", [x.tolist(), y.tolist(), *shared]


def _repeated(rows: int, *values: Any) -> list[list[Any]]:
    return [[value] * rows for value in values]
