"""Lessons: one Markdown file each, in the format that docs/lessons.md describes."""

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

from ..settings import Settings
from ..tex import FormulaError
from ..typeset import ASSETS, inline_markdown, markdown
from . import links
from .controls import CONTROLS
from .text import check_size, decode

_DIRECTIVE = re.compile(r"(set|controls|pin|captions):(.*)", re.IGNORECASE)
_OPTION = re.compile(r"[-*] \[([ xX])\] (.+)")
_HEADING = re.compile(r"(#{1,3})\s+(.+)")


@dataclass
class Step:
    title: str
    line: int
    before: Settings = links.DEFAULTS
    after: Settings | None = None
    """The settings once the answer is revealed; None if the step has no Reveal section."""
    controls: tuple[str, ...] | None = None
    """None shows the view's usual ones."""
    captions: bool = True
    """Whether the figures' captions appear once the answer is out."""
    text: dict[str, str] = field(default_factory=lambda: {"intro": "", "predict": "", "reveal": ""})
    options: list[str] = field(default_factory=list)
    right: list[int] = field(default_factory=list)
    """The right options, counted from 1."""


@dataclass
class Lesson:
    name: str
    title: str = ""
    summary: str = ""
    steps: list[Step] = field(default_factory=list)


@dataclass(frozen=True)
class Course:
    lessons: dict[str, Lesson]
    faults: tuple[str, ...]

    @classmethod
    def load(cls, folder: Path | None = None) -> "Course":
        """The built-in lessons, then a teacher's. A faulty file is reported and left out."""
        lessons: dict[str, Lesson] = {}
        faults = []
        for path in (path for place in (ASSETS / "lessons", folder) if place for path in sorted(place.glob("*"))):
            if path.suffix.lower() != ".md" or path.name.startswith("."):
                continue
            file = path.name.encode(errors="replace").decode()  # A file's name need not be valid text.
            name = re.sub(r"^\d+[-_ ]+(?=.)", "", file[: -len(".md")]).strip()
            try:
                if name in lessons:
                    raise ValueError(f"line 1: another lesson is called {links.quoted(name)}. Rename the file.")
                check_size(path.stat().st_size)
                lessons[name] = parse(name, decode(path.read_bytes(), legacy=False))
            except OSError as error:
                faults.append(f"{file}, cannot be read: {error.strerror}.")
            except ValueError as error:
                faults.append(f"{file}, {error}")
        return cls(lessons, tuple(faults))

    def step(self, s: Settings) -> Step | None:
        return self.lessons[s.lesson].steps[s.step - 1] if s.lesson else None

    def start(self, s: Settings) -> Settings:
        """What the lesson keys of `s` stand for, before any other key."""
        if not (step := self.step(s)):
            return links.DEFAULTS
        state = step.after if s.reveal and step.after else step.before
        return replace(state, **{name: getattr(s, name) for name in links.LESSON_KEYS})

    def read_link(self, keys: dict[str, str]) -> tuple[Settings, list[str]]:
        s, problems = links.apply(links.DEFAULTS, {name: keys[name] for name in links.LESSON_KEYS if name in keys})
        if s.lesson and s.lesson not in self.lessons:
            problems.append(f"There is no lesson called {links.quoted(s.lesson)}.")
            s = links.DEFAULTS
        elif s.lesson and s.step > (count := len(self.lessons[s.lesson].steps)):
            problems.append(f"This lesson has {count} steps, so there is no step {s.step}.")
            s = replace(links.DEFAULTS, lesson=s.lesson)
        s, more = links.apply(self.start(s), {name: keys[name] for name in keys if name not in links.LESSON_KEYS})
        return s, problems + more

    def write_link(self, s: Settings) -> str:
        return links.to_query(s, self.start(s))


