"""The reading without the user's help: one list, a table with one candidate or a named column, or a symmetric matrix.

Every number must be accounted for, and only one reading may hold. In any other text the user picks.
"""

import re
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from ...core.checks import Array
from .doubts import check_as_printed, check_keys
from .formats import formats_for_commas, points_may_mark_thousands
from .marked_text import MarkedText, mark_numbers
from .names import Role, are_alike, role_of
from .notation import NumberFormat
from .printouts import plain_spelling, without_wrappers
from .selection import Selection
from .spectrum import is_symmetric
from .table import Table, is_index, is_sorted, table_of

_PANDAS_SERIES_END = re.compile(r"dtype: \w+\s*\Z")


class Reading(NamedTuple):
    marked: MarkedText
    selection: Selection
    doubt: str = ""
    """Why nothing is selected, if so."""
    answers: Mapping[NumberFormat, str] = MappingProxyType({})
    """If the doubt is about the number format: each possible format, and what the doubtful number is in it."""


def read_unaided(text: str, chosen: NumberFormat | None = None) -> Reading:
    """Read the text in the number format that the user has chosen, or else in each format that it allows."""
    if chosen:
        return _read(text, chosen)
    formats = formats_for_commas(without_wrappers(plain_spelling(text)))
    readings = {number_format: _read(text, number_format) for number_format in formats}
    certain = [number_format for number_format in formats if not readings[number_format].doubt]
    if len(certain) > 1:
        return _question(readings[certain[0]].marked, ",", certain)
    if not certain and {"comma", "thousands"} <= set(formats):
        return _question(readings["comma"].marked, ",", formats)
    likeliest = (certain or formats)[0]
    if likeliest == "point" and points_may_mark_thousands(readings["point"].marked):
        return _question(readings["point"].marked, ".", ["point", "comma"])
    return readings[likeliest]


def _read(text: str, number_format: NumberFormat) -> Reading:
    marked = mark_numbers(text, number_format)
    try:
        return Reading(marked, _certain_selection(marked))
    except ValueError as error:
        return Reading(marked, Selection.of(marked), str(error))


def _question(marked: MarkedText, mark: str, formats: list[NumberFormat]) -> Reading:
    """Asks which of the formats is meant, with the first number that has the doubtful mark as the example."""
    examples = (at for at, aside in enumerate(marked.aside) if not aside and mark in marked.spelling(at))
    example = next(examples, 0)
    answers = {}
    for number_format in formats:
        values = mark_numbers(marked.spelling(example), number_format).values.real
        answers[number_format] = " and ".join(f"{value:.15g}" for value in values)
    marks = "commas" if mark == "," else "points"
    doubt = f"{marked.cite(example)} is ambiguous: {marks} can mark decimals or thousands. Choose a number format."
    return Reading(marked, Selection.of(marked), doubt, answers)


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
    if len(found) != 1:
        raise ValueError("It is ambiguous which numbers are the eigenvalues.")
    check_keys(marked)
    check_as_printed(marked, found[0], table)
    return found[0]


def _matrix(marked: MarkedText, table: Table) -> Selection | None:
    """The table as a covariance matrix, if it is symmetric without any index column."""
    cells = table.cells
    if cells.shape[1] == len(cells) + 1 and is_index(marked.values[cells[:, 0]]):
        cells = cells[:, 1:]
    return Selection.of(marked, cells)._replace(covariance=True) if is_symmetric(marked.values[cells]) else None


def _column(marked: MarkedText, table: Table, *, by_rows: bool = False) -> Selection | None:
    """The only column that can be meant, if the rows are one spectrum."""
    columns = marked.values[table.cells.T].real
    names = table.column_names
    in_series = not by_rows and len(columns) <= 2 and bool(_PANDAS_SERIES_END.search(table.title))
    roles = _roles(columns, names, by_rows=by_rows, in_series=in_series)

    def having(*wanted: Role) -> list[int]:
        return [at for at, role in enumerate(roles) if role in wanted]

    candidates = having("eigenvalues", "values", "unknown")
    # A name decides between the candidates only if each of them has one.
    named = having("eigenvalues") if all(names[at] for at in candidates) else []
    multiplicities = having("multiplicity")
    if len(named or candidates) != 1 or len(multiplicities) > 1:
        return None
    (chosen,) = named or candidates
    if roles[chosen] == "unknown" and having("derived", "total"):  # As in "wavelength, sdev".
        return None

    # Repeats to the right of sorted values, such as rounded shares, are no sign of several spectra.
    nearby = range(chosen) if is_sorted(columns[chosen]) else range(len(columns))
    may_group = (set(nearby) - {chosen, *multiplicities}) | set(having("index"))
    if any(_has_groups(columns[at].tolist()) for at in may_group):
        return None
    if not _rows_belong_together(table.row_names, named=in_series or bool(named)):
        return None
    return Selection.of(marked, table.cells[:, chosen], multiplicities=table.cells[:, multiplicities])


def _roles(columns: Array, names: list[str], *, by_rows: bool, in_series: bool) -> list[Role]:
    """The role of each column, by its name. The first is also an index if it counts up and no name says otherwise."""
    roles = [role_of(name) for name in names]
    for at, column in enumerate(columns):
        if roles[at] == "index" and (column != column.round()).any():
            roles[at] = "unknown"
    if len(columns) == 1:
        return ["index" if roles[0] == "index" and is_index(columns[0]) else "values"]
    if by_rows:
        may_be_index = not names[0] and len(columns[0]) > 2
    else:
        may_be_index = roles[0] == "unknown" or "#" in names[0] or not any(names[1:])
    if in_series or (may_be_index and is_index(columns[0])):
        roles[0] = "index"
    return roles


def _has_groups(column: list) -> bool:
    """Whether a column may tell several spectra apart: some of its entries are equal, but not all."""
    return 1 < len(set(column)) < len(column)


def _rows_belong_together(names: list[str], *, named: bool) -> bool:
    """In a column that is `named` as one array, the rows may have any labels but that of a total."""
    if are_alike(names):
        return not _has_groups(names)
    return named and not _has_groups([*filter(None, names)]) and "total" not in map(role_of, set(names))
