"""Charts as PNG, SVG or PDF pictures, drawn by Matplotlib so that the server needs no browser."""

import io
import math
import textwrap
import threading
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator

from .chart import Chart, Image
from .columns import Columns, tabulate
from .exported import legend, ticks, window, wording
from .legend import LegendEntry
from .look import Theme

SLIDE = (12.8, 7.2)
"""In inches: 1920×1080 pixels."""

_MARKERS = {"circle": "o", "target": "o", "square": "s", "triangle": "^", "diamond": "D"}
_UNDATED = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_DRAWING = threading.Lock()  # Matplotlib's settings are global.


def picture(
    chart: Chart, title: str, footer: str, *, dark: bool, kind: str, size: tuple[float, float] = SLIDE
) -> bytes:
    """A "png", "svg" or "pdf". An empty title or footer takes no room."""
    theme = Theme(dark, projector=True)
    with _DRAWING, mpl.rc_context():
        mpl.rcdefaults()  # A notebook's own style has no say.
        mpl.rcParams.update(_style(theme))
        figure = Figure(figsize=size, dpi=150, layout="constrained")
        _draw(figure.add_subplot(), chart, theme)
        _draw_legend(figure, chart, theme)
        if title:
            figure.suptitle(title, fontweight="bold", fontsize=23)
        if footer:
            figure.supxlabel(_wrapped(footer, round(11 * size[0])), fontsize=11, color=theme.colour("grey"))
        file = io.BytesIO()
        figure.savefig(file, format=kind, metadata=_UNDATED[kind])
    return file.getvalue()


def _style(theme: Theme) -> dict[Any, Any]:
    return {
        **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.color", "ytick.color"), theme.colour("text")),
        **dict.fromkeys(("figure.facecolor", "axes.facecolor", "savefig.facecolor"), theme.colour("paper")),
        "axes.edgecolor": theme.colour("pale"),
        "axes.axisbelow": True,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.formatter.use_mathtext": True,
        "axes.formatter.limits": (-3, 5),
        "figure.constrained_layout.h_pad": 0.08,
        "figure.constrained_layout.w_pad": 0.08,
        "font.size": 19,
        "font.sans-serif": ["DejaVu Sans", "Arial", "sans-serif"],
        "lines.scale_dashes": False,
        "svg.fonttype": "none",  # Text stays text, which an editor can change.
        "svg.hashsalt": "levyviz",
        "pdf.fonttype": 42,  # Publishers refuse the default, Type 3.
    }


def _draw(axes: Axes, chart: Chart, theme: Theme) -> None:
    tables = tabulate(chart, theme)
    axes.set(xscale="log" if chart.x.log else "linear", yscale="log" if chart.y.log else "linear")
    if image := _shown_image(chart):
        _draw_image(axes, image, theme)
    elif "cells" in tables:
        cells = tables["cells"]
        boxes = [[(a, c), (b, c), (b, d), (a, d)] for a, b, c, d in _rows(cells, "left", "right", "bottom", "top")]
        axes.add_collection(PolyCollection(boxes, facecolors=cells["colour"], edgecolors="face"))
    elif "fills" in tables:
        axes.grid(color=theme.colour("grid"))
        for x, y, colour, alpha in _rows(tables["fills"], "xs", "ys", "colour", "alpha"):
            axes.fill(x[0][0], y[0][0], color=colour, alpha=alpha, linewidth=0)
    for x, y, colour, alpha, dash, width in _rows(tables["lines"], "xs", "ys", "colour", "alpha", "dash", "width"):
        pattern = [] if dash == "solid" else [0.75 * int(length) for length in dash.split()]
        axes.plot(x, y, color=colour, alpha=alpha, dashes=pattern, linewidth=0.75 * width)
    _draw_dots(axes, tables["dots"])
    for axis, spec in ((axes.xaxis, chart.x), (axes.yaxis, chart.y)):
        axis.set_label_text(spec.label)
        if own := dict(ticks(spec)):
            axis.set_ticks(list(own), list(own.values()))
            axis.set_minor_locator(NullLocator())
    x_limits, y_limits = window(chart, 2)
    axes.set(xlim=x_limits, ylim=y_limits, aspect="equal" if chart.equal else "auto")


def _shown_image(chart: Chart) -> Image | None:
    return chart.image if chart.image and chart.image.name not in chart.hidden else None


def _draw_image(axes: Axes, image: Image, theme: Theme) -> None:
    colours = ListedColormap(list(theme.palette()))
    shown = axes.imshow(image.shades(), colours, vmin=-127, vmax=127, origin="lower", extent=image.sides)
    shown.set_interpolation("none")
    if not image.signs:
        marks = (-1, -0.5, 0, 0.5, 1)
        values = (math.copysign(image.limit * abs(mark) ** (1 / image.emphasis), mark) for mark in marks)
        scale = axes.figure.colorbar(shown, cax=axes.inset_axes((1.03, 0, 0.03, 1)), label=image.name)
        scale.set_ticks([127 * mark for mark in marks], labels=[f"{value:.2g}".replace("-", "−") for value in values])


def _draw_legend(figure: Figure, chart: Chart, theme: Theme) -> None:
    keys = {wording(entry): _handle(entry, theme) for entry in legend(chart).values()}
    if (image := _shown_image(chart)) and image.signs:
        for sign, colour in zip(image.signs, theme.palette(1, 5)[1::2], strict=True):
            keys[sign] = Line2D([], [], color=colour, linewidth=0, marker="s", ms=16)
    if keys:
        labels = [_wrapped(text, 27) for text in keys]
        lines = sum(label.count("\n") + 1.5 for label in labels)
        size = min(16, 50 * figure.get_figheight() / lines)  # So that a long legend keeps clear of the footer.
        figure.legend(keys.values(), labels, loc="outside right center", frameon=False, fontsize=size, handlelength=2.6)


def _draw_dots(axes: Axes, dots: Columns) -> None:
    groups: dict[tuple, list[tuple[float, float]]] = {}
    for x, y, *style in _rows(dots, "x", "y", "colour", "fill", "alpha", "marker", "size"):
        groups.setdefault(tuple(style), []).append((x, y))
    for (colour, fill, alpha, marker, size), points in groups.items():
        axes.plot(*zip(*points, strict=True), _MARKERS[marker], color=colour, mfc=fill, alpha=alpha, ms=0.85 * size)


def _handle(entry: LegendEntry, theme: Theme) -> Line2D:
    colour = theme.colour(entry.pen.ink)
    handle = Line2D([], [], color=colour, linewidth=1.3 * entry.pen.width * entry.line)
    handle.set_dashes([0.75 * length for length in theme.dash(entry.pen)] if entry.line else [])
    if entry.block or entry.pen.marker:
        fill = theme.colour("paper") if entry.pen.marker == "target" else colour
        handle.set(marker=_MARKERS[entry.pen.marker or "square"], ms=16 if entry.block else 9, mfc=fill)
    return handle


def _wrapped(text: str, width: int) -> str:
    """With no break inside "D = 8"."""
    return textwrap.fill(text.replace(" = ", "\xa0=\xa0"), width, break_on_hyphens=False).replace("\xa0", " ")


def _rows(table: Columns, *names: str) -> zip:
    return zip(*(table[name] for name in names), strict=True)
