"""A rendered HoloViews plot that takes new data in place.

Rendering through HoloViews is slow, so each kind of plot is rendered once in a process. Pages get
copies of it, and write to their data sources.
"""

import threading
from functools import cache
from typing import Any, NamedTuple

import holoviews as hv
import numpy as np
from bokeh.model import Model
from bokeh.models import Plot

from ..plots.chart import Axis, Cells, Chart, Image, Layer
from ..plots.columns import bottom_table
from ..plots.elements import overlay
from ..plots.frame import FrameProperties, apply_frame
from ..plots.look import Pen, Theme
from .shared_table import SharedTable

_RENDERING = threading.Lock()  # HoloViews keeps its options in a global store.


class PlotKind(NamedTuple):
    """What cannot change once a plot is rendered."""

    ground: str
    log_x: bool
    log_y: bool

    @classmethod
    def of(cls, chart: Chart) -> "PlotKind":
        return cls(bottom_table(chart), chart.x.log, chart.y.log)


class LivePlot:
    def __init__(self, kind: PlotKind) -> None:
        self.kind = kind
        with _RENDERING:
            self.plot: Plot = _copy(_rendered(kind), {})
        for span in (self.plot.x_range, self.plot.y_range):
            span.syncable = False  # The browser widens them for equal scales.
        self._tables: dict[str, SharedTable] = {}
        self._frame: FrameProperties = {}

    def show(self, tables: dict[str, SharedTable], frame: FrameProperties) -> None:
        """Send what differs from the last chart's."""
        renderers: Any = self.plot.renderers
        for renderer in renderers:
            if tables[renderer.name].differs_from(self._tables.get(renderer.name)):
                renderer.data_source.data = dict(tables[renderer.name].columns)
        apply_frame(self.plot, {name: value for name, value in frame.items() if value != self._frame.get(name)})
        self._tables, self._frame = tables, frame


@cache
def _rendered(kind: PlotKind) -> Plot:
    one = np.ones(1)
    grounds: dict[str, tuple[Layer, ...]] = {
        "image": (Image("", np.zeros((2, 2)), (1, 2, 1, 2), 1),),
        "cells": (Cells("", one, one, one, (one, 2 * one, one, 2 * one), Pen("paper")),),
        "fills": (),
    }
    blank = Chart(Axis("", kind.log_x, (1, 2)), Axis("", kind.log_y, (1, 2)), grounds[kind.ground])
    plot = hv.renderer("bokeh").get_plot(overlay(blank, Theme()))
    plot.document = None  # Tied to the first visit's document, it would break `panel serve --dev` and `--warm`.
    return plot.state


def _copy(value: Any, copies: dict[str, Model]) -> Any:
    if isinstance(value, Model):
        if value.id not in copies:
            properties = value.properties_with_values(include_defaults=False)
            model = Plot if isinstance(value, Plot) else type(value)  # A new `figure` would add axes of its own.
            copies[value.id] = model(**_copy(properties, copies))
        return copies[value.id]
    if isinstance(value, list):
        return [_copy(item, copies) for item in value]
    if isinstance(value, dict):
        return {name: _copy(item, copies) for name, item in value.items()}
    if isinstance(getattr(value, "transform", None), Model):
        return {"field": value.field, "transform": _copy(value.transform, copies)}
    return value
