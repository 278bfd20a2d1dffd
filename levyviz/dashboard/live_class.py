"""Keeps one page in step with the live class, and turns its requests into moves, votes or refusals."""

import math
import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import panel as pn
from markupsafe import Markup

from ..classroom.member import Member
from ..classroom.room import Position, Refusal, Room, without_personal
from ..export.files import File
from ..figures.figure import Figure
from ..figures.histogram import empty_dot_plot
from ..inputs import links
from . import class_bar
from .feature import Feature
from .file_queue import download
from .relay import Subscriber
from .user_settings import UserSettings

FOLLOW = "follow"
"""This key in a follower's address bar brings a reloaded page back to the class, wherever that is by then."""
_HOLD_SECONDS = 0.1
"""How long the relay waits while the lecturer's page lacks a first estimate."""
_SECONDS_PER_STUDENT = 0.02
"""Each student lengthens the time between two refinements by this much, so that they stay a small share of the work."""
_TIMER_SLACK_SECONDS = 0.02
"""A timer may fire one tick of the clock too early."""
_WAIT_FOR_REVEAL = "The class is at this question, and the lecturer reveals it."
_WAIT_FOR_ANSWERS = "The lecturer reveals the answers."
_WORKSHEET_WAITS = "This worksheet could answer the class's question, so it waits until the lecturer reveals that."


