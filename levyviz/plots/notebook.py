"""Charts as ordinary HoloViews elements, labelled with their series' names.

Every option sits on the elements, and the limits on their dimensions. An overlay inherits both, so they
outlast `plot * other`, and whatever a user passes to `.opts` comes first.
"""

from collections.abc import Iterator
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh  # Registers the backend without the notebook output of hv.extension.
import numpy as np

from ..core.checks import Array
from .chart import Bars, Cells, Chart, Dots, GuideLine, Image, Layer, Line
from .columns import GHOST_ALPHA
from .exported import legend, ticks, window, wording
from .look import Pen, Theme

_SHADES = 2047
"""Enough colours for a scale that is steep round zero."""


def standalone(chart: Chart, theme: Theme, title: str) -> hv.Overlay:
    """The chart's visible layers, with its title, axes and legend."""
    marks = _Marks(chart, theme)
    layers = [(layer, f"Pinned: {layer.name}", GHOST_ALPHA) for layer in chart.ghosts]
    layers += [(layer, layer.name, 1.0) for layer in chart.layers]
    elements = [
        _styled(element, show_legend=layer.name not in chart.unlisted and not isinstance(layer, Image))
        for layer, label, alpha in layers
        if layer.name not in chart.hidden
        for element in marks.of(layer, label, alpha)
    ]
    if not any(isinstance(element, hv.Scatter) for element in elements):  # Curves cannot say where the legend goes.
        elements.append(_styled(hv.Scatter([], marks.x, marks.y), legend_position="right"))
    styled = [_styled(element, **_frame(chart, theme), title=title) for element in elements]
    dark = {"background_fill_color": theme.colour("paper"), "label_text_color": theme.colour("text")}
    labels = {name: wording(entry) for name, entry in legend(chart).items()}
    return _styled(hv.Overlay(styled), legend_labels=labels, legend_opts=dark if theme.dark else {})


def _styled(plot: Any, **options: Any) -> Any:
    return plot.opts(**options, backend="bokeh")


def _frame(chart: Chart, theme: Theme) -> dict[str, Any]:
    x_limits, y_limits = chart.limits
    options: dict[str, Any] = {
        **({"data_aspect": 1, "frame_height": 340} if chart.equal else {"width": 820, "height": 400}),
        "logx": chart.x.log,
        "logy": chart.y.log,
        "invert_xaxis": bool(x_limits[0] > x_limits[1]),
        "invert_yaxis": bool(y_limits[0] > y_limits[1]),
        "xticks": ticks(chart.x) or None,
        "yticks": ticks(chart.y) or None,
        "show_grid": True,
        "gridstyle": {"grid_line_color": theme.colour("grid")},
        "bgcolor": theme.colour("paper"),
        "fontscale": 1.5 if theme.projector else 1.1,
        "framewise": True,  # In a DynamicMap, each frame brings its own limits.
    }
    return {name: value for name, value in options.items() if value is not None}


