"""A place on the page that shows one figure's plot."""

import panel as pn
from bokeh.models import Column

from ..figures.figure import Drawing
from ..plots.columns import tabulate
from ..plots.frame import frame_of
from ..plots.look import Theme
from .drawings import ShownFigure, fail
from .live_plot import LivePlot, PlotKind
from .shared_table import shareable


class PlotHolder:
    """It keeps its plot from figure to figure, for as long as they are of one kind."""

    def __init__(self, name: str) -> None:
        self._box = Column(name=name, sizing_mode="stretch_both")
        self.pane = pn.pane.Bokeh(self._box, sizing_mode="stretch_both", margin=0)
        self.live: LivePlot | None = None
        self._drawing: Drawing | None = None
        self._theme = Theme()

    def show(self, shown: ShownFigure, theme: Theme) -> None:
        drawing = shown.drawing
        if not drawing or not (chart := drawing.chart) or (drawing is self._drawing and theme == self._theme):
            return
        try:
            kind = PlotKind.of(chart)
            live = self.live if self.live and self.live.kind == kind else LivePlot(kind)
            live.show(*shown.once(theme, lambda: (shareable(tabulate(chart, theme)), frame_of(chart, theme))))
        except Exception as error:
            fail(shown, error)
            return
        if live is not self.live:
            self._box.children = [live.plot]
        self.live, self._drawing, self._theme = live, drawing, theme
