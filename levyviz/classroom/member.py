"""One page's role in the class, and what that role may see of an open question."""

import secrets
from collections.abc import Callable
from typing import Literal

from ..settings import Settings
from ..views import VIEWS
from .room import Room, Seat

Role = Literal["joining", "wrong key", "no seat", "lecturer", "follower", "explorer"]


class Member:
    def __init__(self, room: Room, wake: Callable[[], None], *, following: bool) -> None:
        self.room, self.seat, self.following = room, Seat("", wake), following
        self.key: object = None
        self._seated = self._wrong_key = False

    @property
    def role(self) -> Role:
        if not self.seat.browser:
            return "joining"
        if not self._seated:
            return "wrong key" if self._wrong_key else "no seat"
        return "lecturer" if self.seat.leads else "follower" if self.following else "explorer"

    @property
    def target(self) -> Settings | None:
        """The settings that the class gives this page, unless it explores."""
        return self.room.settings_for(self.seat) if self.seat.leads or self.following else None

    def identify(self, browser: object, key: object) -> None:
        """Only the key makes a page lead. A page with an old key is the lecturer's, so it takes no student's seat."""
        seat, leads, self.key = self.seat, self.room.admits(key), key
        wrong_key = bool(key) and not leads
        if seat.browser and (leads, wrong_key) == (seat.leads, self._wrong_key):
            return
        self.room.leave(seat)
        seat.browser = seat.browser or str(browser or secrets.token_hex())[:64]
        seat.leads, self._wrong_key = leads, wrong_key
        self._seated = not wrong_key and self.room.enter(seat)
        self.following = self.following and (self._seated or wrong_key)

    def follow(self) -> None:
        self._seated = self.following = self._seated or self.room.enter(self.seat)

    @property
    def open_question(self) -> Settings | None:
        """The class's settings, while this page must wait for the reveal. Nobody waits for a lecturer who has gone."""
        room = self.room
        with room.lock:
            waits = not self.seat.leads and room.asking and (self.following or room.has_lecturer)
            return room.position.settings if waits and room.position else None

    def is_at_question(self, s: Settings) -> bool:
        return bool(self.open_question) and self.room.is_at(s)

    def shows_question(self, s: Settings) -> bool:
        """Whether `s` is at the open question, or shows one of its figures, whose captions would answer it."""
        if not (question := self.open_question):
            return False
        asked = {figure.name for figure in VIEWS[question.view].shown(question)}
        return self.room.is_at(s) or any(figure.name in asked for figure in VIEWS[s.view].shown(s))
