"""One class: who is there, where the lecturer is, and what is being asked. It lives in one process's memory."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..lessons.course import Course
from ..settings import Settings
from .polls import Poll, as_csv
from .sample import Sample

SEATS = 150
"""The most students' browsers at once."""


class Refusal(Exception):
    """Its text is for the user."""


def without_personal(s: Settings) -> Settings:
    """The settings without those that everyone has for themselves."""
    return replace(s, dark=False, projector=False, guess=0) if s.dark or s.projector or s.guess else s


@dataclass(eq=False)
class Seat:
    """One page in the room. A browser's pages share its vote and its path."""

    browser: str
    wake: Callable[[], None]
    """Called when the room may have something new for this page."""
    leads: bool = False


@dataclass(frozen=True)
class Position:
    course: Course
    """The lecturer's: a lesson's file may have changed since a student's page read it."""
    settings: Settings
    playing: bool = False


class Room:
    """Methods that take a `key` are the lecturer's, and refuse any other."""

    def __init__(self, size: int = SEATS) -> None:
        self.key, self.size = secrets.token_urlsafe(16), size
        self.position: Position | None = None
        self.poll: Poll | None = None
        """That of the current step, if it has options."""
        self.sample: Sample | None = None
        self._polls: dict[tuple[object, ...], Poll] = {}
        self._seats: tuple[Seat, ...] = ()

    def admits(self, key: object) -> bool:
        return isinstance(key, str) and key.isascii() and secrets.compare_digest(key, self.key)

    @property
    def students(self) -> set[str]:
        return {seat.browser for seat in self._seats if not seat.leads}

    @property
    def has_lecturer(self) -> bool:
        return any(seat.leads for seat in self._seats)

    @property
    def has_votes(self) -> bool:
        return any(poll.voters or poll.round > 1 for poll in self._polls.values())

    @property
    def asking(self) -> bool:
        """Whether the class is at a step whose reveal is still to come."""
        step = self.position and self.position.course.step(self.position.settings)
        return bool(self.position and step and step.after and not self.position.settings.reveal)

    def is_at(self, s: Settings) -> bool:
        """Whether `s` is at the class's lesson step."""
        here = self.position and self.position.settings
        return bool(here and here.lesson and (s.lesson, s.step) == (here.lesson, here.step))

    def enter(self, seat: Seat) -> bool:
        """Whether there was room."""
        if not seat.leads and len(self.students | {seat.browser}) > self.size:
            return False
        self._seats += (seat,)
        self._wake(students=False)
        return True

    def leave(self, seat: Seat) -> None:
        self._seats = tuple(other for other in self._seats if other is not seat)
        self._wake(students=False)

    def settings_for(self, seat: Seat) -> Settings | None:
        """What a page that keeps up with the class shows."""
        if not self.position:
            return None
        s, browser = self.position.settings, "" if seat.leads else seat.browser
        if self.sample:
            return self.sample.seen_by(browser, s)
        return replace(s, guess=self.poll.last_choice(browser)) if self.poll and s.reveal else s

    def vote(self, seat: Seat, s: Settings) -> None:
        """For the option `s.guess`. `s` names the step too, so that a late vote never counts for the next one."""
        self._require(seat)
        if not (self.poll and self.poll.open and self.asking and self.is_at(s)):
            raise Refusal("This vote is closed.")
        if not 1 <= s.guess <= len(self.poll.step.options):
            raise Refusal("This question has no such option.")
        self.poll.vote(seat.browser, s.guess)
        self._wake(students=False, browser=seat.browser)

    def draw(self, seat: Seat) -> None:
        self._require(seat)
        if not self.sample:
            raise Refusal("The class is not drawing paths.")
        if not self.sample.draw(seat.browser):
            raise Refusal("The pile is full.")
        self._wake()

    def lead(self, key: object, position: Position) -> None:
        self._check(key)
        s = without_personal(position.settings)
        if self.sample and not self.sample.goes_on_at(s):
            self.sample = None
        self.position, self.poll = replace(position, settings=s), None
        if (step := position.course.step(s)) and step.options:
            self.poll = self._polls.setdefault((s.lesson, s.step, *step.options), Poll(s.lesson, s.step, step))
            if s.reveal and self.poll.voters:  # Going back to the question does not let them correct their votes.
                self.poll.open = False
        self._wake()

    def show_tally(self, key: object) -> None:
        """It ends the round: later votes would only follow the majority."""
        poll = self._current_poll(key)
        poll.open, poll.shown = False, True
        self._wake()

    def ask_again(self, key: object) -> None:
        self._current_poll(key).ask_again()
        self._wake()

    def votes_csv(self, key: object) -> str:
        self._check(key)
        return as_csv(self._polls.values())

    def start_sample(self, key: object) -> None:
        self._check(key)
        if self.position:
            self.sample = Sample(self.sample.before if self.sample else self.position.settings)
            self.lead(key, Position(self.position.course, self.sample.start))

    def end_sample(self, key: object) -> None:
        self._check(key)
        if self.position and self.sample:
            before, self.sample = self.sample.before, None
            self.lead(key, Position(self.position.course, before))

    def _check(self, key: object) -> None:
        if not self.admits(key):
            raise Refusal("Only the lecturer's page can do that.")

    def _current_poll(self, key: object) -> Poll:
        self._check(key)
        if not self.poll:
            raise Refusal("This step has no vote.")
        return self.poll

    def _require(self, seat: Seat) -> None:
        if seat.leads or seat not in self._seats:
            raise Refusal("This page has no student's seat in the class.")

    def _wake(self, *, students: bool = True, browser: str = "") -> None:
        for seat in self._seats:
            if students or seat.leads or seat.browser == browser:
                seat.wake()
