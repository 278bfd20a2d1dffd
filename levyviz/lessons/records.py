"""What a lesson is made of."""

from dataclasses import dataclass, field
from functools import cached_property
from string import ascii_uppercase

from ..inputs import links
from ..settings import Settings, Track

_WORDS_PER_MINUTE = 100
"""A reading speed for text with formulas."""
_MINUTES_PER_QUESTION = 1.5
"""The time to think, and to try the sliders."""


def letter(option: int) -> str:
    """An option's name. Options count from 1."""
    return ascii_uppercase[option - 1] if option <= len(ascii_uppercase) else str(option)


@dataclass
class Step:
    title: str
    line: int
    before: Settings = links.DEFAULTS
    after: Settings | None = None
    """The settings once the answer is revealed; None if the step has no Reveal section."""
    controls: tuple[str, ...] | None = None
    """None shows the view's usual ones."""
    captions: bool = True
    """Whether the figures' captions appear once the answer is out."""
    more: bool = False
    """Whether the short course skips this step."""
    lecture: bool = False
    """Whether the 45-minute lecture has this step."""
    text: dict[str, str] = field(default_factory=lambda: {"intro": "", "predict": "", "reveal": ""})
    options: list[str] = field(default_factory=list)
    right: list[int] = field(default_factory=list)
    """The right options, counted from 1."""
    why_not: dict[str, str] = field(default_factory=dict)
    """Why a wrong option tempts, by its letter."""

    @property
    def letters(self) -> list[str]:
        return [letter(number) for number in range(1, len(self.options) + 1)]

    @property
    def wrong_letters(self) -> list[str]:
        return [name for number, name in enumerate(self.letters, 1) if number not in self.right]

    def is_on(self, track: Track) -> bool:
        return {"short": not self.more, "lecture": self.lecture, "all": True}[track]

    @cached_property
    def minutes(self) -> float:
        """Our estimate of the time that the step takes."""
        words = len(" ".join([*self.text.values(), *self.options]).split())
        return words / _WORDS_PER_MINUTE + (_MINUTES_PER_QUESTION if self.after else 0)

    @property
    def is_summary(self) -> bool:
        return self.title.lower() == "summary" and not self.after


@dataclass
class Lesson:
    name: str
    title: str = ""
    summary: str = ""
    """Its line in the menu."""
    steps: list[Step] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """Lines that were read as text but may be meant otherwise. Each starts with its line's number."""
