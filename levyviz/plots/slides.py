"""Charts as PNG, SVG or PDF pictures, drawn by Matplotlib so that the server needs no browser."""

import base64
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
from matplotlib.image import AxesImage
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, NullLocator
from matplotlib.transforms import ScaledTranslation, blended_transform_factory

from .axes import own_ticks, widened_limits
from .chart import FULL_SHADE, Cells, Chart, Image
from .columns import bottom_table
from .legend import LegendEntry, exported_entries
from .look import Style, Theme
from .marks import Mark, marks_of

SLIDE = (12.8, 7.2)
"""A slide's size in inches, which is 1920×1080 pixels."""
_PIXELS_PER_INCH = 150

_MARKERS = {"circle": "o", "square": "s", "triangle": "^", "diamond": "D"}
_UNDATED = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
"""Metadata without a date, so that equal pictures are equal files."""
_POINTS_PER_PIXEL = 0.75
_WIDEST_SHAPE = 2
"""The most that width over height may be in a plot with equal scales. It leaves room for the legend."""
_FOOTER_CHARACTERS_PER_INCH = 11
_LEGEND_CHARACTERS = 27
"""The length at which a line of the legend is broken."""
_LEGEND_POINTS = 16
_LEGEND_POINTS_PER_INCH = 50
"""Of the 72 points in each inch of a picture's height, the legend may fill this many. The rest is for the footer."""
_DRAWING = threading.Lock()  # Matplotlib's settings are global.


def picture(
    chart: Chart, title: str, footer: str, *, dark: bool, kind: str, size: tuple[float, float] = SLIDE
) -> bytes:
    """The chart as a file of this `kind`: "png", "svg" or "pdf". An empty title or footer takes no room."""
    theme = Theme(dark, projector=True)
    with _DRAWING, mpl.rc_context():
        mpl.rcdefaults()  # A style that the user has set in a notebook must not change the picture.
        mpl.rcParams.update(_style(theme))
        figure = Figure(figsize=size, dpi=_PIXELS_PER_INCH, layout="constrained")
        axes = figure.add_subplot()
        _draw(axes, chart, theme)
        _draw_legend(figure, chart, theme)
        if title:
            figure.suptitle(title, fontweight="bold", fontsize=23)
        if footer:
            characters = round(_FOOTER_CHARACTERS_PER_INCH * figure.get_figwidth())
            figure.supxlabel(_wrapped(footer, characters), fontsize=11, color=theme.colour("grey"))
        # Equal scales come after the layout, which would misjudge the margins of axes that shrink.
        ConstrainedLayoutEngine(h_pad=0.08, w_pad=0.08).execute(figure)
        figure.set_layout_engine(None)
        axes.set_aspect("equal" if chart.equal else "auto")
        file = io.BytesIO()
        figure.savefig(file, format=kind, metadata=_UNDATED[kind])
    return file.getvalue()


def svg_url(chart: Chart, size: tuple[float, float], *, dark: bool = False) -> str:
    """The plain picture as a data URL, for an HTML file that opens offline."""
    svg = picture(chart, "", "", dark=dark, kind="svg", size=size)
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"


def _style(theme: Theme) -> dict[Any, Any]:
    return {
        **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.color", "ytick.color"), theme.colour("text")),
        **dict.fromkeys(("figure.facecolor", "axes.facecolor", "savefig.facecolor"), theme.colour("paper")),
        "axes.edgecolor": theme.colour("pale"),
        "axes.axisbelow": True,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.formatter.use_mathtext": True,
        "axes.formatter.min_exponent": 3,
        "axes.formatter.limits": (-3, 5),
        "font.size": 19,
        "font.sans-serif": ["DejaVu Sans", "Arial", "sans-serif"],
        "lines.scale_dashes": False,
        "svg.fonttype": "none",  # Text stays text, which an editor can change.
        "svg.hashsalt": "levyviz",
        "pdf.fonttype": 42,  # Publishers refuse the default, Type 3.
    }


def _draw(axes: Axes, chart: Chart, theme: Theme) -> None:
    axes.set(xscale="log" if chart.x.log else "linear", yscale="log" if chart.y.log else "linear")
    if bottom_table(chart) == "fills":
        axes.grid(color=theme.colour("grid"))
    for mark in marks_of(chart, theme):
        if isinstance(mark, Image):
            _draw_image(axes, mark, theme)
        elif isinstance(mark, Cells):
            _draw_cells(axes, mark, theme)
        else:
            _draw_mark(axes, mark)
    for axis, spec in ((axes.xaxis, chart.x), (axes.yaxis, chart.y)):
        axis.set_label_text(spec.label)
        if own := dict(own_ticks(spec)):
            axis.set_ticks(list(own), list(own.values()))
            axis.set_minor_locator(NullLocator())
        elif not spec.log:  # Matplotlib's own number of ticks follows the plot's size, and would unsettle the layout.
            axis.set_major_locator(MaxNLocator(nbins=7, steps=[1, 2, 5, 10]))
    x_limits, y_limits = widened_limits(chart, _WIDEST_SHAPE)
    axes.set(xlim=x_limits, ylim=y_limits)


