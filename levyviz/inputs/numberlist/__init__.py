"""One list of numbers from loosely formatted text, with notes on all that was decided on the way.

The text passes through `lines`, `blocks` (helped by `brackets` and `wrapping`), `headings`, `table` (helped by
`separators`), `layout` (helped by `ways`), `entries` and `scaling`, in that order.
`cells` knows numbers, and `names` knows words.
"""

from dataclasses import replace

from .blocks import choose_block
from .cells import Number
from .entries import numbers_in
from .headings import split_headings, values_among
from .layout import choose_series
from .lines import filled_lines
from .notes import Notes
from .scaling import rescaled
from .series import Series
from .table import build_table


def read_numbers(text: str, notes: Notes) -> tuple[list[Number], Series]:
    """The numbers, and the column, row or matrix that they come from. Raises ValueError where it cannot go on."""
    block = choose_block(filled_lines(text, notes), notes)
    headings, body = split_headings(block.lines, notes)
    table = build_table(headings, body, notes)
    series = choose_series(table, block, notes)
    titles = [line for line in headings if line is not table.header]
    series = replace(series, entries=values_among(titles, series, notes) + series.entries)
    return rescaled(numbers_in(series, block, notes), series, block, headings, notes), series
