"""One figure in the explorer: its title and legend, its plot, and its formulas, table and caption."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import panel as pn

from ..core.checks import Array
from ..dashboard.drawings import ShownFigure
from ..experiments import stroke
from ..figures.figure import Button, Drawing, Figure
from ..keys import as_text
from ..plots.chart import Chart
from ..plots.look import Theme
from ..settings import Settings
from . import panes
from .live_plot import LivePlot
from .style import html

Change = Callable[[Mapping[str, Any]], None]
"""Asks the explorer to change some settings, which it gets by their link keys."""


class Card:
    def __init__(self, figure: Figure, change: Change, *, can_enlarge: bool) -> None:
        self.figure = figure
        self._change = change
        self._settings = Settings()
        self._shown: tuple[Drawing | None, str | None, Theme] | None = None
        self._plot: LivePlot | None = None
        self._button_list: list[Button] = []
        self._head = panes.text("", "head")
        self._plot_pane = pn.pane.HoloViews(
            backend="bokeh",
            linked_axes=False,
            margin=0,
            sizing_mode="stretch_width",
            height_policy="max",  # With "stretch_both", Panel would stretch every container round the plot too.
        )
        self._plot_box = panes.box("plot", self._plot_pane)
        self._calculation = panes.text("", "beside")
        self._foot = panes.text("", "foot")
        self._buttons = panes.box("buttons")
        self._enlarge = panes.button("Enlarge", self._toggle_size, "enlarge")
        self._enlarge.visible = can_enlarge
        parts = (self._head, self._enlarge, self._plot_box, self._calculation, self._foot, self._buttons)
        self.layout = panes.box("card", *parts)

    def show(self, shown: ShownFigure, settings: Settings) -> None:
        """While a figure waits for its first estimate, its last drawing stays, faintly."""
        self._settings = settings
        drawing = shown.drawing
        theme = Theme(settings.dark, settings.projector)
        self._enlarge.label = "Show all" if settings.figures else "Enlarge"
        flags = {
            "waiting": shown.waiting and drawing,
            "plotless": shown.error or (drawing and not drawing.chart),
            "with-calculation": drawing and drawing.calculation,
        }
        self.layout.css_classes = ["card", f"figure-{self.figure.name}", *(name for name in flags if flags[name])]
        if self._shown == (drawing, shown.error, theme):
            return
        self._shown = (drawing, shown.error, theme)
        self._head.object = html("head", self.figure, drawing, theme)
        self._calculation.object = html("beside", drawing)
        self._foot.object = html("foot", drawing, shown.error, self._hint(drawing))
        self._show_buttons(_buttons_of(drawing) if drawing else [])
        self._show_chart(drawing.chart if drawing else None, theme)

    def _hint(self, drawing: Drawing | None) -> str:
        """What the user can do in the plot. A figure's other hints may name buttons that only the page has."""
        if _takes_a_drawing(self.figure):
            return "Drag in the plot to draw a path of your own."
        return drawing.hint if drawing and self.figure.click else ""

    def _show_chart(self, chart: Chart | None, theme: Theme) -> None:
        if chart is None:
            self._plot = None
            self._plot_pane.object = None
        elif not (self._plot and self._plot.try_to_show(chart, theme)):
            self._plot = LivePlot(
                chart,
                theme,
                on_click=self._click if self.figure.click else None,
                on_stroke=self._stroke if _takes_a_drawing(self.figure) else None,
            )
            self._plot_pane.object = self._plot.dynamic_map

    def _show_buttons(self, buttons: list[Button]) -> None:
        self._button_list = buttons
        if len(buttons) != len(self._buttons):
            self._buttons.objects = [panes.button("", partial(self._press, index)) for index in range(len(buttons))]
        for widget, button in zip(self._buttons, buttons, strict=True):
            widget.param.update(label=button.text)

    def _press(self, index: int) -> None:
        self._change(self._button_list[index].changes)

    def _click(self, x: float, y: float) -> None:
        if self.figure.click:
            self._change(self.figure.click(self._settings, x, y))

    def _stroke(self, points: Array) -> None:
        self._change({"shape": "own", "stroke": stroke.text_of(points)})

    def _toggle_size(self) -> None:
        self._change({"figures": () if self._settings.figures else (self.figure.name,)})


def _takes_a_drawing(figure: Figure) -> bool:
    """A user's drawing is one of the values of `shape`."""
    return "shape" in figure.controls


def _buttons_of(drawing: Drawing) -> list[Button]:
    """The page has a table's buttons in its rows. A widget cannot stand there, so it names its row and its values."""
    buttons = []
    for row in drawing.table.rows if drawing.table else ():
        for cell in row:
            if isinstance(cell, Button):
                values = ", ".join(f"{name} = {as_text(value)}" for name, value in cell.changes.items())
                buttons.append(Button(f"{row[0]}: set {values}", cell.changes))
    return [*buttons, drawing.button] if drawing.button else buttons
