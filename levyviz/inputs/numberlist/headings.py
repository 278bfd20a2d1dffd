"""Tells the lines with values from the text above and below them."""

import math
import re
from enum import Enum, auto

from ..links import quoted
from .cells import REAL, is_number, rough_value, starts_like_a_value
from .names import Kind, family, is_setting, is_total, kind_of
from .notes import Line, Notes, Unreadable
from .pairs import is_settings, pairs_in, spread
from .series import Entry, Series

_DATE = re.compile(r"""["']?\d+([-./])\d+\1\d+(?:[ T]\d+:[\d:]+)?(?!\d*["']?\s*[,;\t ]\s*"?\d)""")
_WORDED = re.compile(r"""["']?(\d+)(?:st|nd|rd|th|D|\.)? (?!nan\b|inf)([^\W\d]{2}.*)""", re.IGNORECASE)
_VALUE = rf"""["']?(?:[-+]?{REAL}(?![\w.:)-])|[-+]?{REAL}[-+]{REAL}[ij]|nan\b|n/?a\b|inf\b)"""
_LABELLED = re.compile(rf"(?P<label>.{{1,100}}?)(?P<mark>[=:,;\t|&]|<-| )\s*(?P<rest>{_VALUE}.*)", re.IGNORECASE)
_FORMULA = re.compile(
    r"[^(=]*\w\((?:[-\[(.\d]|pi).*[)\]]$|(?:pi|π|e|√.*|(?:e|pi|π)[*/^].*|one|two|three|half|\W*[Ol]?[.,]?\d[\d.,]*\W*)$"
)
_BULLET = re.compile(r"[-*•] +(?=\S)")


class _Form(Enum):
    BARE = auto()
    LABELLED = auto()
    TEXT = auto()


def holds_values(lines: list[Line]) -> bool:
    """More than a title with a number in it, or a few settings."""
    count = 0
    for _, text in lines:
        form = _form(text)
        if form is _Form.BARE or _is_labelled_list(text) or (form is _Form.LABELLED and len(pairs_in(text)) > 1):
            return True
        labelled = form is _Form.LABELLED and _LABELLED.match(text)
        count += bool(labelled and not is_setting(labelled["label"])) or bool(_WORDED.match(text))
        if count > 1:
            return True
    return False


def split_headings(lines: list[Line], notes: Notes) -> tuple[list[Line], list[Line]]:
    """The lines above the values, and those with them. Plain words below them are left out."""
    if len(lines) > 1 and sum(bool(_BULLET.match(text)) for _, text in lines[-2:]) == 2:
        lines = [Line(number, text[2:].strip() if _BULLET.match(text) else text) for number, text in lines]
    lines = spread(lines)
    start, end = _start(lines), len(lines)
    if start == end:
        first = lines[0].number if lines else 1
        raise Unreadable(first, "no numbers were found. Give a row, a column, a list or a table, with no formulas.")
    while end > start + 1 and _is_remark(lines[end - 1].text):
        end -= 1
    notes.leave_out(lines[end:], "text")
    return lines[:start], lines[start:end]


def values_among(headings: list[Line], series: Series, notes: Notes) -> list[Entry]:
    """Asks about the headings next to the values that may be values themselves."""
    taken: list[Entry] = []
    headings = headings.copy()
    values = [rough_value(entry.text) for entry in series.entries] if headings else []
    total = sum(values)
    if headings and len(re.findall(r"(?i)\b(?:min|max|mean|median)\b", headings[-1].text)) > 2:
        question = f"Line {headings[-1].number}: {quoted(headings[-1].text)} heads a summary, not a list of values."
        notes.ask(question, ["Take the numbers as they are"])
    while (
        headings and not series.size and not series.multiplicities and (series.header_line or 0) < headings[-1].number
    ):
        line = headings[-1]
        label, value = _value_in(line.text)
        if not value and not _FORMULA.match(line.text[:200]):
            break
        headings.pop()
        settled = bool(value) and _is_no_value(label, value, values, total)
        doubt = f"{quoted(line.text)} " + ("may be a heading or a value." if value else "is not a number.")
        if notes.takes_in(line, doubt, value, reason="a heading" if value else "not a number", settled=settled):
            taken.append(Entry(line.number, "", value))
    notes.leave_out(headings, "a heading")
    return taken[::-1]


