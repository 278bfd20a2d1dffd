"""Where in a table the eigenvalues are, as far as its names and its shape make that plain."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..links import quoted
from .block import Block
from .cells import is_index, rough_value, whole_numbers
from .names import Kind, kind_of
from .notes import Notes
from .separators import BLANK
from .series import Entry, Series
from .table import Table
from .ways import MOST_OFFERED, Way, column, column_ways, list_way, matrix_way, row, row_ways, square_of


class _Plain(NamedTuple):
    way: Way
    why: str


def choose_series(table: Table, block: Block, notes: Notes) -> Series:
    if len(table.rows) == 1:
        series = replace(row(table, 0), name=table.rows[0].label or block.name, source="")
    elif table.width == 1:
        series = replace(column(table, 0), name=table.name(0) or block.name, source="")
    else:
        series = _choose(table, block, notes)
    series = _of_dictionary(series, notes)
    headed = table.header or block.lines[0].number < table.rows[0].line or len(table.rows) > 1 < table.width
    unnamed = not series.source and kind_of(series.name) not in (Kind.EIGENVALUES, Kind.VALUES)
    if headed and unnamed and is_index([entry.text for entry in series.entries], in_order=True):
        question = f"Line {table.rows[0].line}: this column is an index 1, 2, 3, …, with no values beside it."
        notes.decide(question, ["These are the eigenvalues"])
    return replace(series, header_line=table.header and table.header.number)


def _of_dictionary(series: Series, notes: Notes) -> Series:
    """SymPy prints `{eigenvalue: multiplicity}`, and pandas `{index: eigenvalue}`."""
    entries = series.entries
    if not all(entry.label.isdigit() and entry.text.isdigit() for entry in entries):
        return series
    if is_index([entry.label for entry in entries], in_order=True):
        return series
    question = f"Line {entries[0].line}: which number of each pair is the eigenvalue?"
    if notes.decide(question, ["The first, and the second is its multiplicity", "The second"]) == 1:
        return series
    return Series([Entry(entry.line, "", entry.label) for entry in entries], multiplicities=entries)


def _choose(table: Table, block: Block, notes: Notes) -> Series:
    columns, rows, everything, matrix = column_ways(table), row_ways(table), list_way(table), matrix_way(table)
    if len(columns) == 1 and table.width <= len(table.rows) and table.separator != BLANK:  # The rest are remarks.
        return replace(columns[0].take(), source="")
    square = square_of(table)
    by_chance = len(square) == 2 and len(_named(columns, Kind.EIGENVALUES, Kind.VALUES)) == 1
    if square and not by_chance and _is_symmetric(square):
        plain = _matrix_or_index(square, matrix, columns)
    elif _is_wrapped(table, block):
        plain = _Plain(everything, "The rows look like one long list.")
    else:
        plain = _plain_line(columns, rows, table, block)
    ways = [*columns, *rows, everything, matrix]
    if plain and plain.way in (matrix, everything) and len(columns) > 4:
        ways = [everything, matrix]
    if plain:
        question = f"{plain.why} Take the eigenvalues from:"
    else:
        shape = f"{len(table.rows):,} rows and {table.width:,} columns"
        question = f"Line {table.rows[0].line}: in this table of {shape} it is ambiguous which are the eigenvalues."
    taken = ways[notes.decide(question, [way.option for way in ways], ways.index(plain.way) if plain else None)]
    return _with_multiplicities(taken, columns if taken in columns else rows if taken in rows else [], notes)


def _plain_line(columns: list[Way], rows: list[Way], table: Table, block: Block) -> _Plain | None:
    """The column or row that a name points to, or else the only one that is no index."""
    if table.width > MOST_OFFERED:
        columns = []
    printed_index = block.indexed or (table.names and not table.names[0] and table.separator == BLANK)
    if columns and printed_index and whole_numbers(columns[0].cells):
        columns = columns[1:]
        if len(columns) == 1:
            return _Plain(columns[0], "The first column is an index.")
    for kind in (Kind.EIGENVALUES, Kind.VALUES):
        for ways in (columns, rows):
            if named := _named(ways, kind):
                rivals = [way for way in _named(ways, Kind.VALUES, Kind.UNKNOWN) if way not in named]
                numbering = rivals and is_index(named[0].cells, in_order=True)  # As "Eigenvalue" above 1, 2, 3.
                why = f"The name {quoted(named[0].name)} marks the values."
                return _Plain(named[0], why) if len(named) == 1 and not numbering else None
    across = len(rows) == 2 and is_index(rows[0].cells, in_order=True) and not (columns and _counts(columns[0]))
    for ways in (rows,) if across and not any(table.names) else (columns, rows):
        left = [way for way in ways if not _counts(way) and kind_of(way.name) is not Kind.MULTIPLICITY]
        if len(left) == 1 or (not left and len(ways) == 2 and all(map(_counts, ways))):
            return _Plain((left or ways)[-1], "The other numbers look like an index.")
        left = [way for way in left if not _is_derived(way)]
        if len(left) == 1:
            return _Plain(left[0], "The other numbers look derived from the values.")
    return None


def _named(ways: list[Way], *kinds: Kind) -> list[Way]:
    return [way for way in ways if kind_of(way.name) in kinds]


def _counts(way: Way) -> bool:
    """Whether it numbers the values. A total's row has no number."""
    cells = [cell for cell in way.cells if cell[:1].isdigit() or cell[:1] in ("-", ".")]
    if kind_of(way.name) is Kind.INDEX and whole_numbers(cells):
        return True
    return len(cells) > 1 and is_index(cells)


