"""One page's part in the live class: it leads, follows, or has wandered off."""

import math
import secrets
import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from markupsafe import Markup

from ..classroom.room import Position, Refusal, Room, Seat, without_personal
from ..export.files import File
from ..figures import empty_histogram
from ..figures.figure import Figure
from ..inputs import links
from ..settings import Settings
from . import class_bar
from .feature import Feature
from .file_queue import download
from .relay import Subscriber
from .user_settings import UserSettings

FOLLOW = "follow"
"""This key in a follower's address bar brings a reloaded page back to the class, wherever that is by then."""
_HOLD_SECONDS, _SECONDS_PER_STUDENT = 0.1, 0.02
_HELD = "The class is at this question, and the lecturer reveals it."


class LiveClass(Feature):
    """Every request names its browser, and the lecturer's carry the key. The room checks it each time."""

    def __init__(self, room: Room, user: UserSettings, subscriber: Subscriber, *, following: bool) -> None:
        self._room, self._user, self._subscriber = room, user, subscriber
        self._seat = Seat("", subscriber.wake)
        self._seated, self._following = False, following
        self._key: object = None
        self._reply_entries: dict[str, Any] = {}
        self._refusal = ""
        self._shared = without_personal(user.settings)
        """The settings as the last reply left them. A difference is this user's doing."""
        self._refine_at = math.inf
        self.reply_entries()
        subscriber.outdated = lambda: time.monotonic() >= self._refine_at or self._told != self._situation()

    @property
    def leads(self) -> bool:
        return self._seat.leads

    @property
    def following(self) -> bool:
        return self._following and not self.leads

    def pace(self, wait: int | None, *, waiting: bool) -> None:
        """After each reply. `wait` is the ms until there may be a better picture; `waiting` says there is none yet.

        Followers do not ask for it, as other pages do. The relay brings it, less often in a larger class.
        """
        relay, self._refine_at = self._subscriber.relay, math.inf
        if self.leads:  # The first estimates that the lecturer waits for are those that the followers will need.
            relay.hold(_HOLD_SECONDS if waiting else 0)
        elif self._following and wait:
            seconds = max(wait / 1000, 0 if waiting else _SECONDS_PER_STUDENT * len(self._room.students))
            self._refine_at = time.monotonic() + seconds
            relay.later(seconds + 0.02, self._subscriber.wake)  # A timer may fire a clock's tick early.

    def intercepts(self, request: Mapping[str, Any]) -> bool:
        self._identify(request)
        action, value = request.get("action"), request.get("value")
        try:
            if action == "class":
                self._user.act("dismiss", None)
                self._command(str(value))
                return True
            return not self.leads and self._intercept_student(action, value)
        except Refusal as refusal:
            self._refusal = str(refusal)
            return True

    def reply_entries(self) -> dict[str, Any]:
        user, room = self._user, self._room
        if without_personal(user.settings) != self._shared:
            self._following = False
            if self.leads:
                self._lead()
        if (self.leads or self._following) and room.position and (target := room.settings_for(self._seat)):
            moved = without_personal(target) != without_personal(user.settings)
            if moved:
                user.act("dismiss", None)
                user.course, user.playing = room.position.course, room.position.playing
            if moved or (not self.leads and target.guess != user.settings.guess):
                user.settings = self._dressed(target)
        if self._withheld and user.settings.reveal:
            user.settings = self._dressed(user.course.start(replace(user.settings, reveal=False, guess=0)))
            self._refusal = _HELD
        if self._refusal:
            user.problems, self._refusal = [self._refusal], ""
        self._shared, self._told = without_personal(user.settings), self._situation()
        entries, self._reply_entries = self._reply_entries, {}
        return entries

    def figures(self) -> tuple[Figure, ...]:
        sample = self._room.sample
        return (empty_histogram.FIGURE,) if sample and not sample.numbers and (self.leads or self._following) else ()

    def regions(self) -> dict[str, Markup]:
        return class_bar.regions(self._told[0])

    def state(self) -> dict[str, Any]:
        bar, link = self._told[0], self._user.query
        marks = {
            "leading": self.leads,
            "following": self.following,
            "withheld": self._withheld,
            "sampling": bar.sampling and (self.leads or self._following),
        }
        query = f"{link}&{FOLLOW}=1" if self.following else link
        return {"query": query, "link": link, "following": self.following, "marks": marks, "vote": bar.choice}

    def close(self) -> None:
        self._room.leave(self._seat)

    def _identify(self, request: Mapping[str, Any]) -> None:
        self._key, seat = request.get("key"), self._seat
        leads = self._room.admits(self._key)
        if not seat.browser or leads != seat.leads:
            self._room.leave(seat)
            seat.browser, seat.leads = seat.browser or str(request.get("browser") or secrets.token_hex())[:64], leads
            self._seated = self._room.enter(seat)
            if leads and not (self._following and self._room.position):
                self._lead()
            self._following = self._following and self._seated

    def _lead(self) -> None:
        self._room.lead(self._key, Position(self._user.course, self._user.settings, self._user.playing))

    def _command(self, name: str) -> None:
        """The buttons of the class's bar."""
        room, key = self._room, self._key
        match name:
            case "follow":
                self._seated = self._following = self._seated or room.enter(self._seat)
            case "wander":
                self._following = False
            case "draw":
                room.draw(self._seat)
                self._following = True
            case "tally":
                room.show_tally(key)
            case "again":
                room.ask_again(key)
            case "sample":
                room.start_sample(key)
            case "end":
                room.end_sample(key)
            case "votes":
                votes = File("levyviz-votes.csv", room.votes_csv(key).encode("utf-8-sig"), "text/csv")
                self._reply_entries = {"download": download(votes)}
            case _:
                raise Refusal(f"The class has no command {links.quoted(name)}.")

    def _intercept_student(self, action: object, value: Any) -> bool:
        if action == "open" and FOLLOW in links.parse(value):
            self._command("follow")
            return True
        if action == "export" and self._withheld:  # A handout has the captions.
            raise Refusal(_HELD)
        room, own = self._room, self._user.settings
        if action == "worksheet" and value["answers"] and (self._withheld or (self._following and own.lesson)):
            raise Refusal("The lecturer reveals the answers.")
        if action != "go":
            return False
        wish = self._user.course.read_link(links.parse(value))[0]
        led = self._following and bool(own.lesson) and wish.lesson == own.lesson
        if wish.guess and (led or (room.asking and room.is_at(wish))):
            self._user.act("dismiss", None)
            room.vote(self._seat, wish)
            return True
        if self._withheld and wish.reveal and room.is_at(wish):
            raise Refusal(_HELD)
        if led:
            raise Refusal("The lecturer turns the pages. Press Explore to go on by yourself.")
        return False

    @property
    def _withheld(self) -> bool:
        """Whether the page is at the class's open question. A lecturer who has gone keeps nobody else waiting."""
        room = self._room
        here = not self.leads and room.asking and room.is_at(self._user.settings)
        return here and (self._following or room.has_lecturer)

    def _dressed(self, s: Settings) -> Settings:
        own = self._user.settings
        return replace(s, dark=own.dark, projector=own.projector)

    def _situation(self) -> tuple[class_bar.Bar, object]:
        room, seat = self._room, self._seat
        if not seat.browser:
            role = "joining"
        elif not self._seated:
            role = "unseated"
        else:
            role = "lecturer" if self.leads else "follower" if self._following else "wanderer"
        bar = class_bar.describe(room, seat, role, self._user.settings, wrong_key=bool(self._key) and not self.leads)
        return bar, room.settings_for(seat) if self.leads or self._following else None
