"""One user's settings, and the actions that change them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..inputs import links
from ..inputs.controls import CONTROLS, PRESETS, more_paths, new_path, toggled_pin, usual_controls
from ..lessons.course import Course
from ..settings import MAX_DRAWN, Settings
from .workers import Estimates


class UserSettings:
    """Methods named `on_…` answer the page's actions of the same name."""

    def __init__(self, course: Course, keys: dict[str, str]) -> None:
        self.course = course
        self.settings, self.problems = course.read_link(keys)
        self.report = ""
        """A message that confirms the last action."""
        self.playing = False
        self.stopped_at: Estimates | None = None
        """The estimates on show, from a press of Stop until the next action. The pages of a class share the record."""
        self.answer_withheld = False
        """Whether a live class is being asked about one of this page's figures."""

    @property
    def paused(self) -> bool:
        return self.stopped_at is not None

    @property
    def query(self) -> str:
        return self.course.write_link(self.settings)

    @property
    def controls(self) -> list[str]:
        """The names of the controls on show."""
        step = self.course.step(self.settings)
        names = step.controls if step and step.controls is not None else usual_controls(self.settings)
        return [name for name in names if CONTROLS[name].applies(self.settings)]

    @property
    def spoilers(self) -> bool:
        """Whether formulas, fitted slopes and captions may show: they would give a prediction's answer away."""
        step = self.course.step(self.settings)
        allowed_by_step = not step or (step.captions and (self.settings.reveal or not step.after))
        return allowed_by_step and not self.answer_withheld

    def move_to(self, s: Settings) -> None:
        """Take these settings, but keep the theme and the type size."""
        self.settings = replace(s, dark=self.settings.dark, projector=self.settings.projector)

    def act(self, action: str, value: Any) -> None:
        self.problems = []
        self.report = ""
        self.stopped_at = None
        self.playing = action == "play"
        getattr(self, f"on_{action}")(value)

    def on_set(self, changes: Mapping[str, Any]) -> None:
        allowed = {name: value for name, value in changes.items() if name not in links.LESSON_KEYS}
        self.settings, self.problems = links.apply(self.settings, allowed)

    def on_play(self, changes: Mapping[str, Any]) -> None:
        """A frame of an animation. It is drawn from finished runs, since first estimates would flicker."""
        self.on_set(changes)

    def on_open(self, query: str) -> None:
        """Go to a link, as the browser's Back button does."""
        self.settings, self.problems = self.course.read_link(links.parse(query))

    def on_go(self, query: str) -> None:
        """Go to a lesson step, a preset or the defaults."""
        s, self.problems = self.course.read_link(links.parse(query))
        self.move_to(s)

    def on_preset(self, name: str) -> None:
        self.on_go(PRESETS[name])

    def on_view(self, name: str) -> None:
        self.on_leave(None)
        self.on_set({"view": name, "figures": "", "t": 1, "drawn": 0})

    def on_leave(self, _: Any) -> None:
        """Leave the lesson, and keep its picture to play with."""
        self.settings = replace(self.settings, **{name: getattr(links.DEFAULTS, name) for name in links.LESSON_KEYS})

    def on_new_path(self, _: Any) -> None:
        self.on_set(new_path(self.settings))

    def on_draw(self, paths: int) -> None:
        """Draw more paths one by one, or with 0 a whole run.

        A lesson's step that starts with single paths keeps to them, since its text does not describe a whole run.
        """
        if not paths and self.course.start(self.settings).drawn:
            paths = MAX_DRAWN
        self.on_set(more_paths(self.settings, paths))

    def on_pin(self, _: Any) -> None:
        self.on_set(toggled_pin(self.settings))

    def on_stop(self, _: Any) -> None:
        self.stopped_at = {}

    def on_dismiss(self, _: Any) -> None:
        """There is nothing more to do, because every action clears the notices and resumes sampling."""
