"""The cells that are taken from a table."""

from dataclasses import dataclass
from typing import NamedTuple


class Entry(NamedTuple):
    line: int
    label: str
    text: str
    ragged: bool = False
    """Its row is shorter or longer than the others, and nothing marks which cell is which."""


@dataclass(frozen=True)
class Series:
    entries: list[Entry]
    name: str = ""
    source: str = ""
    """Where in the table it stands, as in "column 2"."""
    header_line: int | None = None
    multiplicities: list[Entry] | None = None
    size: int = 0
    """The number of rows, if the entries are those of a square matrix."""
