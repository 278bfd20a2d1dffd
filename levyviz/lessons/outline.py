"""The parts of a lesson file, found from markdown-it's tokens: headings, options, directives and text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.front_matter import front_matter_plugin

_PARSER = MarkdownIt("commonmark", {"html": False}).enable("table").disable("inline").use(front_matter_plugin)
_TRACK_NAMES = r"\s*(?:(?:short|more|lecture)\b\W*){1,2}$"
_DIRECTIVE = re.compile(rf"(set|controls|pin|captions|track(?=:{_TRACK_NAMES})):(.*)", re.IGNORECASE)
"""Any other line that starts with "track:" is text, since files for version 1.0.0 may hold such a sentence."""
_OPTION = re.compile(r"[-*] \[([ xX])\] (.+)")
_HEADING = re.compile(r"(#{1,3})\s+(.+)")
_STEP_OR_SECTION = re.compile(r"##\s.+|###\s+(predict|reveal)", re.IGNORECASE)
_UNDERLINES = ("=", "-")
_CHECKBOX = re.compile(r"\[([ xX])\]\s+(\S.*)", re.DOTALL)


@dataclass(frozen=True)
class Text:
    """A part of the file that is shown as it is. The other kinds of part derive from it."""

    line: int
    source: str
    code: bool = False


@dataclass(frozen=True)
class Heading(Text):
    level: int = 1
    title: str = ""


@dataclass(frozen=True)
class Directive(Text):
    name: str = ""
    value: str = ""


@dataclass(frozen=True)
class Option(Text):
    text: str = ""
    right: bool = False

    @property
    def plain(self) -> bool:
        """Whether it is written `- [ ]` or `* [ ]`, which is an option wherever it stands."""
        return bool(_OPTION.fullmatch(self.source.partition("\n")[0].strip()))


@dataclass(frozen=True)
class FrontMatter(Text):
    title: str = ""


@dataclass(frozen=True)
class Underlined(Text):
    """A heading with a line under it, in a file whose steps start with ##."""


def outline(source: str) -> tuple[list[Text], dict[str, str]]:
    """The file's parts, and the definitions of its reference links by their upper-case labels."""
    lines = source.split("\n")
    environment: dict[str, Any] = {}
    tokens = _PARSER.parse(source, environment)
    blocks = {part.line: part for part in _blocks(tokens, lines)}
    parts = []
    number = 1
    while number <= len(lines):
        parts.append(blocks.get(number) or _line_alone(number, lines[number - 1]))
        number += parts[-1].source.count("\n") + 1
    references = {}
    for label, reference in environment.get("references", {}).items():
        start, end = reference["map"]
        references[label] = "\n".join(lines[start:end])
    return parts, references


def outline_by_line(source: str) -> list[Text]:
    """The parts as version 1.0.0 found them, for a file that is faulty as Markdown.

    Each line is read alone, and code runs from any fence mark to the next one.
    """
    parts = []
    fence = 0  # The line that opened the current code block, or 0 outside code.
    for number, line in enumerate(source.split("\n"), 1):
        if line.startswith(("```", "~~~")):
            fence = 0 if fence else number
        parts.append(Text(number, line, code=True) if fence else _line_alone(number, line))
    if fence:
        raise ValueError(f"line {fence}: this code block is never closed.")
    return parts


def _line_alone(number: int, line: str) -> Text:
    """A heading, a directive or an option counts at any indentation, and in the middle of a paragraph."""
    bare = line.strip()
    if found := _HEADING.fullmatch(bare):
        return Heading(number, line, level=len(found[1]), title=found[2])
    if found := _DIRECTIVE.fullmatch(bare):
        return Directive(number, line, name=found[1].lower(), value=found[2].strip())
    if found := _OPTION.fullmatch(bare):
        return Option(number, line, text=found[2], right=found[1] != " ")
    return Text(number, line)


