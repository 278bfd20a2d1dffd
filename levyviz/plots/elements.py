"""The page's plot as a HoloViews overlay without data. The browser fills its tables, which columns.py describes."""

from functools import partial
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh  # Registers the backend without the notebook output of hv.extension.
import numpy as np

from .columns import FIELDS

# For each table, the column that each of its glyph's properties reads.
_BINDINGS = {
    "image": {"image": "image", "x": "x", "y": "y", "dw": "dw", "dh": "dh"},
    "cells": {
        "left": "left",
        "right": "right",
        "bottom": "bottom",
        "top": "top",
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


def blank_overlay() -> hv.Overlay:
    """One element for each table. Each element's renderer is named after its table."""
    elements = [
        _element(table).opts(hooks=[partial(_bind, table)], show_legend=False, default_tools=[], backend="bokeh")
        for table in FIELDS
    ]
    return hv.Overlay(elements).opts(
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
    """Point the glyph at the table's columns. HoloViews itself would fix a style that happens to be constant."""
    renderer = plot.handles["glyph_renderer"]
    renderer.update(name=table, selection_glyph=None, nonselection_glyph=None, muted_glyph=None, hover_glyph=None)
    renderer.data_source.data = {column: [] for column in FIELDS[table]}
    renderer.glyph.update(**{name: {"field": column} for name, column in _BINDINGS[table].items()})