class LiveClass(Feature):
    """assets/page/classroom/identity.js lists what a request says about its sender."""

    def __init__(self, room: Room, user: UserSettings, subscriber: Subscriber, *, following: bool) -> None:
        self._room = room
        self._user = user
        self._subscriber = subscriber
        self._member = Member(room, subscriber.wake, following=following)
        self._reply_entries: dict[str, Any] = {}
        self._last_settings = without_personal(user.settings)
        """The settings when the page last caught up with the class. A difference is this user's own change."""
        self._last_stop = user.stopped_at
        """The same for the estimates at which the sampling is stopped."""
        self._link = user.settings, user.problems
        """What the page's link asks for. Until its first request, the page shows only what a student may see."""
        self._refine_at = math.inf
        context: Any = pn.state.curdoc and pn.state.curdoc.session_context
        self._client_address = getattr(context and context.request, "remote_ip", "")
        self.reply_entries()
        subscriber.outdated = self._is_outdated

    @property
    def leads(self) -> bool:
        return self._member.seat.leads

    @property
    def following(self) -> bool:
        return self._member.following and not self.leads

    def pace(self, wait: int | None, *, waiting: bool) -> None:
        """Call it after each reply. `wait` is the ms until there may be a better picture.

        `waiting` says that a figure has no picture yet. Other pages ask for the better picture, but followers do not.
        The relay brings it to them, less often in a larger class.
        """
        relay = self._subscriber.relay
        self._refine_at = math.inf
        if self.leads:  # The first estimates that the lecturer waits for are the ones that the followers will need.
            relay.hold(_HOLD_SECONDS if waiting else 0)
        elif self.following and wait:
            seconds = max(wait / 1000, 0 if waiting else _SECONDS_PER_STUDENT * len(self._room.students))
            self._refine_at = time.monotonic() + seconds
            relay.later(seconds + _TIMER_SLACK_SECONDS, self._subscriber.wake)

    def intercepts(self, request: Mapping[str, Any]) -> bool:
        """It sees each request first. If it says yes, nothing else acts on the request."""
        self._identify(request)
        action = request.get("action")
        value = request.get("value")
        try:
            if action != "class":
                return self._from_lecturer(action, value) if self.leads else self._from_student(action, value)
            self._user.act("dismiss", None)
            self._command(str(value))
        except Refusal as refusal:
            self._user.problems = [str(refusal)]
        return True

    def reply_entries(self) -> dict[str, Any]:
        user = self._user
        if without_personal(user.settings) != self._last_settings:
            self._member.following = False
            if self.leads:
                self._lead()
        elif self.leads and user.stopped_at is not self._last_stop:
            self._room.stop_sampling(self._member.key, user.stopped_at)
        self._catch_up()
        if user.settings.reveal and self._member.is_at_question(user.settings):
            user.move_to(user.course.start(replace(user.settings, reveal=False, guess=0)))
            self._last_settings = without_personal(user.settings)
            user.problems = [_WAIT_FOR_REVEAL]
        self._status = class_bar.describe(self._member, user.settings)
        user.answer_withheld = self._status.answer_withheld
        entries = self._reply_entries
        self._reply_entries = {}
        return entries

    def figures(self) -> tuple[Figure, ...]:
        """Figures to show in place of the view's."""
        run = self._room.run
        return (empty_dot_plot,) if run and not run.numbers and self._target else ()

    def regions(self) -> dict[str, Markup]:
        return class_bar.regions(self._status)

    def state(self) -> dict[str, Any]:
        status = self._status
        link = self._user.query
        classes = {
            "leading": self.leads,
            "student": status.role in ("follower", "explorer"),
            "following": self.following,
            "withheld": self._member.is_at_question(self._user.settings),
            "captions-withheld": status.answer_withheld,
            "drawing-paths": status.drawing_paths and bool(self._target),
        }
        return {
            "query": f"{link}&{FOLLOW}=1" if self.following else link,
            "link": link,
            "following": self.following,
            "classes": classes,
            "vote": status.choice,
            "round": status.round if classes["withheld"] else 0,
            "wrongKey": status.role == "wrong key",
            "clientAddress": self._client_address,
            "lecturerOrigin": self._room.lecturer_origin,
        }

    def close(self) -> None:
        self._room.leave(self._member.seat)

    def _identify(self, request: Mapping[str, Any]) -> None:
        """A lecturer's newly opened link takes the class along. Any other page goes where the class is, or last was."""
        key = request.get("key")
        secret = request.get("secret")
        role_before = self._member.role
        if secret and self._room.redeem(str(secret)):
            key = self._reply_entries["key"] = self._room.key
        self._member.identify(request.get("browser"), key or secret)
        if not self.leads or role_before == "lecturer":
            return
        if role_before == "joining":
            self._user.settings, self._user.problems = self._link
        self._room.lecturer_origin = str(request.get("localOrigin") or self._room.lecturer_origin)
        if self._member.following or request.get("returning"):
            if self._room.position:
                return
            self._return_to_last_place(request.get("lastPlace"))
        self._lead()

    def _return_to_last_place(self, place_in_browser: str | None) -> None:
        """After a restart. The browser's place has its theme and type size. The server's place is never the older."""
        if place_in_browser:
            self._user.act("open", place_in_browser)
        if self._room.earlier_place:
            self._user.act("go", self._room.earlier_place)

    def _lead(self) -> None:
        user = self._user
        self._room.lead(self._member.key, Position(user.course, user.settings, user.playing, user.stopped_at))

    def _catch_up(self) -> None:
        """Show what the class shows, unless this page explores."""
        user = self._user
        with self._room.lock:
            position = self._room.position
            self._target = self._member.target
        if position and self._target:
            moved = without_personal(self._target) != without_personal(user.settings)
            if moved:
                user.act("dismiss", None)
                user.course = position.course
                user.playing = position.playing
            if moved or self._target.guess != user.settings.guess:
                user.move_to(self._target)
            user.stopped_at = position.stopped_at
        self._last_settings = without_personal(user.settings)
        self._last_stop = user.stopped_at

    def _command(self, name: str) -> None:
        """The buttons of the class's bar."""
        room = self._room
        member = self._member
        actions = {"tally": room.show_tally, "again": room.ask_again, "start": room.start_run, "end": room.end_run}
        if name in actions:
            actions[name](member.key)
        elif name == "votes":
            votes = File("levyviz-votes.csv", room.download_votes(member.key).encode("utf-8-sig"), "text/csv")
            self._reply_entries["votesFile"] = download(votes)
        elif name == "follow":
            member.follow()
        elif name == "explore":
            member.following = False
        elif name == "draw":
            room.draw(member.seat)
            member.follow()
        else:
            raise Refusal(f"The class has no command {links.quoted(name)}.")

    def _from_lecturer(self, action: object, value: Any) -> bool:
        """Whether the request is dealt with here."""
        self._catch_up()  # A page that has slept changes the class's settings, not its own old ones.
        is_guess = action == "go" and "guess" in links.parse(value)
        if is_guess:
            self._reply_entries["toast"] = "The class votes on the options. Reveal shows the answer."
        return is_guess

    def _from_student(self, action: object, value: Any) -> bool:
        """Whether the request is dealt with here. A request that would give away an open answer is refused."""
        member = self._member
        s = self._user.settings
        if action == "open" and FOLLOW in links.parse(value):
            member.follow()
            return True
        # Leaving the lesson would show the captions, and so would an exported file.
        if action == "leave" and member.is_at_question(s):
            raise Refusal(_WAIT_FOR_REVEAL)
        if action == "export" and member.must_wait_for_captions(s):
            raise Refusal(_WAIT_FOR_REVEAL)
        if action == "worksheet" and (refusal := self._refusal_of_worksheet(value["lesson"], value["answers"])):
            self._reply_entries["worksheetRefused"] = refusal  # The menu covers the notices.
            raise Refusal(refusal)
        return action == "go" and self._take_vote(links.parse(value))

    def _refusal_of_worksheet(self, lesson: str, with_answers: bool) -> str:
        """Why a student cannot have this worksheet now, or "". Even without answers, it holds the later steps' text."""
        question = self._member.open_question
        if question and (lesson == question.lesson or self._member.is_past_question(lesson, 1)):
            return _WORKSHEET_WAITS
        follows_a_lesson = self._member.following and self._user.settings.lesson
        return _WAIT_FOR_ANSWERS if with_answers and follows_a_lesson else ""

    def _take_vote(self, keys: dict[str, str]) -> bool:
        """Whether a student's link to a step is a vote. A follower can open no other link into the class's lesson."""
        round_number = int(keys.pop("round")) if "round" in keys else None
        wish, _ = self._user.course.read_link(keys)
        lesson = self._user.settings.lesson
        led = self.following and lesson and wish.lesson == lesson
        is_being_asked = self._room.asking and self._room.is_at(wish)
        if wish.guess and (round_number or led or is_being_asked):
            self._user.act("dismiss", None)
            try:
                self._room.vote(self._member.seat, wish, round_number)
            except Refusal as refusal:  # A notice would vanish with the lecturer's next move, perhaps unread.
                self._reply_entries["voteRefused"] = str(refusal)
            return True
        if led:
            raise Refusal("The lecturer turns the pages. Press Explore to go on by yourself.")
        return False

    def _is_outdated(self) -> bool:
        if time.monotonic() >= self._refine_at or self._target != self._member.target:
            return True
        position = self._room.position
        if self._target and position and position.stopped_at is not self._last_stop:
            return True
        return self._status != class_bar.describe(self._member, self._user.settings)
