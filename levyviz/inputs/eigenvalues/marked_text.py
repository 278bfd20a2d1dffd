"""A text with its numbers found, each in a row and a column."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...core.checks import Array
from ..links import quoted
from .names import without_digits
from .notation import NumberFormat, number_pattern, scaled, value_of
from .printouts import COMMON_FACTOR, HEADING, plain_spelling, skips_values, without_wrappers

DELIMITERS = "\t;|&,"
_ROW_BREAK = re.compile(r"[\n\[\]]|\}\W*\{|\\\\")
CELL_WIDTH = 10**7
"""A column is numbered `CELL_WIDTH` × the delimiters before it in its row, plus its position within that cell."""


class MarkedText(NamedTuple):
    """Each array has one entry a number, in reading order. Other modules refer to a number by its index in them."""

    text: str
    plain: str
    bare: str
    """The text after `plain_spelling`, and then after `without_wrappers`. All three have the same length."""
    incomplete: bool
    """Whether the print skips values."""
    values: Array
    starts: Array
    ends: Array
    aside: Array
    """True in a comment, a prompt or an index such as R's [1]. Only the user can pick such a number."""
    rows: Array
    columns: Array
    sections: Array
    """A line of text between two rows starts a new section."""
    kinds: Array
    """Rows that start with the same words, as "PC1" and "PC2" do, are of one kind."""

    def line(self, index: int) -> int:
        return self.text.count("\n", 0, self.starts[index]) + 1

    def cite(self, index: int) -> str:
        """The start of a message about a number."""
        return f"Line {self.line(index)}: {quoted(self.text[self.starts[index] : self.ends[index]])}"


def mark_numbers(text: str, number_format: NumberFormat) -> MarkedText:
    plain = plain_spelling(text)
    bare = without_wrappers(plain)
    found = [(value_of(number), *number.span()) for number in number_pattern(number_format).finditer(plain)]
    numbers = np.array(found, dtype=[("value", complex), ("start", int), ("end", int)])
    values, starts, ends = numbers["value"], numbers["start"], numbers["end"]
    aside = np.array([bare[start].isspace() for start in starts.tolist()], dtype=bool)
    positions = np.zeros((4, len(found)), dtype=int)
    for source, group in ((bare, ~aside), (plain, aside)):
        if group.any():
            previous_ends = [0, *ends[group][:-1].tolist()]
            gaps = [source[end:start] for end, start in zip(previous_ends, starts[group].tolist(), strict=True)]
            positions[:, group] = _positions(gaps)
    for factor in COMMON_FACTOR.finditer(plain):
        array, size = slice(*np.searchsorted(starts, factor.span("array"))), float(factor[1])
        values[array] = [complex(scaled(value.real, size), value.imag * size) for value in values[array].tolist()]
    incomplete = skips_values(plain, bare, len(found) - aside.sum())
    return MarkedText(text, plain, bare, incomplete, values, starts, ends, aside, *positions)


def _positions(gaps: list[str]) -> tuple[Array, list[int], Array, Array]:
    """The row, column, section and kind of each number, from the text before it."""
    starts_row = np.array([True] + [bool(_ROW_BREAK.search(gap)) for gap in gaps[1:]])
    rows = list(pairwise([*np.flatnonzero(starts_row).tolist(), len(gaps)]))
    lengths = Counter(stop - first for first, stop in rows)
    for first, stop in rows:
        if lengths[stop - first] == 1:  # This may be a whole table on one line.
            starts_row[first : stop : _period(gaps[first + 1 : stop])] = True

    columns: list[int] = []
    kinds = []
    for gap, first_in_row in zip(gaps, starts_row.tolist(), strict=True):
        if first_in_row:  # What stands before it counts only at the start of a line, and after any bracket.
            lead = re.split(r"[\n\[({]", gap)[-1] if "\n" in gap or not columns else ""
            column = CELL_WIDTH * sum(map(lead.count, DELIMITERS))
            kinds.append(hash(without_digits(lead)))
        elif delimiters := sum(map(gap.count, DELIMITERS)):
            column = CELL_WIDTH * (columns[-1] // CELL_WIDTH + delimiters)
        else:
            column = columns[-1] + 1
        columns.append(column)

    lines_between = (gap.partition("\n")[2].rpartition("\n")[0] for gap in gaps)
    starts_section = [bool(lines and re.search(rf"\w|{HEADING}", lines)) for lines in lines_between]
    row_of = np.cumsum(starts_row) - 1
    return row_of, columns, np.cumsum(starts_section), np.array(kinds)[row_of]


def _period(gaps: list[str]) -> int:
    """The length of the rows in a line such as `2 1; 1 2` or `0: 3, 1: 2`, whose gaps repeat. Else all its numbers."""
    shapes, count = [re.sub(r"[\s\d]", "", gap) for gap in gaps], len(gaps) + 1
    periods = (period for period in range(2, count // 2 + 1) if count % period == 0)
    repeating = (period for period in periods if shapes[period:] == shapes[:-period])
    return next(repeating, count) if len(set(shapes)) > 1 else count
