"""All that the browser needs to draw a chart. assets/page/figures/plots.js draws it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..plots.axes import tick_positions
from ..plots.chart import Chart, Line
from ..plots.columns import bottom_table, tabulate
from ..plots.look import Theme
from .blank_plots import blank_plot
from .packing import Pieces


@dataclass(frozen=True)
class Picture:
    parts: dict[str, Any]
    """The names of the pieces that hold the blank plot, its axes and each of its tables."""
    pieces: Pieces

    @classmethod
    def of(cls, chart: Chart, theme: Theme) -> "Picture":
        pieces = Pieces()
        parts = {
            "blank": pieces.add(blank_plot(bottom_table(chart), theme, log_x=chart.x.log, log_y=chart.y.log)),
            "axes": pieces.add_json(axes_of(chart)),
            "tables": {name: pieces.add_table(table, chart) for name, table in tabulate(chart, theme).items()},
        }
        return cls(parts, pieces)


def axes_of(chart: Chart) -> dict[str, Any]:
    x_limits, y_limits = chart.limits
    curves = (layer for layer in chart.layers if isinstance(layer, Line))
    are_graphs = bottom_table(chart) == "fills" and all(np.all(np.diff(curve.x) > 0) for curve in curves)
    return {
        "labels": (chart.x.label, chart.y.label),
        "tick_labels": (chart.x.tick_labels, chart.y.tick_labels),
        "ticks": (tick_positions(chart.x, x_limits), tick_positions(chart.y, y_limits)),
        "hover": "vline" if are_graphs else "mouse",  # A graph answers anywhere above or below the pointer.
    }
