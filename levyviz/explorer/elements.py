"""A chart's marks as few HoloViews elements, since HoloViews takes some milliseconds to update each one.

All curves of a chart form one `NdOverlay`, which HoloViews draws in a single batch, and all its points form one
`Points`. For one element for each series, as `compute_view(...).plot()` gives them, see plots/notebook.py.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh  # Registers the backend without the notebook output of hv.extension.
import numpy as np

from ..plots.chart import Cells, Chart, Image
from ..plots.look import FINE_PALETTE_SIZE, Theme
from ..plots.marks import Mark, marks_of

_KINDS = ("image", "cells", "area", "curve", "points")
"""The kinds of mark, from the back of a plot to its front."""

Rows = list[dict[str, Any]]
"""The marks of one element. Each row gives one mark's coordinates and style."""
Slot = tuple[str, int]
"""An element's place in a plot: its kind of mark, and its number among the elements of that kind."""


def rows_by_slot(chart: Chart, theme: Theme) -> dict[Slot, Rows]:
    """What each element shows, from the back to the front. Only areas and images need an element each."""
    by_kind = defaultdict(list)
    for mark in marks_of(chart, theme):
        if isinstance(mark, Image):
            by_kind["image"].append(_image_row(mark, theme))
        elif isinstance(mark, Cells):
            by_kind["cells"].append(_cells_row(mark, theme))
        elif len(mark.x):
            by_kind[mark.kind].append(_mark_row(mark))
    slots = {}
    for kind in _KINDS:
        if kind in ("image", "area"):
            slots.update({(kind, number): [row] for number, row in enumerate(by_kind[kind])})
        elif by_kind[kind]:
            slots[kind, 0] = by_kind[kind]
    return slots


def are_equal(first: Rows, second: Rows) -> bool:
    if len(first) != len(second):
        return False
    return all(_is_equal(one[name], other[name]) for one, other in zip(first, second, strict=True) for name in one)


def _is_equal(first: Any, second: Any) -> bool:
    if isinstance(first, np.ndarray):
        return np.array_equal(first, second, equal_nan=True)
    return first == second


def _image_row(image: Image, theme: Theme) -> dict[str, Any]:
    x, y = image.centres()
    return {"x": x, "y": y, "value": image.values, "style": (image.limit, image.emphasis, theme)}


def _cells_row(cells: Cells, theme: Theme) -> dict[str, Any]:
    sides = dict(zip(("x", "right", "y", "top"), cells.sides, strict=True))
    colour = theme.colour(cells.pen.ink)
    return {**sides, "value": cells.value, "unit": cells.unit, "series": cells.name, "colour": colour}


def _mark_row(mark: Mark) -> dict[str, Any]:
    style = mark.style
    row: dict[str, Any] = {"x": np.asarray(mark.x, dtype=float), "y": mark.y, "series": mark.label}
    if mark.kind == "area":
        row["style"] = (style.colour, style.opacity)
    elif mark.kind == "curve":
        row["style"] = (style.colour, style.opacity, style.width, style.bokeh_dash)
    else:
        row.update(colour=style.colour, opacity=style.opacity, inside=style.fill)
        row.update(shape=style.marker, diameter=style.size)
    return row


def element(slot: Slot, rows: Rows) -> Any:
    """Each element is a clone of a styled blank one. A clone keeps the options, and is much quicker than `.opts`."""
    kind, number = slot
    if kind == "curve":
        return _curves(rows)
    if kind in ("cells", "points"):
        return (_BLANK_CELLS if kind == "cells" else _BLANK_POINTS).clone(_joined(rows))
    (row,) = rows
    if kind == "image":
        return _blank_image(*row["style"], number).clone((row["x"], row["y"], row["value"]), bounds=None, rtol=1)
    # An Area fills from a base line up to a curve. If that curve is closed, what it fills is the curve's inside.
    x = np.append(row["x"], row["x"][0])
    y = np.append(row["y"], row["y"][0])
    return _blank_area(*row["style"], number).clone({"x": x, "y": y, "base": np.full_like(y, y[0])})


def _curves(rows: Rows) -> hv.NdOverlay:
    """Several curves may have one name, so each key has a number too."""
    curves = {
        (number, row["series"]): _blank_curve(*row["style"]).clone({"x": row["x"], "y": row["y"]})
        for number, row in enumerate(rows)
    }
    return _BLANK_CURVES.clone(curves)


def _joined(rows: Rows) -> dict[str, Any]:
    """One table for all rows, in which each row's style is repeated for each of its points."""
    return {name: np.concatenate([np.broadcast_to(row[name], row["x"].shape) for row in rows]) for name in rows[0]}


def _styled(blank: Any, tooltips: Sequence[tuple[str, str]] = (), **options: Any) -> Any:
    if tooltips:
        options["hover_tooltips"] = list(tooltips)
    return blank.opts(**options, show_legend=False, apply_ranges=False, backend="bokeh")


@lru_cache(maxsize=256)
def _blank_curve(colour: str, opacity: float, width: float, dash: str) -> hv.Curve:
    tooltips = [("series", "@series"), ("x", "$snap_x"), ("y", "$snap_y")]
    style = {"line_color": colour, "line_alpha": opacity, "line_width": width, "line_dash": dash}
    return _styled(hv.Curve([], "x", "y"), tooltips, **style)


@lru_cache(maxsize=256)
def _blank_area(colour: str, opacity: float, number: int) -> hv.Area:
    """HoloViews tells a plot's areas apart by their labels."""
    area = hv.Area([], "x", ["y", "base"], label=f"Area {number}")
    return _styled(area, fill_color=colour, fill_alpha=opacity, line_alpha=0)


@lru_cache(maxsize=32)
def _blank_image(limit: float, emphasis: float, theme: Theme, number: int) -> hv.Image:
    colours = list(theme.palette(emphasis, FINE_PALETTE_SIZE))
    colours[FINE_PALETTE_SIZE // 2] += "00"  # The grid shows through zeros.
    image = hv.Image([], ["x", "y"], "value", label=f"Image {number}")
    return _styled(image, [("value", "@image")], cmap=colours, clim=(-limit, limit))


_BLANK_CURVES = _styled(hv.NdOverlay({}, ["number", "series"]), batched=True, legend_limit=0)
_BLANK_CELLS = _styled(
    hv.Rectangles([], ["x", "y", "right", "top"], ["value", "unit", "series", "colour"]),
    [("series", "@series"), ("value", "@value @unit")],
    fill_color="colour",
    line_color="colour",
)
_BLANK_POINTS = _styled(
    hv.Points([], ["x", "y"], ["series", "colour", "opacity", "inside", "shape", "diameter"]),
    [("series", "@series"), ("x", "@x"), ("y", "@y")],
    line_color="colour",
    fill_color="inside",
    line_alpha="opacity",
    fill_alpha="opacity",
    marker="shape",
    size="diameter",
    line_width=1.5,
)
