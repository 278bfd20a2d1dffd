"""What a view is made of."""

from dataclasses import dataclass

from ..figures.figure import Figure
from ..settings import Settings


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
