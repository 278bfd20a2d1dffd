"""What counts as a number, and its value."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from ..links import quoted
from .notes import Notes, Unreadable

_DIGITS = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
REAL = rf"{_DIGITS}(?:[eEdDf][+-]?\d+)?"
_FORMS = re.compile(
    rf"(?P<sign>[+-]?)(?:(?P<real>{REAL})(?:(?P<imaginary>[+-]{REAL})(?:im|[ij])|//?(?P<divisor>{REAL}))?"
    rf"|(?:(?P<factor>{_DIGITS})\*)?(?P<base>\d+)\^(?P<power>[+-]?\d+))"
)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,. '])\d{3}(?:\1\d{3})*(?!\1)([.,]\d+)?")
_NOT_FINITE = re.compile(r"[+-]?(?:nan|inf|infinity|∞)", re.IGNORECASE)
_LIKE_A_VALUE = re.compile(r"""[\s,;|&"'=+.(<>-]*(?:\d|∞|#|(?:nan|inf|infinity|n/?a|null|none|missing)\b)""", re.I)
_WHOLE = re.compile(r"\d{1,9}(?:[.,]0*)?|\d[.,]\d+[eE]\+0\d")


class Number(NamedTuple):
    value: float
    text: str
    line: int


def is_number(cell: str) -> bool:
    return len(cell) < 100 and bool(_FORMS.fullmatch(cell) or _GROUPED.fullmatch(cell))


def is_not_finite(cell: str) -> bool:
    return bool(_NOT_FINITE.fullmatch(cell))


def starts_like_a_value(text: str) -> bool:
    """A mistyped or a missing number counts: it must be reported, not skipped."""
    return bool(_LIKE_A_VALUE.match(text))


def leading_number(text: str) -> str:
    """The number that `text` starts with, if a unit or a remark follows it rather than a typing error."""
    found = _FORMS.match(text[:99])
    return found[0] if found and re.match(r"[\s%±(*]", text[found.end() :]) else ""


def whole_numbers(cells: Sequence[str]) -> list[float] | None:
    if not all(map(_WHOLE.fullmatch, cells)):
        return None
    values = [float(cell.replace(",", ".")) for cell in cells]
    return values if all(value.is_integer() for value in values) else None


def is_index(cells: Sequence[str], *, in_order: bool = False) -> bool:
    """0, 1, 2, … or 1, 2, 3, …"""
    values = whole_numbers(cells)
    if not values:
        return False
    if not in_order:
        values.sort()
    return values[0] in (0, 1) and values == list(range(int(values[0]), int(values[0]) + len(values)))


def rough_value(cell: str) -> float:
    """For judging a table's shape, before its decimal mark is known. NaN for what is no number."""
    try:
        return float(cell)
    except ValueError:
        form = _FORMS.fullmatch(cell[:100])
        return _evaluate(form).real if form else math.nan


def convert(cells: Sequence[str], lines: Sequence[int], notes: Notes) -> list[float]:
    """The values of cells that are all numbers, under one decimal mark."""
    try:
        return list(map(float, cells))
    except ValueError:
        decimal = _decimal_mark(cells, lines, notes)
    values: list[complex] = []
    for cell in cells:
        grouped = _GROUPED.fullmatch(cell)
        form = _FORMS.fullmatch(cell.replace(grouped[1], "") if grouped and grouped[1] != decimal else cell)
        if not form:
            raise Unreadable(lines[len(values)], f"{quoted(cell)} is not a number.")
        values.append(_evaluate(form))
    round_off = 1e-12 * max(abs(value.real) for value in values)
    for value, cell, line in zip(values, cells, lines, strict=True):
        if abs(value.imag) > round_off:
            raise Unreadable(line, f"{quoted(cell)} is complex, and a covariance has real eigenvalues.")
    return [value.real for value in values]


def _decimal_mark(cells: Sequence[str], lines: Sequence[int], notes: Notes) -> str:
    """1,234 and 1.234 leave it in doubt, so another cell must settle it, or the user."""
    shown, doubtful = {}, None
    for cell, line in zip(cells, lines, strict=True):
        grouped = _GROUPED.fullmatch(cell)
        if not grouped:
            for mark in ".,":
                if mark in cell:
                    shown[mark] = line, cell
        elif grouped[2]:
            shown[grouped[2][0]] = line, cell
        elif cell.count(grouped[1]) > 1 and grouped[1] in ".,":
            shown["." if grouped[1] == "," else ","] = line, cell
        elif grouped[1] == ",":
            doubtful = doubtful or (line, cell)
    if len(shown) > 1:
        line, cell = shown[","]
        raise Unreadable(line, f"{quoted(cell)} has a decimal comma, but {quoted(shown['.'][1])} a decimal point.")
    if shown or not doubtful:
        return next(iter(shown), ".")
    line, cell = doubtful
    question = f"Line {line}: {quoted(cell)} is ambiguous: a comma could mark decimals or thousands."
    return ",."[notes.decide(question, [f"Decimals: {cell.replace(',', '.')}", f"Thousands: {cell.replace(',', '')}"])]


def _evaluate(form: re.Match[str]) -> complex:
    def part(name: str, default: str) -> float:
        return float((form[name] or default).lower().replace(",", ".").replace("d", "e").replace("f", "e"))

    try:
        if form["base"]:
            size = part("factor", "1") * part("base", "") ** part("power", "")
        else:
            size = part("real", "") / part("divisor", "1") if form["divisor"] else part("real", "")
    except ArithmeticError:
        size = math.inf
    return complex(-size if form["sign"] == "-" else size, part("imaginary", "0") if form["imaginary"] else 0)
