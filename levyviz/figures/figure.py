"""What a figure is made of."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Protocol, TypeVar, overload

from ..control_kinds import always
from ..experiments.jobs import Job, T
from ..plots.chart import Chart, Layer
from ..plots.zoom import Limits, Zoom
from ..settings import CONTROLS, FIGURE_NAME, Controls, Settings

U = TypeVar("U")


class Fetch(Protocol):
    """Gives the jobs' results: final ones in a script, the estimates so far in the dashboard."""

    @overload
    def __call__(self, first: Job[T], second: Job[U], /) -> tuple[T, U]: ...
    @overload
    def __call__(self, *jobs: Job[T]) -> tuple[T, ...]: ...


@dataclass(frozen=True)
class Button:
    """A button that changes settings."""

    text: str
    changes: Mapping[str, Any]


Cell = str | int | float | Button | None


@dataclass(frozen=True)
class Table:
    header: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    best: int | None = None
    """The row to highlight."""
    buttons: bool = False
    """Whether its last column is for buttons, and can be left out."""
    groups: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Titles over its first columns, each with the shorter headings that the page then gives them."""


@dataclass(frozen=True)
class Listing:
    """A program to copy."""

    title: str
    code: str


@dataclass(frozen=True)
class Drawing:
    chart: Chart | None
    formula: str
    """TeX."""
    caption: str
    table: Table | None = None
    hint: str = ""
    """Follows the caption on the page, but not on paper."""
    button: Button | None = None
    """Follows the hint, and leads to a related picture."""
    used: str = ""
    """The settings that it ran with in place of the sliders' values."""
    calculation: str = ""
    """Markdown that stands beside the chart: formulas with the current numbers in them."""
    listings: tuple[Listing, ...] = ()
    samples: int | None = None
    """How many samples stand behind it, if it is a Monte Carlo estimate."""
    share: float | None = None
    """Shown as a bar, where a logarithmic plot would mislead about it."""
    is_answer: bool = False
    """Whether the caption is the answer that its whole view is for. The page then sets it in bold."""
    magnify: Callable[[Limits, Limits], tuple[Layer, ...]] | None = None
    """Gives the chart's layers with finer detail between these x and y limits."""
    zoom_frame: Chart | None = None
    """The chart whose limits a zoom refers to, if that is not `chart`. When a released figure gains a curve that
    widens its limits, this is the chart without that curve. So the zooms that users have stored keep their place."""
    unzoomed: Zoom | None = None
    """With a `zoom_frame`, the window that shows without a zoom. `Figure.drawing` fills it in."""


Draw = Callable[[Settings, Fetch], Drawing]
Click = Callable[[Settings, float, float], dict[str, Any]]


@dataclass(frozen=True)
class Figure:
    name: str
    """Its name in links, lessons and exports."""
    title: str
    draw: Draw
    controls: Controls
    """The controls that act on it. A view shows those of its figures, and no others."""
    click: Click | None = None
    """The settings that a click at (x, y) asks for."""
    ghost: bool = True
    """Whether it has curves to pin."""
    shown_if: Callable[[Settings], bool] = always
    """Whether its view shows it at the given settings. A link can always ask for it by name."""

    def __post_init__(self) -> None:
        if not re.fullmatch(FIGURE_NAME, self.name):
            raise ValueError(f"a figure's name must match {FIGURE_NAME} to fit in a link, got {self.name!r}")
        if unknown := set(self.controls) - set(CONTROLS):
            raise ValueError(f"the figure {self.name!r} lists controls that settings.py lacks: {sorted(unknown)}")

    def only_if(self, condition: Callable[[Settings], bool]) -> "Figure":
        """This figure, for a view that shows it at some settings only."""
        return replace(self, shown_if=condition)

    def drawing(self, s: Settings, pinned: Settings | None, fetch: Fetch) -> Drawing:
        """The figure as the user has framed it, with the curves for the pinned settings behind it."""
        drawing = self.draw(s, fetch)
        if not drawing.chart:
            return drawing
        ghost = self.draw(pinned, fetch) if pinned and self.ghost else None
        chart = _framed(drawing.chart, ghost.chart if ghost else None, s.fitted)
        frame = chart
        if drawing.zoom_frame:
            frame = _framed(drawing.zoom_frame, ghost.zoom_frame if ghost else None, s.fitted)
            drawing = replace(drawing, unzoomed=chart.as_zoom_into(frame, self.name))
        if s.hide:
            chart = chart.hiding({name.removeprefix(f"{self.name}.") for name in s.hide})
        if zoom := s.zoom_of(self.name):
            chart = chart.zoomed(zoom, frame)
            if drawing.magnify:
                chart = replace(chart, layers=drawing.magnify(*chart.limits))
        return replace(drawing, chart=chart)


def _framed(chart: Chart, ghost: Chart | None, fitted: bool) -> Chart:
    """The chart with the limits that it has before any zoom, and with the pinned curves behind it."""
    if fitted:
        return chart.with_ghost(ghost) if ghost else chart
    return chart.steadied().with_ghost(ghost.steadied()) if ghost else chart.steadied()


def figure(
    name: str, title: str, *, controls: Controls, click: Click | None = None, ghost: bool = True
) -> Callable[[Draw], Figure]:
    """A decorator that turns a drawing function into a `Figure`, which a view can then list."""
    return lambda draw: Figure(name, title, draw, controls, click, ghost)
