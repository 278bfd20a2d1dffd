"""A view's figures, with their formulas and captions, as HTML that needs no script and no network."""

from dataclasses import dataclass
from functools import cached_property

from ..figures.figure import Drawing, Figure
from ..inputs import links
from ..markup.templates import templates
from ..settings import Settings
from ..views import VIEWS
from .finished import Drawn
from .footer import framing_note, phrases
from .snippet import snippet

_FULL_WIDTH = (15, 4.8)
"""A picture's size in inches, before it is scaled to the text. Three pictures of this height fit a sheet."""
_BESIDE_TEXT = (9, 4.8)


@dataclass(frozen=True)
class PrintedFigure:
    figure: Figure
    drawing: Drawing
    inches: tuple[float, float]
    dark: bool = False
    note: str = ""

    @property
    def beside(self) -> bool:
        """Whether its calculation stands beside its picture."""
        return self.inches == _BESIDE_TEXT

    @cached_property
    def picture(self) -> str:
        """A data URL, or empty for a figure without a chart."""
        from ..plots.slides import svg_url  # Matplotlib loads only when someone exports.

        return svg_url(self.drawing.chart, self.inches, dark=self.dark) if self.drawing.chart else ""


def handout(s: Settings, drawn: Drawn) -> str:
    """The figures as a whole page to print, in the light theme."""
    template = templates().get_template("export/handout.html")
    return template.render(
        view=VIEWS[s.view],
        items=_items(s, drawn, dark=False),
        summary=_summary(s, drawn),
        link=links.to_query(s),
        code=snippet(s),
    )


def cell(s: Settings, drawn: Drawn) -> str:
    """The figures as the HTML of a notebook cell's output."""
    template = templates().get_template("export/cell.html")
    return template.render(items=_items(s, drawn, dark=s.dark), summary=_summary(s, drawn))


def _summary(s: Settings, drawn: Drawn) -> str:
    return ", ".join(phrases(s, (name for figure, _ in drawn for name in figure.controls)))


def _items(s: Settings, drawn: Drawn, *, dark: bool) -> list[PrintedFigure]:
    items = []
    for figure, drawing in drawn:
        inches = _BESIDE_TEXT if drawing.calculation and len(drawn) > 1 else _FULL_WIDTH
        items.append(PrintedFigure(figure, drawing, inches, dark, framing_note(s, figure, drawing)))
    return items
