"""A chart's legend, as entries that the page and the slides set outside the plot."""

from dataclasses import dataclass, replace

from .chart import Bars, Cells, Chart, Dots, GuideLine, Image, Line, slug
from .look import Pen


@dataclass(frozen=True)
class LegendEntry:
    name: str
    text: str
    pen: Pen
    line: bool = True
    block: bool = False
    basis: str = ""
    hidden: bool = False
    slug: str = ""
    """Empty if the entry cannot be switched."""


def entries(chart: Chart) -> list[LegendEntry]:
    """One entry for each distinct name. An image has a colour scale instead."""
    found: dict[str, LegendEntry] = {}
    for layer in chart.layers:
        if layer.name in chart.unlisted or isinstance(layer, Image) or (isinstance(layer, Dots) and not len(layer.x)):
            continue
        text = f"{layer.name}, {layer.remark}" if isinstance(layer, Line | Bars) and layer.remark else layer.name
        pen = replace(layer.pen, marker=None) if isinstance(layer, Bars | Cells) else layer.pen
        line, block = not isinstance(layer, Dots | Cells), isinstance(layer, Cells)
        basis = (
            layer.basis if isinstance(layer, Line | GuideLine) and not layer.name.lower().endswith(layer.basis) else ""
        )
        entry = LegendEntry(layer.name, text, pen, line, block, basis, layer.name in chart.hidden, slug(layer.name))
        found.setdefault(layer.name, entry)
    if chart.ghosts:
        found["pinned"] = LegendEntry("Faint: pinned", "Faint: pinned", Pen("pale"))
    return list(found.values())
