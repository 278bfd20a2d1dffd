"""One class: who is there, where the lecturer is, and what is being asked. It lives in one process's memory."""

import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from ..experiments.jobs import Job
from ..lessons.course import Course
from ..settings import MAX_DRAWN, Settings
from .monte_carlo import MonteCarloRun
from .polls import Poll, as_csv

SEATS = 150
"""The most students' browsers at once."""
_SECRET_BYTES = 16


class Refusal(Exception):
    """The room does not allow a request. The text says why, and is for the user."""


def without_personal(s: Settings) -> Settings:
    """The settings without the ones that each user keeps: the theme, the type size and the chosen option."""
    return replace(s, dark=False, projector=False, guess=0) if s.dark or s.projector or s.guess else s


@dataclass(eq=False)
class Seat:
    """One page in the room. A browser's pages share its vote and its path."""

    browser: str
    wake: Callable[[], None]
    """Called when the room may have something new for this page. It must not wait."""
    leads: bool = False


@dataclass(frozen=True)
class Position:
    """What the lecturer shows."""

    course: Course
    """The lecturer's course. A lesson's file may have changed since a student's page read it."""
    settings: Settings
    playing: bool = False
    stopped_at: dict[Job, Any] | None = field(default=None, compare=False)
    """Once the lecturer has stopped the sampling, the estimates that every page shows."""