class _Marks:
    """Turns layers into elements. Those of one layer share a label, and so a legend entry."""

    def __init__(self, chart: Chart, theme: Theme) -> None:
        self.theme, self.log_y = theme, chart.y.log
        self.x, self.y = (
            hv.Dimension(name, label=axis.label or name, range=(float(min(limits)), float(max(limits))))
            for name, axis, limits in zip("xy", (chart.x, chart.y), window(chart, 1.5), strict=True)
        )

    def of(self, layer: Layer, label: str, alpha: float) -> Iterator[hv.Element]:
        match layer:
            case Line():
                if layer.low is not None and layer.high is not None and np.isfinite(layer.low).all():
                    yield self.band(layer.x, layer.low, layer.high, layer.pen, label, 1.5 * alpha)
                yield self.curve(layer.x, layer.y, layer.pen, label, alpha)
                if layer.pen.marker:
                    yield self.dots(layer.x, layer.y, layer.pen, label, alpha)
            case Bars() if len(layer.y):
                yield from self.bars(layer, label, alpha)
            case Dots() if len(layer.x):
                yield self.dots(layer.x, layer.y, layer.pen, label, alpha)
            case GuideLine():
                kind, position = (hv.VLines, layer.x) if layer.y is None else (hv.HLines, layer.y)
                rule = kind([position], label=label).redim(x=self.x, y=self.y)
                yield _styled(rule, **self.stroke(layer.pen), alpha=alpha)
            case Cells():
                yield self.cells(layer, label)
            case Image():
                yield self.image(layer)

    def curve(self, x: Array, y: Array, pen: Pen, label: str, alpha: float) -> hv.Curve:
        curve = hv.Curve((x, self.visible(y)), self.x, self.y, label=label)
        return _styled(curve, **self.stroke(pen), alpha=alpha, tools=["hover"])

    def dots(self, x: Array, y: Array, pen: Pen, label: str, alpha: float) -> hv.Scatter:
        colour, hollow = self.theme.colour(pen.ink), pen.marker == "target"
        return _styled(
            hv.Scatter((x, self.visible(y)), self.x, self.y, label=label),
            color=colour,
            marker="circle" if hollow else pen.marker or "circle",
            size=pen.size * self.theme.stroke**0.7,
            alpha=alpha,
            legend_position="right",
            tools=["hover"],
            **({"fill_color": self.theme.colour("paper"), "line_width": 1.5} if hollow else {}),
        )

    def band(self, x: Array, low: Array, high: Array, pen: Pen, label: str, alpha: float) -> hv.Area:
        area = hv.Area((x, self.floored(low), self.floored(high)), self.x, [self.y, "high"], label=label)
        return _styled(area, **self.tint(pen, alpha))

    def bars(self, layer: Bars, label: str, alpha: float) -> Iterator[hv.Element]:
        x, y = np.repeat(layer.edges, 2), np.concatenate([[0], np.repeat(layer.y, 2), [0]])
        if self.log_y:  # A Histogram stands on zero, so a log axis would leave it blank.
            yield self.band(x, np.zeros_like(y), y, layer.pen, label, alpha)
        else:
            histogram = hv.Histogram((layer.edges, layer.y), kdims=[self.x], vdims=[self.y], label=label)
            yield _styled(histogram, **self.tint(layer.pen, alpha))
        yield self.curve(x, self.floored(y), layer.pen, label, alpha)

    def cells(self, layer: Cells, label: str) -> hv.Rectangles:
        left, right, bottom, top = layer.sides
        corners = [self.x, self.y, "right", "top"]
        boxes = hv.Rectangles((left, bottom, right, top, layer.value), corners, "value", label=label)
        colour = self.theme.colour(layer.pen.ink)
        return _styled(boxes, color=colour, line_color=colour)

    def image(self, layer: Image) -> hv.Image:
        value = hv.Dimension("value", label=layer.name, range=(-layer.limit, layer.limit))
        return _styled(
            hv.Image((*layer.centres(), layer.values), [self.x, self.y], value, label=layer.name, rtol=1),
            cmap=list(self.theme.palette(layer.emphasis, _SHADES)),
            colorbar=True,
            clabel=layer.name,
            tools=["hover"],
        )

    def stroke(self, pen: Pen) -> dict[str, Any]:
        return {
            "color": self.theme.colour(pen.ink),
            "line_width": pen.width * self.theme.stroke,
            "line_dash": " ".join(map(str, self.theme.dash(pen))) or "solid",
        }

    def tint(self, pen: Pen, alpha: float) -> dict[str, Any]:
        return {"color": self.theme.colour(pen.ink), "fill_alpha": pen.tint * alpha, "line_alpha": 0}

    def visible(self, y: Array) -> Array:
        """A zero on a log axis would hide the whole curve."""
        return np.where(y > 0, y, np.nan) if self.log_y else y

    def floored(self, y: Array) -> Array:
        return np.where(y > 0, y, self.y.range[0] / 2) if self.log_y else y
