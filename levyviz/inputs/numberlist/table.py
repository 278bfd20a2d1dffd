"""Lines as rows of cells, with their labels and the columns' names."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from .cells import is_index, starts_like_a_value, whole_numbers
from .headings import may_name_columns
from .names import Kind, family, kind_of
from .notes import Line, Notes
from .separators import BLANK, find_separator, split

_LABEL = re.compile(r"([^=:;\t]{1,80}?) *(?:=>?|:|<-) *(?=\S)|(\(?\d+\)|\d+(?:st|nd|rd|th)\b) +(?=\S)")
_FIRST_WORDS = re.compile(r"((?:[^\W\d][^\s,;|&]* +)+)(?=[-+.]*\d)")


class Row(NamedTuple):
    line: int
    label: str
    cells: list[str]


@dataclass(frozen=True)
class Table:
    rows: list[Row]
    width: int
    names: list[str]
    """One for each column, or none."""
    header: Line | None
    separator: str
    continued: bool
    """Every line but the last ends in a comma."""

    def column(self, at: int) -> list[str]:
        return [cells[at] if at < len(cells) else "" for _, _, cells in self.rows]

    def name(self, at: int) -> str:
        return self.names[at] if self.names else ""


def build_table(headings: list[Line], body: list[Line], notes: Notes) -> Table:
    labels, body = _take_labels(body)
    above = headings[-1].text if headings and may_name_columns(headings[-1].text) else ""
    separator = find_separator(body, above, notes)
    margin = 0
    if separator == BLANK:
        rows = _rows_of_words(body, labels)
    else:
        rows, margin = _rows_of_cells(body, labels, separator)
    if _is_numbered_header(rows):
        header: Line | None = body[0]
        rows, names = rows[1:], ["", *filter(None, rows[0].cells)]
    else:
        header, names = _find_header(headings or _comment_above(body, notes), rows, separator, margin)
    width = max(len(cells) for _, _, cells in rows)
    continued = len(body) > 1 and all(text.endswith(",") for _, text in body[:-1])
    if header and (headings or header is body[0]):
        notes.leave_out([header], "the columns' names")
    return Table(rows, width, (names + [""] * width)[:width] if names else [], header, separator, continued)


def _take_labels(body: list[Line]) -> tuple[list[str], list[Line]]:
    """Labels that a mark of their own sets off, as in `eta1 = 2` and `1) 2`, and the words before a lone list."""
    if len(body) > 1 and not re.search(r"[=:)<a-df-z]", "".join(text for _, text in body)):
        return [""] * len(body), body
    found = [_LABEL.match(text) for _, text in body]
    if len(body) == 1:
        found = [found[0] or _FIRST_WORDS.match(body[0].text[:200])]
        body = [Line(body[0].number, re.sub(r"(\.\d+)\.$", r"\1", body[0].text))]  # A sentence's full stop.
    labels, lines = [], []
    for label, line in zip(found, body, strict=True):
        if label and not re.match(r"[-+]?\d*[.,]\d|\d+[ ,]+[-\d.]", label[0]):
            labels.append((label[1] or label[2]).strip("\"' "))
            lines.append(Line(line.number, line.text[label.end() :]))
        else:
            labels.append("")
            lines.append(line)
    return labels, lines


def _rows_of_words(body: list[Line], labels: list[str]) -> list[Row]:
    """Words before a row's numbers are its label. Words after them stay with the last number."""
    rows = []
    for (number, text), label in zip(body, labels, strict=True):
        cells = split(text, BLANK) or [text]
        if len(cells) > 1 and not (cells[0][0].isdigit() and cells[-1][0].isdigit()):
            valued = [at for at, cell in enumerate(cells) if starts_like_a_value(cell) and cell[0] != "("]
            first, last = (valued[0], valued[-1]) if valued else (0, 0)
            label = " ".join([label, *cells[:first]]).strip()
            cells = [*cells[first:last], " ".join(cells[last:])]
        rows.append(Row(number, label, cells))
    usual = Counter((family(label), len(cells)) for _, label, cells in rows[:50]).most_common(1)[0][0]
    for _, label, cells in rows:
        if label and len(cells) == usual[1] - 1 and family(label) != usual[0] and label is not rows[0].label:
            cells.insert(0, "")  # As "Total" does, the label stands in the index column.
    return rows


