"""Factors and squares that stand between the numbers in a text and its eigenvalues."""

import re

from ..links import quoted
from .block import Block
from .cells import Number, rough_value
from .names import Kind, kind_of
from .notes import Line, Notes
from .series import Series

_FACTOR = re.compile(r"(?:[×*(\[/]|\bx|units of|times) ?(10\^[+-]?\d{1,2}|1[eE][+-]?\d{1,2}|10{2,9})(?![\w.])")


def rescaled(numbers: list[Number], series: Series, block: Block, headings: list[Line], notes: Notes) -> list[Number]:
    factor = rough_value(block.scale.text) if block.scale else 1.0
    factor *= _factor_in(headings, notes)
    if factor != 1:
        notes.remarks.append(f"They were multiplied by {factor:g}.")
        numbers = [_with_value(number, number.value * factor) for number in numbers]
    about = f"Line {series.entries[0].line}: by its name, {quoted(series.name)}"
    kind = kind_of(series.name)
    if kind is Kind.DEVIATION:
        options = ["Square them", "Take them as they are"]
        if notes.decide(f"{about} holds the square roots of eigenvalues.", options) == 0:
            notes.remarks.append("They were squared.")
            return [_with_value(number, number.value * abs(number.value)) for number in numbers]
    elif kind is Kind.DERIVED:
        notes.ask(f"{about} holds something other than eigenvalues.", ["Take them as they are"])
    elif kind is Kind.SHARE:
        notes.remarks.append(f"By its name, {quoted(series.name)} holds shares of a total.")
    return numbers


def _factor_in(headings: list[Line], notes: Notes) -> float:
    """Authors differ on whether "× 10^3" above a column has been applied or is still to be."""
    for number, text in headings[-3:]:
        if found := _FACTOR.search(text):
            factor = rough_value(found[1])
            options = ["Take them as they are", f"Multiply them by {factor:g}", f"Divide them by {factor:g}"]
            question = f"Line {number}: {quoted(text)} may give a factor for the values."
            return (1, factor, 1 / factor)[notes.decide(question, options)]
    return 1


def _with_value(number: Number, value: float) -> Number:
    """Fifteen digits drop the product's round-off, which would lengthen the link."""
    return Number(float(f"{value:.15g}"), number.text, number.line)