def _draw_cells(axes: Axes, cells: Cells, theme: Theme) -> None:
    boxes = [
        [(left, bottom), (right, bottom), (right, top), (left, top)]
        for left, right, bottom, top in zip(*cells.sides, strict=True)
    ]
    axes.add_collection(PolyCollection(boxes, facecolors=theme.colour(cells.pen.ink), edgecolors="face"))


def _draw_mark(axes: Axes, mark: Mark) -> None:
    style = mark.style
    paint: dict[str, Any] = {"color": style.colour, "alpha": style.opacity}
    if mark.kind == "area":
        axes.fill(mark.x, mark.y, linewidth=0, **paint)
    elif mark.kind == "curve":
        axes.plot(mark.x, mark.y, **_line_style(style), **paint)
    else:
        marker: dict[str, Any] = {"markerfacecolor": style.fill, "markersize": 0.85 * style.size}
        above_the_curves = Line2D.zorder + 0.1
        axes.plot(mark.x, mark.y, _MARKERS[style.marker], zorder=above_the_curves, **marker, **paint)


def _line_style(style: Style) -> dict[str, Any]:
    dashes = [_POINTS_PER_PIXEL * length for length in style.dash]
    return {"linewidth": _POINTS_PER_PIXEL * style.width, "dashes": dashes}


def _draw_image(axes: Axes, image: Image, theme: Theme) -> None:
    shown = axes.imshow(image.shades(), origin="lower", extent=image.sides, aspect="auto", interpolation="none")
    shown.set(cmap=ListedColormap(list(theme.palette())), clim=(-FULL_SHADE, FULL_SHADE))
    if not image.signs:
        _draw_colour_bar(axes, shown, image)


def _draw_colour_bar(axes: Axes, shown: AxesImage, image: Image) -> None:
    """The bar is as high as the axes. Its width and its gap are in inches, so they hold for axes of any width."""
    fractions: Any = axes.transAxes
    inches_from_right = axes.figure.dpi_scale_trans + ScaledTranslation(1, 0, fractions)
    place = axes.inset_axes((0.2, 0, 0.2, 1), transform=blended_transform_factory(inches_from_right, fractions))
    bar = axes.figure.colorbar(shown, cax=place, label=image.label)
    strengths = (-1, -0.5, 0, 0.5, 1)
    values = [math.copysign(image.limit * abs(strength) ** (1 / image.emphasis), strength) for strength in strengths]
    labels = [f"{value:.2g}".replace("-", "−") for value in values]
    bar.set_ticks([FULL_SHADE * strength for strength in strengths], labels=labels)


def _draw_legend(figure: Figure, chart: Chart, theme: Theme) -> None:
    keys = {text: _handle(entry, theme) for text, entry in exported_entries(chart).items()}
    if (image := chart.image) and image.signs and image.name not in chart.hidden:
        for sign, colour in zip(image.signs, theme.palette(1, 5)[1::2], strict=True):
            keys[sign] = Line2D([], [], color=colour, linewidth=0, marker="s", markersize=16)
    if keys:
        labels = [_wrapped(text, _LEGEND_CHARACTERS) for text in keys]
        # Each entry takes its lines of text, and half a line of space.
        lines = sum(len(label.splitlines()) + 0.5 for label in labels)
        size = min(_LEGEND_POINTS, _LEGEND_POINTS_PER_INCH * figure.get_figheight() / lines)
        figure.legend(keys.values(), labels, loc="outside right center", frameon=False, fontsize=size, handlelength=2.6)


def _handle(entry: LegendEntry, theme: Theme) -> Line2D:
    style = theme.style(entry.pen)
    handle = Line2D([], [], color=style.colour, markerfacecolor=style.fill, linewidth=0)
    if entry.swatch == "line":
        handle.set(**_line_style(style))
    if entry.swatch == "square":
        handle.set(marker="s", markersize=16)
    elif entry.swatch == "marker" or entry.pen.marker:
        handle.set(marker=_MARKERS[style.marker], markersize=9)
    return handle


def _wrapped(text: str, width: int) -> str:
    """The text in lines of at most `width` characters, with no break inside "D = 8"."""
    glued = text.replace(" = ", "\xa0=\xa0")
    return textwrap.fill(glued, width, break_on_hyphens=False).replace("\xa0", " ")
