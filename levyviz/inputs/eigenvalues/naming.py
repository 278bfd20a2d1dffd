"""What a text calls the selected numbers. No list of warning words is complete, so the dialog quotes the name."""

import re
from collections.abc import Iterator

import numpy as np

from ...core.checks import Array
from .marked_text import MarkedText, year_headings
from .names import are_alike, means_eigenvalues, says_nothing, words_in
from .printouts import HEADING, is_printers_own
from .selection import Selection
from .table import HEADER_LINES, header_names


def unknown_name(marked: MarkedText, selection: Selection) -> str:
    """The nearest name of the selected numbers, unless it is known to mean eigenvalues. Else an empty text."""
    names = _names(marked, np.flatnonzero(selection.values), of_matrix=selection.covariance)
    name = next((name for name in names if not says_nothing(name)), "")
    return "" if means_eigenvalues(name, of_matrix=selection.covariance) else name.lstrip("#>$").strip(" \t\"':=,;|")


def _names(marked: MarkedText, picked: Array, *, of_matrix: bool) -> Iterator[str]:
    """The texts that may name the numbers, the nearest first."""
    first = picked[0]
    if year_headings(marked)[first]:
        yield marked.spelling(first)
    firsts_of_rows = picked[np.unique(marked.rows[picked], return_index=True)[1]]
    row = np.flatnonzero((marked.rows == marked.rows[first]) & (marked.aside == marked.aside[first]))
    gaps = [_text_before(marked, index) for index in firsts_of_rows[:2]]
    labels = list(map(words_in, gaps))

    # The label of a row names a list, as in "sd 3 2". In a column, only a repeated "sd = 3" is a name.
    in_one_row = len(labels) == 1
    is_assigned = all(re.search(r"[=:][\s\"']*\Z", gap) for gap in gaps) and are_alike(labels)
    opens_bracket = re.search(r"[\[({]\s*\Z", gaps[0]) and (in_one_row or not labels[1])
    if in_one_row or is_assigned or opens_bracket:
        yield labels[0]
    if in_one_row:
        yield words_in(_text_before(marked, row[0]))

    lines = _lines_above(marked, picked)
    row_text = marked.plain[marked.starts[row[0]] - len(_text_before(marked, row[0])) : marked.ends[row[-1]]]
    labelled = bool(words_in(_text_before(marked, row[0])))
    for line in lines:
        names = header_names(line, row_text, marked.columns[row], labelled=labelled)
        if not names:
            yield line
        elif not of_matrix:  # A matrix's columns are named after its variables.
            yield from (name for name, index in zip(names, row, strict=True) if index in picked)
    if are_alike(labels):
        yield labels[0]


def _text_before(marked: MarkedText, index: int) -> str:
    """The text on a number's line between the number before it and itself."""
    earlier = np.flatnonzero(~marked.aside[:index])
    start = marked.ends[earlier[-1]] if len(earlier) else 0
    return marked.bare[start : marked.starts[index]].rpartition("\n")[2].replace(HEADING, " ")


def _lines_above(marked: MarkedText, picked: Array) -> list[str]:
    """The last few lines above the table of the picked numbers, the nearest first. They hold no other table's rows."""
    first = picked[0]
    section = np.flatnonzero((marked.sections == marked.sections[first]) & (marked.aside == marked.aside[first]))
    earlier = np.flatnonzero(~marked.aside[: section[0]])
    start = marked.ends[earlier[-1]] if len(earlier) else 0
    in_top_row = marked.rows[section] == marked.rows[section[0]]
    if marked.rows[first] != marked.rows[section[0]] and _is_header(marked, section, in_top_row):
        section = section[~in_top_row]
    lines = marked.plain[start : marked.starts[section[0]]].split("\n")[1 if len(earlier) else 0 : -1]
    lines = [line for line in lines if re.search(r"\w", line) and not is_printers_own(line)]
    return lines[::-1][:HEADER_LINES]


def _is_header(marked: MarkedText, section: Array, in_top_row: Array) -> bool:
    """Whether a section's first row of numbers names its columns, as in "mode, 2023, 2024"."""
    kinds_below = set(marked.kinds[section[~in_top_row]].tolist())
    return year_headings(marked)[section[0]] or (len(kinds_below) == 1 and marked.kinds[section[0]] not in kinds_below)
