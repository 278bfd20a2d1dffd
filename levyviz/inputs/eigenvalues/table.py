"""The numbers of a text as one table with names, if they form one. A list is a table with one column."""

import csv
import re
from typing import NamedTuple

import numpy as np

from ...core.checks import Array
from .marked_text import CELL_WIDTH, DELIMITERS, MarkedText
from .names import are_alike, role_of, words_in
from .printouts import COLUMN_LABELS, HEADING

HEADER_LINES = 3
"""The header is looked for this far above a table. Units, or the name of the index, may stand below the header."""

_LONGEST_REMARK = 200
"""Characters after the table's last number that can belong to its row."""


class Table(NamedTuple):
    cells: Array
    """The index of the number in each row and column."""
    column_names: list[str]
    row_names: list[str]
    title: str
    """The text above and below the table."""

    def transposed(self) -> "Table":
        return self._replace(cells=self.cells.T, column_names=self.row_names, row_names=self.column_names)


def is_index(values: Array) -> bool:
    """Whether the values are 0, 1, 2, … or 1, 2, 3, …"""
    return values[0] in (0, 1) and np.array_equal(values, values[0] + np.arange(len(values)))


def is_sorted(values: Array) -> bool:
    return bool((values[1:] <= values[:-1]).all() or (values[1:] >= values[:-1]).all())


def table_of(marked: MarkedText) -> Table:
    """Raises ValueError if there is none. Consoles print a wide table in groups of columns, which are joined here."""
    numbers = np.flatnonzero(~marked.aside)
    first, *others = np.split(numbers, np.flatnonzero(np.diff(marked.sections[numbers])) + 1)
    table = _section_table(marked, first, top=0)
    top = marked.ends[first[-1]]
    cells = [table.cells]
    names = table.column_names
    has_index = is_index(marked.values[table.cells[:, 0]])
    for section in others:
        part = _section_table(marked, section, top)
        has_title = re.search(r"\w", marked.bare[top : marked.starts[section[0]]])
        has_printers_labels = not has_title and COLUMN_LABELS.search(marked.text, top, marked.ends[section[-1]])
        has_own_header = all(part.column_names[1:]) and any(part.column_names) and not part.title.strip()
        if not (has_printers_labels or has_own_header) or len(part.cells) != len(table.cells):
            raise ValueError(f"{marked.cite(section[0])} starts another list or table.")
        repeats_index = has_index and is_index(marked.values[part.cells[:, 0]])
        new_columns = slice(1 if repeats_index else 0, None)
        cells.append(part.cells[:, new_columns])
        names += part.column_names[new_columns]
        top = marked.ends[section[-1]]
    return Table(np.hstack(cells), names, table.row_names, table.title + marked.text[top:])


def _section_table(marked: MarkedText, numbers: Array, top: int) -> Table:
    """The table of one section, whose heading starts at position `top` of the text."""
    bare = marked.bare
    starts = marked.starts[numbers].tolist()
    ends = marked.ends[numbers].tolist()
    left = max(top, bare.rfind("\n", top, starts[0]) + 1)
    gaps = [bare[end:start] for end, start in zip([left, *ends[:-1]], starts, strict=True)]
    cells = _rectangle(marked, numbers, gaps)
    width = cells.shape[1]

    # Words are a label before a number, or a remark at the end of a line. Together they name their row.
    labels = [words_in(gap.rpartition("\n")[2]) for gap in gaps]
    after_rows = [*gaps[width::width], bare[ends[-1] : ends[-1] + _LONGEST_REMARK] + "\n"]
    remarks = [words_in(gap.partition("\n")[0]) if "\n" in gap else "" for gap in after_rows]
    row_names = [" ".join([*labels[at * width : (at + 1) * width], text]).strip() for at, text in enumerate(remarks)]

    heading = marked.plain[top:left]
    lines_with_letters = re.finditer(r"(?m)^.*[^\W\d].*", heading)
    lines = [line[0] for line in lines_with_letters if bare[top + line.start()] != HEADING]
    separators = "".join(gaps[: width + 1])
    for line in reversed(lines[-HEADER_LINES:]):
        if names := header_names(line, separators, marked.columns[cells[0]], labelled=bool(labels[0])):
            return Table(cells, names, row_names, title=heading.replace(line, ""))

    # Without a header, a column is named by the label that all its numbers have, as in "k=1, eta=2".
    if len(cells) == 1 and any(labels[1:]):
        return Table(cells, column_names=labels, row_names=remarks, title=heading)
    names = [labels[at] if len(cells) > 1 and len(set(labels[at::width])) == 1 else "" for at in range(width)]
    return Table(cells, names, row_names, title=heading)


def _rectangle(marked: MarkedText, numbers: Array, gaps: list[str]) -> Array:
    """The numbers by rows and columns. Sorted values with a short last row are one wrapped row."""
    lengths = np.unique(marked.rows[numbers], return_counts=True)[1]
    has_short_last_row = len(set(lengths[:-1])) == 1 and lengths[-1] < lengths[0]
    is_plain = not words_in(" ".join(gaps[1:])) and "]" not in "".join(gaps)
    if has_short_last_row and is_plain and is_sorted(marked.values[numbers].real):
        return numbers[None, :]
    separators = {re.sub(r"[^,;:()]", "", gap.replace(" and ", ",")) for gap in set(gaps[1:])}
    if len(lengths) == 1 and (len(separators) > 1 or ",," in separators):
        raise ValueError(f"Line {marked.line(numbers[0])}: the numbers are not separated alike, as in one list.")
    columns_as_in_first_row = np.resize(marked.columns[numbers[: lengths[0]]], len(numbers))
    uneven = (np.repeat(lengths, lengths) != lengths[0]) | (marked.columns[numbers] != columns_as_in_first_row)
    if uneven.any():
        raise ValueError(f"{marked.cite(numbers[uneven.argmax()])} is in a row that is unlike the first one.")
    return numbers.reshape(len(lengths), -1)


def header_names(line: str, separators: str, columns: Array, *, labelled: bool) -> list[str]:
    """A name for each column of numbers, or none if the line does not fit.

    `separators` holds the text between the numbers of a row. Rows are `labelled` if they start with a word.
    """
    cells = (columns // CELL_WIDTH).tolist()
    if delimiter := next((mark for mark in DELIMITERS if mark in line and mark in separators), ""):
        names = next(csv.reader([line[: csv.field_size_limit()].lstrip("#")], delimiter=delimiter))
        fits = len(set(cells)) == len(cells) and cells[-1] < len(names)
        return [names[cell].strip(" \"'") for cell in cells] if fits else []
    # A name can hold single spaces, so wide gaps are tried first.
    stripped = line.strip("# \t\\")
    for names in (re.split(r"\s{2,}|\t", stripped), stripped.split()):
        if len(names) == len(cells) - 1 and line.startswith("  ") and not labelled:
            names = ["", *names]  # pandas and R give their index no name.
        given = [name for name in names if name]
        may_be_title = "  " not in line.strip() and not are_alike(given) and "unknown" in map(role_of, given)
        if len(names) in (len(cells), len(cells) + labelled) and not may_be_title:
            return names[-len(cells) :]
    return []
