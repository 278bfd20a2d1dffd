"""The course: the built-in lessons and a teacher's, one Markdown file each, and links to their steps."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from ..inputs import links
from ..settings import Settings, Track
from .folder import BUILT_IN, read_folder
from .records import Lesson, Step

_RESERVED = ("noise", "bridge", "area", "algorithm-1", "algorithm-2", "error", "choosing")
"""The lessons of version 1.0.0. Stored links rely on these names, so a teacher's lesson may not take them.

A teacher may have used any other name before we did, so a later built-in lesson gives its name up.
"""


@dataclass(frozen=True)
class Course:
    lessons: dict[str, Lesson]
    faults: tuple[str, ...]
    """Messages for the teacher. Each names its file, and says whether the lesson is left out."""

    @classmethod
    def load(cls, folder: Path | None = None) -> "Course":
        """The built-in lessons, followed by the teacher's lessons in `folder`."""
        built_in, faults = read_folder(BUILT_IN)
        own, own_faults = read_folder(folder, _RESERVED) if folder else ({}, [])
        lessons = {}
        for name, lesson in built_in.items():
            while name in own:
                name += "-built-in"
            lessons[name] = replace(lesson, name=name)
        return cls(lessons | own, (*faults, *own_faults))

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
        """The settings of the step that `s` is at, without any change that the user has made since."""
        if not (step := self.step(s)):
            return links.DEFAULTS
        state = step.after if s.reveal and step.after else step.before
        return replace(state, **{name: getattr(s, name) for name in links.LESSON_KEYS})

    def read_link(self, keys: dict[str, str]) -> tuple[Settings, list[str]]:
        """The link's settings, and a sentence for each bad key. Its lesson keys choose a step, and others change it."""
        lesson_keys = {name: value for name, value in keys.items() if name in links.LESSON_KEYS}
        other_keys = {name: value for name, value in keys.items() if name not in links.LESSON_KEYS}
        s, problems = links.apply(links.DEFAULTS, lesson_keys)
        if s.lesson and s.lesson not in self.lessons:
            problems.append(f"There is no lesson called {links.quoted(s.lesson)}.")
            s = links.DEFAULTS
        elif s.lesson and s.step > (count := len(self.lessons[s.lesson].steps)):
            problems.append(f"This lesson has {count} steps, so there is no step {s.step}.")
            s = replace(links.DEFAULTS, lesson=s.lesson)
        s, other_problems = links.apply(self.start(s), other_keys)
        return s, problems + other_problems

    def write_link(self, s: Settings) -> str:
        return links.to_query(s, self.start(s))
