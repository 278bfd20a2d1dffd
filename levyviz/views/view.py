"""What a view is made of."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ..figures.figure import Figure
from ..settings import Controls, Settings

MOST_FIGURES = 6
"""How many figures a page has room for at once."""


@dataclass(frozen=True)
class View:
    name: str
    title: str
    intro: str
    """Markdown."""
    figures: tuple[Figure, ...]
    pick: Callable[[Settings], tuple[Figure, ...]] | None = None
    """For a view that shows some of its figures at a time."""
    extra_figures: tuple[Figure, ...] = ()
    """Figures that `compute_view` and the CSV file give even when the page does not show them."""
    switches: Controls = ()
    """Controls that only `pick` reads."""
    without: Controls = ()
    """Controls of its figures that it leaves out, to stay calm."""

    @property
    def by_name(self) -> dict[str, Figure]:
        return {figure.name: figure for figure in self.figures + self.extra_figures}

    def shown(self, settings: Settings) -> list[Figure]:
        if settings.figures:
            return [self.by_name[name] for name in settings.figures]
        return list(self.pick(settings) if self.pick else self.figures)

    def with_extra_figures(self, settings: Settings) -> Settings:
        """The settings for an export of numbers. Unless they name figures, they then name the shown and extra ones."""
        wanted = {figure.name for figure in (*self.shown(settings), *self.extra_figures)}
        return replace(settings, figures=settings.figures or tuple(name for name in self.by_name if name in wanted))
