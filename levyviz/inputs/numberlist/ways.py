"""The ways to read a table: a column, a row, all of it as one list, or as a covariance matrix."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ..links import quoted
from .cells import whole_numbers
from .names import family
from .separators import BLANK
from .series import Entry, Series
from .table import Table, holds_numbers

MOST_OFFERED = 30
"""Of the columns, and of the rows."""


@dataclass(frozen=True)
class Way:
    title: str
    take: Callable[[], Series]
    name: str = ""
    cells: tuple[str, ...] = ()

    @property
    def option(self) -> str:
        shown = ", ".join(cell[:12] for cell in self.cells[:3]) + (", …" if self.cells[3:] else "")
        return f"{self.title}: {shown}" if shown else self.title


def column_ways(table: Table) -> list[Way]:
    return [
        Way(f"Column {_called(table.name(at), at)}", partial(column, table, at), table.name(at), tuple(cells))
        for at in range(min(table.width, MOST_OFFERED))
        if holds_numbers(cells := table.column(at))
    ]


def row_ways(table: Table) -> list[Way]:
    """Rows are on offer in a flat table, or if they have names of their own. PC1, PC2, … name the modes instead."""
    if len(table.rows) > MOST_OFFERED:
        return []
    names = [family(label) for _, label, _ in table.rows]
    if any("#" in name and names.count(name) > 1 for name in names):
        return []
    if not all(names) and len(table.rows) > min(table.width, 3):
        return []
    return [
        Way(f"Row {_called(label, at)}", partial(row, table, at), label, tuple(cells))
        for at, (_, label, cells) in enumerate(table.rows)
    ]


def list_way(table: Table) -> Way:
    return Way("All the numbers, as one list", partial(_everything, table))


def matrix_way(table: Table) -> Way:
    return Way("This is a covariance matrix", partial(_matrix, table))


def square_of(table: Table) -> list[list[str]]:
    """The cells, without an index, if they make a square."""
    size = len(table.rows)
    if any(len(cells) != table.width for _, _, cells in table.rows):
        return []
    indexed = table.width == size + 1 and (size > 2 or bool(table.names)) and bool(whole_numbers(table.column(0)))
    return [cells[-size:] for _, _, cells in table.rows] if table.width == size or indexed else []


def column(table: Table, at: int) -> Series:
    usual = len(table.rows[(len(table.rows) - 1) // 2].cells) if table.separator == BLANK else None
    entries = [
        Entry(line, label, cells[at] if at < len(cells) else "", usual is not None and len(cells) != usual)
        for line, label, cells in table.rows
    ]
    return Series(entries, table.name(at), f"column {_called(table.name(at), at)}")


def row(table: Table, at: int) -> Series:
    line, label, cells = table.rows[at]
    entries = [Entry(line, table.name(position), cell) for position, cell in enumerate(cells)]
    return Series(entries, label, f"row {_called(label, at)}")


def _called(name: str, at: int) -> str:
    return quoted(name) if name else str(at + 1)


def _everything(table: Table) -> Series:
    labels = ["", *(label for _, label, _ in table.rows[1:])]  # The first row's label names the list.
    entries = [
        Entry(line, label, cell) for (line, _, cells), label in zip(table.rows, labels, strict=True) for cell in cells
    ]
    return Series(entries, table.rows[0].label, f"{len(table.rows):,} rows")


def _matrix(table: Table) -> Series:
    square = square_of(table)
    if not square:
        shape = f"{len(table.rows):,} rows of up to {table.width:,} numbers"
        raise ValueError(f"A covariance matrix is square, and this table has {shape}.")
    entries = [Entry(line, "", cell) for (line, _, _), cells in zip(table.rows, square, strict=True) for cell in cells]
    return Series(entries, source=f"a {len(square)}×{len(square)} covariance matrix", size=len(square))
