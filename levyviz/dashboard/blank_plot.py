"""The plot without data, from which assets/page/figures/plots.js builds each card's plot, and the plot's styles.

Rendering through HoloViews is slow, so a process renders the plot once.
"""

import threading
from functools import cache
from typing import Any

import holoviews as hv
from bokeh.core.serialization import Serializer
from bokeh.models import BasicTicker, BasicTickFormatter, NoOverlap

from ..plots.chart import FULL_SHADE
from ..plots.elements import blank_overlay
from ..plots.look import Theme
from .packing import as_json

_RENDERING = threading.Lock()  # HoloViews keeps its options in a global store.
_FONT = 'system-ui, "Segoe UI", "Liberation Sans", sans-serif'
"""As in assets/page/shell/type.css."""
_LEFT_BORDER_EM = 4.4
"""Room for the usual labels of the y axis, so that the frame stays in place while the labels change."""
_RIGHT_BORDER_EM = 1.4
"""Room for half of the last label of the x axis."""


@cache
def blank_plot() -> bytes:
    """The plot as Bokeh's JSON. The browser sets its scales, ranges, labels, style and data."""
    with _RENDERING:
        rendering = hv.renderer("bokeh").get_plot(blank_overlay())
    rendering.document = None  # Tied to the first visit's document, it would break `panel serve --dev` and `--warm`.
    plot = rendering.state
    plot.update(
        output_backend="canvas",  # WebGL is slow to start, and slow throughout without a graphics card.
        background_fill_color=None,
        border_fill_color=None,
        outline_line_color=None,
        min_border_top=8,
    )
    for span in (plot.x_range, plot.y_range):
        span.update(start=1, end=2)  # These ends are valid on a log scale too.
    for axis in (plot.below[0], plot.left[0]):
        axis.update(
            ticker=BasicTicker(desired_num_ticks=5, num_minor_ticks=0),
            formatter=BasicTickFormatter(),
            major_label_policy=NoOverlap(min_distance=4),
            major_label_text_font=_FONT,
            major_tick_in=0,
            axis_label_text_font=_FONT,
            axis_label_text_font_style="normal",
            axis_label_standoff=3,
        )
    plot.select_one({"name": "image"}).glyph.color_mapper.update(low=-FULL_SHADE, high=FULL_SHADE)
    for model in plot.references():
        model.syncable = False  # No session has this model, so the browser must not report changes to it.
    return as_json(Serializer(deferred=False).encode(plot))


@cache
def plot_style(theme: Theme) -> bytes:
    """The values that the theme gives to the properties of the plot, its axes, its grids and its colour scale."""
    text = theme.colour("text")
    line = theme.colour("pale")
    size = f"{theme.font_px}px"
    palette = list(theme.palette())
    palette[len(palette) // 2] += "00"  # Zero is transparent, so the grid shows through it.
    style: dict[str, Any] = {
        "plot": {
            "min_border_left": round(_LEFT_BORDER_EM * theme.font_px),
            "min_border_right": round(_RIGHT_BORDER_EM * theme.font_px),
        },
        "axis": {
            "axis_label_text_color": text,
            "axis_label_text_font_size": size,
            "major_label_text_color": text,
            "major_label_text_font_size": size,
            "axis_line_color": line,
            "major_tick_line_color": line,
        },
        "grid": {"grid_line_color": theme.colour("grid")},
        "colourScale": {"palette": palette},
    }
    return as_json(style)
