"""How one number is written: 0.25, 0,25, 2.5×10⁻¹, 1/4, ¼, 2^-2 or 0.25+0j. Other formulas are not evaluated."""

import math
import re
import unicodedata
from typing import Literal

NumberFormat = Literal["point", "comma", "thousands", "spaces"]
"""1234.5, where commas separate numbers; 1.234,5; 1,234.5; and 1 234,5 or 1 234.5."""
_THOUSANDS_MARKS = {"point": "", "comma": ".", "thousands": ",", "spaces": " "}
_THOUSANDS_MARKS_OF_ALL_FORMATS = "'’\xa0\u202f\u2009"  # Apostrophes, and the spaces that never separate numbers.
_DECIMAL_MARKS = {"point": ".", "comma": ".,", "thousands": ".", "spaces": ".,"}


def any_of(*patterns: str) -> str:
    """A pattern for the first of these patterns that matches."""
    return f"(?:{'|'.join(patterns)})"


# Digits that are part of a name or a unit are no number.
_NOT_IN_A_NAME = "".join(
    [
        r"(?<![\w^])",  # PC1, m^2
        r"(?<![\w.]\.)",  # Comp.2
        r"(?<![^\W\d]-)",  # mode-3
        r"(?<!\^[-{(])",  # s^-1, m^{2}
        r"(?<!\^[{(]-)",  # s^{-1}
    ]
)
_EXPONENT = r"(?:[eEdDf][+-]?\d+)?"  # 1e-3, Fortran's 1D-3, Julia's 1f-3
_POWER = any_of(
    r"(?:\^|\*\*)[+-]?\d+(?!\.?\d)",  # ^-2, **2
    r"(?:\^|\*\*)\([+-]?\d+\)",  # ^(-2)
    r"(?:\^|\*\*)\{[+-]?\d+\}",  # ^{-2}
    r"[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+",  # ⁻²
)
_TIMES_TEN = any_of(
    r" ?(?:[×x*·⋅]|\\times|\\cdot) ?10",  # 4.2 × 10^-3
    r" ?\*(?=\^)",  # Mathematica's 4.2*^-3
    r"(?=\([+-])",  # 4.2(-3), as old tables write it
)
_POWER_OF_TEN = any_of(_POWER, r"-\d+", r"\([+-]\d+\)")  # A pasted 10⁻³ can arrive as 10-3.
_AFTER_THE_DIGITS = any_of(
    rf"{_TIMES_TEN}(?P<tens>{_POWER_OF_TEN})",
    rf"(?P<power>{_POWER})",  # 2^-2
    rf" ?//? ?(?P<divisor>\d+(?:\.\d+)?{_EXPONENT})",  # 1/4, Julia's 1//4
)
_IMAGINARY_PART = rf" *(?P<imaginary>[+-] *\d+\.?\d*{_EXPONENT})(?:im|[ij]| I)\b"  # +0.j, + 0.0im, + 0. I
_TEX_FRACTION = r"\\[dt]?frac(?P<above>\{\d+\}|\d)(?P<below>\{\d+\}|\d)"  # \frac{1}{4}, \tfrac18
_FRACTION_CHARACTER = r"(?P<fraction>[¼-¾⅐-⅞])"
_SPARSE_ZERO = r"(?P<zero>(?<!\S)[⋅.](?!\S))"  # Julia and R print a dot for it.
# These are marked as numbers that are not finite, so that they are never taken for a title.
_NO_VALUE = any_of(
    r"(?i:nan|inf(?:inity)?|n/a|null|none|missing)\b|NA\b|∞",
    r"[Ol]\.\d+",  # A scan's letter in place of 0 or 1
    r"#(?:N/A|NV\b|DIV/0!|(?:VALUE|WERT|REF|NUM)!|NAME\?)",  # A spreadsheet's errors
    r"(?m:#{3,31}$)",  # A spreadsheet's cell that is too narrow
)


def number_pattern(number_format: NumberFormat) -> re.Pattern[str]:
    """The pattern of one number. `value_of` reads its named groups."""
    thousands_mark = f"[{_THOUSANDS_MARKS[number_format]}{_THOUSANDS_MARKS_OF_ALL_FORMATS}]"
    grouped = rf"[1-9]\d{{0,2}}(?:{thousands_mark}\d{{3}}){{1,16}}(?!\d)"  # 1,234,567
    decimals = any_of(rf"[{_DECIMAL_MARKS[number_format]}]\d+", r"\.(?!\.)")  # .25, or the bare point of "2."
    precision = r"`[\d.]*"  # Mathematica's 0.25`16.
    digits = any_of(rf"(?:(?P<grouped>{grouped})|\d+){decimals}?(?:{precision})?", r"\.\d+")
    ordinary = rf"(?P<digits>{digits})(?P<exponent>{_EXPONENT}){_AFTER_THE_DIGITS}?(?:{_IMAGINARY_PART})?"
    unsigned = any_of(ordinary, _TEX_FRACTION, _FRACTION_CHARACTER, _SPARSE_ZERO, _NO_VALUE)
    signed = rf"{_NOT_IN_A_NAME}(?P<sign>[+-]?){unsigned}"
    return re.compile(rf"(?P<numpy>np\.[a-z]+\d+\()?{signed}(?(numpy)\))")  # np.float64(0.25)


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
    digits = number["digits"].partition("`")[0]
    if grouped := number["grouped"]:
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
