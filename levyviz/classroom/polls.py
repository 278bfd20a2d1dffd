"""The votes on a lesson's predictions. A page is only ever told the counts, and its own browser's choice."""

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
    """The tally shows only once the round is closed, since later votes would just follow the majority."""
    _rounds: list[dict[str, int]] = field(default_factory=lambda: [{}])

    @property
    def round(self) -> int:
        return len(self._rounds)

    @property
    def votes(self) -> dict[str, int]:
        """This round's option by browser."""
        return self._rounds[-1]

    @property
    def has_votes(self) -> bool:
        return any(self._rounds)

    @property
    def counts(self) -> list[list[int]]:
        """The number of votes, by round and option."""
        tallies = [Counter(votes.values()) for votes in self._rounds]
        return [[tally[option] for option in range(1, len(self.step.options) + 1)] for tally in tallies]

    def last_choice(self, browser: str) -> int:
        """The browser's option in the last round in which it voted, or 0."""
        return next((votes[browser] for votes in reversed(self._rounds) if browser in votes), 0)

    def has_counted(self, browser: str, s: Settings, round_number: int | None) -> bool:
        """Whether that round already holds the browser's vote for `s.guess` at the step of `s`."""
        if (s.lesson, s.step) != (self.lesson, self.number):
            return False
        if round_number is None or not 1 <= round_number <= self.round:
            return False
        return self._rounds[round_number - 1].get(browser) == s.guess

    def ask_again(self) -> None:
        if self.votes:
            self._rounds.append({})
        self.open = True


def as_csv(polls: Iterable[Poll]) -> str:
    """One row for each option of each round in which someone voted."""
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow(("lesson", "step", "title", "round", "option", "text", "right", "votes"))
    for poll in polls:
        question = _not_a_formula(poll.lesson), poll.number, _not_a_formula(poll.step.title)
        for number, counts in enumerate(poll.counts, 1):
            if any(counts):
                for option, (text, votes) in enumerate(zip(poll.step.options, counts, strict=True), 1):
                    right = int(option in poll.step.right)
                    writer.writerow((*question, number, letter(option), _not_a_formula(text), right, votes))
    return file.getvalue()


def _not_a_formula(text: str) -> str:
    """A spreadsheet would run text that starts with one of these signs. An apostrophe prevents that."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