def _rows_of_cells(body: list[Line], labels: list[str], separator: str) -> tuple[list[Row], int]:
    """The columns before the first one with numbers hold the labels. Returns their number too."""
    table = [split(text, separator) for _, text in body]
    sample = table[:200]
    width = max(map(len, sample))
    first = next((at for at in range(width) if holds_numbers([cells[at] for cells in sample if at < len(cells)])), 0)
    rows = []
    for (number, _), label, cells in zip(body, labels, table, strict=True):
        if first and len(cells) > first:
            label, cells = " ".join([label, *cells[:first]]).strip(), cells[first:]
        elif first and not (label and cells):
            label, cells = "", [" ".join(cells)]
        elif len(cells) > 1 and cells[0][:1].isalpha() and not starts_like_a_value(cells[0]):
            label = cells[0]
        rows.append(Row(number, label, cells or [""]))
    return rows, first


def holds_numbers(cells: list[str]) -> bool:
    filled = [cell for cell in cells[:200] if cell]
    return bool(filled) and 2 * sum(map(starts_like_a_value, filled)) >= len(filled)


def _is_numbered_header(rows: list[Row]) -> bool:
    """pandas calls nameless columns 0, 1, 2, …, and gives the index no name."""
    names = rows[0].cells[1:] if rows[0].cells[0] == "" else rows[0].cells
    if len(rows) < 3 or rows[0].label or not all(name.isdigit() for name in names):
        return False
    return len(rows[1].cells) == len(names) + 1 and _names_count(names, rows) and _has_index(rows[1:])


def _names_count(names: list[str], rows: list[Row]) -> bool:
    """From 0, or as a matrix's rows are numbered."""
    return names[:1] == ["0"] or names == [cells[0] for _, _, cells in rows[1:]]


def _has_index(rows: list[Row]) -> bool:
    values = whole_numbers([cells[0] for _, label, cells in rows[:200] if cells[0] and label != cells[0]])
    if not values or len(set(values)) < len(values):
        return False
    return _counts_rows(rows, 0) or (len(rows) > 2 and not _counts_rows(rows, len(rows[0].cells) - 1))


def _comment_above(body: list[Line], notes: Notes) -> list[Line]:
    """numpy's `savetxt` writes its header as a comment."""
    above = [out for out in notes.left_out if out.line == body[0].number - 1 and out.reason == "a comment"]
    return [Line(out.line, out.text.lstrip("#%/ ")) for out in above]


def _find_header(headings: list[Line], rows: list[Row], separator: str, margin: int) -> tuple[Line | None, list[str]]:
    """The heading that has a name for each column. pandas puts the index's name on a line below it."""
    width = Counter(len(cells) for _, _, cells in rows[:50]).most_common(1)[0][0]
    for line in headings[-2:] if separator == BLANK and _is_index_name(headings[-1:]) else headings[-1:]:
        if separator == BLANK:
            cuts = [re.split(r"\s{2,}|\t|, ?", line.text), line.text.split()]
            names = next(filter(None, (_align_words(cut, rows, width) for cut in cuts)), [])
        else:
            names = _align_cells(split(line.text, separator), rows, width, margin)
        if names and may_name_columns(line.text):
            return line, [name.strip("\"'*`") for name in names]
    return None, []


def _is_index_name(lines: list[Line]) -> bool:
    return any(kind_of(text) not in (Kind.EIGENVALUES, Kind.VALUES) and "  " not in text for _, text in lines)


def _align_words(names: list[str], rows: list[Row], width: int) -> list[str]:
    """Blanks also part the words of a title, such as "Eigenvalues of Q", which must name no column."""
    if any(name.lower() in ("my", "our", "the", "of", "from", "for") for name in names):
        return []
    if len(names) == width + 1 and rows[0].label:
        names = names[1:]
    elif len(names) == width - 1 and _has_index(rows):
        names = ["", *names]
    if len(names) != width or (len(rows) == 2 and width > 2 and is_index(rows[0].cells, in_order=True)):
        return []
    known = [at for at, name in enumerate(names) if kind_of(name) is not Kind.UNKNOWN]
    if len(known) == 1 and width > 1 and kind_of(names[known[0]]) is not Kind.INDEX and _counts_rows(rows, known[0]):
        return []
    return names


def _counts_rows(rows: list[Row], at: int) -> bool:
    return is_index([cells[at] for _, _, cells in rows[:200] if at < len(cells)], in_order=True)


def _align_cells(names: list[str], rows: list[Row], width: int, margin: int) -> list[str]:
    if len(names) >= margin + width:
        return names[margin:]
    if len(names) != margin + width - 1:
        return []
    if margin:  # R names every column but that of the labels.
        return names[margin - 1 :]
    return ["", *names] if _has_index(rows) else []
