"""Plots without data, as Bokeh's JSON. The browser builds its plots from these, and writes the data into them.

Rendering through HoloViews is slow, so each kind of plot is rendered once in a process.
"""

import threading
from functools import cache
from typing import NamedTuple

import holoviews as hv
import numpy as np
from bokeh.core.serialization import Serializer
from bokeh.models import ColumnDataSource, Plot

from ..plots.chart import Axis, Cells, Chart, Image, Layer
from ..plots.columns import bottom_table
from ..plots.elements import overlay
from ..plots.frame import apply_frame, frame_of
from ..plots.look import Pen, Theme
from .packing import as_json

_RENDERING = threading.Lock()  # HoloViews keeps its options in a global store.


class PlotKind(NamedTuple):
    """What cannot change once a plot is rendered."""

    bottom_table: str
    log_x: bool
    log_y: bool

    @classmethod
    def of(cls, chart: Chart) -> "PlotKind":
        return cls(bottom_table(chart), chart.x.log, chart.y.log)


@cache
def blank_plot(kind: PlotKind, theme: Theme) -> bytes:
    with _RENDERING:
        plot = _rendered(kind)
        apply_frame(plot, frame_of(_placeholder(kind), theme))
        return as_json(Serializer(deferred=False).encode(plot))


def _placeholder(kind: PlotKind) -> Chart:
    one = np.ones(1)
    layers: dict[str, tuple[Layer, ...]] = {
        "image": (Image("", np.zeros((2, 2)), sides=(1, 2, 1, 2), limit=1),),
        "cells": (Cells("", x=one, y=one, value=one, sides=(one, 2 * one, one, 2 * one), pen=Pen("paper")),),
        "fills": (),
    }
    return Chart(Axis("", kind.log_x, limits=(1, 2)), Axis("", kind.log_y, limits=(1, 2)), layers[kind.bottom_table])


@cache
def _rendered(kind: PlotKind) -> Plot:
    rendering = hv.renderer("bokeh").get_plot(overlay(_placeholder(kind), Theme()))
    rendering.document = None  # Tied to the first visit's document, it would break `panel serve --dev` and `--warm`.
    plot = rendering.state
    for model in plot.references():
        model.syncable = False  # No session has this model, so the browser must not report changes to it.
        if isinstance(model, ColumnDataSource):
            model.data = {name: [] for name in model.data}
    return plot
