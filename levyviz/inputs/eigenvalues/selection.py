"""Which numbers of a text are meant, and what is to be done with them."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...core.checks import Array
from .marked_text import MarkedText


class Selection(NamedTuple):
    values: Array
    """True for each number that is picked as a value."""
    multiplicities: Array
    """True for each number that says how often a value occurs."""
    covariance: bool = False
    square: bool = False
    scale: str = "1"
    """A factor, as the user typed it. It applies after squaring."""
    repeat: str = "1"
    rounded: bool = False
    """Whether small negative values, and a small lack of symmetry, are round-off."""

    @classmethod
    def of(cls, marked: MarkedText, values: ArrayLike = (), multiplicities: ArrayLike = ()) -> "Selection":
        """The selection of the numbers with these indices."""
        every = np.arange(len(marked.values))
        return cls(np.isin(every, values), np.isin(every, multiplicities))


class Pick(NamedTuple):
    """One action of the user. It adds its numbers, or removes them if all are picked already."""

    shape: Literal["column", "row", "block", "number", "all", "clear"]
    number: int = 0
    """The index of the number that was clicked."""
    corner: int = 0
    """The opposite corner of a block."""
    multiplicities: bool = False


def with_picks(marked: MarkedText, selection: Selection, picks: Sequence[Pick]) -> Selection:
    """A first pick of several numbers replaces the unaided selection. Any other pick changes it."""
    for order, pick in enumerate(picks):
        numbers = _numbers_of(marked, pick)
        if pick.shape == "clear" or (order == 0 and numbers.sum() > 1 and not pick.multiplicities):
            selection = Selection.of(marked)
        values, counts = selection.values & ~numbers, selection.multiplicities & ~numbers
        if pick.multiplicities and not selection.multiplicities[numbers].all():
            counts |= numbers
        elif not pick.multiplicities and not selection.values[numbers].all():
            values |= numbers
        selection = selection._replace(values=values, multiplicities=counts)
    return selection


def _numbers_of(marked: MarkedText, pick: Pick) -> Array:
    def between(positions: Array, other: int = pick.number) -> Array:
        low, high = sorted(positions[[pick.number, other]])
        return (low <= positions) & (positions <= high) & (marked.aside == marked.aside[pick.number])

    # A column keeps to its section, and to rows of one kind, as far as that leaves it several numbers.
    column, section, kind = between(marked.columns), between(marked.sections), between(marked.kinds)
    one_per_section = np.diff(marked.sections[column & kind]).all()  # Only such records reach across headings.
    parts = (column & section & kind, column & section, column & kind & one_per_section)
    return {
        "column": next((part for part in parts if part.sum() > 1), parts[0]),
        "row": between(marked.rows),
        "block": between(marked.rows, pick.corner) & between(marked.columns, pick.corner),
        "number": between(marked.starts),
        "all": marked.aside if marked.aside.all() else ~marked.aside,
        "clear": np.zeros_like(marked.aside),
    }[pick.shape]
