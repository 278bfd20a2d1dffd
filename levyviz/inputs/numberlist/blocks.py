"""Cuts a console's transcript into its lists and tables, and picks the one with the eigenvalues."""

import re

from ..links import quoted
from .block import Block
from .brackets import opens_list, read_lists
from .cells import REAL
from .headings import holds_values
from .names import Kind, kind_of
from .notes import Line, Notes, Unreadable
from .wrapping import COLUMNS, R_POSITION, unwrap

_MOST_BLOCKS = 20
_ONLY_NUMBERS = re.compile(r"(?!.*\.\.)[-+\d.,;\seE]*$")
_PROMPT = re.compile(r"(?:>>>|K?>>|>(?!\d)|In ?\[[\d ]*\]:=?|\.\.\.:|julia>|octave(?::\d+)?>)\s*")
_OUTPUT = re.compile(r"Out ?\[\d+\][:=]\s*")
_NAME = re.compile(r"\$[\w.$]+$|\[\[\d+\]\]$|[^\W\d][^=:]{0,60}[=:]$")
_SCALE = re.compile(rf"({REAL}|10\^-?\d+) +[*×]$")
_FOOTER = re.compile(r"(?:Name: .*, |Length: \d+, |Freq: \S+ )*dtype: \S+$|Name: .{0,80}, Length: \d+$")
_ELEMENTS = re.compile(r"(\d{1,9})-element \w.*:$")
_DESCRIPTION = re.compile(
    r"\[\d+ rows x \d+ columns\]$|\d+ ?[×x] ?\d+ [^\W\d]|(?:\w+ = )?\d+×\d+$|shape: \(|<\w+>$|[A-Z]\w+\{.*\}$"
    r"|(?:(?:<[a-z]+>|(?:Float|Int|[fiu])\d\d|String|str)\s*)+$"
)
_OMITTED = re.compile(r"reached .*max\.print|\d (?:more rows|(?:rows?|columns?) omitted)")
_DOTS = re.compile(r"(?<![^\s,;])(?:\.{2,}|[…⋯⋮⋱]|\\[lc]?dots)(?![^\s,;]),?|(?<=\d)(?:\.{3}|…)$")


def choose_block(lines: list[Line], notes: Notes) -> Block:
    commands = _commands(lines)
    blocks = _cut(lines, commands, notes)
    if commands and not any(holds_values(block.lines) for block in blocks):  # The values are in a command.
        notes.left_out.clear()
        blocks = _cut([Line(number, commands.get(number, text)) for number, text in lines], {}, notes)
    filled = []
    for block in blocks:
        if holds_values(block.lines):
            filled.append(block)
        elif len(blocks) > 1:
            notes.leave_out(block.lines, "text")
    if len(filled) > _MOST_BLOCKS:
        raise Unreadable(filled[1].lines[0].number, f"this is one of {len(filled):,} lists. Keep one of them.")
    if not filled and len(blocks) > 1:
        raise Unreadable(1, "no numbers were found that make a list. Give a row, a column, a list or a table.")
    block = _pick(filled, notes) if len(filled) > 1 else (filled or blocks)[0]
    _remove_dots(block)
    unwrap(block, notes)
    if block.gap:
        notes.values_missing(block.gap.number, f"{quoted(block.gap.text)} shows that values are missing.")
    return block


def _commands(lines: list[Line]) -> dict[int, str]:
    """What was typed at a prompt, by line number."""
    commands: dict[int, str] = {}
    for number, text in lines:
        if prompt := _PROMPT.match(text):
            commands[number] = text[prompt.end() :]
        elif number - 1 in commands and text.startswith("... "):
            commands[number] = text[4:].strip()
    return commands


