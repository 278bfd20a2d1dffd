"""What consoles and documents print around the values: prompts, comments, indices and wrappers.

It is blanked out, and every other character keeps its position.
"""

import re

HEADING = "\f"
"""The blank that replaces a prompt or a row of column labels. No table runs across it."""

_SAME_LENGTH = str.maketrans(
    dict.fromkeys("−–—‑‐", "-")
    | dict.fromkeys("\u2002\u2003\u200b\u3000\f\v", " ")
    | dict.fromkeys("│┆║", "|")
    | {"“": '"', "”": '"', "⁄": "/", "、": ","}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # Full-width digits and marks.
)
COLUMN_LABELS = re.compile(
    r"^ *Columns? \d+(?: (?:through|and) \d+)?:? *$"  # MATLAB, Octave
    r"|\[,\d+\]"  # R
    r"|(?:^[ \t,]+0|^0(?= +1\b)|(?<=\n\n) +\d+)(?:[ \t,]+\d+)*+ *\\?$(?=\n0[ \t,])",  # pandas
    re.MULTILINE,
)
COMMON_FACTOR = re.compile(r"^ *(1\.0+e[+-]\d+) \*$(?=(?P<array>[^=>*]*))", re.MULTILINE)
"""MATLAB prints it above an array, which ends at the next variable, prompt or factor."""
ELLIPSIS = re.compile(r"(?<![^\W\d])(?:\.\.\.|…|\\[lcv]?dots)|, \. \. \.|⋮|<<\d+>>|max\.print")
_PROMPT = re.compile(r"^(?:>{1,3}|(?:julia|octave:\d+)>|In ?\[\d+\]:=?)(?: .*)?$", re.MULTILINE)
_WRAPPERS = (
    r"^(?:##|#>)(?= +(?:\[\d|\f))",  # R's output in a knitted document
    r"#(?!N/A|NV\b|DIV/|VALUE!|WERT!|REF!|NUM!|NAME\?|#*$|[,;\t]|\d+ ?[:=]).*",  # A comment, but no #N/A or "#1: 2"
    r"^ *(?:% |%%|//|```).*|(?<=; )% .*|(?<=;) ?\.\.\.$",  # Other comments, and MATLAB's continued line
    r"^sep=.$|^[-+=|:─-╿ ]{3,}$|\\(?:hline|\w+rule|(?:begin|end)\{\w+\}(?:\{[lcr| ]+\})?)",  # A table's frame
    r"\[\d+,?\](?= +[-.\dN])|\bnum \[1:\d+\]|^\[\[\d+\]\]$|(?<=\w)\[\d+\](?://\w+Form)?",  # R's indices, and Out[3]
    r"^\d+(?:-element|(?:×\d+)+) [A-Za-z].*:$|(?:^ *|(?<== ))\d+[×x]\d+[a-z ]*$",  # Julia's and MATLAB's types
    r"^(?:Name|Length|dtype): .*|^\[\d+ rows x \d+ columns\]",  # pandas' last line
    r"\b(?:dtype|device)=[\w.:']+|\bshape(?:=|: )\([\d, ]+\)|<-",  # An array's attributes, and R's assignment
    r"\b(?:\w+\.)?(?:(?i:array|matrix|diagonal|tensor|series|list|vector)|asarray|diagm?|c)(?=[(\[])",  # Constructors
    r"\b\d{4}-\d\d-\d\d(?:[ T][\d:]+)?|\b\d\d?\.\d\d?\.\d{4}\b",  # Dates
    r"(?i:\b(?:table|tabelle|figure|fig\.|top|first)) \d+(?:\.\d+)?(?=[.:]? [^\W\d])",  # A title's number
    r"\b\d+[x×]\d+(?= [a-z])|(?<=[^\W\d], )(?:19|20)\d\d$(?=\n+[^\W\d][^\d\n]*$)",  # A size or a year in a title
)
_INNERMOST_BRACKETS = re.compile(r"[\[({][^\[\](){};]*[\])}]")
_R_VECTOR = re.compile(r"^[#> ]*\[1\] .*(?:\n[#> ]*\[(?!1\])\d+\] .*)+", re.MULTILINE)
_WRAP_WIDTH = 50
"""A line this long inside brackets was broken by the printer, not by its author."""


def plain_spelling(text: str) -> str:
    """The text in ASCII's signs. In a CSV file that quotes numbers such as "0,5", semicolons part the cells."""
    if re.search(r'"[-\d.]+,\d[^"\n]*"', text):
        text = re.sub(r'("[^"\n]*")|,', lambda found: found[1] or ";", text)
    return text.translate(_SAME_LENGTH)


def without_wrappers(text: str) -> str:
    """The values with their names and punctuation. A list that was wrapped over several lines is on one line."""
    bare = text
    for pattern in (_PROMPT, COLUMN_LABELS, COMMON_FACTOR):
        bare = pattern.sub(lambda found: HEADING * len(found[0]), bare)
    bare = re.sub("|".join(_WRAPPERS), lambda found: " " * len(found[0]), bare, flags=re.MULTILINE)
    characters = list(_INNERMOST_BRACKETS.sub(_unwrapped, bare))
    for vector in _R_VECTOR.finditer(text):
        characters[vector.start() : vector.end()] = bare[vector.start() : vector.end()].replace("\n", " ")
    return "".join(characters)


def _unwrapped(brackets: re.Match[str]) -> str:
    """Short lines of equal length are a matrix's rows, as in MATLAB and Julia. Any others are one list."""
    lines = brackets[0][1:-1].strip().split("\n")
    even = len({len(re.findall(r"[^\s,]+", line)) for line in lines}) == 1
    if even and len(lines[0]) < _WRAP_WIDTH and not lines[0].rstrip().endswith(","):
        return brackets[0]
    return brackets[0].replace("\n", " ")


def skips_values(text: str, bare: str, count: int) -> bool:
    """Whether a print with `count` numbers shows only a part of its array."""
    announced = re.findall(r"(?m)^(\d{1,9})-element|^ *\[(\d{1,9})\] +\d", text)
    too_few = any(int(length or index) > count for length, index in announced)
    return too_few or bool(ELLIPSIS.search(bare)) or " more rows" in text or bare.count("[") > bare.count("]")
