"""Charts as ordinary HoloViews elements, labelled with their series' names.

The options are set on the elements, and the axes' limits on the elements' dimensions. An overlay inherits both. So
the options and limits still hold in `plot * other`, and whatever a user passes to `.opts` overrides them.
"""

from dataclasses import replace
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh  # Registers the backend without the notebook output of hv.extension.
import numpy as np

from .axes import own_ticks, widened_limits
from .chart import Axis, Bars, Cells, Chart, GuideLine, Image
from .legend import exported_entries
from .look import FINE_PALETTE_SIZE, Theme
from .marks import Mark, marks_of
from .zoom import Limits

_WIDEST_SHAPE = 1.5
"""The most that width over height may be in a plot with equal scales. A wider plot would not fit a notebook's cell."""
_SIZE = {"width": 820, "height": 400}
_SIZE_WITH_EQUAL_SCALES = {"data_aspect": 1, "frame_height": 340}


def standalone(chart: Chart, theme: Theme, title: str) -> hv.Overlay:
    """The chart's visible layers, with its title, axes and legend."""
    x_limits, y_limits = widened_limits(chart, _WIDEST_SHAPE)
    x = _dimension("x", chart.x, x_limits)
    y = _dimension("y", chart.y, y_limits)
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
    # A Curve has no option for the legend's place, so a plot without points gets an empty Scatter that has one.
    if not any(isinstance(element, hv.Scatter) for element in elements):
        elements.append(_styled(hv.Scatter([], x, y), legend_position="right"))
    styled = [_styled(element, **_frame(chart, theme), title=title) for element in elements]
    dark_legend = {"background_fill_color": theme.colour("paper"), "label_text_color": theme.colour("text")}
    labels = {entry.name: text for text, entry in exported_entries(chart).items()}
    return _styled(hv.Overlay(styled), legend_labels=labels, legend_opts=dark_legend if theme.dark else {})


def _dimension(name: str, axis: Axis, limits: Limits) -> hv.Dimension:
    return hv.Dimension(name, label=axis.label or name, range=(float(min(limits)), float(max(limits))))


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
        **(_SIZE_WITH_EQUAL_SCALES if chart.equal else _SIZE),
        "logx": chart.x.log,
        "logy": chart.y.log,
        "invert_xaxis": bool(x_limits[0] > x_limits[1]),
        "invert_yaxis": bool(y_limits[0] > y_limits[1]),
        "xlabel": None if chart.x.label else "",  # A dimension must have a label, but an axis need not.
        "ylabel": None if chart.y.label else "",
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
    """The elements of one layer share a label, and so they share one entry of the legend."""
    layer = mark.layer
    label = mark.label
    style = mark.style
    if mark.kind == "points":
        points = hv.Scatter((mark.x, mark.y), x, y, label=label)
        _styled(points, color=style.colour, alpha=style.opacity, marker=style.marker, size=style.size)
        if style.fill != style.colour:
            _styled(points, fill_color=style.fill, line_width=1.5)
        return _styled(points, legend_position="right", tools=["hover"])
    if mark.kind == "area":
        return _styled(_area(mark, x, y, log_y=log_y), color=style.colour, fill_alpha=style.opacity, line_alpha=0)
    if isinstance(layer, GuideLine):
        guide = hv.VLines([layer.x], label=label) if layer.y is None else hv.HLines([layer.y], label=label)
        line = guide.redim(x=x, y=y)
    else:
        line = _styled(hv.Curve((mark.x, mark.y), x, y, label=label), tools=["hover"])
    return _styled(line, color=style.colour, alpha=style.opacity, line_width=style.width, line_dash=style.bokeh_dash)


def _area(mark: Mark, x: hv.Dimension, y: hv.Dimension, *, log_y: bool) -> hv.Element:
    if not isinstance(mark.layer, Bars):  # A band's outline runs along its lower edge, and back along the upper one.
        low, high_backwards = np.split(mark.y, 2)
        return hv.Area((mark.x[: len(low)], low, high_backwards[::-1]), x, [y, "high"], label=mark.label)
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
    colours = list(theme.palette(image.emphasis, FINE_PALETTE_SIZE))
    return _styled(element, cmap=colours, colorbar=True, clabel=image.name, show_legend=False, tools=["hover"])
