"""Signs that the numbers of a selection are not, as they stand, all eigenvalues. Each raises a ValueError."""

import math
import re
from itertools import compress

import numpy as np

from ...core.checks import Array
from ..links import quoted
from .marked_text import DELIMITERS, MarkedText, keys, year_headings
from .names import RESCALING
from .notation import any_of
from .selection import Selection
from .spectrum import is_symmetric
from .table import Table, is_index, is_sorted

# `_FORMULA` searches a text whose numbers are all written 0.
_SYMBOL = r"\\?[^\W\d]\w*"
_FORMULA = re.compile(
    any_of(
        r"(?<!^)[*/^@√]",  # 0 * h, but no bullet at the start of a line
        r"\+(?![\d.])",  # 0 + h
        r"[^\W\d]\((?![\d ]+\) *[=:])",  # exp(0), but not eta(0) = 0
        r"-\s*[\[(]",  # -[0, 0]
        r"\]\s*-",  # [0, 0] - h
        r"\]\.?\w",  # [0, 0].cumsum
        rf"0[, ]+{_SYMBOL} *[\])}}]",  # [0, 0, pi]
        rf"0, {_SYMBOL}\Z",  # 0, 0, pi
        rf"[\[({{] *{_SYMBOL}, *0",  # [pi, 0, 0]
    ),
    re.MULTILINE,
)
_CELL = re.compile(rf'"[^"\n]*"|[^{DELIMITERS}\n]+')
_RUNS_ON = re.compile(r"\w|\.\w| ?%")  # What follows the number in 3rd, 1.5.2 and 60 %
_CUT_IN_TWO = re.compile(
    any_of(
        r"\d\. \d+(?![\d.e])",  # 0. 6
        r"(?<![\d.])\d+ \.\d(?=.{0,80} 0\.)",  # 2 .5, where other numbers have their 0 before the point
        r"(?<![\w.+-])0,[1-9]\d*,0,",  # 0,5,0,25
        r"\d 0\d",  # 1 000
    )
)
_SUM_TOLERANCE = 1e-3
"""A printed sum differs from the sum of the printed values by their rounding."""


def check_keys(marked: MarkedText) -> None:
    """The keys of a dictionary are passed over only if they are an index. SymPy prints {eigenvalue: multiplicity}."""
    key_values = marked.values[keys(marked)].real
    if not len(key_values):
        return
    values = marked.values[~marked.aside].real
    may_be_multiplicities = key_values.min() > 0 and np.array_equal(values, values.round())
    if may_be_multiplicities or not is_index(np.unique(key_values)):
        raise ValueError("It is ambiguous which numbers are the eigenvalues, since the keys are numbers too.")


def check_as_printed(marked: MarkedText, selection: Selection, table: Table) -> None:
    picked = np.flatnonzero(selection.values)
    taken = selection.values[table.cells]
    names = {*compress(table.column_names, taken.sum(axis=0)), *compress(table.row_names, taken.sum(axis=1))}
    if sign := RESCALING.search(" ".join([table.title, *sorted(names)])):
        raise ValueError(f"The text says {quoted(sign[0])}, so these numbers may need squaring or scaling.")
    if _FORMULA.search(_around_the_numbers(marked)):
        raise ValueError(f"Line {marked.line(picked[0])}: this looks like a formula, and formulas are not evaluated.")
    for index, end in zip(picked.tolist(), marked.ends[picked].tolist(), strict=True):
        if _RUNS_ON.match(marked.bare, end):
            raise ValueError(f"{marked.cite(index)} runs into other text.")
    if year_headings(marked)[picked[0]]:
        raise ValueError(f"{marked.cite(picked[0])} may be a heading.")
    if not selection.covariance and len(picked) == np.count_nonzero(~marked.aside):
        _check_list(marked, picked)


def _around_the_numbers(marked: MarkedText) -> str:
    """The lines from the first number to the last, with each number written as 0.

    A table with a row on each line can have notes in cells of their own. They belong to no number, and are left out.
    """
    bare = marked.bare
    starts = marked.starts[~marked.aside].tolist()
    ends = marked.ends[~marked.aside].tolist()
    before = bare[: starts[0]].rpartition("\n")[2]
    between = [bare[end:start] for end, start in zip(ends[:-1], starts[1:], strict=True)]
    after = bare[ends[-1] :].partition("\n")[0]
    lines = "0".join([before, *between, after])
    is_table = "\n" in lines and not re.search(r"[\[({]\s*\Z", bare[: starts[0]])
    return _CELL.sub(lambda cell: cell[0] if "0" in cell[0] else "", lines) if is_table else lines


def _check_list(marked: MarkedText, picked: Array) -> None:
    """A bare list has no names, so only its values and spacing can show that it is more than one spectrum."""
    first, last = picked[[0, -1]]
    values = marked.values[picked].real
    span = slice(marked.starts[first], marked.ends[last])
    lines = marked.text[span].count("\n") + 1
    if lines > 1 and lines**2 == len(values) and is_symmetric(values.reshape(lines, lines)) and len(set(values)) > 1:
        raise ValueError(f"Line {marked.line(first)}: this can be a list or a matrix.")
    if cut := _CUT_IN_TWO.search(marked.bare[span]):
        raise ValueError(f"{quoted(cut[0])} looks like a number that is cut in two.")
    if is_sorted(values):
        return
    if values[0] == len(values) - 1 and is_sorted(values[1:]):
        raise ValueError(f"{marked.cite(first)} may be the count of the values after it.")
    if math.isclose(values[-1], sum(values[:-1].tolist()), rel_tol=_SUM_TOLERANCE) and is_sorted(values[:-1]):
        raise ValueError(f"{marked.cite(last)} may be the sum of the values before it.")
    if re.search(r"\n\s*\n", marked.bare[span]) and marked.sections[first] == marked.sections[last]:
        raise ValueError(f"Line {marked.line(first)}: empty lines or comments may part several lists.")
