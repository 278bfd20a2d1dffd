"""A user's own eigenvalues, from a row, a column, a bracketed list or an index-and-value table."""

import math
from dataclasses import dataclass

from ..settings import EIGENVALUE_RANGE, MAX_K
from .links import quoted
from .numberlist import read_numbers
from .text import decode


@dataclass(frozen=True)
class Eigenvalues:
    eta: tuple[float, ...]
    """The largest ones, in falling order."""
    tail: float
    """The sum of the others."""
    report: str
    """What was read, and what was done to it."""


def read_eigenvalues(data: bytes) -> Eigenvalues:
    """Raises ValueError with a sentence that names the cause."""
    numbers, headings = read_numbers(decode(data, legacy=True))
    smallest, largest = EIGENVALUE_RANGE
    for number in numbers:
        if not math.isfinite(number.value):
            fault = "is not a finite number"
        elif number.value < 0:
            fault = "is negative, and a covariance has no negative eigenvalue"
        elif number.value > largest:
            fault = f"is above the limit of {largest:g}"
        else:
            continue
        raise ValueError(f"Line {number.line}: {quoted(number.text)} {fault}.")
    given = [number.value for number in numbers if number.value >= smallest]
    if len(given) < 2:
        raise ValueError(f"An area needs at least two positive eigenvalues (above {smallest:g}); found {len(given)}.")
    values = sorted(given, reverse=True)
    report = [f"Read {len(values):,} eigenvalues, from {values[0]:g} down to {values[-1]:g}."]
    if values != given:
        report.append("They were sorted, largest first.")
    if len(given) < len(numbers):
        report.append(f"Left out as zero (below {smallest:g}): {len(numbers) - len(given):,}.")
    if len(values) > MAX_K:
        report.append(f"Those past the first {MAX_K} count towards the cut-off tail.")
    if headings:
        report.append(f"Taken as a heading: all up to {quoted(headings[-1])}.")
    return Eigenvalues(tuple(values[:MAX_K]), math.fsum(values[MAX_K:]), " ".join(report))