def _cut(lines: list[Line], commands: dict[int, str], notes: Notes) -> list[Block]:
    blocks = [Block()]
    rest = iter(lines)
    for line in rest:
        block = blocks[-1]
        if line.text and _ONLY_NUMBERS.match(line.text):
            block.lines.append(line)
            continue
        if line.number in commands:
            notes.leave_out([line], "a command")
            command = commands[line.number]
            blocks.append(Block(command if re.fullmatch(r"[\w.$]+", command) else ""))  # A variable names its print.
            continue
        if output := _OUTPUT.match(line.text):
            line = Line(line.number, line.text[output.end() :])
        if not line.text or _describes(line, block, notes):
            continue
        if _NAME.match(line.text) and not COLUMNS.match(line.text):
            notes.leave_out([line], "a heading")
            blocks.append(Block(line.text.strip("$=: ")))
        elif opens_list(line.text):
            _add_lists(read_lists(line, rest, notes), blocks)
        elif _starts_vector(line, block):
            blocks.append(Block("" if holds_values(block.lines) else block.name, [line]))
        else:
            block.lines.append(line)
    return [block for block in blocks if block.lines] or [Block()]


def _starts_vector(line: Line, block: Block) -> bool:
    """R's `[1]` does, unless it follows a `[0]`."""
    if not block.lines or block.lines[-1].text.startswith("[0]"):
        return False
    return line.text.startswith("[1]") and bool(R_POSITION.match(line.text))


def _describes(line: Line, block: Block, notes: Notes) -> bool:
    """Takes note of a line that a console prints about its values."""
    if scale := _SCALE.match(line.text):
        if block.scale or holds_values(block.lines):
            raise Unreadable(line.number, f"the factor {quoted(scale[1])} must stand above all of the values.")
        block.scale = Line(line.number, scale[1])
        return True
    if elements := _ELEMENTS.match(line.text):
        block.announced = Line(line.number, elements[1])
    elif _FOOTER.match(line.text[:200]):
        block.indexed = not block.wrapped
    elif _OMITTED.search(line.text):
        block.gap = line
    elif not _DESCRIPTION.match(line.text[:400]):
        return False
    notes.leave_out([line], "printed by the console")
    return True


def _add_lists(lists: list[Block], blocks: list[Block]) -> None:
    """Nameless lists on successive lines are the rows of one table."""
    if len(lists) == 1 and not lists[0].name:
        (new,) = lists
        above = blocks[-2] if len(blocks) > 1 and not blocks[-1].lines and not blocks[-1].name else Block()
        if len(new.lines) == 1 and above.lines and above.lines[-1].number == new.lines[0].number - 1:
            above.lines += new.lines
            above.wrapped = False
            return
        new.name = "" if blocks[-1].lines else blocks[-1].name
    blocks += [*lists, Block()]


def _pick(blocks: list[Block], notes: Notes) -> Block:
    options = [
        f"{quoted(block.name) if block.name else 'The list'} on line {number}: {quoted(text)}"
        for block in blocks
        for number, text in block.lines[:1]
    ]
    question = f"Line {blocks[1].lines[0].number}: the text holds {len(blocks)} lists. Which has the eigenvalues?"
    taken = blocks[notes.decide(question, options, _plain_choice(blocks))]
    for block in blocks:
        if block is not taken:
            notes.leave_out(block.lines, "eigenvectors" if kind_of(block.name) is Kind.VECTORS else "another list")
    return taken


def _plain_choice(blocks: list[Block]) -> int | None:
    kinds = [kind_of(block.name) for block in blocks]
    if kinds == [Kind.UNKNOWN] * 2 and blocks[0].wrapped and not blocks[1].wrapped:  # numpy's (values, vectors).
        count = sum(len(text.replace(",", " ").split()) for _, text in blocks[0].lines)
        return 0 if count == len(blocks[1].lines) else None
    for wanted in (Kind.EIGENVALUES, Kind.VALUES):
        if wanted in kinds:
            return kinds.index(wanted) if kinds.count(wanted) == 1 else None
    others = [at for at, kind in enumerate(kinds) if kind not in (Kind.VECTORS, Kind.INDEX)]
    return others[0] if len(others) == 1 else None


def _remove_dots(block: Block) -> None:
    if not re.search(r"\.\.|[…⋯⋮⋱]|dots", "".join(text for _, text in block.lines)):
        return
    lines = []
    for number, text in block.lines:
        if dots := _DOTS.search(text):
            block.gap = block.gap or Line(number, dots[0].rstrip(","))
            text = _DOTS.sub("", text).strip()
        if text.strip(" \t,;"):
            lines.append(Line(number, text))
    block.lines = lines