def may_name_columns(text: str) -> bool:
    """Not so `K = 3`, `Run 7` or `sqrt(2)`."""
    return not (
        _value_in(text)[1]
        or _FORMULA.match(text[:200])
        or _WORDED.match(text)
        or pairs_in(text)
        or re.match(r"\w+ \d+:", text)
    )


def _value_in(text: str) -> tuple[str, str]:
    """A heading's words, and the number at its start or its end."""
    text = text.strip(" \t,;|\"'")
    if (worded := _WORDED.match(text)) and text.startswith(f"{worded[1]} "):
        return worded[2], worded[1][:40]
    if (labelled := _LABELLED.match(text)) and is_number(value := labelled["rest"].strip("\"'")):
        return labelled["label"], value
    return "", ""


def _is_no_value(label: str, text: str, values: list[float], total: float) -> bool:
    """Whether it is plain that a heading's number is no eigenvalue."""
    if is_setting(label) or text == str(len(values)) or re.fullmatch(r"(?:19|20)\d\d", text):
        return True
    if is_total(label):
        return math.isclose(rough_value(text), total, rel_tol=0.01)
    if not text.isdigit():
        return False
    return int(text) < values[0] > values[-1] or (kind_of(label) is not Kind.UNKNOWN and label.endswith("s"))


def _form(text: str) -> _Form:
    if starts_like_a_value(text) and not _DATE.match(text) and not _WORDED.match(text):
        return _Form.BARE
    if _LABELLED.match(text) and not _FORMULA.match(text[:200]) and not is_settings(text):
        return _Form.LABELLED
    return _Form.TEXT


def _start(lines: list[Line]) -> int:
    """The first line with values. The last lines show which form those have."""
    last = [_form(text) for _, text in lines[-200:]]
    labelled = last.count(_Form.LABELLED) > last.count(_Form.BARE)
    first_labelled = None
    for at, (_, text) in enumerate(lines):
        form = _form(text)
        if form is _Form.BARE or (_WORDED.match(text) and _has_unit(lines[at + 1 : at + 2])):
            if labelled and first_labelled is not None:
                break
            return at - 1 if at and _is_labelled_list(lines[at - 1].text) else at
        if form is _Form.TEXT:
            if first_labelled is not None and at - first_labelled >= min(len(lines) - at - 1, 20):
                break  # This text stands among the values or below them.
            first_labelled = None
        elif first_labelled is None:
            first_labelled = at
        elif labelled and at - first_labelled > 20:
            break
    if first_labelled is None:
        return len(lines)
    start = first_labelled
    while start < first_labelled + 20 and _is_title(lines[start].text, lines[start + 1 : start + 3]):
        start += 1
    return start


def _is_title(text: str, below: list[Line]) -> bool:
    """Whether a line with a number in it stands apart from the labelled values `below`."""
    first, *others = (_LABELLED.match(line) for line in (text, *(line.text for line in below)))
    if not first or not others or _is_labelled_list(text) or is_total(first["label"]):
        return False
    families = [family(other["label"]) for other in others if other]
    if family(first["label"]) in families:
        return False
    lists = all(_is_labelled_list(line.text) for line in below)
    alike = len(families) == 2 and families[0] == families[1]
    plain = (first["mark"] == " " and first["rest"].isdigit()) or len(text.split()) > 4
    return is_setting(first["label"]) or (plain and (lists or alike))


def _has_unit(lines: list[Line]) -> bool:
    return any(re.match(rf"{REAL} [^\W\d]{{2}}", text) for _, text in lines)


def _is_labelled_list(text: str) -> bool:
    labelled = _form(text) is _Form.LABELLED and _LABELLED.match(text)
    if labelled and labelled["mark"] != "," and is_number(labelled["rest"]) and "." not in labelled["rest"]:
        return False  # One number, with a decimal comma.
    cells = re.split(r"[\s,;|&]+", labelled["rest"][:200].strip(" ,;"))[:3] if labelled else []
    return len(cells) > 1 and all(is_number(cell.strip("\"'")) for cell in cells[:2])


def _is_remark(text: str) -> bool:
    return _form(text) is _Form.TEXT and bool(re.search(r"[^\W\d]{3}", text)) and not re.search(r"\d[.,]\d|\(\d", text)
