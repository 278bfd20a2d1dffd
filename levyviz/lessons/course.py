"""The course: the built-in lessons and a teacher's, one Markdown file each, and links to their steps."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Literal

from ..inputs import links
from ..inputs.text import check_size, decode
from ..resources import ASSETS
from ..settings import Settings, Track
from .reader import parse
from .records import Lesson, Step
from .step_mistakes import unknown_curves

_BUILT_IN = ASSETS / "lessons"
_FILE_NAME = re.compile(r"(?:\d+[-_ ]+)?(.+?)\.(md|(?:markdown|mdown|mkd|md)(?:\.txt)?)", re.IGNORECASE | re.DOTALL)
_OTHER_FORMATS = (".txt", ".text", ".rmd", ".qmd", ".mdx", "")
_RESERVED = ("noise", "bridge", "area", "algorithm-1", "algorithm-2", "error", "choosing")
"""Stored links rely on these names. Any other may be a teacher's already, so a built-in lesson yields it."""


@dataclass(frozen=True)
class Course:
    lessons: dict[str, Lesson]
    faults: tuple[str, ...]
    """What a teacher should mend, each with its file's name and whether the lesson is left out."""

    @classmethod
    def load(cls, folder: Path | None = None) -> "Course":
        """The built-in lessons, then a teacher's."""
        built_in, faults = _read_folder(_BUILT_IN, ())
        own, more = _read_folder(folder, _RESERVED) if folder else ({}, [])
        lessons = {}
        for name, lesson in built_in.items():
            while name in own:
                name += "-built-in"
            lessons[name] = replace(lesson, name=name)
        return cls(lessons | own, (*faults, *more))

    def step(self, s: Settings) -> Step | None:
        return self.lessons[s.lesson].steps[s.step - 1] if s.lesson else None

    def route(self, track: Track) -> list[tuple[str, int]]:
        """The lesson's name and the step's number, for each step of the track."""
        return [
            (name, number)
            for name, lesson in self.lessons.items()
            for number, step in enumerate(lesson.steps, 1)
            if step.is_on(track)
        ]

    def minutes(self, track: Track) -> float:
        return sum(self.lessons[name].steps[number - 1].minutes for name, number in self.route(track))

    def neighbour(self, s: Settings, direction: Literal[-1, 1], track: Track) -> tuple[str, int] | None:
        """The track's step before or after the step of `s`.

        A reader who has left the short course for an optional step goes on step by step until the two meet again. A
        lecturer has no time for that, so the lecture's next step is always one of its own.
        """
        here = (s.lesson, s.step)
        stops = set(self.route(track))
        ordered = self.route("all")[::direction]
        ahead = ordered[ordered.index(here) + 1 :]
        if track == "lecture" or here in stops:
            ahead = [place for place in ahead if place in stops]
        return ahead[0] if ahead else None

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


def _read_folder(folder: Path, taken: tuple[str, ...]) -> tuple[dict[str, Lesson], list[str]]:
    paths = [path for path in sorted(folder.glob("*")) if not path.name.startswith(".")]
    lessons: dict[Path, Lesson] = {}
    faults: dict[Path, list[str]] = {}
    names = set(taken)
    for path in sorted(paths, key=lambda path: path.suffix.lower() != ".md"):  # A name goes to the .md file first.
        file = path.name.encode(errors="replace").decode()  # A file's name need not be valid text.
        try:
            if lesson := _read_file(path, file, names):
                names.add(lesson.name)
                lessons[path] = lesson
                faults[path] = [f"{file}, {warning} The lesson loads all the same." for warning in lesson.warnings]
        except OSError as error:
            faults[path] = [f"{file}, cannot be read: {error.strerror}. The lesson is left out."]
        except ValueError as error:
            faults[path] = [f"{file}, {error} The lesson is left out."]
    in_order = {lessons[path].name: lessons[path] for path in paths if path in lessons}
    return in_order, [fault for path in paths for fault in faults.get(path, ())]


def _read_file(path: Path, file: str, taken: set[str]) -> Lesson | None:
    if not (found := _FILE_NAME.fullmatch(file)):
        if path.suffix.lower() in _OTHER_FORMATS and _has_steps(path):
            raise ValueError("line 1: this looks like a lesson, but its name does not end in .md.")
        return None
    if (name := found[1].strip()) in taken:
        raise ValueError(f"line 1: another lesson is called {links.quoted(name)}. Rename the file.")
    check_size(path.stat().st_size)
    if isinstance(outcome := _lesson_or_fault(name, path.read_bytes(), built_in=path.parent == _BUILT_IN), str):
        raise ValueError(outcome)
    return outcome


def _has_steps(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return bool(re.search(rb"[\r\n](?i:set:|### predict)", file.read(10_000).replace(b"\0", b"")))


@lru_cache(maxsize=128)  # Each visit reads the folder again. A file is at most 1 MB.
def _lesson_or_fault(name: str, data: bytes, *, built_in: bool) -> Lesson | str:
    try:
        lesson = parse(name, decode(data, legacy=False))
    except ValueError as error:
        return str(error)
    if not built_in:  # It takes time, so the built-in lessons leave it to their tests.
        lesson.warnings += [f"line {step.line}: {advice}" for step in lesson.steps for advice in unknown_curves(step)]
    return lesson
