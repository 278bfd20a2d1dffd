"""The lines under ### Why not: an option's letter, and the reason why that option tempts."""

import re
from dataclasses import dataclass

_PLAIN = re.compile(r"(?:[-*+]\s+)?(?P<letters>[A-Z]):\s+(?P<text>.+)")
_ANY_SPELLING = re.compile(
    r"""(?:(?:[-*+]|\d{1,2}[.)])\s+)?               # a list marker
        [*_`]* (?:option\s)? [(\[]?                 # the marks before the letter: **A, (A, Option A
        (?P<letters> [a-z] (?:(?:,\s*|\s+and\s+|\s+or\s+|/)[a-z])* )    # A, or A and C
        (?: [*_`]* (?:[)\]][:.]?|[:.]|\s[-–—]) [*_`]*   # A:  **A:**  **A**:  A)  A.  A –
          | [*_]{2}                                 # **A**
        )
        \s+ (?P<text>.+)""",
    re.IGNORECASE | re.VERBOSE,
)


@dataclass(frozen=True)
class Reason:
    letters: tuple[str, ...]
    text: str
    plain: bool
    """Whether it is written `- A: …`. A line in any other spelling may just continue the reason before it."""


def reason_in(line: str) -> Reason | None:
    plain = _PLAIN.fullmatch(line)
    found = plain or _ANY_SPELLING.fullmatch(line)
    if not found:
        return None
    letters = re.findall(r"\b[A-Z]\b", found["letters"].upper())
    return Reason(tuple(letters), found["text"], plain=bool(plain))
