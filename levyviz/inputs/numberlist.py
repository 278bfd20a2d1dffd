"""One list of numbers from loosely formatted text.

A comma can separate numbers or mark their decimals. The text is read both ways, and is
refused if both readings hold and disagree.
"""

import csv
import re
from dataclasses import dataclass
from typing import NamedTuple

from .links import quoted

_SPELLINGS = str.maketrans(
    {"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\u200b": "", "“": '"', "”": '"', "，": ","}
)
_NUMBER = re.compile(r"[+-]?(?:(?:\d+[.,]?\d*|[.,]\d+)(?:[ed][+-]?\d+)?|nan|inf|infinity|∞)", re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,. '])\d{3}(?:\1\d{3})*(?!\1)([.,]\d+)?")
_COMMENT = re.compile(r"#(?!N/A|DIV/|VALUE|REF|NUM|NAME|##).*|^\s*(?:%|//).*|^sep=.$")
_OPENING = re.compile(r"""(?:[{"\w]+\s*(?:=|<-|:)\s*)?(?:[\w.]+(?=\())?[\[({][\[({\s]*(?=["']?[-+.\d]|$)""")


class Number(NamedTuple):
    value: float
    text: str
    line: int


@dataclass
class _Row:
    line: int
    cells: list[str]


class _Unreadable(ValueError):
    """A reading fails on `line`. The one that gets furthest explains the fault best."""

    def __init__(self, line: int, reason: str) -> None:
        super().__init__(f"Line {line}: {reason}")
        self.line = line


def read_numbers(text: str) -> tuple[list[Number], int]:
    """The numbers, and how many heading lines stand before them."""
    lines = _lines(text)
    readings, failures = [], []
    for separator in _separators(lines):
        try:
            readings.append(_read(lines, separator))
        except _Unreadable as failure:
            failures.append(failure)
    if not readings:
        raise max(failures, key=lambda failure: failure.line)
    best = readings[0]
    for other, skipped in readings[1:]:
        if len(other) > 1 and [number.value for number in other] != [number.value for number in best[0]]:
            if len(best[0]) < 2 or skipped < best[1]:
                best = other, skipped
            elif skipped == best[1] and not any("," in line for _, line in lines[skipped - 1 : skipped]):
                example = next(number for number in other if "," in number.text)
                raise _Unreadable(
                    example.line,
                    f"{quoted(example.text)} is ambiguous: the comma could be a decimal mark or a separator. "
                    "Write decimal points, or separate with semicolons.",
                )
    return best


def _lines(text: str) -> list[tuple[int, str]]:
    """The lines that hold something, with their numbers. A bracketed list loses its brackets."""
    numbered = enumerate(text.translate(_SPELLINGS).split("\n"), 1)
    stripped = ((number, _COMMENT.sub("", line).strip(" ")) for number, line in numbered)
    lines = [(number, line) for number, line in stripped if line.strip(' \t,;"|:-')]
    for index, (number, line) in enumerate(lines):
        opening = _OPENING.match(line)
        if opening and lines[-1][1].rstrip("; \t").endswith(tuple("])}")):
            body = " ".join([line[opening.end() :], *(rest for _, rest in lines[index + 1 :])])
            body = re.sub(r"np\.\w+\(([^()]*)\)", r"\1", body).strip("])}; \t[(")
            rows = re.split(r"[\])}][\s,;]*[\[({]", body)
            return lines[:index] + [(number, row.strip(" \t,")) for row in rows]
        if _NUMBER.match(line):
            break
    return lines


def _separators(lines: list[tuple[int, str]]) -> list[str]:
    """What could separate the cells. A blank stands for any white space."""
    last = lines[-1][1] if lines else ""
    for mark in ";\t|":
        if mark in last:
            return [mark]
    return [",", " "] if any("," in line for _, line in lines) else [" "]


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        cells = [cell.rstrip(",;") for cell in line.split() if cell not in ("=", ":")]
    elif '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    cells = [cell.strip().strip("\"'").strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _numeric(cell: str) -> bool:
    return len(cell) < 100 and bool(_NUMBER.fullmatch(cell) or _GROUPED.fullmatch(cell))


def _is_heading(row: _Row, separator: str) -> bool:
    """Words, and not a mistyped number, which must not be skipped."""
    first = next((cell for cell in row.cells if cell), "")
    if _numeric(first):
        return separator == " " and len(row.cells) > 1 and all(c.isalpha() and len(c) > 3 for c in row.cells[1:2])
    return not re.match(r"[-+=.,]?\d", first) or bool(re.search(r"[^\W\d]{3}|\d[-./]\d+[-./]\d", first))


def _read(lines: list[tuple[int, str]], separator: str) -> tuple[list[Number], int]:
    rows = [_Row(number, _split(line, separator)) for number, line in lines]
    start = next((index for index, row in enumerate(rows) if not _is_heading(row, separator)), None)
    if start is None:  # Perhaps every row has a label in front.
        start = next((i for i, row in enumerate(rows) if len(row.cells) > 1 and _numeric(row.cells[1])), len(rows))
        rows = [_Row(row.line, row.cells[1:]) for row in rows]
    elif rows[start].cells == ["", "0"]:  # The header that pandas writes.
        start += 1
    rows = rows[start:]
    if not rows:
        raise _Unreadable(1, "no numbers were found. Give a row, a column, a list or an index-and-value table.")
    while all(row.cells and not row.cells[0] for row in rows):
        rows = [_Row(row.line, row.cells[1:]) for row in rows]
    for row in rows:
        for cell in row.cells or [""]:
            if not _numeric(cell):
                raise _Unreadable(row.line, f"{quoted(cell)} is not a number." if cell else "a cell is empty.")
        if len(row.cells) != len(rows[0].cells):
            raise _Unreadable(
                row.line, f"it has {len(row.cells)} cells, but line {rows[0].line} has {len(rows[0].cells)}."
            )
    return _convert(_value_cells(rows), separator), start


def _value_cells(rows: list[_Row]) -> list[tuple[int, str]]:
    """The one row or column that is not an index."""
    by_row = [[(row.line, cell) for cell in row.cells] for row in rows]
    by_column = [list(column) for column in zip(*by_row, strict=True)]
    for series in (by_column, by_row):
        if len(series) == 1:
            return series[0]
    for series in (by_column, by_row):
        values = [cells for cells in series if not _is_index([cell for _, cell in cells])]
        if len(values) == 1 or (not values and len(series) == 2):
            return (values or series)[-1]
    raise _Unreadable(
        rows[0].line,
        f"in this table of {len(rows)} rows and {len(by_column)} columns it is ambiguous which are the eigenvalues. "
        "Keep one column of values, with or without an index 1, 2, 3, … beside it.",
    )


def _is_index(cells: list[str]) -> bool:
    matches = [re.fullmatch(r"(\d+)(?:[.,]0*(?:e\+?\d\d?)?)?|\d\.\d+e\+\d\d", cell, re.IGNORECASE) for cell in cells]
    if not all(matches):
        return False
    values = sorted(float(cell.replace(",", ".")) for cell in cells)
    return values[0] in (0, 1) and values == [values[0] + step for step in range(len(values))]


def _convert(cells: list[tuple[int, str]], separator: str) -> list[Number]:
    """Settle the decimal mark from the cells that leave no doubt, then read them all."""
    marks = {}
    for line, cell in cells:
        grouped = _GROUPED.fullmatch(cell)
        if mark := (grouped[2] or "")[:1] if grouped else next((c for c in cell if c in ".,"), ""):
            marks[mark] = line, cell
        if re.match(r"0\d", cell) and separator in ", ":
            raise _Unreadable(line, f"{quoted(cell)} looks like the end of a number that a {separator!r} cuts in two.")
    if len(marks) > 1:
        line, cell = marks[","]
        raise _Unreadable(line, f"{quoted(cell)} has a decimal comma, but {quoted(marks['.'][1])} a decimal point.")
    decimal = next(iter(marks), None)
    numbers = []
    for line, cell in cells:
        text = cell
        if (grouped := _GROUPED.fullmatch(cell)) and (decimal or grouped[1] != "."):
            if decimal is None and _NUMBER.fullmatch(cell):
                raise _Unreadable(
                    line,
                    f"{quoted(cell)} is ambiguous: the comma could mark decimals or thousands. Write a point, or none.",
                )
            if grouped[1] != decimal:
                text = cell.replace(grouped[1], "")
        try:
            numbers.append(
                Number(float(text.replace(",", ".").lower().replace("d", "e").replace("∞", "inf")), cell, line)
            )
        except ValueError:
            raise _Unreadable(line, f"{quoted(cell)} is not a number.") from None
    return numbers
