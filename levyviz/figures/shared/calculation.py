"""The Markdown beside a picture: formulas with the current numbers in them."""

import re
from urllib.parse import quote

import numpy as np

from ...core.checks import Array
from .words import number

_PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-", ",")


def tex(value: float) -> str:
    """A number with the digits that captions and tables give it. The braces keep a minus close to it."""
    plain = number(float(value)).translate(_PLAIN)
    with_power = re.sub("×10(.*)", r"{\\cdot}10^{\1}", plain)
    return f"{{{with_power}}}"


def factor(value: float) -> str:
    """A number that can follow a sign or be squared: it gets brackets if it needs them."""
    return f"({tex(value)})" if value < 0 or "^" in tex(value) else tex(value)


def addend(value: float) -> str:
    """A number with its sign, to follow another in a sum."""
    return f"{'-' if value < 0 else '+'}{tex(abs(value))}"


def written_sum(first: float, *others: float) -> str:
    return tex(first) + "".join(map(addend, others))


def pair(i: int, j: int) -> str:
    """Two modes as one index."""
    return f"{i},{j}" if max(i, j) > 9 else f"{i}{j}"


def matrix(values: Array) -> str:
    rows = ("&".join(f"{value:g}" for value in row) for row in np.round(values, 9) + 0.0)
    return r"\begin{pmatrix}" + r"\\".join(rows) + r"\end{pmatrix}"


def highlight(text: str, series: str) -> str:
    """Markdown for a text that highlights a series of the chart while the user points at it."""
    return f"[{text}](#{quote(series)})"


def formula(*parts: str | tuple[str, str]) -> str:
    """A line of TeX, which may wrap between its parts. A part may come with the name of the series that shows it."""
    return "> " + " ".join(map(_piece, parts))


def _piece(part: str | tuple[str, str]) -> str:
    if isinstance(part, str):
        return f"${{}}{part}$"  # The empty braces give a leading = or + its usual space.
    text, series = part
    return highlight(f"${text}$", series)


def paragraphs(*parts: str) -> str:
    return "\n\n".join(parts)
