"""Puts together again what a console has wrapped for want of room."""

import re

from .block import Block
from .cells import is_number
from .notes import Line, Notes, Unreadable

COLUMNS = re.compile(r"Columns? \d+(?: (?:through|to|and) \d+)?:?$|(?:\[,\d+\]\s*)+$")
_R_ROW = re.compile(r"\[\d+,\]")
R_POSITION = re.compile(r"\[ *(\d{1,9})\](?= *[^\s,;])")


def unwrap(block: Block, notes: Notes) -> None:
    lines = block.lines
    if any(R_POSITION.match(text) for _, text in lines[:10]):
        _join_positions(block)
    elif any(COLUMNS.match(text) for _, text in lines[:10]):
        _join_marked_columns(block, notes)
    elif starts := [at for at, (_, text) in enumerate(lines) if text.endswith("  \\")]:  # As pandas marks it.
        _join_under_headers(block, starts[0], (len(lines) - starts[0]) // (len(starts) + 1))
    elif len(lines) < 1000:
        headers = [at for at, (_, text) in enumerate(lines) if not re.search(r"(?<![\w.])\d|\d\.\d", text)]
        if len(headers) > 1:
            _join_under_repeated_headers(block, headers)


def _join_positions(block: Block) -> None:
    """R starts each line of a vector with the position of its first value."""
    position, lines = 1, []
    for number, text in block.lines:
        if found := R_POSITION.match(text):
            if int(found[1]) != position and (position, found[1]) != (1, "0"):
                block.gap = block.gap or Line(number, found[0])
            text = text[found.end() :].strip()
            position = int(found[1]) + len(text.split())
        lines.append(Line(number, text))
    block.lines, block.wrapped = lines, True


def _join_marked_columns(block: Block, notes: Notes) -> None:
    """MATLAB's `Columns 1 through 3` and R's `[,1] [,2] [,3]` each start a group of columns."""
    groups: list[list[Line]] = [[]]
    for line in block.lines:
        if COLUMNS.match(line.text):
            if len(groups) == 1 and re.findall(r"\d+", line.text)[0] != "1":
                block.gap = line
            notes.leave_out([line], "column numbers")
            groups.append([])
        else:
            groups[-1].append(Line(line.number, _R_ROW.sub("", line.text).strip()))
    before, *groups = groups
    for group in groups:
        if len(group) != len(groups[0]):
            raise Unreadable(block.lines[0].number, "the groups of columns differ in their number of rows.")
    block.lines = before + [_joined(parts) for parts in zip(*groups, strict=True)]


def _join_under_repeated_headers(block: Block, headers: list[int]) -> None:
    """R wraps a named vector or a table with no mark, under a header for each group of columns."""
    height = len(block.lines) - headers[-1]
    start = headers[-1]
    while height > 1 and start - height in headers and _same_rows(block.lines, start - height, start, height):
        start -= height
    if start < headers[-1]:
        _join_under_headers(block, start, height)


def _same_rows(lines: list[Line], above: int, below: int, height: int) -> bool:
    if height == 2 and len(lines[above].text.split()) == len(lines[above + 1].text.split()) > 1:
        return True
    labels = [[text.split()[0] for _, text in lines[at + 1 : at + height]] for at in (above, below)]
    return labels[0] == labels[1] and not set(lines[above].text.split()) & set(lines[below].text.split())


def _join_under_headers(block: Block, start: int, height: int) -> None:
    lines = block.lines[start:]
    if height < 2 or len(lines) % height:
        raise Unreadable(lines[0].number, "the groups of columns differ in their number of rows.")
    header = _joined(tuple(Line(number, text.rstrip("\\ ")) for number, text in lines[::height]))
    labelled = height > 2 or len(lines[1].text.split()) > len(lines[0].text.rstrip("\\").split())
    rows = []
    for row in range(1, height):
        first, *others = lines[row::height]
        rows.append(_joined((first, *(map(_unlabelled, others) if labelled else others))))
    block.lines = [*block.lines[:start], header, *rows]


def _unlabelled(line: Line) -> Line:
    cells = line.text.split()[1:]
    first = next((at for at, cell in enumerate(cells) if is_number(cell)), len(cells))
    return Line(line.number, "  ".join(cells[first:]))


def _joined(parts: tuple[Line, ...]) -> Line:
    return Line(parts[0].number, "  ".join(text for _, text in parts))
