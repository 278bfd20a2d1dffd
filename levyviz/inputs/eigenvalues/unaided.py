"""The reading without the user's help: one list, a table with one candidate or a named column, or a symmetric matrix.

Every number must be accounted for, and only one reading may hold. In any other text the user picks.
"""

import math
import re
from itertools import compress
from typing import NamedTuple

import numpy as np

from ...core.checks import Array
from ..links import quoted
from .marked_text import MarkedText, mark_numbers
from .names import RESCALING, Role, are_alike, role_of
from .notation import NumberFormat, possible_formats
from .printouts import plain_spelling, without_wrappers
from .selection import Selection
from .spectrum import is_symmetric
from .table import Table, is_index, is_sorted, table_of

_FORMULA = re.compile(  # It searches text whose numbers are all written 0.
    r"(?m)(?<!^)[*/^@√]|\+(?![\d.])|[^\W\d]\((?![\d ]+\) *[=:])|-\s*[\[(]|\]\s*-|\]\.?\w"  # An operator or a call
    r"|0[, ]+\\?[^\W\d]\w* *[\])}]|0, \\?[^\W\d]\w*\Z|[\[({] *\\?[^\W\d]\w*, *0"  # A symbol, as in [3, 2, pi]
)
_CUT_IN_TWO = re.compile(r"\d\. \d+(?![\d.e])|(?<![\d.])\d+ \.\d(?=.{0,80} 0\.)|(?<![\w.+-])0,[1-9]\d*,0,|\d 0\d")
"""As in "0. 6", "2 .5", "0,5,0,25" and "1 000"."""
_COUNTS_BY_VALUE = re.compile(r"\{(?:\s*[\d./]+: *\d+\s*[,}])+(?<=\})")  # As SymPy prints {3: 1, 1: 2}.


class Reading(NamedTuple):
    marked: MarkedText
    selection: Selection
    doubt: str = ""  # Why nothing is selected, if so.


def read_unaided(text: str, chosen: NumberFormat | None = None) -> Reading:
    """Reads the text in the number format that the user has chosen, or else in each that its commas allow."""
    readings = []
    for number_format in [chosen] if chosen else possible_formats(without_wrappers(plain_spelling(text))):
        marked = mark_numbers(text, number_format)
        try:
            readings.append(Reading(marked, _certain_selection(marked)))
        except ValueError as error:
            readings.append(Reading(marked, Selection.of(marked), str(error)))
    certain = [reading for reading in readings if not reading.doubt]
    if len(certain) > 1:
        marked = certain[0].marked
        index = next((at for at, start in enumerate(marked.starts) if "," in text[start : marked.ends[at]]), 0)
        doubt = f"{marked.cite(index)} is ambiguous: commas can mark decimals or thousands. Choose a number format."
        return Reading(marked, Selection.of(marked), doubt)
    return (certain or readings)[0]


def _certain_selection(marked: MarkedText) -> Selection:
    if not len(marked.values):
        raise ValueError("There are no numbers in this text.")
    if (~marked.aside).sum() < 2:
        raise ValueError("An area needs at least two positive eigenvalues. Comments and commands are not read unaided.")
    if marked.incomplete:
        raise ValueError("This print skips values. Print them all, or use only those that it shows.")
    table = table_of(marked)
    if len(table.cells) == 1:
        table = table.transposed()
    readings = [_matrix(marked, table), _column(marked, table)]
    if table.cells.shape[1] > 1:
        readings.append(_column(marked, table.transposed(), by_rows=True))
    found = [reading for reading in readings if reading]
    if len(found) != 1 or _COUNTS_BY_VALUE.search(marked.bare):
        raise ValueError("It is ambiguous which numbers are the eigenvalues.")
    _check_as_printed(marked, found[0], table)
    return found[0]


def _matrix(marked: MarkedText, table: Table) -> Selection | None:
    cells = table.cells
    if cells.shape[1] == len(cells) + 1 and is_index(marked.values[cells[:, 0]]):
        cells = cells[:, 1:]
    return Selection.of(marked, cells)._replace(covariance=True) if is_symmetric(marked.values[cells]) else None