def _is_derived(way: Way) -> bool:
    return kind_of(way.name) in (Kind.DERIVED, Kind.SHARE) or way.cells[0].endswith("%")


def _is_wrapped(table: Table, block: Block) -> bool:
    """Whether the rows are one long list. In a table, the first column would count them."""
    counted = is_index(table.column(0), in_order=True)
    if block.wrapped:
        return not counted or table.width > 3
    if counted or any(table.names) or any(label for _, label, _ in table.rows[1:]):
        return False
    if table.continued:
        return True
    if all(len(cells) == table.width for _, _, cells in table.rows):
        return False
    values = np.array([rough_value(cell) for _, _, cells in table.rows for cell in cells])
    return bool((values[1:] <= values[:-1]).all() or (values[1:] >= values[:-1]).all())


def _is_symmetric(square: list[list[str]]) -> bool:
    values = np.array([[rough_value(cell) for cell in cells] for cells in square])
    return bool(np.isfinite(values).all() and np.allclose(values / 2, values.T / 2, 1e-6, 1e-12 * abs(values).max()))


def _matrix_or_index(square: list[list[str]], matrix: Way, columns: list[Way]) -> _Plain | None:
    """The rows `1 2` and `2 x` are symmetric by chance, and a covariance only if x is 4 or more."""
    if len(columns) == len(square) == 2:
        (a, b), (_, d) = ([rough_value(cell) for cell in cells] for cells in square)
        if is_index(columns[0].cells, in_order=True):
            return None if a * d >= b * b else _Plain(columns[1], "The first column is an index.")
        if is_index(columns[1].cells, in_order=True) and square[0][1] != square[1][0]:  # As 1 facing 1.0.
            return _Plain(columns[0], "The second column is an index.")
    return _Plain(matrix, "The table is square and symmetric.")


def _with_multiplicities(taken: Way, others: list[Way], notes: Notes) -> Series:
    series = taken.take()
    for way in _named(others, Kind.MULTIPLICITY)[:1]:
        options = ["Repeat each value that often", "Take each value once"]
        if way is not taken and notes.decide(f"{quoted(way.name)} says how often each value occurs.", options, 0) == 0:
            return replace(series, multiplicities=way.take().entries)
    return series
