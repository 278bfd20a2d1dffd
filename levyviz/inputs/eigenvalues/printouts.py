"""What consoles and documents print around the values: prompts, comments, indices and wrappers.

It is blanked out, and every other character keeps its position.
"""

import re
from collections.abc import Iterator

from .notation import any_of

HEADING = "\f"
"""The blank that replaces a prompt or a row of column labels. No table runs across it."""

_SAME_LENGTH = str.maketrans(
    dict.fromkeys("−–—‑‐", "-")
    | dict.fromkeys("\u2002\u2003\u200b\u3000\f\v", " ")
    | dict.fromkeys("│┆║", "|")
    | {"“": '"', "”": '"', "⁄": "/", "、": ","}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # Full-width digits and marks.
)
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")  # A terminal's, as in a saved log
_PANDAS_FIRST_LABEL = any_of(
    r"^[ \t,]+0",  # Above the first column, after the room for the index
    r"^0(?= +1\b)",  # The same, where a paste has lost the first spaces
    r"(?<=\n\n) +\d+",  # Above a later group of columns
)
COLUMN_LABELS = re.compile(
    any_of(
        r"^ *Columns? \d+(?: (?:through|and) \d+)?:? *$",  # MATLAB, Octave
        r"\[,\d+\]",  # R
        rf"{_PANDAS_FIRST_LABEL}(?:[ \t,]+\d+)*+ *\\?$(?=\n0[ \t,])",  # pandas, if the next line has the index 0
    ),
    re.MULTILINE,
)
COMMON_FACTOR = re.compile(r"^ *(?P<factor>1\.0+e[+-]\d+) \*$(?=(?P<array>[^=>*]*))", re.MULTILINE)
"""MATLAB prints it above an array, which ends at the next variable, prompt or factor."""
ELLIPSIS = re.compile(
    any_of(
        r"(?<![^\W\d])(?:\.\.\.|…|\\[lcv]?dots)",  # But not at the end of a word
        r", \. \. \.|⋮",
        r"<<\d+>>",  # Mathematica
        r"max\.print",  # R
    )
)
_PROMPT = re.compile(r"^(?:>{1,3}|(?:julia|octave:\d+)>|In ?\[\d+\]:=?)(?: .*)?$", re.MULTILINE)
_NO_COMMENT = any_of(
    r"N/A|NV\b|DIV/|VALUE!|WERT!|REF!|NUM!|NAME\?|#*$",  # A spreadsheet's errors
    r"[,;\t]",  # The name of a column
    r"\d+ ?[:=]",  # Eigenvalue #1: 2
)
_COMMENTS = any_of(
    r"^(?:##|#>)(?= +(?:\[\d|\f))",  # Only the marks, before R's output in a knitted document
    rf"#(?!{_NO_COMMENT}).*",
    r"^ *(?:% |%%|//|```).*",
    r"(?<=; )% .*",  # MATLAB, after a statement
    r"(?<=;) ?\.\.\.$",  # MATLAB's continued line
)
_FRAMES = any_of(
    r"^sep=.$",  # Excel's first line of a CSV file
    r"^[-+=|:─-╿ ]{3,}$",  # A rule
    r"\\(?:hline|\w+rule|(?:begin|end)\{\w+\}(?:\{[lcr| ]+\})?)",  # TeX
)
_INDICES = any_of(
    r"\[\d+,?\](?= +[-.\dN])",  # R's [1] and [1,]
    r"\bnum \[1:\d+\]",  # R's str()
    r"^\[\[\d+\]\]$",  # An entry of R's list
    r"(?<=\w)\[\d+\](?://\w+Form)?",  # Out[3], and Mathematica's Out[3]//MatrixForm
)
_TYPES = any_of(
    r"^\d+(?:-element|(?:×\d+)+) [A-Za-z].*:$",  # Julia's 3-element Vector{Float64}:
    r"(?:^ *|(?<== ))\d+[×x]\d+[a-z ]*$",  # MATLAB's 3×1 single
    r"^(?:Name|Length|dtype): .*",  # The last line of pandas' Series
    r"^\[\d+ rows x \d+ columns\]",  # The last line of pandas' DataFrame
)
_CODE = any_of(
    r"\b(?:dtype|device)=[\w.:']+",
    r"\bshape(?:=|: )\([\d, ]+\)",
    r"<-",  # R's assignment
    r"\b(?:\w+\.)?(?:(?i:array|matrix|diagonal|tensor|series|list|vector)|asarray|diagm?|c)(?=[(\[])",  # np.array(
)
_NUMBERS_IN_TITLES = any_of(
    r"\b\d{4}-\d\d-\d\d(?:[ T][\d:]+)?",  # 2024-05-01 12:00
    r"\b\d\d?\.\d\d?\.\d{4}\b",  # 1.5.2024
    r"(?i:\b(?:table|tabelle|figure|fig\.|top|first)) \d+(?:\.\d+)?(?=[.:]? [^\W\d])",  # Table 2: Eigenvalues
    r"\b\d+[x×]\d+(?= [a-z])",  # a 3×3 matrix
    r"(?<=[^\W\d], )(?:19|20)\d\d$(?=\n+[^\W\d][^\d\n]*$)",  # "Spectrum, 2024", above a header
)
_WRAPPERS = re.compile(any_of(_COMMENTS, _FRAMES, _INDICES, _TYPES, _CODE, _NUMBERS_IN_TITLES), re.MULTILINE)

