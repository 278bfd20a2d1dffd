"""All that the browser needs to draw a chart. assets/page/figures/plots.js draws it."""

from dataclasses import dataclass
from typing import Any

from ..plots.chart import Chart
from ..plots.columns import tabulate
from ..plots.frame import frame_of
from ..plots.look import Theme
from .blank_plots import PlotKind, blank_plot
from .packing import Pieces


@dataclass(frozen=True)
class Picture:
    parts: dict[str, Any]
    """The names of the pieces that hold the blank plot, its axes and each of its tables."""
    pieces: Pieces

    @classmethod
    def of(cls, chart: Chart, theme: Theme) -> "Picture":
        pieces, frame = Pieces(), frame_of(chart, theme)
        parts = {
            "blank": pieces.add(blank_plot(PlotKind.of(chart), theme)),
            "axes": pieces.add_json({name: frame[name] for name in ("labels", "tick_labels", "ticks", "hover")}),
            "tables": {name: pieces.add_table(table, chart) for name, table in tabulate(chart, theme).items()},
        }
        return cls(parts, pieces)
