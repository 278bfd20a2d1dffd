"""A lesson from its Markdown, in the format that docs/lessons.md describes."""

import re
from collections import defaultdict
from difflib import get_close_matches

from ..inputs.links import quoted
from ..markup.prose import flawed_formulas
from ..markup.tex import FormulaError
from . import mistakes, step_mistakes
from .directives import apply_directive
from .outline import Directive, FrontMatter, Heading, Option, Text, outline, outline_by_line
from .reasons import reason_in
from .records import Lesson, Step

_SECTIONS = ("predict", "reveal", "why not")
_MISTAKEN_SECTIONS = (*_SECTIONS, "prediction", "question", "answer", "solution", "explanation")
"""A subheading that is close to one of these is refused, since as plain text it would give the answer away."""
_MOST_WARNINGS = 5
"""For one file. One slip often causes many warnings, and the first few show it."""


def parse(name: str, source: str) -> Lesson:
    """The lesson in this text. Raises a ValueError whose message starts with the number of the faulty line.

    A file that is faulty as Markdown is read again line by line, so that files for version 1.0.0 keep loading.
    """
    try:
        return _Reader(name).read(*outline(source))
    except ValueError as fault:
        try:
            lesson = _Reader(name).read(outline_by_line(source), references={})
        except ValueError:
            raise fault from None
        lesson.warnings.insert(0, str(fault))
        return lesson