def _column(marked: MarkedText, table: Table, *, by_rows: bool = False) -> Selection | None:
    """The only column that can be meant, if the rows are one spectrum."""
    columns, names = marked.values[table.cells.T].real, table.column_names
    in_series = not by_rows and len(columns) <= 2 and bool(re.search(r"dtype: \w+\s*\Z", table.title))  # pandas
    roles = _roles(columns, names, by_rows=by_rows, in_series=in_series)
    candidates = [at for at, role in enumerate(roles) if role in ("eigenvalues", "values", "unknown")]
    named = [at for at in candidates if roles[at] == "eigenvalues"] if all(names[at] for at in candidates) else []
    counts = [at for at, role in enumerate(roles) if role == "multiplicity"]
    if len(named or candidates) != 1 or len(counts) > 1:
        return None
    (chosen,) = named or candidates
    if roles[chosen] == "unknown" and {"derived", "total"} & set(roles):  # As in "wavelength, sdev".
        return None
    # Repeats to the right of sorted values, such as rounded shares, are no sign of several spectra.
    keys = set(range(chosen if is_sorted(columns[chosen]) else len(columns))) - {chosen, *counts}
    grouped = any(_has_groups(columns[at].tolist()) for at, role in enumerate(roles) if at in keys or role == "index")
    if grouped or not _rows_belong_together(table.row_names, named=in_series or bool(named)):
        return None
    return Selection.of(marked, table.cells[:, chosen], multiplicities=table.cells[:, counts])


def _roles(columns: Array, names: list[str], *, by_rows: bool, in_series: bool) -> list[Role]:
    """The role of each column, by its name. The first is also an index if it counts up and no name says otherwise."""
    whole = (columns == columns.round()).all(axis=1)
    roles = ["unknown" if role == "index" and not whole[at] else role for at, role in enumerate(map(role_of, names))]
    if len(columns) == 1:
        return ["index" if roles[0] == "index" and is_index(columns[0]) else "values"]
    if by_rows:
        may_be_index = not names[0] and len(columns[0]) > 2
    else:
        may_be_index = roles[0] == "unknown" or "#" in names[0] or not any(names[1:])
    return ["index", *roles[1:]] if in_series or (may_be_index and is_index(columns[0])) else roles


def _has_groups(column: list) -> bool:
    """Whether a column may tell several spectra apart: some of its entries are equal, but not all."""
    return 1 < len(set(column)) < len(column)


def _rows_belong_together(names: list[str], *, named: bool) -> bool:
    """In a column that is `named` as one array, the rows may have any labels but that of a total."""
    if are_alike(names):
        return not _has_groups(names)
    return named and not _has_groups([*filter(None, names)]) and "total" not in map(role_of, set(names))


def _check_as_printed(marked: MarkedText, selection: Selection, table: Table) -> None:
    """Raises ValueError at any sign that the selected numbers are not, as they stand, all eigenvalues."""
    bare, picked = marked.bare, np.flatnonzero(selection.values)
    taken = selection.values[table.cells]
    names = {*compress(table.column_names, taken.sum(axis=0)), *compress(table.row_names, taken.sum(axis=1))}
    if sign := RESCALING.search(" ".join([table.title, *sorted(names)])):
        raise ValueError(f"The text says {quoted(sign[0])}, so these numbers may need squaring or scaling.")

    starts, ends = marked.starts[~marked.aside].tolist(), marked.ends[~marked.aside].tolist()
    left, right = bare.rfind("\n", 0, starts[0]) + 1, (bare + "\n").find("\n", ends[-1])
    around = "0".join(bare[end:start] for end, start in zip([left, *ends], [*starts, right], strict=True))
    if _FORMULA.search(around):
        raise ValueError(f"Line {marked.line(picked[0])}: this looks like a formula, and formulas are not evaluated.")
    for index, end in zip(picked.tolist(), marked.ends[picked].tolist(), strict=True):
        if re.match(r"\w|\.\w| ?%", bare[end : end + 2]):
            raise ValueError(f"{marked.cite(index)} runs into other text.")
    if not selection.covariance and len(picked) == len(starts):
        _check_list(marked, picked)


def _check_list(marked: MarkedText, picked: Array) -> None:
    """A bare list has no names, so only its values and spacing can show that it is more than one spectrum."""
    values, span = marked.values[picked].real, slice(marked.starts[picked[0]], marked.ends[picked[-1]])
    size = marked.text[span].count("\n") + 1
    if size > 1 and size**2 == len(values) and is_symmetric(values.reshape(size, size)) and len(set(values)) > 1:
        raise ValueError(f"Line {marked.line(picked[0])}: this can be a list or a matrix.")
    if cut := _CUT_IN_TWO.search(marked.bare[span]):
        raise ValueError(f"{quoted(cut[0])} looks like a number that is cut in two.")
    if is_sorted(values):
        return
    if values[0] == len(values) - 1 and is_sorted(values[1:]):
        raise ValueError(f"{marked.cite(picked[0])} may be the count of the values after it.")
    if math.isclose(values[-1], sum(values[:-1].tolist()), rel_tol=1e-3) and is_sorted(values[:-1]):
        raise ValueError(f"{marked.cite(picked[-1])} may be the sum of the values before it.")
    if re.search(r"\n\s*\n", marked.bare[span]) and marked.sections[picked[0]] == marked.sections[picked[-1]]:
        raise ValueError(f"Line {marked.line(picked[0])}: empty lines or comments may part several lists.")