def _is_prose(line: str) -> bool:
    return type(_line_alone(0, line)) is Text


def _blocks(tokens: list[Token], lines: list[str]) -> Iterator[Text]:
    """The parts that only a Markdown parser can find, most of which take several lines."""
    underlining_starts_steps = _underlining_starts_steps(tokens)
    for at, token in enumerate(tokens):
        if not token.map:
            continue
        start, end = token.map
        if token.type == "list_item_open":
            yield from _option(tokens, at, lines)
        elif token.type == "front_matter":
            yield FrontMatter(1, "\n".join(lines[start:end]), title=_title_in(token.content))
        elif token.type == "fence":
            if _is_never_closed(token, end - start):
                raise ValueError(f"line {start + 1}: this code block is never closed.")
            yield Text(start + 1, "\n".join(lines[start:end]), code=True)
        elif token.type == "code_block":
            if not _is_indented_lesson(lines[start:end], first=at == 0):
                yield Text(start + 1, "\n".join(lines[start:end]), code=True)
        elif token.type == "heading_open":
            source = "\n".join(lines[start:end])
            title = tokens[at + 1].content
            level = int(token.tag.removeprefix("h"))
            if token.markup not in _UNDERLINES:
                if _HEADING.fullmatch(source.strip()) and title:
                    yield Heading(start + 1, source, level=level, title=title)
            elif not token.level and all(map(_is_prose, lines[start:end])):
                heading = Heading(start + 1, source, level=level, title=" ".join(title.split()))
                yield heading if underlining_starts_steps else Underlined(start + 1, source)


def _underlining_starts_steps(tokens: list[Token]) -> bool:
    """It does if the lesson's title is underlined too, or if no step starts with ##."""
    marks = [token.markup for token in tokens if token.type == "heading_open" and not token.level]
    return bool(marks) and (marks[0] in _UNDERLINES or "##" not in marks)


def _title_in(front_matter: str) -> str:
    found = re.search(r"^title:(.*)", front_matter, re.MULTILINE | re.IGNORECASE)
    return found[1].strip().strip("\"'") if found else ""


def _is_never_closed(fence: Token, line_count: int) -> bool:
    """A closed block has two more lines than its code. Inside a list, the end of the item closes a block too."""
    lines_of_code = len(fence.content.removesuffix("\n").split("\n"))
    return not fence.level and bool(fence.content) and line_count < lines_of_code + 2


def _is_indented_lesson(lines: list[str], *, first: bool) -> bool:
    """Indented lines are code, unless they open the file or hold a part of a step."""
    for part in (_line_alone(0, line) for line in lines):
        if isinstance(part, Directive | Option) or _STEP_OR_SECTION.fullmatch(part.source.strip()):
            return True
    return first


def _option(tokens: list[Token], at: int, lines: list[str]) -> Iterator[Option]:
    """The list item at this token, if it starts with a checkbox. It ends before its first line that is not prose."""
    rows = _paragraph_rows(tokens, at)
    numbers = list(rows)
    stop = next((number for number in numbers[1:] if not _is_prose(lines[number])), len(lines))
    numbers = [number for number in numbers if number < stop]
    if found := _CHECKBOX.fullmatch(" ".join(rows[number].strip() for number in numbers)):
        source = "\n".join(lines[numbers[0] : numbers[-1] + 1])
        yield Option(numbers[0] + 1, source, text=found[2], right=found[1] != " ")


def _paragraph_rows(tokens: list[Token], at: int) -> dict[int, str]:
    """The text of the paragraphs that a list item starts with, by the index of each line in the file."""
    rows: dict[int, str] = {}
    while tokens[at + 1].type == "paragraph_open" and (place := tokens[at + 2].map):
        start, end = place
        rows |= dict(zip(range(start, end), tokens[at + 2].content.split("\n"), strict=False))
        at += 3  # A paragraph is three tokens: its opening, its text and its closing.
    return rows
