"""Charts as PNG or SVG pictures for a 16:9 slide, drawn by Matplotlib so that the server needs no browser."""

import io
import math
import textwrap
import threading

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator

from .chart import Chart
from .columns import Columns, tabulate
from .legend import Entry, entries
from .look import Look

_MARKERS = {"circle": "o", "target": "o", "square": "s", "triangle": "^", "diamond": "D"}
_DRAWING = threading.Lock()  # Matplotlib's settings are global.


def picture(chart: Chart, title: str, footer: str, *, dark: bool, kind: str) -> bytes:
    """A 1920×1080 "png", or an "svg" of the same shape."""
    look = Look(dark, projector=True)
    text, paper = look.colour("text"), look.colour("paper")
    style = {
        **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.color", "ytick.color"), text),
        **dict.fromkeys(("figure.facecolor", "axes.facecolor", "savefig.facecolor"), paper),
        "axes.edgecolor": look.colour("pale"),
        "axes.axisbelow": True,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.formatter.use_mathtext": True,
        "axes.formatter.limits": (-3, 5),
        "font.size": 19,
        "lines.scale_dashes": False,
    }
    with _DRAWING, mpl.rc_context(style):  # type: ignore[arg-type]
        figure = Figure(figsize=(12.8, 7.2), dpi=150, layout="constrained")
        axes = figure.add_subplot()
        _draw(axes, chart, look)
        figure.suptitle(title, fontweight="bold", fontsize=23)
        figure.supxlabel(textwrap.fill(footer, 140), fontsize=11, color=look.colour("grey"))
        if keys := entries(chart):
            handles, labels = [_handle(key, look) for key in keys], [textwrap.fill(key.text, 24) for key in keys]
            size = 16 if len(keys) < 9 else 13
            figure.legend(handles, labels, loc="outside right center", frameon=False, fontsize=size, handlelength=2.6)
        file = io.BytesIO()
        figure.savefig(file, format=kind, metadata={"Date": None} if kind == "svg" else None)
    return file.getvalue()


def _draw(axes: Axes, chart: Chart, look: Look) -> None:
    tables = tabulate(chart, look)
    axes.set(xscale="log" if chart.x.log else "linear", yscale="log" if chart.y.log else "linear")
    if image := chart.image:
        colours = ListedColormap(list(look.palette()))
        shown = axes.imshow(image.shades(), colours, vmin=-127, vmax=127, origin="lower", extent=image.sides)
        shown.set_interpolation("nearest")
        axes.set_aspect("auto")
        marks = (-1, -0.5, 0, 0.5, 1)
        values = (math.copysign(image.limit * abs(mark) ** (1 / image.emphasis), mark) for mark in marks)
        scale = axes.figure.colorbar(shown, ax=axes, label=image.name, location="top", shrink=0.7, aspect=35)
        scale.set_ticks([127 * mark for mark in marks], labels=[f"{value:.2g}" for value in values])
    elif "cells" in tables:
        cells = tables["cells"]
        boxes = [[(a, c), (b, c), (b, d), (a, d)] for a, b, c, d in _rows(cells, "left", "right", "bottom", "top")]
        axes.add_collection(PolyCollection(boxes, facecolors=cells["colour"], edgecolors="face"))
    else:
        axes.grid(color=look.colour("grid"))
        for x, y, colour, alpha in _rows(tables["fills"], "xs", "ys", "colour", "alpha"):
            axes.fill(x[0][0], y[0][0], color=colour, alpha=alpha, linewidth=0)
    for x, y, colour, alpha, dash, width in _rows(tables["lines"], "xs", "ys", "colour", "alpha", "dash", "width"):
        pattern = [] if dash == "solid" else [0.75 * int(length) for length in dash.split()]
        axes.plot(x, y, color=colour, alpha=alpha, dashes=pattern, linewidth=0.75 * width)
    _draw_dots(axes, tables["dots"])
    x_limits, y_limits = chart.limits
    for axis, spec in ((axes.xaxis, chart.x), (axes.yaxis, chart.y)):
        axis.set_label_text(spec.label)
        if spec.ticks:
            axis.set_ticks(spec.ticks, [f"{tick:g}" for tick in spec.ticks])
            axis.set_minor_locator(NullLocator())
    axes.set(xlim=x_limits, ylim=y_limits)


def _draw_dots(axes: Axes, dots: Columns) -> None:
    groups: dict[tuple, list[tuple[float, float]]] = {}
    for x, y, *style in _rows(dots, "x", "y", "colour", "fill", "alpha", "marker", "size"):
        groups.setdefault(tuple(style), []).append((x, y))
    for (colour, fill, alpha, marker, size), points in groups.items():
        axes.plot(*zip(*points, strict=True), _MARKERS[marker], color=colour, mfc=fill, alpha=alpha, ms=0.85 * size)


def _handle(entry: Entry, look: Look) -> Line2D:
    colour = look.colour(entry.pen.ink)
    handle = Line2D([], [], color=colour, linewidth=1.3 * entry.pen.width * entry.line)
    handle.set_dashes([0.75 * length for length in look.dash(entry.pen)] if entry.line else [])
    if entry.block or entry.pen.marker:
        fill = look.colour("paper") if entry.pen.marker == "target" else colour
        handle.set(marker=_MARKERS[entry.pen.marker or "square"], ms=16 if entry.block else 9, mfc=fill)
    return handle


def _rows(table: Columns, *names: str) -> zip:
    return zip(*(table[name] for name in names), strict=True)
