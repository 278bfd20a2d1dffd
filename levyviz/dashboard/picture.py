"""All that the browser needs to draw a chart. assets/page/figures/plots.js draws it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..plots.axes import tick_positions
from ..plots.chart import Chart, Line
from ..plots.columns import bottom_table, tabulate
from ..plots.look import Theme
from .blank_plot import blank_plot, plot_style
from .packing import Pieces


@dataclass(frozen=True)
class Picture:
    parts: dict[str, Any]
    """The names of the pieces that hold the blank plot, its style, its axes and each of its tables."""
    pieces: Pieces

    @classmethod
    def of(cls, chart: Chart, theme: Theme) -> "Picture":
        pieces = Pieces()
        parts = {
            "blank": pieces.add(blank_plot()),
            "style": pieces.add(plot_style(theme)),
            "axes": pieces.add_json(axes_of(chart)),
            "tables": {name: pieces.add_table(table, chart) for name, table in tabulate(chart, theme).items()},
        }
        return cls(parts, pieces)


def axes_of(chart: Chart) -> dict[str, Any]:
    """Each pair has the value for the x axis first."""
    x_limits, y_limits = chart.limits
    return {
        "labels": (chart.x.label, chart.y.label),
        "log": (chart.x.log, chart.y.log),
        "tick_labels": (chart.x.tick_labels, chart.y.tick_labels),
        "ticks": (tick_positions(chart.x, x_limits), tick_positions(chart.y, y_limits)),
        "graphs": _shows_graphs(chart),
    }


def _shows_graphs(chart: Chart) -> bool:
    """Whether each curve is the graph of a function. The pointer can then read it from anywhere above or below."""
    curves = (layer for layer in chart.layers if isinstance(layer, Line))
    return bottom_table(chart) == "fills" and all(np.all(np.diff(curve.x) > 0) for curve in curves)
