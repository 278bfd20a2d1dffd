"""Plots without data, as Bokeh's JSON, from which assets/page/figures/plots.js builds the page's plots.

Rendering through HoloViews is slow, so each kind of plot is rendered once in a process.
"""

import threading
from functools import cache
from typing import Any

import holoviews as hv
from bokeh.core.serialization import Serializer
from bokeh.models import CustomJSTickFormatter, NoOverlap, Plot

from ..plots.elements import blank_overlay
from ..plots.look import Theme
from .packing import as_json

_RENDERING = threading.Lock()  # HoloViews keeps its options in a global store.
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


@cache
def blank_plot(bottom_table: str, theme: Theme, *, log_x: bool, log_y: bool) -> bytes:
    """The arguments are all that cannot change once the browser has built a plot."""
    with _RENDERING:
        plot = _rendered(bottom_table, log_x=log_x, log_y=log_y)
        _apply_theme(plot, theme)
        return as_json(Serializer(deferred=False).encode(plot))


@cache
def _rendered(bottom_table: str, *, log_x: bool, log_y: bool) -> Plot:
    rendering = hv.renderer("bokeh").get_plot(blank_overlay(bottom_table, log_x=log_x, log_y=log_y))
    rendering.document = None  # Tied to the first visit's document, it would break `panel serve --dev` and `--warm`.
    plot = rendering.state
    for span, axis in ((plot.x_range, plot.below[0]), (plot.y_range, plot.left[0])):
        span.update(start=1, end=2)  # Valid on a log axis too. The browser sets the chart's own range.
        axis.update(formatter=CustomJSTickFormatter(code=_TICK_LABEL), major_label_policy=NoOverlap(min_distance=4))
    for model in plot.references():
        model.syncable = False  # No session has this model, so the browser must not report changes to it.
    return plot


def _apply_theme(plot: Plot, theme: Theme) -> None:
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