@lru_cache(maxsize=32)  # A file is at most 1 MB.
def parse(name: str, source: str) -> Lesson:
    """Raises ValueError that starts with the faulty line's number."""
    reader = _Reader(Lesson(name))
    for number, line in enumerate(source.split("\n"), 1):
        try:
            reader.read(number, line.rstrip())
        except ValueError as error:
            raise ValueError(f"line {number}: {error}") from None
    lesson = reader.lesson
    if reader.fence:
        raise ValueError(f"line {reader.fence}: this code block is never closed.")
    if not lesson.steps:
        raise ValueError("line 1: a lesson needs a title (# …) and at least one step (## …).")
    for step in lesson.steps:
        if step.options and not step.right:
            raise ValueError(f"line {step.line}: mark this step's right answer with [x].")
        if (step.options or step.text["predict"].strip()) and not step.after:
            raise ValueError(f"line {step.line}: this step asks for a prediction but has no ### Reveal.")
    _check_formulas(lesson, source)
    return lesson


def _check_formulas(lesson: Lesson, source: str) -> None:
    """Typeset each piece as the page will."""
    try:
        for text in (lesson.title, lesson.summary.strip()):
            inline_markdown(text)
        for step in lesson.steps:
            for text in (step.title, *step.options):
                inline_markdown(text)
            for text in step.text.values():
                markdown(text)
    except FormulaError as error:
        line = source.count("\n", 0, max(0, source.find(error.tex.strip()))) + 1
        raise ValueError(f"line {line}: {error}") from None


class _Reader:
    def __init__(self, lesson: Lesson) -> None:
        self.lesson, self.section = lesson, "intro"
        self.fence = 0
        """The line on which the open code block began."""

    def read(self, number: int, line: str) -> None:
        if line.startswith(("```", "~~~")):
            self.fence = 0 if self.fence else number
        lesson, bare = self.lesson, "" if self.fence else line.strip()
        if heading := _HEADING.fullmatch(bare):
            self.heading(number, len(heading[1]), heading[2])
        elif not lesson.title:
            if bare:
                raise ValueError("a lesson starts with its title: # Title")
        elif not lesson.steps:
            lesson.summary += line + "\n"
        elif directive := _DIRECTIVE.fullmatch(bare):
            self.directive(lesson.steps[-1], directive[1].lower(), directive[2].strip())
        elif option := _OPTION.fullmatch(bare):
            if self.section != "predict":
                raise ValueError("options belong under ### Predict.")
            step = lesson.steps[-1]
            step.options.append(option[2])
            step.right += [len(step.options)] * (option[1] != " ")
        else:
            lesson.steps[-1].text[self.section] += line + "\n"

    def heading(self, number: int, level: int, title: str) -> None:
        lesson = self.lesson
        if (level == 1) == bool(lesson.title):
            raise ValueError("a lesson has one title (# Title), on its first line; steps start with ##.")
        if level == 1:
            lesson.title = title
        elif level == 2:
            lesson.steps.append(Step(title, number))
            self.section = "intro"
        elif lesson.steps and title.lower() in ("predict", "reveal"):
            self.section = title.lower()
            if self.section == "reveal":
                lesson.steps[-1].after = lesson.steps[-1].before
        else:
            raise ValueError(f"a step's sections are ### Predict and ### Reveal, not {links.quoted(title)}.")

    def directive(self, step: Step, name: str, value: str) -> None:
        if name == "controls":
            step.controls = tuple(value.replace(",", " ").split())
            if unknown := [control for control in step.controls if control not in CONTROLS]:
                raise ValueError(f"there is no control {links.quoted(unknown[0])}. Choose from {', '.join(CONTROLS)}.")
        elif name == "captions":
            if value not in ("yes", "no"):
                raise ValueError("captions: takes yes or no.")
            step.captions = value == "yes"
        elif name == "pin":
            if not step.after or value not in ("yes", "no"):
                raise ValueError("pin: takes yes or no, and belongs under ### Reveal.")
            step.after = replace(step.after, pin=links.pin_of(step.before) if value == "yes" else "")
        else:
            # Either key=value words, or a link pasted from the dashboard.
            keys = links.parse("&".join(re.sub(" ?= ?", "=", " ".join(value.rpartition("?")[2].split())).split()))
            state, problems = links.apply(step.after or step.before, keys)
            if problems:
                raise ValueError(problems[0])
            if step.after:
                step.after = state
            else:
                step.before = state
