"""How one number is written: 0.25, 0,25, 2.5×10⁻¹, 1/4, ¼, 2^-2 or 0.25+0j. Other formulas are not evaluated."""

import math
import re
import unicodedata
from typing import Literal

NumberFormat = Literal["point", "comma", "thousands", "spaces"]
"""1234.5, where commas separate numbers; 1.234,5; 1,234.5; and 1 234,5 or 1 234.5."""
_THOUSANDS_MARKS = {"point": "", "comma": ".", "thousands": ",", "spaces": " "}
_DECIMAL_MARKS = {"point": ".", "comma": ".,", "thousands": ".", "spaces": ".,"}

_POWER = r"(?:(?:\^|\*\*)(?:[+-]?\d+(?!\.?\d)|\([+-]?\d+\)|\{[+-]?\d+\})|[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
_TIMES_TEN = r" ?(?:(?:[×x*·⋅]|\\times|\\cdot) ?10|\*(?=\^))"
_NO_VALUE = (  # Marked as a number that is not finite, so that it is never taken for a title.
    r"(?i:nan|inf(?:inity)?|n/a|null|none|missing)\b|NA\b|∞|[Ol]\.\d+"
    r"|#(?:N/A|NV\b|DIV/0!|(?:VALUE|WERT|REF|NUM)!|NAME\?|#{2,30}$)"
)
_SEPARATING_COMMA = re.compile(r"[^\W\d],\w|\d,[^\s\d]|[\])}],[\[({]|[\[({]\d+,\d+[\])}]")
_WITH_COMMA = re.compile(r"(?<![\w.])(?<!\d,)\d[\d.]*(?:[eE][+-]?\d+)?(?:,\d[\d.]*)+")


def number_pattern(number_format: NumberFormat) -> re.Pattern[str]:
    """Digits that are part of a name or a unit, as in PC1, Comp.2 or m^2, do not match."""
    group, point = f"[{_THOUSANDS_MARKS[number_format]}'’\xa0\u202f\u2009]", _DECIMAL_MARKS[number_format]
    grouped = rf"[1-9]\d{{0,2}}(?:{group}\d{{3}}){{1,16}}(?!\d)"
    ending = rf"(?:[{point}]\d+|\.(?!\.))?(?:`[\d.]*)?"  # Mathematica's precision follows a backtick.
    exponent = r"(?:[eEdDf][+-]?\d+)?"
    return re.compile(
        r"(?P<numpy>np\.[a-z]+\d+\()?(?<![\w^])(?<![\w.]\.)(?<![^\W\d]-)(?<!\^[-{(])(?<!\^[{(]-)(?P<sign>[+-]?)(?:"
        rf"(?P<digits>(?:(?P<grouped>{grouped})|\d+){ending}|\.\d+)(?P<exponent>{exponent})"
        rf"(?:(?:{_TIMES_TEN}|(?=\([+-]))(?P<tens>{_POWER}|-\d+|\([+-]\d+\))"  # Old tables write 4.2(-3).
        rf"|(?P<power>{_POWER})| ?//? ?(?P<divisor>\d+(?:\.\d+)?{exponent}))?"
        rf"(?: *(?P<imaginary>[+-] *\d+\.?\d*{exponent})(?:im|[ij]| I)\b)?"
        r"|\\[dt]?frac(?P<above>\{\d+\}|\d)(?P<below>\{\d+\}|\d)"
        r"|(?P<fraction>[¼-¾⅐-⅞])|(?P<zero>(?<!\S)[⋅.](?!\S))"  # Julia and R print a dot for a sparse zero.
        rf"|(?m:{_NO_VALUE}))(?(numpy)\))"
    )


def value_of(number: re.Match[str]) -> complex:
    """The value of a match of `number_pattern`."""
    try:
        size = _magnitude(number)
    except ArithmeticError:
        size = math.inf
    return complex(-size if number["sign"] == "-" else size, _as_float(number["imaginary"] or "0"))


def _magnitude(number: re.Match[str]) -> float:
    if number["above"]:
        return float(number["above"].strip("{}")) / float(number["below"].strip("{}"))
    if number["fraction"]:
        return unicodedata.numeric(number["fraction"])
    if not number["digits"]:
        return 0 if number["zero"] else math.nan
    digits, grouped = number["digits"].partition("`")[0], number["grouped"]
    if grouped:
        digits = re.sub(r"\D", "", grouped) + digits.removeprefix(grouped)
    size = _as_float(digits + number["exponent"])
    if power := number["tens"] or number["power"]:
        power = unicodedata.normalize("NFKC", power).replace("−", "-").strip("^*(){}")
        return scaled(size, float(f"1e{power}")) if number["tens"] else size ** float(power)
    return size / _as_float(number["divisor"]) if number["divisor"] else size


def _as_float(text: str) -> float:
    return float(text.lower().replace(",", ".").replace("d", "e").replace("f", "e").replace(" ", ""))


def scaled(value: float, factor: float) -> float:
    """The product without binary round-off, which would show in links: 3 × 0.1 is 0.3."""
    return value if factor == 1 else float(f"{value * factor:.15g}")


def possible_formats(text: str) -> list[NumberFormat]:
    """The formats that fit every comma between two digits, the likeliest first."""
    words = set(_WITH_COMMA.findall(text))
    if not words or _SEPARATING_COMMA.search(re.sub(r'"[^"\n]*"', '""', text)):
        return ["point"]
    formats: list[NumberFormat] = []
    has_point = re.search(r"(?<![\w.])(?:0?\.\d|\d+\.(?!\d{3}(?!\d))\d)", text)
    if not has_point and all(re.fullmatch(r"(?:\d+|\d{1,3}(?:\.\d{3})+),\d+\.?", word) for word in words):
        formats.append("comma")
    if all(re.fullmatch(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?", word) for word in words):
        formats.append("thousands")
    return formats if formats and any(re.search(r",0\d", word) for word in words) else [*formats, "point"]
