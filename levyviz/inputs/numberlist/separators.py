"""Finds what separates a table's cells, and cuts lines with it.

A comma can separate numbers or mark their decimals. Where both readings hold, the user decides.
"""

import csv
import re

from ..links import quoted
from .cells import is_index, is_number
from .names import Kind, kind_of
from .notes import Line, Notes, Unreadable

BLANK = " "
"""Stands for any white space."""

_INNER_COMMA = re.compile(r"[^\s,],+[^\s,]")
_PLAIN = re.compile(r"[-+.\deE\s]+")
_FILLERS = {"", "=", ":", "and", "|", "&", "->", "=>", "→"}


def split(text: str, separator: str) -> list[str]:
    if separator == BLANK:
        if _PLAIN.fullmatch(text):
            return text.split()
        return [cell for word in text.split() if (cell := word.rstrip(",;").strip("\"'")) not in _FILLERS]
    if '"' in text and len(text) < csv.field_size_limit():
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    else:
        cells = text.strip("|").split(separator)
    cells = [cell.strip(" \t\"'") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def find_separator(lines: list[Line], heading: str, notes: Notes) -> str:
    sample = lines if len(lines) < 300 else lines[:200] + lines[-100:]
    texts = [text if len(text) < 2000 else re.sub(r"[^\s,;]*$", "", text[:2000]) for _, text in sample]
    for mark in ";\t|&":
        if 2 * sum(mark in text for text in texts) > len(texts) and _cuts_cleanly(texts, mark):
            return mark
    unquoted = [re.sub(r'"[^"]*"', "text", text) for text in texts]
    joined = [word.strip(",;'") for text in unquoted for word in text.split() if _INNER_COMMA.search(word)]
    if not joined:
        lone = len(texts) == 1 and not re.search(r", *,", texts[0])  # Blanks cut a lone list, but hide an empty cell.
        commas = not lone and 2 * sum("," in text for text in unquoted) >= len(texts)
        return "," if commas and _cuts_cleanly(texts, ",") else BLANK
    if len(texts) == 1:
        return _in_one_line(Line(lines[0].number, texts[0]), joined, notes)
    rows = [split(text, ",") for text in texts]
    if 2 * sum(map(is_number, joined)) <= len(joined) or _names_columns(heading, rows):
        return ","
    if not _is_table([split(re.sub(r"^[^\W\d]+ ", "", text), ",") for _, text in lines[:200]]):
        return BLANK
    if not all(map(is_number, joined)) or kind_of(texts[0]) is Kind.INDEX:  # As in "mode 1,5".
        return ","
    number, text = lines[0]
    question = f"Line {number}: {quoted(text)} is ambiguous: a comma could mark decimals or separate two columns."
    return (BLANK, ",")[notes.decide(question, ["Each line is one number", "Commas separate columns"])]


def _cuts_cleanly(texts: list[str], mark: str) -> bool:
    """Whether few cells would hold several numbers."""
    cells = [cell for text in texts for cell in split(text, mark)]
    crowded = [cell for cell in cells if not is_number(cell) and sum(map(is_number, split(cell, BLANK))) > 1]
    return 4 * len(crowded) < len(cells)


def _in_one_line(line: Line, joined: list[str], notes: Notes) -> str:
    several = len(split(line.text, BLANK)) > 1
    if several and all(map(is_number, joined)) and ("." not in line.text or _cuts_thousands(joined)):
        return BLANK  # As in "2,5, 1,25".
    if re.fullmatch(r"[\d,]+", line.text) and re.search(r",0,[1-9]|^0,\d+,", line.text):
        question = (
            f"Line {line.number}: {quoted(line.text)} is ambiguous: a comma could mark decimals or separate values."
        )
        notes.decide(question + " For decimals, write points.", ["Every comma separates two values"])
    if not several and is_number(line.text) and "." in line.text and line.text.count(",") > 1:
        raise Unreadable(line.number, f"{quoted(line.text)} is ambiguous. Write no thousands marks.")
    return ","


def _cuts_thousands(words: list[str]) -> bool:
    return all(re.search(r",\d{3}(?!\d)", word) for word in words)


def _names_columns(heading: str, rows: list[list[str]]) -> bool:
    """As "j,eta" does, and "Eigenvalues, sorted" does not."""
    names = split(heading, ",")
    if len(names) < 2 or len(names) < len(rows[0]):
        return False
    return ", " not in heading or kind_of(names[0]) is Kind.INDEX or kind_of(names[1]) is not Kind.UNKNOWN


def _is_table(rows: list[list[str]]) -> bool:
    """Whether lines that each read as a number also make an index with its values, or a symmetric matrix."""
    rows = [cells for cells in rows if cells and not cells[0][:1].isalpha()]
    if len(rows) < 2 or any(len(cells) != 2 or re.match(r"0\d|.*\s", cells[1]) or " " in cells[0] for cells in rows):
        return False
    left, right = zip(*rows, strict=True)
    return (
        is_index(left) or is_index(right) or (len(rows) == 2 and left[1] == right[0] and "0" not in (left[0], right[1]))
    )
