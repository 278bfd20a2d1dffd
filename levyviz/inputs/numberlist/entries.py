"""The numbers in the cells that were taken. Each cell that may not belong is asked about."""

import math
import re
from collections import Counter
from itertools import pairwise

from ..links import quoted
from .block import Block
from .cells import Number, convert, is_not_finite, is_number, leading_number, rough_value, whole_numbers
from .names import family, is_setting, is_total
from .notes import Line, Notes, Unreadable
from .series import Entry, Series

_MOST_REPEATS = 500_000
_WITHOUT_POINT = re.compile(r"\d+(?:[eE][-+]?\d+)?")
_PLAIN = re.compile(r"(?!0\d)[-+]?(?:\d{1,40}(?:\.\d{0,40})?|\.\d{1,40})(?:[eE][-+]?\d{1,4})?")


def numbers_in(series: Series, block: Block, notes: Notes) -> list[Number]:
    entries = _without_unit(series.entries, notes)
    if series.size:
        _check_matrix(entries, notes)
        kept = list(range(len(entries)))
    else:
        entries = entries.copy()
        kept = _sift(entries, _cut_at_the_point(entries, block), notes)
    texts, lines = [entries[at].text for at in kept], [entries[at].line for at in kept]
    numbers = list(map(Number, convert(texts, lines, notes), texts, lines))
    if block.announced and int(block.announced.text) > len(entries):
        sign = f"{int(block.announced.text):,} values are announced, but {len(entries):,} follow."
        notes.values_missing(block.announced.number, sign)
    if series.multiplicities:
        counts = series.multiplicities + [Entry(entries[-1].line, "", "")] * len(entries)
        return _repeated(numbers, [counts[at] for at in kept])
    return numbers


def _without_unit(entries: list[Entry], notes: Notes) -> list[Entry]:
    """One question will do for a unit or a percent sign that follows every number."""
    first = leading_number(entries[0].text)
    if not first:
        return entries
    numbers = [leading_number(entry.text) for entry in entries]
    units = {re.sub(r"[\d.,]+", "#", entry.text[len(number) :]) for entry, number in zip(entries, numbers, strict=True)}
    if len(units) > 1 or not all(numbers):
        return entries
    unit = quoted(entries[0].text[len(first) :].strip())
    notes.ask(f"Line {entries[0].line}: each number has something like {unit} after it.", ["Take the bare numbers"])
    return [entry._replace(text=number) for entry, number in zip(entries, numbers, strict=True)]


def _check_matrix(entries: list[Entry], notes: Notes) -> None:
    if notes.cut_short:
        notes.questions = {key: asked for key, asked in notes.questions.items() if asked.answer is not None}
        raise Unreadable(entries[0].line, "this print skips part of the matrix. Print all of it, or its eigenvalues.")
    for entry in entries:
        if not is_number(entry.text):
            raise Unreadable(entry.line, _fault(entry.text))


def _sift(entries: list[Entry], cut: set[int], notes: Notes) -> list[int]:
    """The positions of the entries to keep. One that is taken in without its remark is rewritten."""
    labelled = any(entry.label for entry in entries)
    usual = _usual_family(entries) if labelled else ""
    values = [rough_value(entry.text) for entry in entries if not _is_odd(entry.label, usual)] if labelled else []
    total, last = sum(filter(math.isfinite, values)), _unlabelled_total(entries)
    first = 0 if _starts_with_count(entries) else None
    kept = []
    for at, entry in enumerate(entries):
        line, label, text, ragged = entry
        if at not in cut and (_PLAIN.fullmatch(text) or (is_number(text) and not re.match(r"0\d", text))):
            value = text
            if ragged:
                doubt = f"this row has another number of cells than the others, so {quoted(text)} may not belong."
                reason, settled = "an uneven row", False
            elif labelled and _is_odd(label, usual):
                doubt, reason, settled = _doubt_of_label(entry, total, len(values))
            elif at == first:
                doubt, reason, settled = f"{quoted(text)} is the number of the values after it.", "a count", False
            elif at == last:
                doubt, reason, settled = f"{quoted(text)} is the sum of the values before it.", "a total", False
            else:
                kept.append(at)
                continue
        else:
            value = text if is_number(text) else leading_number(text)
            doubt, reason, settled = _fault(text), "not a number", False
        if notes.takes_in(Line(line, f"{label} {text}".strip()), doubt, value, reason=reason, settled=settled):
            entries[at] = entry._replace(text=value)
            kept.append(at)
    return kept


