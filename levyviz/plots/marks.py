"""From a chart to the marks to paint: the one step that the page, the notebook and the slides share."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..core.checks import Array
from .chart import Bars, Cells, Chart, Dots, GuideLine, Image, Line
from .look import Style, Theme

_PINNED_OPACITY = 0.38
_BAND_TINT = 1.5
"""A band is narrow, so it needs this many times the tint of a histogram."""


@dataclass(frozen=True, eq=False)
class Mark:
    kind: Literal["curve", "points", "area"]
    layer: Line | Bars | Dots | GuideLine
    label: str
    x: Array
    y: Array
    """With `x`, the vertices of a curve or of an area's outline, or the places of points."""
    style: Style


def marks_of(chart: Chart, theme: Theme) -> Iterator[Mark | Cells | Image]:
    """The layers that are not hidden, with the pinned layers at the back. Cells and images stay as they are."""
    for layers, opacity in ((chart.labelled_ghosts(), _PINNED_OPACITY), (chart.labelled_layers(), 1.0)):
        for label, layer in layers:
            if layer.name in chart.hidden:
                continue
            if isinstance(layer, Cells | Image):
                yield layer
            else:
                yield from _marks(layer, label, theme.style(layer.pen, opacity), chart)


def _marks(layer: Line | Bars | Dots | GuideLine, label: str, style: Style, chart: Chart) -> Iterator[Mark]:
    """A log axis has no place for y ≤ 0. Curves and points skip such values, and areas end below the frame."""
    x_limits, y_limits = chart.limits

    def area(x: Array, y: Array, tint: float) -> Mark:
        if chart.y.log:
            below_the_frame = min(y_limits) / 2
            y = np.where(y > 0, y, below_the_frame)
        return Mark("area", layer, label, x, y, replace(style, opacity=tint * style.opacity))

    if isinstance(layer, GuideLine):
        x = np.array(x_limits if layer.x is None else (layer.x, layer.x), dtype=float)
        y = np.array(y_limits if layer.y is None else (layer.y, layer.y), dtype=float)
        yield Mark("curve", layer, label, x, y, style)
        return

    if isinstance(layer, Bars):
        if len(layer.y):
            outline_x = np.repeat(layer.edges, 2)
            outline_y = np.concatenate([[0], np.repeat(layer.y, 2), [0]])
            filling = area(outline_x, outline_y, layer.pen.tint)
            yield filling
            yield replace(filling, kind="curve", style=style)
        return

    x = np.asarray(layer.x, dtype=float)
    y = np.asarray(layer.y, dtype=float)
    if chart.y.log:
        y = np.where(y > 0, y, np.nan)
    if isinstance(layer, Line):
        if layer.low is not None and layer.high is not None and np.isfinite(layer.low).all():
            there_and_back = np.append(x, x[::-1])
            yield area(there_and_back, np.append(layer.low, layer.high[::-1]), _BAND_TINT * layer.pen.tint)
        yield Mark("curve", layer, label, x, y, style)
    has_markers = isinstance(layer, Dots) or layer.pen.marker
    finite = np.isfinite(y)
    if has_markers and finite.any():
        yield Mark("points", layer, label, x[finite], y[finite], style)
