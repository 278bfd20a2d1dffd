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
_CHECKBOX = re.compile(r"\[([ xX])\]\s+(\S.*)", re.DOTALL)


@dataclass(frozen=True)
class Text:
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
    """The file's parts, and by upper-case label the lines that define Markdown's reference links."""
    lines = source.split("\n")
    found: dict[str, Any] = {}
    tokens = _PARSER.parse(source, found)
    blocks = {part.line: part for part in _blocks(tokens, lines)}
    parts, number = [], 1
    while number <= len(lines):
        parts.append(blocks.get(number) or _line_alone(number, lines[number - 1]))
        number += parts[-1].source.count("\n") + 1
    references = {label: "\n".join(lines[slice(*it["map"])]) for label, it in found.get("references", {}).items()}
    return parts, references


def outline_by_line(source: str) -> list[Text]:
    """For a file that is faulty as Markdown: each line alone, with code from any fence mark to the next."""
    parts, fence = [], 0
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
    headings = [token for token in tokens if token.type == "heading_open" and not token.level]
    underlined = bool(headings) and (headings[0].markup in ("=", "-") or all(it.markup != "##" for it in headings))
    for at, token in enumerate(tokens):
        if not token.map or token.type not in ("front_matter", "fence", "code_block", "heading_open", "list_item_open"):
            continue
        start, end = token.map
        if token.type == "list_item_open":
            yield from _option(tokens, at, lines)
            continue
        own = lines[start:end]
        source = "\n".join(own)
        if token.type == "front_matter":
            found = re.search(r"^title:(.*)", token.content, re.MULTILINE | re.IGNORECASE)
            yield FrontMatter(1, source, title=found[1].strip().strip("\"'") if found else "")
        elif token.type == "fence":
            if not token.level and len(own) - len(token.content.removesuffix("\n").split("\n")) < 2 and token.content:
                raise ValueError(f"line {start + 1}: this code block is never closed.")
            yield Text(start + 1, source, code=True)
        elif token.type == "code_block":
            if not _is_indented_lesson(own, first=not at):
                yield Text(start + 1, source, code=True)
        elif token.markup in ("#", "##", "###"):
            if _HEADING.fullmatch(source.strip()) and (title := tokens[at + 1].content):
                yield Heading(start + 1, source, level=len(token.markup), title=title)
        elif token.markup in ("=", "-") and not token.level and all(map(_is_prose, own)):
            title = " ".join(tokens[at + 1].content.split())
            level = int(token.tag[1])
            yield Heading(start + 1, source, level=level, title=title) if underlined else Underlined(start + 1, source)


def _is_indented_lesson(lines: list[str], *, first: bool) -> bool:
    """Indented lines are code, unless they open the file or hold a part of a step."""
    for part in (_line_alone(0, line) for line in lines):
        if isinstance(part, Directive | Option) or _STEP_OR_SECTION.fullmatch(part.source.strip()):
            return True
    return first


def _option(tokens: list[Token], at: int, lines: list[str]) -> Iterator[Option]:
    """A list item that starts with a checkbox: its paragraphs, up to the first directive."""
    rows: dict[int, str] = {}
    while tokens[at + 1].type == "paragraph_open" and (place := tokens[at + 2].map):
        rows |= dict(zip(range(*place), tokens[at + 2].content.split("\n"), strict=False))
        at += 3
    numbers = list(rows)
    stop = next((number for number in numbers[1:] if not _is_prose(lines[number])), len(lines))
    numbers = [number for number in numbers if number < stop]
    if found := _CHECKBOX.fullmatch(" ".join(rows[number].strip() for number in numbers)):
        source = "\n".join(lines[numbers[0] : numbers[-1] + 1])
        yield Option(numbers[0] + 1, source, text=found[2], right=found[1] != " ")
