"""The class as a Monte Carlo run.

It is the Areas view drawing paths one by one from a fresh seed, with each draw made by a student.
So its picture has a link and exports like any other.
"""

import secrets
from dataclasses import dataclass, field, replace

from ..settings import MAX_DRAWN, Settings

_TERMS = 128
"""Enough for a path's shading to be close to its area."""


@dataclass
class MonteCarloRun:
    before: Settings
    """Where the class was, and returns to."""
    seed: int = field(default_factory=lambda: secrets.randbelow(10**6))
    numbers: dict[str, int] = field(default_factory=dict)
    """Which path each browser drew, counted from 1."""

    @property
    def start(self) -> Settings:
        """It keeps the lecturer's Q if that is trace class. A small h or a high pair would not fill the axes."""
        names = ("K", "spectrum", "eta", "tail", "rho") if self.before.Q.trace_class else ("K",)
        kept = {name: getattr(self.before, name) for name in names}
        return Settings(view="areas", figures=("histogram",), seed=self.seed, D=_TERMS, **kept)

    def continues_at(self, s: Settings) -> bool:
        """The lecturer may move the sliders. Another view, seed or lesson ends the run."""
        return s.view == "areas" and s.seed == self.seed and not s.lesson

    def draw(self, browser: str) -> bool:
        """Give the browser a path, and say whether it has one. Asking twice gives no second one."""
        if len(self.numbers) < MAX_DRAWN:
            self.numbers.setdefault(browser, len(self.numbers) + 1)
        return browser in self.numbers

    def settings_for(self, browser: str, s: Settings) -> Settings:
        """A browser sees its own path, and until it has drawn one, the histogram of the others."""
        if not (number := self.numbers.get(browser)):
            return replace(s, drawn=len(self.numbers))
        own = replace(s, figures=("path",), zoom=(), pin="")
        return replace(own, drawn=number) if s.given else replace(own, seed=s.seed + number, drawn=0)
