"""Which number formats a text allows. A comma or a point can mark decimals or thousands."""

import re

import numpy as np

from .marked_text import MarkedText
from .notation import NumberFormat, any_of
from .table import is_index

_DIGITS_WITH_COMMAS = re.compile(r"(?<![\w.])(?<!\d,)\d[\d.]*(?:[eE][+-]?\d+)?(?:,\d[\d.]*)+")
_SEPARATING_COMMA = re.compile(
    any_of(
        r"[^\W\d],\w",  # j,eta
        r"\d,[^\s\d]",  # 1,first
        r"[\])}],[\[({]",  # [1 2],[3 4]
        r"[\[({]\d+,\d+[\])}]",  # [4,2]
    )
)
_QUOTED = re.compile(r'"[^"\n]*"')
_DECIMAL_POINT = re.compile(r"(?<![\w.])" + any_of(r"0?\.\d", r"\d+\.(?!\d{3}(?!\d))\d"))  # 0.125 and 1.5, not 1.125
_WITH_DECIMAL_COMMA = re.compile(r"(?:\d+|\d{1,3}(?:\.\d{3})+),\d+\.?")  # 0,25 and 1.234,5
_WITH_THOUSANDS_COMMAS = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?")  # 1,234.5
_WITH_THOUSANDS_POINTS = re.compile(r"[+-]?[1-9]\d{0,2}(?:\.\d{3})+")  # 12.345
_ZERO_AFTER_COMMA = re.compile(r",0\d")  # Nobody writes the list 1, 5 as 1,05.


def formats_for_commas(text: str) -> list[NumberFormat]:
    """The formats that fit every comma between two digits, the likeliest first."""
    words = set(_DIGITS_WITH_COMMAS.findall(text))
    if not words or _SEPARATING_COMMA.search(_QUOTED.sub('""', text)):
        return ["point"]
    formats: list[NumberFormat] = []
    if not _DECIMAL_POINT.search(text) and all(map(_WITH_DECIMAL_COMMA.fullmatch, words)):
        formats.append("comma")
    if all(map(_WITH_THOUSANDS_COMMAS.fullmatch, words)):
        formats.append("thousands")
    if not formats or not any(map(_ZERO_AFTER_COMMA.search, words)):
        formats.append("point")
    return formats


def points_may_mark_thousands(marked: MarkedText) -> bool:
    """Whether 12.345 may be 12345 in a text that was marked in the format "point".

    Every point must fit that reading. But so does any print with three decimals, so it takes a further sign. One is
    a semicolon between cells, as in countries with a decimal comma. The other is a whole number that is no index,
    since a print with three decimals would show 830 as 830.000.
    """
    if re.search(r"[\[{]", marked.plain):  # Programs write no thousands marks.
        return False
    numbers = np.flatnonzero(~marked.aside & np.isfinite(marked.values)).tolist()
    with_point = [marked.spelling(index) for index in numbers if "." in marked.spelling(index)]
    if not with_point or not all(map(_WITH_THOUSANDS_POINTS.fullmatch, with_point)):
        return False
    others = marked.values[[index for index in numbers if "." not in marked.spelling(index)]].real
    only_an_index = len(others) == 0 or (len(others) > 1 and is_index(others))
    return ";" in marked.bare or not only_an_index
