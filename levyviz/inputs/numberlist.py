"""One list of numbers from loosely formatted text.

A comma can separate numbers or mark their decimals. The text is read both ways, and is
refused if both readings hold and disagree.
"""

import csv
import re
from typing import NamedTuple

from .links import quoted

_SPELLINGS = str.maketrans(
    {**dict.fromkeys("−–—‑‐", "-"), "\xa0": " ", "\u202f": " ", "\u2009": " ", "\u200b": "", "“": '"', "”": '"'}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # Full-width digits and marks.
)
_NUMBER = re.compile(r"[+-]?(?:(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[ed][+-]?\d+)?|nan|inf|infinity|∞)", re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,. '])\d{3}(?:\1\d{3})*(?!\1)([.,]\d+)?")
_COMMENT = re.compile(r"#(?!N/A|DIV/|VALUE|REF|NUM|NAME|##).*|^(?:%|//|```).*|^sep=.$")
_OPENING = re.compile(
    r"""(?:[{"\w]+\s*(?:=|<-|:)\s*)?(?:(?:\w+\.)?(?:array|asarray|c|diag|list|tuple|tensor))?[\[({][\[({\s]*(?=["']?[-+.\d]|np\.|$)"""
)
_DATA = re.compile(r"""[\s,;|"'=+.(-]*(?:\d|∞|#|(?:nan|inf|infinity|n/?a|null|none)\b)""", re.IGNORECASE)
# These start like data: a date, "2024 results", "2D field", and the header that pandas writes.
_HEADING = re.compile(r"""["']?(?:\d+([-./])\d+\1\d+|\d+(?:st|nd|rd|th|D|\.)? (?!nan\b|inf)[^\W\d]{2}|,0$)""")
_LABEL = re.compile(r"[^,;\t=:]*[^,;\t=:\d\s][^,;\t=:\d]*\d*\s*[;\t=:]|[^,\d]+\d*,|[^\d\s]\S*\s")

Line = tuple[int, str]
"""A line's number, and its text or one of its cells."""


class Number(NamedTuple):
    value: float
    text: str
    line: int


class _Unreadable(ValueError):
    """A reading fails on `line`. The one that gets furthest explains the fault best."""

    def __init__(self, line: int, reason: str) -> None:
        super().__init__(f"Line {line}: {reason}")
        self.line = line


class _Ambiguous(_Unreadable):
    def __init__(self, line: int, text: str, other_meaning: str) -> None:
        advice = "Write decimal points, and no thousands marks."
        super().__init__(line, f"{quoted(text)} is ambiguous: a comma could mark decimals or {other_meaning}. {advice}")


def read_numbers(text: str) -> tuple[list[Number], list[str]]:
    """The numbers, and the heading lines that stand before them."""
    headings, lines = _headings_and_data(_without_brackets(_filled_lines(text)))
    if not lines:
        raise _Unreadable(1, "no numbers were found. Give a row, a column, a list or an index-and-value table.")
    columns_named = bool(headings) and "," in headings[-1] and lines[0][1].startswith(("0,", "1,"))  # As under "j,eta".
    readings, failures = [], []
    for separator in _separators(lines):
        try:
            readings.append(_convert(_value_cells(_table(lines, separator)), separator))
        except _Ambiguous:
            if not (readings and (columns_named or len(lines) == 1)):
                raise
        except _Unreadable as failure:
            failures.append(failure)
    if not readings:
        raise max(failures, key=lambda failure: failure.line)
    if len(readings) == 2 and len(readings[0]) == len(lines) and not columns_named:
        for as_separator, as_decimal in zip(*readings, strict=False):
            if as_separator.text != as_decimal.text:
                raise _Ambiguous(as_decimal.line, as_decimal.text, "separate an index from its value")
    if headings and [number.text for number in readings[0]] == [str(j + 1) for j in range(len(lines))]:
        raise _Unreadable(lines[0][0], "this column is an index 1, 2, 3, …, with no values beside it.")
    return readings[0], headings


def _filled_lines(text: str) -> list[Line]:
    numbered = enumerate(text.translate(_SPELLINGS).split("\n"), 1)
    stripped = ((number, _COMMENT.sub("", line.strip(" ")).strip(" ")) for number, line in numbered)
    return [(number, line) for number, line in stripped if line.strip(' \t,;"|:' + "-" * ("---" in line))]


def _without_brackets(lines: list[Line]) -> list[Line]:
    """A bracketed list becomes one line, and a nested one a line for each inner list."""
    for index, (number, line) in enumerate(lines):
        opening = _OPENING.match(line)
        if opening and lines[-1][1].rstrip("; \t").endswith(tuple("])}")):
            body = " ".join([line[opening.end() :], *(rest for _, rest in lines[index + 1 :])])
            body = re.sub(r"np\.(?:float|int)\d\d\(([^()]{1,99})\)", r"\1", body).strip("])}; \t[(")
            rows = re.split(r"[\])}][\s,;]*[\[({]", body)
            return lines[:index] + [(number, row.strip(" \t,")) for row in rows]
        if _is_data(line):
            break
    return lines


def _is_data(line: str) -> bool:
    """A mistyped number counts: it must be reported, not skipped."""
    return bool(_DATA.match(line)) and not _HEADING.match(line)


def _headings_and_data(lines: list[Line]) -> tuple[list[str], list[Line]]:
    def unlabelled(line: str) -> str:
        label = None if _is_data(line) else _LABEL.match(line[:100])
        return line[label.end() :].strip() if label else line

    def is_labelled_list(line: str) -> bool:
        cells = re.split(r"[\s,;]+", unlabelled(line).strip(",;"))
        return len(cells) > 1 and all(map(_numeric, cells))

    start = next((index for index, (_, line) in enumerate(lines) if _is_data(line)), None)
    if start is not None and not (start and is_labelled_list(lines[start - 1][1])):
        return [line for _, line in lines[:start]], lines[start:]
    start = next((index for index, (_, line) in enumerate(lines) if _is_data(unlabelled(line))), len(lines))
    return [line for _, line in lines[:start]], [(number, unlabelled(line)) for number, line in lines[start:]]


def _separators(lines: list[Line]) -> list[str]:
    """What could separate the cells. A blank stands for any white space."""
    for mark in ";\t|":
        if mark in lines[0][1] and mark in lines[-1][1]:
            return [mark]
    if len(lines) == 1 and re.search(r"\d,\d", lines[0][1]) and ", " in lines[0][1] and "." not in lines[0][1]:
        return [" "]  # As in "2,5, 1,25".
    return [",", " "] if any("," in line for _, line in lines) else [" "]


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        cells = [cell.rstrip(",;") for cell in line.split() if cell not in ("=", ":")]
    elif '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.strip("|").split(separator)
    cells = [cell.strip().strip("\"'").strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _numeric(cell: str) -> bool:
    return len(cell) < 100 and bool(_NUMBER.fullmatch(cell) or _GROUPED.fullmatch(cell))


def _table(lines: list[Line], separator: str) -> list[list[Line]]:
    """Rows of equal length, all of numbers."""
    rows = [(number, _split(line, separator)) for number, line in lines]
    if len(rows) > 1 and separator != " ":  # An empty margin, or remarks after a table's numbers.
        numeric = [index for _, cells in rows for index, cell in enumerate(cells) if _DATA.match(cell)] or [0]
        kept = slice(min(numeric), max(numeric) + 1)
        rows = [(number, cells[kept]) for number, cells in rows]
    width = len(rows[0][1])
    for number, cells in rows:
        for cell in cells or [""]:
            if not _numeric(cell):
                raise _Unreadable(number, f"{quoted(cell)} is not a number." if cell else "a cell is empty.")
        if len(cells) != width:
            raise _Unreadable(number, f"the number of cells is {len(cells)}, but on line {rows[0][0]} it is {width}.")
    number, line = lines[0]
    if len(lines) == 1 and re.fullmatch(r"[\d,]+", line) and re.search(r",0,[1-9]|^0,\d+,", line):
        raise _Ambiguous(number, line, "separate the values")
    return [[(number, cell) for cell in cells] for number, cells in rows]


def _value_cells(rows: list[list[Line]]) -> list[Line]:
    """The one row or column that is not an index."""
    columns = [list(column) for column in zip(*rows, strict=True)]
    for series in (columns, rows):
        if len(series) == 1:
            return series[0]
    for series in (columns, rows):
        values = [cells for cells in series if not _is_index([cell for _, cell in cells])]
        if len(values) == 1 or (not values and len(series) == 2):
            return (values or series)[-1]
    raise _Unreadable(
        rows[0][0][0],
        f"in this table of {len(rows)} rows and {len(columns)} columns it is ambiguous which are the eigenvalues. "
        "Keep one column of values, with or without an index 1, 2, 3, … beside it.",
    )


def _is_index(cells: list[str]) -> bool:
    """0, 1, 2, … or 1, 2, 3, …, in any order."""
    if not all(re.fullmatch(r"\d+(?:[.,]0*)?|\d[.,]\d+e\+\d\d", cell, re.IGNORECASE) for cell in cells):
        return False
    values = sorted(float(cell.replace(",", ".")) for cell in cells)
    return values[0] in (0, 1) and values == [values[0] + step for step in range(len(values))]


def _decimal_mark(cells: list[Line]) -> str | None:
    """The mark, if some cell leaves no doubt of it. 1,234 and 1.234 do leave doubt."""
    marks = {}
    for line, cell in cells:
        grouped = _GROUPED.fullmatch(cell)
        if mark := (grouped[2] or "")[:1] if grouped else next((c for c in cell if c in ".,"), ""):
            marks[mark] = line, cell
    if len(marks) > 1:
        line, cell = marks[","]
        raise _Unreadable(line, f"{quoted(cell)} has a decimal comma, but {quoted(marks['.'][1])} a decimal point.")
    return next(iter(marks), None)


def _convert(cells: list[Line], separator: str) -> list[Number]:
    decimal = _decimal_mark(cells)
    numbers = []
    for line, cell in cells:
        if re.match(r"0\d", cell) and separator in ", ":
            raise _Unreadable(line, f"{quoted(cell)} looks like the end of a number that a {separator!r} cuts in two.")
        text, grouped = cell, _GROUPED.fullmatch(cell)
        if grouped and decimal is None and _NUMBER.fullmatch(cell):
            if grouped[1] == ",":
                raise _Ambiguous(line, cell, "thousands")
        elif grouped and grouped[1] != decimal:
            text = cell.replace(grouped[1], "")
        try:
            value = float(text.replace(",", ".").lower().replace("d", "e").replace("∞", "inf"))
        except ValueError:
            raise _Unreadable(line, f"{quoted(cell)} is not a number.") from None
        numbers.append(Number(value, cell, line))
    return numbers