class Room:
    """Methods that take a `key` are the lecturer's, and refuse any other key. Any thread may call any method."""

    def __init__(self, size: int = SEATS, earlier_place: str = "") -> None:
        self.key = secrets.token_urlsafe(_SECRET_BYTES)
        self.size = size
        self.earlier_place = earlier_place
        """The link at which the class was when the server was last stopped."""
        self.lock = threading.RLock()
        """Every change holds it. Hold it too, to read several attributes that must fit together."""
        self.position: Position | None = None
        self.poll: Poll | None = None
        """The poll of the current step, if the step has options."""
        self.run: MonteCarloRun | None = None
        self.lecturer_origin = ""
        """The origin under which this computer's browser has stored the key. It is no secret."""
        self._polls: dict[tuple[object, ...], Poll] = {}
        self._seats: tuple[Seat, ...] = ()
        self._tickets: set[str] = set()
        self._downloaded = as_csv(())

    def admits(self, key: object) -> bool:
        return isinstance(key, str) and key.isascii() and secrets.compare_digest(key, self.key)

    def new_ticket(self) -> str:
        """A secret that buys the key once. A link with it is harmless by the time it is in a browser's history."""
        ticket = secrets.token_urlsafe(_SECRET_BYTES)
        self._tickets.add(ticket)
        return ticket

    def redeem(self, secret: str) -> bool:
        """Whether the secret buys the key: it is an unused ticket, or the key itself."""
        with self.lock:
            valid = secret in self._tickets or self.admits(secret)
            self._tickets.discard(secret)
        return valid

    @property
    def students(self) -> set[str]:
        """The browsers in the room, without the browsers that have a leading page."""
        seats = self._seats
        return {seat.browser for seat in seats} - {seat.browser for seat in seats if seat.leads}

    @property
    def has_lecturer(self) -> bool:
        return any(seat.leads for seat in self._seats)

    @property
    def has_votes(self) -> bool:
        with self.lock:
            return any(poll.has_votes for poll in self._polls.values())

    @property
    def asking(self) -> bool:
        """Whether the class is at a step whose reveal is still to come."""
        position = self.position
        if not position or position.settings.reveal:
            return False
        step = position.course.step(position.settings)
        return bool(step and step.after)

    def is_at(self, s: Settings) -> bool:
        """Whether `s` is at the class's lesson step."""
        here = self.position and self.position.settings
        return bool(here and here.lesson and (s.lesson, s.step) == (here.lesson, here.step))

    def enter(self, seat: Seat) -> bool:
        """Seat a page, and say whether there was room for it."""
        with self.lock:
            if not seat.leads and len(self.students | {seat.browser}) > self.size:
                return False
            self._seats += (seat,)
        self._wake(students=False)
        return True

    def leave(self, seat: Seat) -> None:
        with self.lock:
            self._seats = tuple(other for other in self._seats if other is not seat)
        self._wake(students=False)

    def settings_for(self, seat: Seat) -> Settings | None:
        """What a page that keeps up with the class shows. None until the lecturer has come."""
        with self.lock:
            if not self.position:
                return None
            s = self.position.settings
            browser = "" if seat.leads else seat.browser
            if self.run:
                return self.run.settings_for(browser, s)
            return replace(s, guess=self.poll.last_choice(browser)) if self.poll and s.reveal else s

    def vote(self, seat: Seat, s: Settings, round_number: int | None = None) -> None:
        """Count a vote for the option `s.guess`, at the step of `s`, in the given round or else the current one.

        A late vote never counts for another question or round. A vote that is sent twice counts once.
        """
        with self.lock:
            self._require_student(seat)
            poll = self.poll
            is_being_asked = self.asking and self.is_at(s)
            if poll and poll.open and is_being_asked and round_number in (None, poll.round):
                if not 1 <= s.guess <= len(poll.step.options):
                    raise Refusal("This question has no such option.")
                poll.votes[seat.browser] = s.guess
            elif not any(other.has_counted(seat.browser, s, round_number) for other in self._polls.values()):
                raise Refusal("It arrived after the round had closed." if self.position else "The class has restarted.")
        self._wake(students=False, browser=seat.browser)

    def draw(self, seat: Seat) -> None:
        with self.lock:
            self._require_student(seat)
            if not self.run:
                raise Refusal("The class is not drawing paths.")
            if not self.run.draw(seat.browser):
                raise Refusal(f"The run is full: it has {MAX_DRAWN} paths.")
        self._wake()

    def lead(self, key: object, position: Position) -> None:
        with self._as_lecturer(key):
            s = without_personal(position.settings)
            if self.run and not self.run.continues_at(s):
                self.run = None
            self.position = replace(position, settings=s)
            self.poll = None
            step = position.course.step(s)
            if step and step.options:
                question = (s.lesson, s.step, *step.options)  # A step whose options were edited gets a new poll.
                self.poll = self._polls.setdefault(question, Poll(s.lesson, s.step, step))
                if s.reveal and self.poll.has_votes:  # A presenter's remote has no button for the tally.
                    self.poll.open = False

    def stop_sampling(self, key: object, stopped_at: dict[Job, Any] | None) -> None:
        """Hold every page at these estimates. With None, the sampling goes on."""
        with self._as_lecturer(key):
            if self.position:
                self.position = replace(self.position, stopped_at=stopped_at)

    def show_tally(self, key: object) -> None:
        with self._as_lecturer(key):
            self._current_poll().open = False

    def ask_again(self, key: object) -> None:
        with self._as_lecturer(key):
            self._current_poll().ask_again()

    def download_votes(self, key: object) -> str:
        """All votes as CSV. From now on they count as saved."""
        with self._as_lecturer(key):
            self._downloaded = as_csv(self._polls.values())
            return self._downloaded

    def unsaved_votes(self) -> str | None:
        """All votes as CSV, unless the lecturer has downloaded the same votes already."""
        with self.lock:
            votes = as_csv(self._polls.values())
            return None if votes == self._downloaded else votes

    def start_run(self, key: object) -> None:
        with self._as_lecturer(key):
            if self.position:
                self.run = MonteCarloRun(self.run.before if self.run else self.position.settings)
                self.lead(key, Position(self.position.course, self.run.start))

    def end_run(self, key: object) -> None:
        with self._as_lecturer(key):
            if self.position and self.run:
                before = self.run.before
                self.run = None
                self.lead(key, Position(self.position.course, before))

    @contextmanager
    def _as_lecturer(self, key: object) -> Iterator[None]:
        """Check the key, hold the lock, and afterwards tell every page."""
        if not self.admits(key):
            raise Refusal("Only the lecturer's page can do that.")
        with self.lock:
            yield
        self._wake()

    def _current_poll(self) -> Poll:
        if not self.poll:
            raise Refusal("This step has no vote.")
        return self.poll

    def _require_student(self, seat: Seat) -> None:
        if seat.leads or seat not in self._seats:
            raise Refusal("This page has no student's seat in the class.")

    def _wake(self, *, students: bool = True, browser: str = "") -> None:
        """Tell the pages of a change. Without `students`, only the lecturer's pages and this browser's are told."""
        for seat in self._seats:
            if students or seat.leads or seat.browser == browser:
                seat.wake()
