"""One page's part in the live class: it leads, follows the lecturer, or explores alone."""

import math
import secrets
import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import panel as pn
from markupsafe import Markup

from ..classroom.room import Position, Refusal, Room, Seat, without_personal
from ..export.files import File
from ..figures.figure import Figure
from ..figures.histogram import empty_dot_plot
from ..inputs import links
from ..settings import Settings
from ..views import VIEWS
from . import class_bar
from .feature import Feature
from .file_queue import download
from .relay import Subscriber
from .user_settings import UserSettings

FOLLOW = "follow"
"""This key in a follower's address bar brings a reloaded page back to the class, wherever that is by then."""
_HOLD_SECONDS, _SECONDS_PER_STUDENT = 0.1, 0.02
_WAIT_FOR_REVEAL = "The class is at this question, and the lecturer reveals it."
_WAIT_FOR_ANSWERS = "The lecturer reveals the answers."


class LiveClass(Feature):
    """assets/page/classroom/identity.js lists what a request says about its sender. Only the key makes a page lead."""

    def __init__(self, room: Room, user: UserSettings, subscriber: Subscriber, *, following: bool) -> None:
        self._room, self._user, self._subscriber = room, user, subscriber
        self._seat = Seat("", subscriber.wake)
        self._seated, self._following, self._wrong_key = False, following, False
        self._key: object = None
        self._reply_entries: dict[str, Any] = {}
        self._refusal = ""
        self._last_settings = without_personal(user.settings)
        """The settings when the page last caught up with the class. A difference is this user's own change."""
        self._link = user.settings, user.problems
        """What the page's link asks for. Until its first request, the page shows only what a student may see."""
        self._refine_at = math.inf
        context: Any = pn.state.curdoc and pn.state.curdoc.session_context
        self._client_address = getattr(context and context.request, "remote_ip", "")
        self.reply_entries()
        subscriber.outdated = self._is_outdated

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
            return self._intercept_lecturer(action, value) if self.leads else self._intercept_student(action, value)
        except Refusal as refusal:
            self._refusal = str(refusal)
            return True

    def reply_entries(self) -> dict[str, Any]:
        user = self._user
        if without_personal(user.settings) != self._last_settings:
            self._following = False
            if self.leads:
                self._lead()
        self._catch_up()
        if user.settings.reveal and self._at_open_question:
            user.move_to(user.course.start(replace(user.settings, reveal=False, guess=0)))
            self._last_settings, self._refusal = without_personal(user.settings), _WAIT_FOR_REVEAL
        if self._refusal:
            user.problems, self._refusal = [self._refusal], ""
        self._status = self._current_status()
        user.answer_withheld = self._status.answer_withheld
        entries, self._reply_entries = self._reply_entries, {}
        return entries

    def figures(self) -> tuple[Figure, ...]:
        run = self._room.run
        return (empty_dot_plot,) if run and not run.numbers and self._keeps_up else ()

    def regions(self) -> dict[str, Markup]:
        return class_bar.regions(self._status)

    def state(self) -> dict[str, Any]:
        status, link = self._status, self._user.query
        classes = {
            "leading": self.leads,
            "student": status.role in ("follower", "explorer"),
            "following": self.following,
            "withheld": self._at_open_question,
            "captions-withheld": status.answer_withheld,
            "drawing-paths": status.drawing_paths and self._keeps_up,
        }
        return {
            "query": f"{link}&{FOLLOW}=1" if self.following else link,
            "link": link,
            "following": self.following,
            "classes": classes,
            "vote": status.choice,
            "round": status.round if classes["withheld"] else 0,
            "wrongKey": self._wrong_key,
            "clientAddress": self._client_address,
            "lecturerOrigin": self._room.lecturer_origin,
        }

    def close(self) -> None:
        self._room.leave(self._seat)

    def _identify(self, request: Mapping[str, Any]) -> None:
        room, seat, self._key = self._room, self._seat, request.get("key")
        if (secret := request.get("secret")) and (key := room.redeem(str(secret))):
            self._key = self._reply_entries["key"] = key
        leads = room.admits(self._key)
        wrong_key = not leads and bool(self._key or secret)  # A lecturer's page from before a restart is no student.
        if seat.browser and (leads, wrong_key) == (seat.leads, self._wrong_key):
            return
        if leads and not seat.browser:
            self._user.settings, self._user.problems = self._link
        room.leave(seat)
        seat.browser = seat.browser or str(request.get("browser") or secrets.token_hex())[:64]
        seat.leads, self._wrong_key = leads, wrong_key
        self._seated = not wrong_key and room.enter(seat)
        if leads:
            self._start_leading(request)
        self._following = self._following and (self._seated or wrong_key)

    def _start_leading(self, request: Mapping[str, Any]) -> None:
        """A newly opened link takes the class to its place. Any other page goes where the class is, or last was."""
        self._room.lecturer_origin = str(request.get("localOrigin") or self._room.lecturer_origin)
        if self._following or request.get("returning"):
            if self._room.position:
                return
            if last_place := request.get("lastPlace"):
                self._user.act("open", last_place)
        self._lead()

    def _lead(self) -> None:
        self._room.lead(self._key, Position(self._user.course, self._user.settings, self._user.playing))

    def _catch_up(self) -> None:
        """Show what the class shows, unless this page explores."""
        user = self._user
        with self._room.lock:
            position, self._target = self._room.position, self._current_target()
        if position and self._target:
            moved = without_personal(self._target) != without_personal(user.settings)
            if moved:
                user.act("dismiss", None)
                user.course, user.playing = position.course, position.playing
            if moved or self._target.guess != user.settings.guess:
                user.move_to(self._target)
        self._last_settings = without_personal(user.settings)

    def _command(self, name: str) -> None:
        """The buttons of the class's bar."""
        room = self._room
        actions = {"tally": room.show_tally, "again": room.ask_again, "start": room.start_run, "end": room.end_run}
        match name:
            case "follow":
                self._seated = self._following = self._seated or room.enter(self._seat)
            case "explore":
                self._following = False
            case "draw":
                room.draw(self._seat)
                self._following = True
            case _ if name in actions:
                actions[name](self._key)
            case "votes":
                votes = File("levyviz-votes.csv", room.download_votes(self._key).encode("utf-8-sig"), "text/csv")
                self._reply_entries["download"] = download(votes)
            case _:
                raise Refusal(f"The class has no command {links.quoted(name)}.")

    def _intercept_lecturer(self, action: object, value: Any) -> bool:
        self._catch_up()  # A page that has slept changes the class's settings, not its own old ones.
        if action == "go" and "guess" in links.parse(value):
            self._reply_entries["toast"] = "The class votes on the options. Reveal shows the answer."
            return True
        return False

    def _intercept_student(self, action: object, value: Any) -> bool:
        if action == "open" and FOLLOW in links.parse(value):
            self._command("follow")
            return True
        if (action == "leave" and self._at_open_question) or (action == "export" and self._shows_open_question):
            raise Refusal(_WAIT_FOR_REVEAL)  # Both would show the captions.
        led_in_lesson = self._following and bool(self._user.settings.lesson)
        if action == "worksheet" and value["answers"]:
            question = self._open_question
            if led_in_lesson or (question and question.lesson == value["lesson"]):
                self._reply_entries["worksheet"] = {"note": _WAIT_FOR_ANSWERS}  # The menu covers the notices.
                raise Refusal(_WAIT_FOR_ANSWERS)
        if action != "go":
            return False
        keys = links.parse(value)
        round_number = int(keys.pop("round")) if "round" in keys else None
        wish = self._user.course.read_link(keys)[0]
        led = led_in_lesson and wish.lesson == self._user.settings.lesson
        if wish.guess and (round_number or led or (self._room.asking and self._room.is_at(wish))):
            self._vote(wish, round_number)
            return True
        if led:
            raise Refusal("The lecturer turns the pages. Press Explore to go on by yourself.")
        return False

    def _vote(self, wish: Settings, round_number: int | None) -> None:
        self._user.act("dismiss", None)
        try:
            self._room.vote(self._seat, wish, round_number)
        except Refusal as refusal:  # A notice would vanish with the lecturer's next move, perhaps unread.
            self._reply_entries["voteRefused"] = str(refusal)

    @property
    def _keeps_up(self) -> bool:
        return self.leads or self._following

    @property
    def _open_question(self) -> Settings | None:
        """The class's settings, while this page must wait for the reveal. Nobody waits for a lecturer who has gone."""
        room = self._room
        with room.lock:
            waits = not self.leads and room.asking and (self._following or room.has_lecturer)
            return room.position.settings if waits and room.position else None

    @property
    def _at_open_question(self) -> bool:
        return bool(self._open_question) and self._room.is_at(self._user.settings)

    @property
    def _shows_open_question(self) -> bool:
        """Whether the page is at the open question, or shows one of its figures, whose captions would answer it."""
        question, own = self._open_question, self._user.settings
        if not question or self._room.is_at(own):
            return bool(question)
        asked = {figure.name for figure in VIEWS[question.view].shown(question)}
        return any(figure.name in asked for figure in VIEWS[own.view].shown(own))

    def _current_status(self) -> class_bar.ClassStatus:
        role: class_bar.Role
        if not self._seat.browser:
            role = "joining"
        elif not self._seated:
            role = "wrong key" if self._wrong_key else "no seat"
        else:
            role = "lecturer" if self.leads else "follower" if self._following else "explorer"
        withheld = self._shows_open_question
        return class_bar.describe(self._room, self._seat, role, self._user.settings, answer_withheld=withheld)

    def _current_target(self) -> Settings | None:
        return self._room.settings_for(self._seat) if self._keeps_up else None

    def _is_outdated(self) -> bool:
        due = time.monotonic() >= self._refine_at
        return due or self._target != self._current_target() or self._status != self._current_status()
