"""Tells whether a notebook's browser has built an output yet.

Until it has, Panel retries each update on a timer of its own, and the updates can arrive in any order. A first
estimate could then replace the final one. So the explorer sends nothing in that time.
"""

import time
from typing import Any

import holoviews as hv
import panel as pn

LONGEST_WAIT_SECONDS = 15.0
"""A browser may never build an output, for example one that is scrolled out of sight."""


class Handshake:
    """Its `pane` is a plot of one pixel. A browser reports a plot's size as soon as it has laid the plot out."""

    def __init__(self) -> None:
        self._deadline = 0.0
        dot = hv.Points([]).opts(
            width=1, height=1, border=0, xaxis=None, yaxis=None, toolbar=None, hooks=[self._begin], backend="bokeh"
        )
        styles = {"position": "absolute", "opacity": "0"}
        self.pane = pn.pane.HoloViews(dot, backend="bokeh", linked_axes=False, margin=0, styles=styles)

    @property
    def is_pending(self) -> bool:
        return time.monotonic() < self._deadline

    def _begin(self, plot: Any, element: hv.Points) -> None:
        """A hook, which HoloViews calls when the pane is rendered for an output."""
        self._deadline = time.monotonic() + LONGEST_WAIT_SECONDS
        plot.state.output_backend = "canvas"  # A browser allows only a few WebGL contexts.
        plot.state.on_change("outer_width", self._end)

    def _end(self, attribute: str, old: Any, new: Any) -> None:
        self._deadline = 0.0
