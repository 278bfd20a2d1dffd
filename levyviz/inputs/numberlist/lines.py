"""A text's lines, in one spelling and without their comments."""

import re

from .cells import REAL
from .notes import Line, Notes

_SPELLINGS = str.maketrans(
    dict.fromkeys("−–—‑‐", "-")
    | dict.fromkeys("\xa0\u202f\u2009\u2002\u2003\u3000\f\v", " ")
    | dict.fromkeys("│┆║", "  ")
    | {"\u200b": "", "“": '"', "”": '"', "‘": "'", "’": "'", "⁄": "/", "、": ","}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # Full-width digits and marks.
    | dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
)
_FRACTIONS = dict(zip("½⅓⅔¼¾⅕⅙⅐⅛⅑⅒", "1/2 1/3 2/3 1/4 3/4 1/5 1/6 1/7 1/8 1/9 1/10".split(), strict=True))  # noqa: SIM905
_LOWERED = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")

# Each rewrites a number so that it holds no blank and no bracket. It runs only if the text holds one of its signs.
_REWRITES = (
    ("".join(_FRACTIONS), rf"(?<!\w)[{''.join(_FRACTIONS)}](?!\w)", lambda found: _FRACTIONS[found[0]]),
    ("⁰¹²³⁴⁵⁶⁷⁸⁹", r"(?<=\d)[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda found: "^" + found[0].translate(_LOWERED)),
    ("*", r"\*\*([^*\n]{1,40})\*\*(?!\d)", r"\1"),  # Markdown's bold.
    (":", r"(?m)^ *(?:Named )?num \[1:\d+\]", ""),  # R's str().
    ("$", r"\$([^$\n]{1,80})\$", r"\1"),
    ("\\", r"\\t?frac\{(\d+)\}\{(\d+)\}", r"\1/\2"),
    ("\\", r"(?m)\\\\ *$|\\(?:hline|\w+rule|(?:begin|end)\{\w+\}(?:\{[lcr| ]+\})?)", ""),
    ("^", r"(?<=\d)\^[({]([+-]?\d+)[)}]", r"^\1"),
    ("^", r"(?<=[\d.]) ?(?:(?:[×x*·⋅]|\\times|\\cdot) ?10|\*)\^(?=[+-]?\d)", "e"),
    ("(", r"\b(?:np|numpy)\.(?:float|int|complex)\d+\(([^()\n]{1,99})\)", r"\1"),
    ("ij", rf"(?<=[\d.]) {{0,20}}([+-]) {{0,3}}(?={REAL}(?:im|[ij])\b)", r"\1"),
    ("j", r"\(([-+\d.e]{1,60}j)\)", r"\1"),
    ("/", r"(?<=\d) / (?=\d)", "/"),
    ("±+", r"(?<=\d) ?(?:±|\+/-) ?", "±"),
    ("%", r"(?<=\d) %(?! *[^\W\d])", "%"),
    ("≈~", r"(?<=[\w)\]]) ?≈ ?(?=\d)(?<!\d ≈)(?<!\d ≈ )|(?<=[^\W\d]\d) ≈ ?", " = "),
    ("≈~c", r"(?:[~≈]|\b(?:ca|approx)\.? ) ?(?=\.?\d)", ""),
    ("⋅", r"(?<!\S)⋅(?!\S)", "0"),  # Julia's structural zero.
)
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:[\xa0\u202f\u2009]\d{3}){1,5}(?!\d)")
_KNITTED = re.compile(r"(?m)^(?:##|#>)")
_COMMENT = re.compile(
    r"#(?!N/A|NV\b|DIV/|VALUE|WERT|REF|NUM|NAME|##|[,;\t]|\d+ ?[:=] *\d).*"  # Not a spreadsheet's error, nor "#1: 2".
    r"|^(?:%|//|```).*|^sep=.$|(?<=[\d;\]] ) {0,40}(?:% |// )\D{1,200}$"
)
_MORE_ROWS = re.compile(r"\d more rows")
_RULING = ' \t,;"|:=+-─━═┼┌┐└┘┬┴├┤╞╪╡'


def filled_lines(text: str, notes: Notes) -> list[Line]:
    text = _respelled(text)
    if re.search(r"(?m)^(?:##|#>) +\[1,?\]", text):  # R's output, as knitr and reprex show it.
        text = "\n".join(line[2:] if _KNITTED.match(line) else f"> {line}" for line in text.split("\n"))
    commented = any(sign in text for sign in ("#", "%", "//", "```", "sep="))
    lines = []
    for number, raw in enumerate(text.split("\n"), 1):
        line = raw.strip(" ")
        comment = commented and _COMMENT.search(line)
        if comment and not _MORE_ROWS.search(line):
            if comment.start() == 0:
                notes.leave_out([Line(number, line)], "a comment")
            line = line[: comment.start()].strip(" ")
        if line.strip(_RULING) or line == "-":
            lines.append(Line(number, line))
    return lines


def _respelled(text: str) -> str:
    if not text.isascii():
        text = _THOUSANDS.sub(lambda found: "'".join(found[0].split()), text)
    text = text.translate(_SPELLINGS)
    for signs, pattern, replacement in _REWRITES:
        if any(sign in text for sign in signs):
            text = re.sub(pattern, replacement, text)
    return text
