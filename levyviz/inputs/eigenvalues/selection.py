"""Which numbers of a text are meant, and what is to be done with them."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...core.checks import Array
from .marked_text import MarkedText, keys, year_headings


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
        values = selection.values & ~numbers
        multiplicities = selection.multiplicities & ~numbers
        if pick.multiplicities and not selection.multiplicities[numbers].all():
            multiplicities |= numbers
        elif not pick.multiplicities and not selection.values[numbers].all():
            values |= numbers
        selection = selection._replace(values=values, multiplicities=multiplicities)
    return selection


def _numbers_of(marked: MarkedText, pick: Pick) -> Array:
    """True for each number that the pick takes."""
    match pick.shape:
        case "column":
            return _column_of(marked, pick.number)
        case "row":
            return _between(marked, marked.rows, pick.number, pick.number)
        case "block":
            rows = _between(marked, marked.rows, pick.number, pick.corner)
            return rows & _between(marked, marked.columns, pick.number, pick.corner)
        case "number":
            return np.arange(len(marked.values)) == pick.number
        case "all":
            return marked.aside if marked.aside.all() else ~marked.aside
        case "clear":
            return np.zeros_like(marked.aside)


def _between(marked: MarkedText, positions: Array, clicked: int, other: int) -> Array:
    """The numbers whose position lies between those of two numbers. They stand aside only if the clicked one does."""
    low, high = sorted(positions[[clicked, other]])
    return (low <= positions) & (positions <= high) & (marked.aside == marked.aside[clicked])


def _is_key_or_its_value(marked: MarkedText, index: int) -> bool:
    is_key = keys(marked)
    if is_key[index] or index == 0:
        return is_key[index]
    gap = marked.plain[marked.ends[index - 1] : marked.starts[index]]
    return is_key[index - 1] and not set(gap) & set("{[(")


def _column_of(marked: MarkedText, clicked: int) -> Array:
    """A column keeps to its section, and to rows of one kind, as far as that leaves it several numbers."""
    row = _between(marked, marked.rows, clicked, clicked)
    if row.sum() > 1 and _is_key_or_its_value(marked, clicked):  # A dictionary is a column that is printed as a row.
        return row
    column = _between(marked, marked.columns, clicked, clicked)
    headings = year_headings(marked)
    if not headings[clicked]:
        column &= ~headings
    in_section = column & (marked.sections == marked.sections[clicked])
    of_its_kind = column & (marked.kinds == marked.kinds[clicked])
    choices = [in_section & of_its_kind, in_section]
    if np.diff(marked.sections[of_its_kind]).all():  # Only records with one number each reach across headings.
        choices.append(of_its_kind)
    return next((choice for choice in choices if choice.sum() > 1), choices[0])
