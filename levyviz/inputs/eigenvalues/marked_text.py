"""A text with its numbers found, each in a row and a column."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...core.checks import Array
from ..links import quoted
from .names import without_digits
from .notation import NumberFormat, any_of, number_pattern, scaled, value_of
from .printouts import COMMON_FACTOR, HEADING, key_numbers, plain_spelling, skips_values, without_wrappers

DELIMITERS = "\t;|&,"
_ROW_BREAK = re.compile(
    any_of(
        r"[\n\[\]]",
        r"\}\W*\{",  # {1, 2}, {3, 4}
        r"\}[^{}]*:\s*\{",  # {1, 2}, "name": {3, 4}
        r"\\\\",  # TeX
    )
)
_YEAR = re.compile(r"(?:19|20)\d\d")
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
    """True in a comment, a prompt, a dictionary's key or an index such as R's [1].

    Such a number is picked only if the user clicks it or another one like it.
    """
    rows: Array
    columns: Array
    sections: Array
    """A line of text between two rows starts a new section."""
    kinds: Array
    """Rows that start with the same words, as "PC1" and "PC2" do, are of one kind."""

    def line(self, index: int) -> int:
        return self.text.count("\n", 0, self.starts[index]) + 1

    def spelling(self, index: int) -> str:
        return self.plain[self.starts[index] : self.ends[index]]

    def cite(self, index: int) -> str:
        """The start of a message about a number."""
        written = re.sub(r"\s", " ", self.text[self.starts[index] : self.ends[index]])
        return f"Line {self.line(index)}: {quoted(written)}"


def mark_numbers(text: str, number_format: NumberFormat) -> MarkedText:
    plain = plain_spelling(text)
    bare = without_wrappers(plain)
    found = [(value_of(number), *number.span()) for number in number_pattern(number_format).finditer(plain)]
    numbers = np.array(found, dtype=[("value", complex), ("start", int), ("end", int)])
    values = numbers["value"]
    starts = numbers["start"]
    ends = numbers["end"]
    aside = np.array([bare[start].isspace() for start in starts.tolist()], dtype=bool)

    # The numbers that stand aside have rows and columns of their own.
    positions = np.zeros((4, len(found)), dtype=int)
    for source, group in ((bare, ~aside), (plain, aside)):
        if group.any():
            previous_ends = [0, *ends[group][:-1].tolist()]
            gaps = [source[end:start] for end, start in zip(previous_ends, starts[group].tolist(), strict=True)]
            positions[:, group] = _positions(gaps)

    for match in COMMON_FACTOR.finditer(plain):
        factor = float(match["factor"])
        array = slice(*np.searchsorted(starts, match.span("array")))
        values[array] = [complex(scaled(value.real, factor), value.imag * factor) for value in values[array].tolist()]
    incomplete = skips_values(plain, bare, len(found) - aside.sum())
    return MarkedText(text, plain, bare, incomplete, values, starts, ends, aside, *positions)


def keys(marked: MarkedText) -> Array:
    """True for the numbers that stand in the keys of a dictionary."""
    return np.isin(marked.starts, [start for start, _ in key_numbers(marked.plain)])


def year_headings(marked: MarkedText) -> Array:
    """True for the numbers of a section's first row, if all look like years and the next row is on another line."""
    headings = np.zeros_like(marked.aside)
    numbers = np.flatnonzero(~marked.aside)
    for section in np.split(numbers, np.flatnonzero(np.diff(marked.sections[numbers])) + 1):
        if not len(section) or not _YEAR.fullmatch(marked.spelling(section[0])):
            continue
        top_row = section[marked.rows[section] == marked.rows[section[0]]]
        if len(top_row) < len(section) and all(_YEAR.fullmatch(marked.spelling(index)) for index in top_row):
            gap = marked.bare[marked.ends[top_row[-1]] : marked.starts[section[len(top_row)]]]
            headings[top_row] = "\n" in gap and "]" not in gap
    return headings


def _positions(gaps: list[str]) -> tuple[Array, list[int], Array, Array]:
    """The row, column, section and kind of each number, from the text before it."""
    starts_row = _starts_row(gaps)
    columns: list[int] = []
    kinds_of_rows = []
    for gap, first_in_row in zip(gaps, starts_row.tolist(), strict=True):
        if first_in_row:
            # What stands before a row counts only at the start of a line, and after any bracket.
            starts_line = "\n" in gap or not columns
            lead = re.split(r"[\n\[({]", gap)[-1] if starts_line else ""
            column = CELL_WIDTH * _count_delimiters(lead)
            kinds_of_rows.append(hash(without_digits(lead)))
        elif delimiters := _count_delimiters(gap):
            column = CELL_WIDTH * (columns[-1] // CELL_WIDTH + delimiters)
        else:
            column = columns[-1] + 1
        columns.append(column)

    rows = np.cumsum(starts_row) - 1
    sections = np.cumsum([_has_line_of_text(gap) for gap in gaps])
    return rows, columns, sections, np.array(kinds_of_rows)[rows]


def _count_delimiters(text: str) -> int:
    return sum(map(text.count, DELIMITERS))


def _has_line_of_text(gap: str) -> bool:
    whole_lines = gap.partition("\n")[2].rpartition("\n")[0]
    return bool(whole_lines and re.search(rf"\w|{HEADING}", whole_lines))


def _starts_row(gaps: list[str]) -> Array:
    """True for each number that is the first of its row."""
    starts_row = np.array([True] + [bool(_ROW_BREAK.search(gap)) for gap in gaps[1:]])
    rows = list(pairwise([*np.flatnonzero(starts_row).tolist(), len(gaps)]))
    rows_of_length = Counter(stop - first for first, stop in rows)
    for first, stop in rows:
        if rows_of_length[stop - first] == 1:  # A row like no other may be a whole table on one line.
            starts_row[first : stop : _period(gaps[first + 1 : stop])] = True
    return starts_row


def _period(gaps: list[str]) -> int:
    """The length of the rows in a line whose gaps repeat, such as `2 1; 1 2`. Else the count of all its numbers."""
    shapes = [re.sub(r"[\s\d]", "", gap) for gap in gaps]
    count = len(gaps) + 1
    if len(set(shapes)) > 1:
        for period in range(2, count // 2 + 1):
            if count % period == 0 and shapes[period:] == shapes[:-period]:
                return period
    return count