_KEY = re.compile(
    any_of(
        r"""[{,]\s*(?:"[^"\n]*"|'[^'\n]*')\s*:""",  # {"0": 4.2, "mode 1": 0.2}
        r"[{,]\s*(?:np\.\w+\()?[-\d./]+\)?\s*:",  # {0: 4.2, np.int64(1): 0.2}
        r"(?<![\d.])[\d.]+ *[=-]>",  # Julia's 1 => 4.2, and Mathematica's 1 -> 4.2
    )
)
_NUMBER_IN_KEY = re.compile(r"np\.\w+\([-\d.]+\)|(?<![\w.])-?\d[\d./]*")
_INNERMOST_BRACKETS = re.compile(r"[\[({][^\[\](){};]*[\])}]")
_R_VECTOR = re.compile(r"^[#> ]*\[1\] .*(?:\n[#> ]*\[(?!1\])\d+\] .*)+", re.MULTILINE)
_ANNOUNCED_LENGTH = re.compile(r"^(\d{1,9})-element|^ *\[(\d{1,9})\] +\d", re.MULTILINE)
"""Julia's length of a vector, or R's index at the start of a line."""
_WRAP_WIDTH = 50
"""A line this long inside brackets was broken by the printer, not by its author."""


def plain_spelling(text: str) -> str:
    """The text in ASCII's signs. In a CSV file that quotes numbers such as "0,5", semicolons part the cells."""
    if re.search(r'"[-\d.]+,\d[^"\n]*"', text):
        text = re.sub(r'(?P<quoted>"[^"\n]*")|,', lambda found: found["quoted"] or ";", text)
    return _COLOUR_CODE.sub(lambda found: " " * len(found[0]), text).translate(_SAME_LENGTH)


def without_wrappers(text: str) -> str:
    """The values with their names and punctuation. A list that was wrapped over several lines is on one line."""
    bare = text
    for pattern in (_PROMPT, COLUMN_LABELS, COMMON_FACTOR):
        bare = pattern.sub(lambda found: HEADING * len(found[0]), bare)
    bare = _WRAPPERS.sub(lambda found: " " * len(found[0]), bare)
    characters = list(_INNERMOST_BRACKETS.sub(_unwrapped, bare))
    for vector in _R_VECTOR.finditer(text):
        characters[vector.start() : vector.end()] = bare[vector.start() : vector.end()].replace("\n", " ")
    for start, end in key_numbers(text):
        characters[start:end] = " " * (end - start)
    return "".join(characters)


def key_numbers(text: str) -> Iterator[tuple[int, int]]:
    """The start and the end of each number that stands in the key of a dictionary."""
    has_braces = "{" in text
    for key in _KEY.finditer(text):
        if has_braces or key[0].endswith(">"):
            yield from (number.span() for number in _NUMBER_IN_KEY.finditer(text, *key.span()))


def is_printers_own(line: str) -> bool:
    """Whether a line above an array is a rule, a type, a common factor or the columns' numbers, and so no name."""
    patterns = (COLUMN_LABELS, COMMON_FACTOR, re.compile(any_of(_FRAMES, _TYPES)))
    only_column_numbers = re.fullmatch(r"[ \t,]+0(?:[ \t,]+\d+)*[ \\]*", line)
    return bool(only_column_numbers) or any(pattern.match(line.strip()) for pattern in patterns)


def _unwrapped(brackets: re.Match[str]) -> str:
    """Short lines of equal length are a matrix's rows, as in MATLAB and Julia. Any others are one list."""
    lines = brackets[0][1:-1].strip().split("\n")
    lengths = {len(re.findall(r"[^\s,]+", line)) for line in lines}
    if len(lengths) == 1 and len(lines[0]) < _WRAP_WIDTH and not lines[0].rstrip().endswith(","):
        return brackets[0]
    return brackets[0].replace("\n", " ")


def skips_values(text: str, bare: str, count: int) -> bool:
    """Whether a print with `count` numbers shows only a part of its array."""
    too_few = any(int(length or index) > count for length, index in _ANNOUNCED_LENGTH.findall(text))
    is_cut_off = bare.count("[") > bare.count("]")
    return too_few or is_cut_off or bool(ELLIPSIS.search(bare)) or " more rows" in text
