"""Charts as HoloViews overlays, for the Bokeh backend."""

from functools import partial
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh  # Registers the backend without the notebook output of hv.extension.
import numpy as np
from bokeh.models import CustomJSHover, HoverTool

from .chart import Chart
from .columns import Columns, tabulate
from .frame import apply_frame, frame_of
from .look import Theme

# The glyph properties that each kind of mark reads from its table.
_BINDINGS = {
    "image": {"image": "image", "x": "x", "y": "y", "dw": "dw", "dh": "dh"},
    "cells": {
        **{side: side for side in ("left", "right", "bottom", "top")},
        "fill_color": "colour",
        "line_color": "colour",
    },
    "fills": {"xs": "xs", "ys": "ys", "fill_color": "colour", "fill_alpha": "alpha"},
    "lines": {
        "xs": "xs",
        "ys": "ys",
        "line_color": "colour",
        "line_alpha": "alpha",
        "line_dash": "dash",
        "line_width": "width",
    },
    "dots": {
        "x": "x",
        "y": "y",
        "line_color": "colour",
        "fill_color": "fill",
        "line_alpha": "alpha",
        "fill_alpha": "alpha",
        "marker": "marker",
        "size": "size",
    },
}

_TOOLTIPS = {
    "image": "<b>@name</b>: @value{%.4g} at ($x{%.3g}, $y{%.3g})",
    "cells": "<b>@name</b> at (@x{%.3g}, @y{%.3g}): @value{%.6g} normals",
    "lines": "<b>@name</b>: ($snap_x{xs}, $snap_y{ys})",
    "dots": "<b>@name</b>: (@x{%.4g}, @y{%.4g})",
}
# A tooltip has a shadow root of its own, which the page's styles reach only through variables.
_THEME = (
    "<style>:host { --tooltip-color: var(--paper) !important; --tooltip-text: var(--text) !important; "
    "--tooltip-border: var(--edge) !important; --tooltip-arrow-color: var(--paper) !important; "
    "font-size: 1rem !important }</style>"
)
# Four digits, less those that are finer than the `step` to which a long curve was rounded on its way to the browser.
_CURVE_VALUE = """
const {step = 0} = source.data[format][special_vars.index]
const digits = Math.min(4, Math.floor(Math.log10(Math.abs(value))) - Math.ceil(Math.log10(step)) + 1)
const rounded = digits > 0 ? Number(value.toPrecision(digits)) : 0
return rounded && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded)
"""


def overlay(chart: Chart, theme: Theme) -> hv.Overlay:
    """The chart as three elements: its ground, its lines and its dots. Each renderer is named after its table."""
    elements = [
        _element(kind, table, chart).opts(
            hooks=[partial(_bind, kind, table)], show_legend=False, default_tools=[], backend="bokeh"
        )
        for kind, table in tabulate(chart, theme).items()
    ]
    return hv.Overlay(elements).opts(
        logx=chart.x.log,
        logy=chart.y.log,
        responsive=True,
        show_grid=True,
        show_legend=False,
        shared_axes=False,
        default_tools=[],
        toolbar=None,
        hooks=[lambda plot, _: apply_frame(plot.state, frame_of(chart, theme))],
        backend="bokeh",
    )


def _element(kind: str, table: Columns, chart: Chart) -> hv.Element:
    if image := chart.image if kind == "image" else None:
        return hv.Image((*image.centres(), image.values), rtol=1)
    if kind == "cells":
        sides = tuple(np.array(table[side]) for side in ("left", "bottom", "right", "top"))
        return hv.Rectangles(sides).opts(line_width=1, backend="bokeh")
    if kind == "dots":
        return hv.Points((table["x"], table["y"])).opts(line_width=1.5, backend="bokeh")
    paths = [{"x": np.ravel(x), "y": np.ravel(y)} for x, y in zip(table["xs"], table["ys"], strict=True)]
    if kind == "fills":
        return hv.Polygons(paths).opts(line_color=None, backend="bokeh")
    return hv.Path(paths).opts(line_join="round", backend="bokeh")


def _bind(kind: str, table: Columns, plot: Any, element: hv.Element) -> None:
    """Point the glyph at the table's columns. HoloViews would fix a style that happens to be constant."""
    renderer = plot.handles["glyph_renderer"]
    renderer.update(name=kind, selection_glyph=None, nonselection_glyph=None, muted_glyph=None, hover_glyph=None)
    renderer.data_source.data = table
    renderer.glyph.update(**{name: {"field": column} for name, column in _BINDINGS[kind].items()})
    if kind in _TOOLTIPS:
        tooltip = f"<div>{_THEME}{_TOOLTIPS[kind]}</div>"
        formatters: Any = dict.fromkeys(("@value", "@x", "@y", "$x", "$y"), "printf")
        if kind == "lines":
            curve_value = CustomJSHover(args={"source": renderer.data_source}, code=_CURVE_VALUE)
            formatters = {"$snap_x": curve_value, "$snap_y": curve_value}
        hover = HoverTool(name=f"{kind} hover", renderers=[renderer], tooltips=tooltip, formatters=formatters)
        hover.attachment = "above" if kind == "dots" else "horizontal"  # Clear of the lines' tooltip.
        plot.state.add_tools(hover)
