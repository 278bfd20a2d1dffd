"""One page's role in the class, and what that role may see of an open question."""

import secrets
from collections.abc import Callable
from typing import Literal

from ..settings import Settings
from ..views import VIEWS
from .room import Room, Seat

Role = Literal["joining", "wrong key", "no seat", "lecturer", "follower", "explorer"]
_LONGEST_BROWSER_NAME = 64


class Member:
    def __init__(self, room: Room, wake: Callable[[], None], *, following: bool) -> None:
        self.room = room
        self.seat = Seat("", wake)
        self.following = following
        self.key: object = None
        self._seated = False
        self._wrong_key = False

    @property
    def role(self) -> Role:
        if not self.seat.browser:
            return "joining"
        if not self._seated:
            return "wrong key" if self._wrong_key else "no seat"
        if self.seat.leads:
            return "lecturer"
        return "follower" if self.following else "explorer"

    @property
    def target(self) -> Settings | None:
        """The settings that the class gives this page, unless it explores."""
        return self.room.settings_for(self.seat) if self.seat.leads or self.following else None

    def identify(self, browser: object, key: object) -> None:
        """Only the key makes a page lead. A page with an old key is the lecturer's, so it takes no student's seat."""
        self.key = key
        seat = self.seat
        leads = self.room.admits(key)
        wrong_key = bool(key) and not leads
        if seat.browser and (leads, wrong_key) == (seat.leads, self._wrong_key):
            return
        self.room.leave(seat)
        seat.browser = seat.browser or str(browser or secrets.token_hex())[:_LONGEST_BROWSER_NAME]
        seat.leads = leads
        self._wrong_key = wrong_key
        self._seated = not wrong_key and self.room.enter(seat)
        self.following = self.following and (self._seated or wrong_key)

    def follow(self) -> None:
        """Follow the class, if this page has a seat or can get one."""
        self._seated = self._seated or self.room.enter(self.seat)
        self.following = self._seated

    @property
    def open_question(self) -> Settings | None:
        """The class's settings, while this page must wait for the reveal. Nobody waits for a lecturer who has gone."""
        room = self.room
        with room.lock:
            waits = not self.seat.leads and room.asking and (self.following or room.has_lecturer)
            return room.position.settings if waits and room.position else None

    def is_at_question(self, s: Settings) -> bool:
        return bool(self.open_question) and self.room.is_at(s)

    def is_past_question(self, lesson: str, step: int) -> bool:
        """Whether this step comes later in the course than the open question. Its text may then give the answer."""
        with self.room.lock:
            question = self.open_question
            position = self.room.position
        if not question or not position or lesson not in position.course.lessons:
            return False
        order = list(position.course.lessons)
        return (order.index(lesson), step) > (order.index(question.lesson), question.step)

    def must_wait_for_captions(self, s: Settings) -> bool:
        """Whether captions could answer the open question: at its step, at a later step, or under its figures."""
        question = self.open_question
        if not question:
            return False
        if self.room.is_at(s) or self.is_past_question(s.lesson, s.step):
            return True
        asked = {figure.name for figure in VIEWS[question.view].shown(question)}
        return any(figure.name in asked for figure in VIEWS[s.view].shown(s))
