"""A place on the page that shows one figure's plot. assets/page/figures/plots.js is its other half."""

from dataclasses import dataclass
from typing import Any

from ..plots.chart import Chart
from ..plots.columns import tabulate
from ..plots.frame import frame_of
from ..plots.look import Theme
from .blank_plots import PlotKind, blank_plot
from .drawings import ShownFigure, report_failure
from .packing import Pieces


@dataclass(frozen=True)
class Picture:
    """All that the browser needs to draw a chart."""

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


class PlotHolder:
    """It keeps its last picture while a figure has none. Pages that share a drawing share its picture."""

    def __init__(self) -> None:
        self.picture: Picture | None = None

    def show(self, shown: ShownFigure, theme: Theme) -> None:
        if shown.drawing and (chart := shown.drawing.chart):
            try:
                self.picture = shown.once(theme, lambda: Picture.of(chart, theme))
            except Exception as error:
                report_failure(shown, error)
