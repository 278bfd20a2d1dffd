"""What a reading has to show its user: the questions, and the lines left out."""

import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

MOST_DOUBTS = 6
"""Further doubtful lines share one question."""


class Line(NamedTuple):
    number: int
    text: str


class LeftOut(NamedTuple):
    line: int
    text: str
    reason: str


@dataclass(frozen=True)
class Question:
    key: str
    text: str
    options: tuple[str, ...]
    answer: int | None
    """The user's option, or else the one that the text makes plain. None leaves the question open."""


class Unreadable(ValueError):
    def __init__(self, line: int, reason: str) -> None:
        super().__init__(f"Line {line}: {reason}")


class Notes:
    def __init__(self, answers: Mapping[str, int]) -> None:
        self._answers = answers
        self._doubts = 0
        self.questions: dict[str, Question] = {}
        self.left_out: list[LeftOut] = []
        self.remarks: list[str] = []
        self.cut_short = False

    def ask(self, text: str, options: Sequence[str], default: int | None = None) -> int | None:
        key = f"{zlib.crc32(ascii((text, *options)).encode()):08x}"
        answer = self._answers.get(key)
        if answer not in range(len(options)):
            answer = default
        self.questions[key] = Question(key, text, tuple(options), answer)
        return answer

    def decide(self, text: str, options: Sequence[str], default: int | None = None) -> int:
        """Ask what the reading cannot go on without."""
        answer = self.ask(text, options, default)
        if answer is None:
            raise ValueError(text)
        return answer

    def leave_out(self, lines: Iterable[Line], reason: str) -> None:
        self.left_out += [LeftOut(number, text, reason) for number, text in lines]

    def takes_in(self, line: Line, doubt: str, value: str | None, *, reason: str, settled: bool = False) -> bool:
        """Whether the user wants a doubtful line's `value`. A `settled` one stays out unless they say so."""
        self._doubts += 1
        if self._doubts <= MOST_DOUBTS:
            options = ["Leave it out", f"Take in {value}"] if value else ["Leave it out"]
            answer = self.ask(f"Line {line.number}: {doubt}", options, 0 if settled else None)
        else:
            answer = 0 if settled else self._answer_for_the_rest(line)
        if answer == 1 and value:
            return True
        self.left_out.append(LeftOut(line.number, line.text, reason))
        return False

    def _answer_for_the_rest(self, line: Line) -> int | None:
        if "rest" not in self.questions:
            text = f"Line {line.number}: this and any further doubtful lines are listed as left out."
            options = ("Leave them all out", "Take in those that hold a number")
            answer = self._answers.get("rest")
            self.questions["rest"] = Question("rest", text, options, answer if answer in (0, 1) else None)
        return self.questions["rest"].answer

    def values_missing(self, line: int, sign: str) -> None:
        """The text is a print that skips some of its values."""
        if not self.cut_short:
            self.cut_short = True
            self.ask(f"Line {line}: {sign} Print them all, or save them to a file.", ["Use only the values shown"])