class _Reader:
    def __init__(self, name: str) -> None:
        self.lesson = Lesson(name)
        self.section = "intro"
        self.front_title = ""
        """The title in the file's front matter, if it has one."""
        self.last_letters: tuple[str, ...] = ()
        """Under ### Why not, the options that the current reason is about."""
        self.step_parts: list[step_mistakes.Sections] = []
        self.summary: list[Text] = []
        self.sections_seen: set[tuple[int, str]] = set()
        self.texts: dict[tuple[int, str], list[Text]] = defaultdict(list)
        """The lines of text by a step's index, and by a section's name or a wrong option's letter."""
        self.inline: list[Text] = []
        """The titles and the options, which are typeset without paragraphs."""

    def read(self, parts: list[Text], references: dict[str, str]) -> Lesson:
        previous = None
        for line, advice in mistakes.in_comments(parts):
            self._warn(line, advice)
        try:
            for part in parts:
                for advice in mistakes.in_any_part(part, previous):
                    self._warn(part.line, advice)
                previous = part if part.source.strip() else previous
                try:
                    self._take(part)
                except ValueError as error:
                    raise ValueError(f"line {part.line}: {error}") from None
                if self.step_parts and not _starts_section(part):
                    self.step_parts[-1][self.section].append(part)
            self._check_steps()
        except ValueError as error:  # A line that only looked like a heading or an option is the likely cause.
            raise ValueError(" Also ".join([str(error), *self.lesson.warnings[:1]])) from None
        for step, sections in zip(self.lesson.steps, self.step_parts, strict=True):
            for line, advice in step_mistakes.in_step(step, sections):
                self._warn(line, advice)
        self._fill_in(references)
        return self.lesson

    def _take(self, part: Text) -> None:
        lesson = self.lesson
        if isinstance(part, FrontMatter):
            self.front_title = part.title
        elif isinstance(part, Heading):
            self._heading(part)
        elif not lesson.title and not self.front_title:
            if re.sub("^<!--.*-->$", "", part.source.strip()):
                raise ValueError("a lesson starts with its title: # Title")
        elif not lesson.steps:
            self._text(part, self.summary)
        elif isinstance(part, Directive):
            if part.name == "controls" and lesson.steps[-1].controls is not None:
                self._warn(part.line, "a step has one set of controls, so this line replaces the earlier one.")
            apply_directive(lesson.steps[-1], part.name, part.value)
        elif isinstance(part, Option) and self.section == "predict":
            self._option(lesson.steps[-1], part)
        elif isinstance(part, Option) and part.plain:
            raise ValueError("options belong under ### Predict.")
        elif self.section == "why not":
            self._why_not(lesson.steps[-1], part)
        else:
            self._text(part, self.texts[len(lesson.steps) - 1, self.section])

    def _heading(self, part: Heading) -> None:
        lesson = self.lesson
        word = _bare_title(part)
        if part.level > 1 and not lesson.title:
            lesson.title = self.front_title
        is_second_title = part.level == 1 and lesson.title
        comes_before_the_title = part.level > 1 and not lesson.title
        if is_second_title or comes_before_the_title:
            raise ValueError("a lesson has one title (# Title), on its first line; steps start with ##.")
        if part.level < 3:
            self.inline.append(Text(part.line, part.title))
        if part.level == 1:
            lesson.title = part.title
        elif part.level == 2:
            lesson.steps.append(Step(part.title, part.line))
            self.step_parts.append(defaultdict(list))
            self.section = "intro"
            self.last_letters = ()
            if part.source.startswith(("    ", "\t")):
                self._warn(part.line, "this indented line starts a step. If it is code, put it between ``` lines.")
        elif lesson.steps and word in _SECTIONS:
            if (len(lesson.steps), word) in self.sections_seen:
                self._warn(part.line, f"this step has a second ### {word.capitalize()}. Start a new step with ##.")
            self.sections_seen.add((len(lesson.steps), word))
            self.section = word
            if word == "reveal":
                lesson.steps[-1].after = lesson.steps[-1].before
        elif not lesson.steps or get_close_matches(word[:40], _MISTAKEN_SECTIONS, cutoff=0.75):
            raise ValueError(
                f"a step's sections are ### Predict, ### Reveal and ### Why not, not {quoted(part.title)}."
            )
        else:
            self._take(Text(part.line, part.source))

    def _option(self, step: Step, part: Option) -> None:
        step.options.append(part.text)
        if part.right:
            step.right.append(len(step.options))
        self.inline.append(Text(part.line, part.text))

    def _why_not(self, step: Step, part: Text) -> None:
        text = part.source.strip()
        if not text:
            return
        reason = reason_in(text)
        is_wrapped = bool(self.last_letters) and part.source[0].isspace() and text[0] not in "-*+"
        if reason and (reason.plain or not is_wrapped):
            if unknown := [name for name in reason.letters if name not in step.wrong_letters]:
                if reason.plain or not self.last_letters:
                    raise ValueError(f"this step has no wrong option {unknown[0]}.")
                self._warn(part.line, f"this step has no wrong option {unknown[0]}, so this line joins the one before.")
            else:
                self.last_letters = reason.letters
                text = reason.text
        elif not self.last_letters:
            raise ValueError("under ### Why not, each line starts with a wrong option's letter: - A: …")
        elif part.source.startswith(("- ", "* ", "+ ")):
            self._warn(part.line, "this item names no option, so it joins the one before. Write - A: …")
        for advice in mistakes.in_text(part):
            self._warn(part.line, advice)
        for name in self.last_letters:
            self.texts[len(self.lesson.steps) - 1, name].append(Text(part.line, text))

    def _text(self, part: Text, lines: list[Text]) -> None:
        lines.append(part)
        for advice in mistakes.in_text(part):
            self._warn(part.line, advice)

    def _warn(self, line: int, advice: str) -> None:
        warning = f"line {line}: {advice}"
        if len(self.lesson.warnings) < _MOST_WARNINGS and warning not in self.lesson.warnings:
            self.lesson.warnings.append(warning)

    def _check_steps(self) -> None:
        if not self.lesson.steps:
            raise ValueError("line 1: a lesson needs a title (# …) and at least one step (## …).")
        for index, step in enumerate(self.lesson.steps):
            if step.options and not step.right:
                raise ValueError(f"line {step.line}: mark this step's right answer with [x].")
            if (step.options or _joined(self.texts[index, "predict"]).strip()) and not step.after:
                raise ValueError(f"line {step.line}: this step asks for a prediction but has no ### Reveal.")

    def _fill_in(self, references: dict[str, str]) -> None:
        """Join the texts, and typeset each piece as the page will."""
        self.lesson.summary = _joined(self.summary)
        self._check_formulas(self.summary, self.lesson.summary.strip(), inline=True)
        self._check_formulas([Text(1, "")], self.front_title, inline=True)
        for part in self.inline:
            self._check_formulas([part], part.source, inline=True)
        for (index, section), parts in self.texts.items():
            step = self.lesson.steps[index]
            text = _joined(parts)
            self._check_formulas(parts, text, inline=section not in step.text)
            if section in step.text:
                labels = {label.upper() for label in re.findall(r"\[([^\[\]]+)\]", text)} & references.keys()
                step.text[section] = "\n".join([text, *(references[label] for label in sorted(labels))])
            else:
                step.why_not[section] = " ".join(text.split())

    def _check_formulas(self, parts: list[Text], text: str, *, inline: bool) -> None:
        try:
            for tex, reason in list(flawed_formulas(text, inline=inline))[:_MOST_WARNINGS]:
                self._warn(_line_of(tex, parts), reason)
        except FormulaError as error:
            raise ValueError(f"line {_line_of(error.tex, parts)}: {error}") from None


def _bare_title(heading: Heading) -> str:
    return heading.title.lower().strip("*_:? ")


def _starts_section(part: Text) -> bool:
    return isinstance(part, Heading) and (part.level < 3 or _bare_title(part) in _SECTIONS)


def _joined(parts: list[Text]) -> str:
    return "".join(f"{part.source}\n" for part in parts)


def _line_of(tex: str, parts: list[Text]) -> int:
    """The number of the first line that holds the start of this formula, outside code if possible."""
    start = tex.strip().partition("\n")[0]
    holders = sorted((part for part in parts if start in part.source), key=lambda part: part.code)
    return (holders or parts)[0].line
