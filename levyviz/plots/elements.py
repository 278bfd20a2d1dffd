"""The page's plots as HoloViews overlays without data. The browser fills their tables, which columns.py describes."""

from functools import partial
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh  # Registers the backend without the notebook output of hv.extension.
import numpy as np
from bokeh.models import CustomJSHover, HoverTool

from .columns import FIELDS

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


def blank_overlay(bottom_table: str, *, log_x: bool, log_y: bool) -> hv.Overlay:
    """Three elements: the bottom table's, the lines and the dots. Each renderer is named after its table."""
    elements = [
        _element(table).opts(hooks=[partial(_bind, table)], show_legend=False, default_tools=[], backend="bokeh")
        for table in (bottom_table, "lines", "dots")
    ]
    return hv.Overlay(elements).opts(
        logx=log_x,
        logy=log_y,
        responsive=True,
        show_grid=True,
        show_legend=False,
        shared_axes=False,
        default_tools=[],
        toolbar=None,
        backend="bokeh",
    )


def _element(table: str) -> hv.Element:
    if table == "image":
        return hv.Image(np.zeros((2, 2)), bounds=(1, 1, 2, 2))
    if table == "cells":
        return hv.Rectangles([(1, 1, 2, 2)]).opts(line_width=1, backend="bokeh")
    if table == "fills":
        return hv.Polygons([]).opts(line_color=None, backend="bokeh")
    if table == "lines":
        return hv.Path([]).opts(line_join="round", backend="bokeh")
    return hv.Points([]).opts(line_width=1.5, backend="bokeh")


def _bind(table: str, plot: Any, element: hv.Element) -> None:
    """Point the glyph at the table's columns. HoloViews would fix a style that happens to be constant."""
    renderer = plot.handles["glyph_renderer"]
    renderer.update(name=table, selection_glyph=None, nonselection_glyph=None, muted_glyph=None, hover_glyph=None)
    renderer.data_source.data = {column: [] for column in FIELDS[table]}
    renderer.glyph.update(**{name: {"field": column} for name, column in _BINDINGS[table].items()})
    if table in _TOOLTIPS:
        tooltip = f"<div>{_THEME}{_TOOLTIPS[table]}</div>"
        formatters: Any = dict.fromkeys(("@value", "@x", "@y", "$x", "$y"), "printf")
        if table == "lines":
            curve_value = CustomJSHover(args={"source": renderer.data_source}, code=_CURVE_VALUE)
            formatters = {"$snap_x": curve_value, "$snap_y": curve_value}
        hover = HoverTool(name=f"{table} hover", renderers=[renderer], tooltips=tooltip, formatters=formatters)
        hover.attachment = "above" if table == "dots" else "horizontal"  # Clear of the lines' tooltip.
        plot.state.add_tools(hover)
