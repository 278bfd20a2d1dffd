"""A user's own eigenvalues, and an account of how their text was read."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..core.checks import Array
from ..settings import EIGENVALUE_RANGE, MAX_K
from .links import quoted
from .numberlist import read_numbers
from .numberlist.cells import Number
from .numberlist.notes import LeftOut, Notes, Question, Unreadable
from .text import decode

_ROUND_OFF = 1e-12
"""A negative value up to this share of the largest one counts as zero."""
_COARSE_ROUND_OFF = 1e-3
"""Up to this share it may come from single precision or a print's few digits, and the user is asked."""


@dataclass(frozen=True)
class Eigenvalues:
    eta: tuple[float, ...]
    """The largest ones, in falling order."""
    tail: float
    """The sum of the others."""
    report: str
    """What was read, and what was done to it."""


@dataclass(frozen=True)
class Reading:
    values: Array
    """All the positive ones, in falling order. Empty if the reading stopped short."""
    report: str
    questions: tuple[Question, ...]
    left_out: tuple[LeftOut, ...]
    fault: str
    """Why the reading stopped short, unless that is an open question."""

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if question.answer is None]

    def accept(self) -> Eigenvalues:
        """Raises ValueError with the first open question, or with the fault."""
        if self.open_questions or self.fault:
            raise ValueError(self.fault or self.open_questions[0].text)
        return Eigenvalues(tuple(self.values[:MAX_K].tolist()), math.fsum(self.values[MAX_K:]), self.report)


def read_eigenvalues(data: bytes) -> Eigenvalues:
    """For a text that leaves no doubt. Otherwise it raises ValueError with a sentence that names the cause."""
    return examine(data, {}).accept()


def examine(data: bytes, answers: Mapping[str, int]) -> Reading:
    """Reads as far as it can. `answers` holds the options that the user chose, by the keys of their questions."""
    notes, values, report, fault = Notes(answers), np.empty(0), "", ""
    try:
        values, report = _read(decode(data, legacy=True), notes)
    except ValueError as error:
        if all(question.answer is not None for question in notes.questions.values()):
            fault = str(error)
    left_out = tuple(sorted(notes.left_out, key=lambda out: out.line))
    return Reading(values, report, tuple(notes.questions.values()), left_out, fault)


def _read(text: str, notes: Notes) -> tuple[Array, str]:
    numbers, series = read_numbers(text, notes)
    _check_sizes(numbers)
    if series.size:
        numbers = _of_matrix(numbers, series.size)
    given = _positive(numbers, notes, listed=not series.size)
    values = np.sort(given)[::-1]
    source = f" in {series.source}" if series.source else ""
    report = [f"Read {len(values):,} eigenvalues{source}, from {values[0]:g} down to {values[-1]:g}.", *notes.remarks]
    if not np.array_equal(values, given):
        report.append("They were sorted, largest first.")
    if len(given) < len(numbers):
        report.append(f"Left out as zero or round-off: {len(numbers) - len(given):,}.")
    if len(values) > MAX_K:
        report.append(f"Those past the first {MAX_K} count towards the cut-off tail.")
    return values, " ".join(report)


def _check_sizes(numbers: list[Number]) -> None:
    largest = EIGENVALUE_RANGE[1]
    for value, text, line in numbers:
        if not abs(value) <= largest:
            fault = f"is above the limit of {largest:g}" if math.isfinite(value) else "is not a finite number"
            raise Unreadable(line, f"{quoted(text)} {fault}.")


def _of_matrix(entries: list[Number], size: int) -> list[Number]:
    matrix = np.array([entry.value for entry in entries]).reshape(size, size)
    skew = abs(matrix - matrix.T)
    if skew.max() > 1e-6 * abs(matrix).max():
        row, column = divmod(int(skew.argmax()), size)
        above, below = entries[row * size + column], entries[column * size + row]
        mirrored = f"{quoted(above.text)} in row {row + 1}, column {column + 1} faces {quoted(below.text)}"
        raise Unreadable(above.line, f"a covariance matrix is symmetric, but {mirrored}.")
    values = np.diag(matrix)
    if np.count_nonzero(matrix) > np.count_nonzero(values):
        values = np.linalg.eigvalsh((matrix + matrix.T) / 2)
        values[abs(values) < size * np.finfo(float).eps * abs(values).max()] = 0
    found = [Number(float(f"{value:.14g}"), f"{value:.3g}", entries[0].line) for value in sorted(values, reverse=True)]
    _check_sizes(found)
    return found


def _positive(numbers: list[Number], notes: Notes, *, listed: bool) -> Array:
    """`listed` numbers stand in the text, and the others are those of its matrix."""
    smallest = EIGENVALUE_RANGE[0]
    values = np.array([number.value for number in numbers])
    if len(values) and values.min() < -_ROUND_OFF * values.max():
        least = numbers[values.argmin()]
        subject = quoted(least.text) if listed else f"this matrix's eigenvalue {least.text}"
        fault = f"{subject} is negative, and a covariance has no negative eigenvalue."
        if least.value < -_COARSE_ROUND_OFF * values.max():
            raise Unreadable(least.line, fault)
        notes.ask(f"Line {least.line}: {fault}", ["It is round-off: count negative values as zero"])
    if listed:
        small = (numbers[at] for at in np.flatnonzero(values < smallest))
        notes.left_out += [LeftOut(line, text, "round-off" if value else "zero") for value, text, line in small]
    given = values[values >= smallest]
    if len(given) < 2:
        raise ValueError(f"An area needs at least two positive eigenvalues (above {smallest:g}); found {len(given)}.")
    return given
