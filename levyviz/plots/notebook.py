"""Charts as ordinary HoloViews elements, labelled with their series' names.

Every option sits on the elements, and the limits on their dimensions. An overlay inherits both, so they
outlast `plot * other`, and whatever a user passes to `.opts` comes first.
"""

from dataclasses import replace
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh  # Registers the backend without the notebook output of hv.extension.
import numpy as np

from .axes import own_ticks, widened_limits
from .chart import Bars, Cells, Chart, GuideLine, Image
from .legend import exported_entries
from .look import Theme
from .marks import Mark, marks_of

_SHADES = 2047
"""Enough colours for a scale that is steep round zero."""


def standalone(chart: Chart, theme: Theme, title: str) -> hv.Overlay:
    """The chart's visible layers, with its title, axes and legend."""
    x, y = (
        hv.Dimension(name, label=axis.label or name, range=(float(min(limits)), float(max(limits))))
        for name, axis, limits in zip("xy", (chart.x, chart.y), widened_limits(chart, 1.5), strict=True)
    )
    elements = []
    for mark in marks_of(chart, theme):
        if isinstance(mark, Image):
            elements.append(_image(mark, x, y, theme))
        elif isinstance(mark, Cells):
            elements.append(_styled(_cells(mark, x, y, theme), show_legend=mark.name not in chart.unlisted))
        else:
            element = _element(mark, x, y, log_y=chart.y.log)
            elements.append(_styled(element, show_legend=mark.layer.name not in chart.unlisted))
    elements += [_styled(element, visible=False, show_legend=False) for element in _data_only(chart, theme, x, y)]
    if not any(isinstance(element, hv.Scatter) for element in elements):  # Curves cannot say where the legend goes.
        elements.append(_styled(hv.Scatter([], x, y), legend_position="right"))
    styled = [_styled(element, **_frame(chart, theme), title=title) for element in elements]
    dark = {"background_fill_color": theme.colour("paper"), "label_text_color": theme.colour("text")}
    labels = {entry.name: text for text, entry in exported_entries(chart).items()}
    return _styled(hv.Overlay(styled), legend_labels=labels, legend_opts=dark if theme.dark else {})


def _data_only(chart: Chart, theme: Theme, x: hv.Dimension, y: hv.Dimension) -> list[hv.Element]:
    """The series that a figure gives as data, but neither draws nor lists. Programs may still pick their elements."""
    layers = tuple(layer for layer in chart.layers if layer.name in chart.hidden & chart.unlisted)
    marks = marks_of(replace(chart, layers=layers, ghosts=(), hidden=frozenset()), theme)
    return [_element(mark, x, y, log_y=chart.y.log) for mark in marks if isinstance(mark, Mark)]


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
        "xticks": own_ticks(chart.x) or None,
        "yticks": own_ticks(chart.y) or None,
        "show_grid": True,
        "gridstyle": {"grid_line_color": theme.colour("grid")},
        "bgcolor": theme.colour("paper"),
        "fontscale": 1.5 if theme.projector else 1.1,
        "framewise": True,  # In a DynamicMap, each frame brings its own limits.
    }
    return {name: value for name, value in options.items() if value is not None}


def _element(mark: Mark, x: hv.Dimension, y: hv.Dimension, *, log_y: bool) -> hv.Element:
    """The elements of one layer share a label, and so a legend entry."""
    layer, label, style = mark.layer, mark.label, mark.style
    if mark.kind == "points":
        points = hv.Scatter((mark.x, mark.y), x, y, label=label)
        _styled(points, color=style.colour, alpha=style.opacity, marker=style.marker, size=style.size)
        if style.fill != style.colour:
            _styled(points, fill_color=style.fill, line_width=1.5)
        return _styled(points, legend_position="right", tools=["hover"])
    if mark.kind == "area":
        return _styled(_area(mark, x, y, log_y=log_y), color=style.colour, fill_alpha=style.opacity, line_alpha=0)
    if isinstance(layer, GuideLine):
        kind, position = (hv.VLines, layer.x) if layer.y is None else (hv.HLines, layer.y)
        line = kind([position], label=label).redim(x=x, y=y)
    else:
        line = _styled(hv.Curve((mark.x, mark.y), x, y, label=label), tools=["hover"])
    return _styled(line, color=style.colour, alpha=style.opacity, line_width=style.width, line_dash=style.bokeh_dash)


def _area(mark: Mark, x: hv.Dimension, y: hv.Dimension, *, log_y: bool) -> hv.Element:
    if not isinstance(mark.layer, Bars):  # A band's outline runs along its lower edge, and back along the upper one.
        low, back = np.split(mark.y, 2)
        return hv.Area((mark.x[: len(low)], low, back[::-1]), x, [y, "high"], label=mark.label)
    if log_y:  # A Histogram stands on zero, so a log axis would leave it blank.
        return hv.Area((mark.x, np.full_like(mark.y, mark.y[0]), mark.y), x, [y, "high"], label=mark.label)
    return hv.Histogram((mark.layer.edges, mark.layer.y), kdims=[x], vdims=[y], label=mark.label)


def _cells(cells: Cells, x: hv.Dimension, y: hv.Dimension, theme: Theme) -> hv.Rectangles:
    left, right, bottom, top = cells.sides
    boxes = hv.Rectangles((left, bottom, right, top, cells.value), [x, y, "right", "top"], "value", label=cells.name)
    return _styled(boxes, color=theme.colour(cells.pen.ink), line_color=theme.colour(cells.pen.ink))


def _image(image: Image, x: hv.Dimension, y: hv.Dimension, theme: Theme) -> hv.Image:
    value = hv.Dimension("value", label=image.name, range=(-image.limit, image.limit))
    element = hv.Image((*image.centres(), image.values), [x, y], value, label=image.name, rtol=1)
    colours = list(theme.palette(image.emphasis, _SHADES))
    return _styled(element, cmap=colours, colorbar=True, clabel=image.name, show_legend=False, tools=["hover"])
