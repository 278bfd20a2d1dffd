"""What a view is made of."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Protocol

from ..core.checks import Array
from ..plots.chart import Chart
from ..settings import Settings

Sums = dict[str, Array]


class Job(Hashable, Protocol):
    """Work too slow for a slider to wait on. Its result is the sum of its chunks' results, and equal jobs share it."""

    @property
    def chunks(self) -> int: ...

    def run(self, chunk: int) -> Sums: ...


class Fetch(Protocol):
    """Gives the jobs' results: final ones in a script, the estimates so far in the dashboard."""

    def __call__(self, *jobs: Job) -> list[Sums]: ...


@dataclass(frozen=True)
class Once:
    """A job of one call."""

    function: Callable[..., Sums]
    arguments: tuple[Hashable, ...]
    chunks = 1

    def run(self, chunk: int) -> Sums:
        return self.function(*self.arguments)


def add(total: Sums | None, part: Sums) -> Sums:
    return part if total is None else {name: total[name] + part[name] for name in part}


@dataclass(frozen=True)
class Button:
    """A table cell that changes settings."""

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


@dataclass(frozen=True)
class Drawing:
    chart: Chart | None
    formula: str
    """TeX."""
    caption: str
    table: Table | None = None
    hint: str = ""
    """Follows the caption on the page, but not on paper."""
    used: str = ""
    """The settings that it ran with in place of the sliders' values."""


@dataclass(frozen=True)
class Figure:
    name: str
    title: str
    draw: Callable[[Settings, Fetch], Drawing]
    click: Callable[[Settings, float, float], dict[str, Any]] | None = None
    """The settings that a click at (x, y) asks for."""
    ghost: bool = True
    """Whether it has curves to pin."""

    def drawing(self, settings: Settings, pinned: Settings | None, fetch: Fetch) -> Drawing:
        """The figure, with the curves for the pinned settings behind it."""
        drawing = self.draw(settings, fetch)
        if pinned and self.ghost and drawing.chart and (ghost := self.draw(pinned, fetch).chart):
            return replace(drawing, chart=drawing.chart.with_ghost(ghost))
        return drawing


@dataclass(frozen=True)
class View:
    name: str
    title: str
    intro: str
    """Markdown."""
    figures: tuple[Figure, ...]
    controls: tuple[str, ...]
    """Its controls, besides those that every view has."""

    def shown(self, settings: Settings) -> list[Figure]:
        by_name = {figure.name: figure for figure in self.figures}
        return [by_name[name] for name in settings.figures] or list(self.figures)
