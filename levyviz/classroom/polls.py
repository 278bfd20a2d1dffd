"""The votes on a lesson's predictions. Only counts ever leave this module, and each browser's own choice."""

import csv
import io
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..lessons.records import Step, letter
from ..settings import Settings


@dataclass
class Poll:
    lesson: str
    number: int
    """The step's number in its lesson."""
    step: Step
    open: bool = True
    shown: bool = False
    """Whether the class may see the tally."""
    _rounds: list[dict[str, int]] = field(default_factory=lambda: [{}])
    """Each round's option by browser."""

    @property
    def round(self) -> int:
        return len(self._rounds)

    @property
    def voters(self) -> frozenset[str]:
        return frozenset(self._rounds[-1])

    @property
    def has_votes(self) -> bool:
        return any(self._rounds)

    @property
    def counts(self) -> list[list[int]]:
        """The number of votes, by round and option."""
        tallies = [Counter(votes.values()) for votes in self._rounds]
        return [[tally[option] for option in range(1, len(self.step.options) + 1)] for tally in tallies]

    def choice(self, browser: str) -> int:
        """The browser's option in this round, or 0."""
        return self._rounds[-1].get(browser, 0)

    def last_choice(self, browser: str) -> int:
        return next((votes[browser] for votes in reversed(self._rounds) if browser in votes), 0)

    def has_counted(self, browser: str, s: Settings, round_number: int | None) -> bool:
        """Whether that round already holds the browser's vote for `s.guess` at the step of `s`."""
        votes = dict(enumerate(self._rounds, 1)).get(round_number or 0, {})
        return (s.lesson, s.step, s.guess) == (self.lesson, self.number, votes.get(browser))

    def vote(self, browser: str, option: int) -> None:
        self._rounds[-1][browser] = option

    def show_tally(self) -> None:
        """It ends the round: later votes would only follow the majority."""
        self.open, self.shown = False, True

    def ask_again(self) -> None:
        if self._rounds[-1]:
            self._rounds.append({})
        self.open, self.shown = True, False


def as_csv(polls: Iterable[Poll]) -> str:
    """One row for each option of each round in which someone voted."""
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow(("lesson", "step", "title", "round", "option", "text", "right", "votes"))
    for poll in polls:
        question = _not_a_formula(poll.lesson), poll.number, _not_a_formula(poll.step.title)
        for number, counts in enumerate(poll.counts, 1):
            for option, (text, votes) in enumerate(zip(poll.step.options, counts, strict=True), 1):
                if any(counts):
                    right = int(option in poll.step.right)
                    writer.writerow((*question, number, letter(option), _not_a_formula(text), right, votes))
    return file.getvalue()


def _not_a_formula(text: str) -> str:
    """A spreadsheet would run text that starts with one of these signs. An apostrophe prevents that."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
