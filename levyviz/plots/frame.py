"""All of a rendered plot but its data: ranges, labels, ticks, fonts and the colour scale."""

from typing import Any

import numpy as np
from bokeh.models import CustomJSTickFormatter, NoOverlap, Plot

from .axes import tick_positions
from .chart import Chart, Line
from .columns import bottom_table
from .look import Theme

FrameProperties = dict[str, Any]
_FONT = 'system-ui, "Segoe UI", "Liberation Sans", sans-serif'
"""As in assets/page/shell/type.css."""

_TICK_LABEL = """
if (names.length) return names[index]
const size = Math.abs(tick)
if (size == 0 || (size >= 0.000999 && size < 99999)) return String(Number(tick.toPrecision(6))).replace("-", "−")
const [digits, power] = tick.toExponential(2).split("e")
const raised = [...String(Number(power))].map((c) => c == "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c]).join("")
return (Number(digits) == 1 ? "" : String(Number(digits)).replace("-", "−") + "×") + "10" + raised
"""


def frame_of(chart: Chart, theme: Theme) -> FrameProperties:
    x_limits, y_limits = chart.limits
    curves = (layer for layer in chart.layers if isinstance(layer, Line))
    are_graphs = bottom_table(chart) == "fills" and all(np.all(np.diff(curve.x) > 0) for curve in curves)
    return {
        "theme": theme,
        "ranges": (x_limits, y_limits),
        "labels": (chart.x.label, chart.y.label),
        "tick_labels": (chart.x.tick_labels, chart.y.tick_labels),
        "ticks": (tick_positions(chart.x, x_limits), tick_positions(chart.y, y_limits)),
        "hover": "vline" if are_graphs else "mouse",  # A graph answers anywhere above or below the pointer.
    }


def apply_frame(plot: Plot, frame: FrameProperties) -> None:
    """Set the theme and the ranges. The browser sets the rest, in assets/page/figures/plots.js."""
    theme = frame["theme"]
    for span, (start, end) in zip((plot.x_range, plot.y_range), frame["ranges"], strict=True):
        span.update(start=start, end=end)
    text, line, size = theme.colour("text"), theme.colour("pale"), f"{theme.font_px}px"
    plot.update(
        output_backend="canvas",  # WebGL is slow to start, and slow throughout without a graphics card.
        background_fill_color=None,
        border_fill_color=None,
        outline_line_color=None,
        min_border_left=round(4.4 * theme.font_px),
        min_border_right=round(1.4 * theme.font_px),
        min_border_top=8,
    )
    axes: Any = (plot.below[0], plot.left[0])
    for axis in axes:
        if not isinstance(axis.formatter, CustomJSTickFormatter):  # A plot keeps its models from theme to theme.
            axis.update(formatter=CustomJSTickFormatter(code=_TICK_LABEL), major_label_policy=NoOverlap(min_distance=4))
        axis.update(
            axis_label_text_font=_FONT,
            major_label_text_font=_FONT,
            axis_label_text_color=text,
            axis_label_text_font_size=size,
            axis_label_text_font_style="normal",
            axis_label_standoff=3,
            major_label_text_color=text,
            major_label_text_font_size=size,
            axis_line_color=line,
            major_tick_line_color=line,
            major_tick_in=0,
        )
    for grid in plot.center[:2]:
        grid.update(grid_line_color=theme.colour("grid"))
    lowest: Any = plot.renderers[0]
    if lowest.name == "image":
        palette = list(theme.palette())
        palette[len(palette) // 2] += "00"  # The grid shows through zeros.
        lowest.glyph.color_mapper.update(palette=palette, low=-127, high=127)
