"""Lists between brackets, as programs write and print them. Nothing is evaluated."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..links import quoted
from .block import Block
from .notes import Line, Notes, Unreadable

_CALL = (
    r"(?:\w{1,20}\.){0,2}(?:array|asarray|masked_array|c|diag|diagm|Diagonal|list|tuple|[tT]ensor|\w{0,9}Array|[mM]atrix"
    r"|Series|Index|\w{1,9}Result|(?:Float|ComplexF)\d\d|linalg_\w{3,9})"
)
_OPENING = re.compile(
    rf"""(?:[^\[({{=:]{{1,80}}(?:\([^()]{{0,40}}\) ?)?(?:=|<-|:)\s*|[^\W\d][^\[({{\d]{{0,80}} (?=\[))?"""
    rf"""(?:(?:{_CALL})?[\[({{]\s*(?:\w{{1,40}} ?= ?)?){{1,9}}(?:["'\d]|[-+]?\.?\d|nan|inf|$)"""
)
_NUMBERED = re.compile(r"[\[(] *\d+,?[\])] *[^\s,;]|.{0,80}?: *[(\[]\d+,?[)\]]$")
_BRACKET = re.compile(r"([\[\](){}])")
_LEAD = re.compile(rf"""(?:(?:"([^"]*)"|'([^']*)'|([\w.]+))\s*(?:=|<-|:)\s*)?({_CALL})?$""")
_PAIR = re.compile(r"""("[^"]{0,80}"|'[^']{0,80}'|(?<![\w.])[\w.]{1,80})\s*[:=]\s*("[^"]*"|'[^']*'|[^\s,]+)""")
_DETAILS = {"dtype", "shape", "device", "grad_fn", "requires_grad", "fill_value", "name", "index"}
_DEEPEST = 20


@dataclass
class _List:
    name: str
    called: bool
    bracket: str
    text: list[Line] = field(default_factory=list)
    """What stands in it, apart from the inner lists."""
    inner: list["_List"] = field(default_factory=list)


def opens_list(text: str) -> bool:
    """Not so `[1] 2.5` and `(1) 2.5`, which number a line."""
    return bool(_OPENING.match(text[:400])) and not _NUMBERED.match(text)


def read_lists(first: Line, rest: Iterator[Line], notes: Notes) -> list[Block]:
    """The lists that open on `first`. It takes lines from `rest` until they are closed."""
    opening = _BRACKET.search(first.text, _name_end(first.text))
    assert opening
    lead = first.text[: opening.start()]
    call = re.search(rf"{_CALL}$", lead)
    outer = _List(lead[: call.start() if call else None].strip(" =:<-\t"), False, "")
    stack = [outer]
    line: Line | None = Line(first.number, first.text[call.start() if call else opening.start() :])
    while line:
        _read_line(line, stack)
        line = next(rest, None) if len(stack) > 1 else None
    if len(stack) > 1:
        notes.values_missing(first.number, "a bracket is never closed, so values may be missing.")
    return _blocks(outer, "", notes)


def _name_end(text: str) -> int:
    """Where to look for the list in `Eigenvalues (sorted): [2, 1]`."""
    name = re.match(r"[^\[({=:]{1,80}\([^()]{0,40}\) ?(?:=|<-|:)(?=[^\[({]*[\[({])", text)
    return name.end() if name else 0


def _read_line(line: Line, stack: list[_List]) -> None:
    pieces = _BRACKET.split(line.text)
    for text, bracket in zip(pieces[::2], [*pieces[1::2], ""], strict=True):
        current = stack[-1]
        if bracket and bracket in "[({":
            name, called = "", False
            if text.strip(" ,") and (lead := _LEAD.search(text, max(0, len(text) - 100))):
                name, called, text = lead[1] or lead[2] or lead[3] or "", bool(lead[4]), text[: lead.start()]
            stack.append(_List(name, called, bracket))
            current.inner.append(stack[-1])
        elif bracket:
            stack.pop()
        if not 0 < len(stack) < _DEEPEST:
            raise Unreadable(line.number, "the brackets do not match.")
        if text.strip(" \t,;"):
            current.text.append(Line(line.number, text.strip()))


def _blocks(node: _List, name: str, notes: Notes) -> list[Block]:
    name = node.name or name
    if not node.inner:
        return [_flat(node, name)]
    gap = _check_between(node, notes)
    inner = [item for item in node.inner if item.name not in _DETAILS]
    if len(inner) > 1 and not any(item.inner or item.name or item.called for item in inner):
        return [_rows([item for item in inner if item.text], name, gap)]
    return [block for item in inner for block in _blocks(item, name, notes)]


def _check_between(node: _List, notes: Notes) -> Line | None:
    """Only details may stand between inner lists, or dots for the rows that are skipped. Returns those dots."""
    gap = None
    for number, text in node.text:
        for pair in _PAIR.finditer(text):
            if node.bracket == "{":
                notes.leave_out([Line(number, pair[0])], "not in the list")
            elif pair[1] not in _DETAILS and pair[1] != "mask":
                raise Unreadable(number, f"{quoted(pair[0])} is program text. Paste the numbers that it gives.")
        rest = _PAIR.sub("", text).strip(" \t,;")
        if rest in ("...", "…"):
            gap = Line(number, rest)
        elif rest not in ("", "'", ".'", ".T", "^T", "ᵀ", "."):
            raise Unreadable(number, f"{quoted(rest)} stands beside a list, and formulas are not evaluated.")
    return gap


def _flat(node: _List, name: str) -> Block:
    if not any(";" in text for _, text in node.text):
        return Block(name, node.text, wrapped=True)
    rows = [Line(number, row.strip()) for number, text in node.text for row in text.split(";") if row.strip()]
    return Block(name, rows)


def _rows(lists: list[_List], name: str, gap: Line | None) -> Block:
    """A line for each inner list. The keys of records make a header."""
    rows = [Line(item.text[0].number, " ".join(text for _, text in item.text)) for item in lists]
    if rows and lists[0].bracket == "{" and (keys := [key for key, _ in _PAIR.findall(rows[0].text)]):
        records = [(number, dict(_PAIR.findall(text))) for number, text in rows]
        rows = [Line(number, ";".join(record.get(key, "") for key in keys[:50])) for number, record in records]
        return Block(name, [Line(rows[0].number, ";".join(keys[:50])), *rows], gap=gap)
    return Block(name, [Line(number, text.replace(",", ", ")) for number, text in rows], gap=gap)
