"""What a failed check says. It keeps what was measured apart from what may have caused it."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

Check = Literal[
    "the calls",
    "the shape of I",
    "I + I.T",
    "fresh draws",
    "the mean",
    "the variances",
    "the covariances",
    "the scaling in h",
    "the scaling in eta",
    "the law's shape",
]

# The numbers of the lessons that a report points to.
AREA_LESSON = 5
SERIES_LESSON = 6
TAIL_LESSON = 7
SOLVER_LESSON = 11


class Cause(NamedTuple):
    """A mistake in a program, and the number of the lesson that explains the right way."""

    text: str
    lesson: int


class Fault(Exception):
    """A failed check.

    `found` is what was measured. `causes` are all the known causes that the evidence does not rule out, with the best
    fit first. If no known cause is left, `where_to_look` names the parts of the program that the check depends on.
    """

    def __init__(self, check: Check, found: str, causes: Sequence[Cause], where_to_look: str = "") -> None:
        super().__init__(check, found, causes, where_to_look)
        self.check = check
        self.found = found
        self.causes = causes
        self.where_to_look = where_to_look
