"""The axes and the look of the Bokeh figure that HoloViews makes for a plot of the explorer.

HoloViews' own options for limits would undo the user's zoom at each better estimate, and cannot keep equal scales in
a plot whose shape follows the window. So a plot's hook calls these functions.
"""

from typing import Any

from bokeh.models import BasicTicker, DataRange1d, FixedTicker, LogTicker, NoOverlap, Range1d

from ..plots.axes import own_ticks, tick_positions
from ..plots.chart import Axis, Chart
from ..plots.look import Theme
from ..plots.zoom import Limits

_FONT = 'system-ui, "Segoe UI", "Liberation Sans", sans-serif'
"""As in assets/page/explorer/layout.css."""
_SMALLEST_PLAIN_POWER = -7
"""Down to this power of ten, a tick is a plain decimal. Bokeh would write 0.0004 as 4.000e-4."""
_WIDEST_BARE_LOG_AXIS = 1000
"""On a log axis that spans a smaller factor than this, Bokeh's own ticks crowd or run out."""


def set_up(figure: Any, chart: Chart, theme: Theme) -> None:
    """Give a new Bokeh figure the page's look, and ranges that HoloViews leaves alone."""
    text = theme.colour("text")
    line = theme.colour("pale")
    size = f"{theme.font_px}px"
    figure.update(
        output_backend="canvas",  # WebGL is slow without a graphics card.
        border_fill_color=theme.colour("paper"),
        outline_line_color=None,
        toolbar_inner=True,
    )
    figure.toolbar.update(logo=None, active_scroll=None)  # The wheel goes on scrolling the page.
    for axis in figure.axis:
        axis.update(
            axis_label_text_font=_FONT,
            axis_label_text_color=text,
            axis_label_text_font_size=size,
            axis_label_text_font_style="normal",
            major_label_text_font=_FONT,
            major_label_text_color=text,
            major_label_text_font_size=size,
            major_label_policy=NoOverlap(min_distance=4),
            axis_line_color=line,
            major_tick_line_color=line,
            major_tick_in=0,
            minor_tick_line_color=None,
        )
    for axis, spec in ((figure.xaxis[0], chart.x), (figure.yaxis[0], chart.y)):
        if not spec.log:
            axis.formatter.power_limit_low = _SMALLEST_PLAIN_POWER
    if chart.equal:
        # Only the browser knows a responsive plot's shape. Bokeh keeps equal scales there for ranges that follow
        # data, so these ranges follow an invisible rectangle.
        frame = figure.quad(left=[0], right=[1], bottom=[0], top=[1], alpha=0, name="frame")
        figure.x_range = DataRange1d(renderers=[frame], range_padding=0)
        figure.y_range = DataRange1d(renderers=[frame], range_padding=0)
    else:
        figure.x_range = Range1d()
        figure.y_range = Range1d()


def show(figure: Any, chart: Chart) -> None:
    """Give the figure the chart's labels, ticks and limits."""
    x_limits, y_limits = chart.limits
    _set_labels(figure.xaxis[0], figure.xgrid[0], chart.x, x_limits)
    _set_labels(figure.yaxis[0], figure.ygrid[0], chart.y, y_limits)
    if chart.equal:
        _set_frame(figure, x_limits, y_limits)
    else:
        _set_limits(figure.x_range, x_limits)
        _set_limits(figure.y_range, y_limits)


def _set_labels(bokeh_axis: Any, grid: Any, axis: Axis, limits: Limits) -> None:
    bokeh_axis.axis_label = axis.label
    ticks = dict(own_ticks(axis))
    if not ticks and axis.log and max(limits) / min(limits) < _WIDEST_BARE_LOG_AXIS:
        ticks = {tick: f"{tick:g}" for tick in tick_positions(axis, limits)}
    if ticks != bokeh_axis.major_label_overrides:
        bokeh_axis.major_label_overrides = ticks
        automatic = LogTicker if axis.log else BasicTicker
        bokeh_axis.ticker = FixedTicker(ticks=list(ticks)) if ticks else automatic()
        grid.ticker = bokeh_axis.ticker


def _set_limits(bokeh_range: Any, limits: Limits) -> None:
    """The user's zoom stays for as long as the limits do."""
    start, end = map(float, limits)
    if (bokeh_range.reset_start, bokeh_range.reset_end) != (start, end):
        bokeh_range.update(start=start, end=end, reset_start=start, reset_end=end)


def _set_frame(figure: Any, x_limits: Limits, y_limits: Limits) -> None:
    figure.match_aspect = True  # HoloViews switches it off at each frame.
    left, right = sorted(map(float, x_limits))
    bottom, top = sorted(map(float, y_limits))
    source = figure.x_range.renderers[0].data_source
    sides = {"left": [left], "right": [right], "bottom": [bottom], "top": [top]}
    if dict(source.data) != sides:
        source.data = sides
    figure.x_range.flipped = bool(x_limits[0] > x_limits[1])
    figure.y_range.flipped = bool(y_limits[0] > y_limits[1])