def _cut_at_the_point(entries: list[Entry], block: Block) -> set[int]:
    """The positions of the 6 in "2. 6", and of the .6 in "2 .6" where other values have a 0 before the point."""
    spaced = {line.number for line in block.lines if re.search(r"\d(?:\. +| +\.)\d", line.text)}
    leading_zeros = any(entry.text.startswith("0.") for entry in entries)
    return {
        at
        for at, (left, right) in enumerate(pairwise(entries), 1)
        if left.line == right.line
        and left.line in spaced
        and (
            (left.text.endswith(".") and _WITHOUT_POINT.fullmatch(right.text))
            or (leading_zeros and left.text.isdigit() and right.text.startswith("."))
        )
    }


def _fault(text: str) -> str:
    if not text:
        return "a cell is empty."
    if is_number(text):
        return f"{quoted(text)} looks like the end of a number that a blank or a comma cuts in two."
    return f"{quoted(text)} is not a {'finite number' if is_not_finite(text) else 'number'}."


def _usual_family(entries: list[Entry]) -> str | None:
    """The form that most labels have, which may be none at all. None if they are names of their own."""
    sample = [entry.label for entry in entries[:200] if not is_total(entry.label) and not is_setting(entry.label)]
    name, count = Counter(map(family, sample or [""])).most_common(1)[0]
    return name if sample and (2 * count > len(sample) or ("#" in name and count > 1)) else None


def _is_odd(label: str, usual: str | None) -> bool:
    if usual is None:
        return is_total(label) or is_setting(label)
    return family(label) != usual


def _doubt_of_label(entry: Entry, total: float, count: int) -> tuple[str, str, bool]:
    """The doubt, the reason for leaving the entry out, and whether the other entries bear that reason out."""
    shown = quoted(f"{entry.label} {entry.text}".strip())
    if is_total(entry.label):
        settled = math.isclose(rough_value(entry.text), total, rel_tol=0.01)
        return f"{shown} looks like a total or a summary.", "a total", settled
    if is_setting(entry.label):
        settled = entry.label.lower() in ("k", "n") and rough_value(entry.text) == count
        return f"{shown} looks like a setting.", "a setting", settled
    return f"{shown} is labelled unlike the other values.", "labelled differently", False


def _unlabelled_total(entries: list[Entry]) -> int | None:
    """The last position, if falling values end in their sum."""
    if len(entries) < 3 or not rough_value(entries[-1].text) > rough_value(entries[0].text) > rough_value(
        entries[-2].text
    ):
        return None
    *values, last = (rough_value(entry.text) for entry in entries)
    falling = values == sorted(values, reverse=True)
    return len(values) if falling and math.isclose(last, sum(values), rel_tol=1e-3) else None


def _starts_with_count(entries: list[Entry]) -> bool:
    """Whether the first entry counts the others, and stands out from their order."""
    if len(entries) < 4 or entries[0].text != str(len(entries) - 1):
        return False
    values = [rough_value(entry.text) for entry in entries]
    ordered = [sorted(part) in (part, part[::-1]) for part in (values[1:], values)]
    return ordered == [True, False]


def _repeated(numbers: list[Number], counts: list[Entry]) -> list[Number]:
    repeated: list[Number] = []
    for number, count in zip(numbers, counts, strict=True):
        times = whole_numbers([count.text])
        if not times:
            raise Unreadable(count.line, f"the multiplicity {quoted(count.text)} is not a whole number.")
        if len(repeated) + times[0] > _MOST_REPEATS:
            raise Unreadable(count.line, f"the multiplicities add up to more than {_MOST_REPEATS:,}.")
        repeated += [number] * int(times[0])
    return repeated
