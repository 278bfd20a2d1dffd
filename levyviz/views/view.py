"""What a view is made of."""

from collections.abc import Callable
from dataclasses import dataclass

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
    """Figures of another view that links and programs may ask for here too. The page shows them only by name."""
    without: Controls = ()
    """Controls of its figures that it leaves out, to stay calm."""

    @property
    def by_name(self) -> dict[str, Figure]:
        return {figure.name: figure for figure in self.figures + self.extra_figures}

    def shown(self, settings: Settings) -> list[Figure]:
        if settings.figures:
            return [self.by_name[name] for name in settings.figures]
        return list(self.pick(settings) if self.pick else self.figures)
