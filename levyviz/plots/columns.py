"""A chart as a few tables, one for each kind of mark.

Colour, dash and width are columns, so any number of curves is one layer, and showing
other curves or another theme is a change of data, never a new plot.
"""

from typing import Any

import numpy as np

from ..core.checks import Array
from .chart import Bars, Cells, Chart, Dots, GuideLine, Image, Layer, Limits, Line
from .look import Pen, Theme

Columns = dict[str, list[Any]]

FIELDS = {
    "image": ("image", "value", "x", "y", "dw", "dh", "name"),
    "cells": ("left", "right", "bottom", "top", "x", "y", "value", "colour", "name"),
    "fills": ("xs", "ys", "colour", "alpha"),
    "lines": ("xs", "ys", "colour", "alpha", "dash", "width", "name"),
    "dots": ("x", "y", "colour", "fill", "alpha", "marker", "size", "name"),
}
GHOST_ALPHA = 0.38


def bottom_table(chart: Chart) -> str:
    """The kind of mark that lies under the lines and the dots."""
    if chart.image:
        return "image"
    return "cells" if any(isinstance(layer, Cells) for layer in chart.layers) else "fills"


def tabulate(chart: Chart, theme: Theme) -> dict[str, Columns]:
    """The tables for the chart's ground, its lines and its dots."""
    tables = _Tables(chart, theme)
    for layers, prefix, alpha in ((chart.ghosts, "Pinned: ", GHOST_ALPHA), (chart.layers, "", 1.0)):
        for layer in layers:
            if layer.name not in chart.hidden:
                tables.add(layer, prefix + layer.name, alpha)
    return {kind: tables.columns[kind] for kind in (bottom_table(chart), "lines", "dots")}


class _Tables:
    def __init__(self, chart: Chart, theme: Theme) -> None:
        self.theme, self.log_y = theme, chart.y.log
        self.x_limits, self.y_limits = chart.limits
        self.columns: dict[str, Columns] = {kind: {name: [] for name in names} for kind, names in FIELDS.items()}

    def add(self, layer: Layer, name: str, alpha: float) -> None:
        match layer:
            case Line():
                if layer.low is not None and layer.high is not None and np.isfinite(layer.low).all():
                    outline = np.concatenate([layer.low, layer.high[::-1]])
                    self.fill(np.concatenate([layer.x, layer.x[::-1]]), outline, layer.pen, 1.5 * alpha)
                self.line(layer.x, self.visible(layer.y), layer.pen, name, alpha)
                if layer.pen.marker:
                    self.dots(layer.x, layer.y, layer.pen, name, alpha)
            case Bars():
                x, y = np.repeat(layer.edges, 2), np.concatenate([[0], np.repeat(layer.y, 2), [0]])
                self.fill(x, y, layer.pen, alpha)
                self.line(x, self.floored(y), layer.pen, name, alpha)
            case Dots():
                self.dots(layer.x, layer.y, layer.pen, name, alpha)
            case GuideLine():
                self.line(_across(layer.x, self.x_limits), _across(layer.y, self.y_limits), layer.pen, name, alpha)
            case Cells():
                values = (array.tolist() for array in (*layer.sides, layer.x, layer.y, layer.value))
                count = len(layer.x)
                self.extend("cells", *values, [self.theme.colour(layer.pen.ink)] * count, [name] * count)
            case Image():
                left, right, bottom, top = layer.sides
                self.append("image", layer.shades(), layer.values, left, bottom, right - left, top - bottom, name)

    def line(self, x: Array, y: Array, pen: Pen, name: str, alpha: float) -> None:
        dash = " ".join(map(str, self.theme.dash(pen))) or "solid"
        width = pen.width * self.theme.stroke
        self.append("lines", np.asarray(x, dtype=float), y, self.theme.colour(pen.ink), alpha, dash, width, name)

    def fill(self, x: Array, y: Array, pen: Pen, alpha: float) -> None:
        """A shape is a list of polygons, each a list of rings."""
        xs, ys = [[np.asarray(x, dtype=float)]], [[self.floored(y)]]
        self.append("fills", xs, ys, self.theme.colour(pen.ink), pen.tint * alpha)

    def dots(self, x: Array, y: Array, pen: Pen, name: str, alpha: float) -> None:
        shown = np.isfinite(self.visible(y))
        colour, marker = self.theme.colour(pen.ink), pen.marker or "circle"
        fill = colour
        if marker == "target":
            marker, fill = "circle", self.theme.colour("paper")
        same = (colour, fill, alpha, marker, pen.size * self.theme.stroke**0.7, name)
        self.extend("dots", x[shown].tolist(), y[shown].tolist(), *([value] * int(shown.sum()) for value in same))

    def visible(self, y: Array) -> Array:
        """A zero on a log axis would hide the whole curve."""
        return np.where(y > 0, y, np.nan) if self.log_y else np.asarray(y, dtype=float)

    def floored(self, y: Array) -> Array:
        return np.maximum(y, self.y_limits[0] / 2) if self.log_y else y

    def append(self, kind: str, *row: Any) -> None:
        self.extend(kind, *([value] for value in row))

    def extend(self, kind: str, *columns: list[Any]) -> None:
        for target, values in zip(self.columns[kind].values(), columns, strict=True):
            target.extend(values)


def _across(position: float | None, limits: Limits) -> Array:
    return np.array(limits if position is None else (position, position), dtype=float)
