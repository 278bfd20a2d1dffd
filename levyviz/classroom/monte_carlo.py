"""The class as a Monte Carlo run.

A run is the Areas view, which draws paths one by one from a fresh seed. Each draw is made by a student.
So the picture of a run has a link, and it exports like any other picture.
"""

import secrets
from dataclasses import dataclass, field, replace

from ..settings import MAX_DRAWN, Settings

_TERMS = 128
"""With this many terms, a path's shading is close to its area."""
_SEEDS = 10**6
"""A run's seed is below this, so that it is short enough to read and to type."""


@dataclass
class MonteCarloRun:
    before: Settings
    """Where the class was, and returns to."""
    seed: int = field(default_factory=lambda: secrets.randbelow(_SEEDS))
    numbers: dict[str, int] = field(default_factory=dict)
    """Which path each browser drew, counted from 1."""

    @property
    def start(self) -> Settings:
        """The settings with which the run starts.

        They keep the lecturer's Q if Q is trace class. They keep neither h nor the pair of modes: with a small h or
        with high modes, the dots would not fill the axes.
        """
        names = ("K", "spectrum", "eta", "tail", "rho") if self.before.Q.trace_class else ("K",)
        kept = {name: getattr(self.before, name) for name in names}
        return Settings(view="areas", figures=("histogram",), seed=self.seed, D=_TERMS, **kept)

    def continues_at(self, s: Settings) -> bool:
        """The lecturer may move the sliders. Another view, seed or lesson ends the run."""
        return s.view == "areas" and s.seed == self.seed and not s.lesson

    def draw(self, browser: str) -> bool:
        """Give the browser a path, and say whether it has one. Asking twice gives no second path."""
        if len(self.numbers) < MAX_DRAWN:
            self.numbers.setdefault(browser, len(self.numbers) + 1)
        return browser in self.numbers

    def settings_for(self, browser: str, s: Settings) -> Settings:
        """A browser sees its own path. Until it has drawn a path, it sees the histogram of the others' paths."""
        number = self.numbers.get(browser)
        if not number:
            return replace(s, drawn=len(self.numbers))
        own = replace(s, figures=("path",), zoom=(), pin="")
        if s.given:  # All paths then share the increment of the run's own seed.
            return replace(own, drawn=number)
        return replace(own, seed=s.seed + number, drawn=0)
