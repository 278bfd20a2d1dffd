"""A figure's plot: a HoloViews `DynamicMap`, which gets each new chart through a stream."""

from collections.abc import Callable
from typing import Any

import holoviews as hv
import numpy as np
from bokeh.events import Tap
from bokeh.models import ColumnDataSource, FreehandDrawTool

from ..core.checks import Array
from ..plots.chart import Chart
from ..plots.look import Theme
from . import axes
from .elements import Rows, Slot, are_equal, element, rows_by_slot

_IS_SET_UP = "levyviz"
"""A tag for a Bokeh figure. One DynamicMap gets a new figure each time that it is displayed."""


class LivePlot:
    """Shows charts of one sort. For a chart that `try_to_show` refuses, make a new plot.

    `on_click` gets the x and y of a click. With `on_stroke`, dragging draws a line, and that function gets the
    line's points, with the shape (2, n).
    """

    def __init__(
        self,
        chart: Chart,
        theme: Theme,
        *,
        on_click: Callable[[float, float], None] | None,
        on_stroke: Callable[[Array], None] | None,
    ) -> None:
        self._chart = chart
        self._theme = theme
        self._on_click = on_click
        self._on_stroke = on_stroke
        self._rows = rows_by_slot(chart, theme)
        self._slots = set(self._rows)
        self._elements = {slot: element(slot, rows) for slot, rows in self._rows.items()}
        self._blank_overlay = hv.Overlay([]).opts(
            logx=chart.x.log,
            logy=chart.y.log,
            responsive=True,
            border=theme.font_px,
            title="",
            xlabel=chart.x.label,
            ylabel=chart.y.label,
            show_legend=False,  # The card has the legend, as text that wraps.
            show_grid=True,
            gridstyle={"grid_line_color": theme.colour("grid")},
            bgcolor=theme.colour("paper"),
            # Naming a tool that does not drag makes HoloViews leave the pen active.
            active_tools=["reset" if on_stroke else "box_zoom"],
            toolbar="right",
            autohide_toolbar=True,
            shared_axes=False,
            apply_ranges=False,
            hooks=[self._finish_frame],
            backend="bokeh",
        )
        self._pipe = hv.streams.Pipe(self._overlay())
        self.dynamic_map = hv.DynamicMap(lambda data: data, streams=[self._pipe])

    def try_to_show(self, chart: Chart, theme: Theme) -> bool:
        """Show the chart if this plot can, and say whether it could.

        Bokeh cannot change an axis from linear to logarithmic, and would paint a further element on top of all.
        """
        if theme != self._theme or _scales(chart) != _scales(self._chart):
            return False
        rows = rows_by_slot(chart, theme)
        if not self._slots.issuperset(rows):
            return False
        self._send_changes(chart, rows)
        return True

    def _send_changes(self, chart: Chart, rows: dict[Slot, Rows]) -> None:
        """Send the browser the elements that have changed."""
        changed = [slot for slot in rows if not are_equal(rows[slot], self._rows.get(slot, []))]
        same_axes = (chart.x, chart.y, chart.limits) == (self._chart.x, self._chart.y, self._chart.limits)
        if same_axes and not changed and rows.keys() == self._rows.keys():
            return
        self._chart = chart
        self._rows = rows
        self._elements.update({slot: element(slot, rows[slot]) for slot in changed})
        self._pipe.send(self._overlay())

    def _overlay(self) -> hv.Overlay:
        elements = [self._elements[slot] for slot in self._rows]
        return self._blank_overlay.clone(elements or [hv.Points([])])  # With every series hidden, the axes still show.

    def _finish_frame(self, plot: Any, overlay: hv.Overlay) -> None:
        """A hook, which HoloViews calls once it has drawn a frame."""
        figure = plot.state
        if _IS_SET_UP not in figure.tags:
            figure.tags = [*figure.tags, _IS_SET_UP]
            axes.set_up(figure, self._chart, self._theme)
            if on_click := self._on_click:
                figure.on_event(Tap, lambda event: on_click(event.x, event.y))
            if self._on_stroke:
                _let_the_user_draw(figure, self._theme, self._on_stroke)
        axes.show(figure, self._chart)


def _scales(chart: Chart) -> tuple[bool, ...]:
    return chart.x.log, chart.y.log, chart.equal


def _let_the_user_draw(figure: Any, theme: Theme, on_stroke: Callable[[Array], None]) -> None:
    """A finished line is wiped away, since the figure's next chart shows it."""
    source = ColumnDataSource({"xs": [], "ys": []})

    def on_lines(attribute: str, old: Any, lines: Any) -> None:
        if len(lines["xs"]):
            points = np.array([lines["xs"][-1], lines["ys"][-1]], dtype=float)
            source.data = {"xs": [], "ys": []}
            if points.shape[1] > 1:
                on_stroke(points)

    source.on_change("data", on_lines)
    renderer = figure.multi_line("xs", "ys", source=source, color=theme.colour("grey"), line_width=3)
    pen = FreehandDrawTool(renderers=[renderer], num_objects=1, description="Draw a path")
    figure.add_tools(pen)
    figure.toolbar.active_drag = pen
