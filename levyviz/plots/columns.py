"""A chart's marks as the five tables that a plot on the page reads.

Colour, dash and width are columns, so any number of curves is one table. To show other curves or another theme, the
page changes the data. It never needs a new plot.
"""

from typing import Any, Literal

import numpy as np

from .chart import Bars, Cells, Chart, GuideLine, Image
from .look import Theme
from .marks import Mark, marks_of

Columns = dict[str, list[Any]]

FIELDS = {
    "image": ("image", "value", "x", "y", "dw", "dh", "name"),
    "cells": ("left", "right", "bottom", "top", "x", "y", "value", "unit", "colour", "name"),
    "fills": ("xs", "ys", "colour", "alpha"),
    "lines": ("xs", "ys", "colour", "alpha", "dash", "width", "name", "shape"),
    "dots": ("x", "y", "colour", "fill", "alpha", "marker", "size", "name"),
}
"""Each table's columns. The tables are painted in this order."""


def bottom_table(chart: Chart) -> Literal["image", "cells", "fills"]:
    """The lowest of the tables that the chart may use."""
    if chart.image:
        return "image"
    return "cells" if any(isinstance(layer, Cells) for layer in chart.layers) else "fills"


def tabulate(chart: Chart, theme: Theme) -> dict[str, Columns]:
    """All five tables. A table that the chart does not use has no rows."""
    tables: dict[str, Columns] = {name: {field: [] for field in fields} for name, fields in FIELDS.items()}
    for mark in marks_of(chart, theme):
        name, rows = _rows_of(mark, theme)
        for field in FIELDS[name]:
            tables[name][field].extend(rows[field])
    return tables


def _rows_of(mark: Mark | Cells | Image, theme: Theme) -> tuple[str, Columns]:
    """The name of the mark's table, and the mark's rows in that table."""
    if isinstance(mark, Image):
        return "image", _image_row(mark)
    if isinstance(mark, Cells):
        return "cells", _cell_rows(mark, theme)
    x = np.asarray(mark.x, dtype=float)
    style = mark.style
    paint = {"colour": style.colour, "alpha": style.opacity}
    if mark.kind == "area":  # Bokeh takes a list of polygons, and each polygon is a list of rings.
        return "fills", _repeated(1, xs=[[x]], ys=[[mark.y]], **paint)
    if mark.kind == "curve":
        stroke = {"dash": style.bokeh_dash, "width": style.width}
        return "lines", _repeated(1, xs=x, ys=mark.y, name=mark.label, shape=_shape_of(mark), **paint, **stroke)
    shared = _repeated(len(x), fill=style.fill, marker=style.marker, size=style.size, name=mark.label, **paint)
    return "dots", {"x": x.tolist(), "y": mark.y.tolist(), **shared}


def _image_row(image: Image) -> Columns:
    left, right, bottom, top = image.sides
    shading = [image.limit, image.emphasis]  # The browser makes the column "image" from these and the values.
    place = {"x": left, "y": bottom, "dw": right - left, "dh": top - bottom}
    return _repeated(1, image=shading, value=image.values, name=image.name, **place)


def _cell_rows(cells: Cells, theme: Theme) -> Columns:
    left, right, bottom, top = cells.sides
    arrays = {"left": left, "right": right, "bottom": bottom, "top": top, "x": cells.x, "y": cells.y}
    numbers = {field: array.tolist() for field, array in arrays.items()}
    shared = _repeated(len(cells.x), colour=theme.colour(cells.pen.ink), name=cells.name, unit=cells.unit)
    return {**numbers, "value": cells.value.tolist(), **shared}


def _shape_of(mark: Mark) -> Literal["bars", "guide", "curve"]:
    """It tells assets/page/figures/readings.js how to read the data from the line's vertices."""
    if isinstance(mark.layer, Bars):
        return "bars"
    return "guide" if isinstance(mark.layer, GuideLine) else "curve"


def _repeated(rows: int, /, **values: Any) -> Columns:
    return {field: [value] * rows for field, value in values.items()}
