"""A chart's legend, as entries that the page and the slides set outside the plot."""

from dataclasses import dataclass, replace
from typing import Literal

from .chart import Bars, Cells, Chart, Dots, Image
from .look import Pen

Swatch = Literal["line", "marker", "square"]

_SWATCHES: dict[type, Swatch] = {Cells: "square", Dots: "marker"}
_PINNED = "Faint: before the change"


@dataclass(frozen=True)
class LegendEntry:
    name: str
    text: str
    pen: Pen
    swatch: Swatch = "line"
    basis: str = ""
    hidden: bool = False
    slug: str = ""
    """Empty if the entry cannot be switched."""


def entries(chart: Chart) -> list[LegendEntry]:
    """One entry for each distinct name. An image has a colour scale instead."""
    found: dict[str, LegendEntry] = {}
    for layer in chart.layers:
        has_no_dots = isinstance(layer, Dots) and not len(layer.x)
        if layer.name in chart.unlisted or isinstance(layer, Image) or has_no_dots:
            continue
        remark = getattr(layer, "remark", "")
        basis = getattr(layer, "basis", "")
        name_says_basis = layer.name.lower().endswith(basis)
        entry = LegendEntry(
            name=layer.name,
            text=f"{layer.name}, {remark}" if remark else layer.name,
            pen=replace(layer.pen, marker=None) if isinstance(layer, Bars | Cells) else layer.pen,
            swatch=_SWATCHES.get(type(layer), "line"),
            basis="" if name_says_basis else basis,
            hidden=layer.name in chart.hidden,
            slug=chart.slug_of(layer.name),
        )
        found.setdefault(layer.name, entry)
    if chart.ghosts:
        found["pinned"] = LegendEntry(_PINNED, _PINNED, Pen("pale"))
    return list(found.values())


def exported_entries(chart: Chart) -> dict[str, LegendEntry]:
    """For a slide or a notebook: the entries of the visible curves, by their full text."""
    shown = (entry for entry in entries(chart) if not entry.hidden)
    return {f"{entry.text} ({entry.basis})" if entry.basis else entry.text: entry for entry in shown}
