"""The class's bar, under the header: what a page may know of the class, and that as HTML."""

from dataclasses import dataclass, replace
from functools import lru_cache

from markupsafe import Markup

from ..classroom.member import Member, Role
from ..classroom.polls import Poll
from ..classroom.room import Room, Seat
from ..experiments.one_path import pair_area
from ..figures.shared.shown_path import pair_scale, source_of
from ..markup.templates import macros
from ..settings import Settings


@dataclass(frozen=True)
class ClassStatus:
    role: Role
    started: bool = False
    students: int = 0
    """For the lecturer, the students who are there or have answered. For a page without a seat, the room's size."""
    answered: int = 0
    """Votes in this round, or paths drawn. Only the lecturer is told."""
    has_votes: bool = False
    answer_withheld: bool = False
    """Whether the page's captions wait for the reveal."""
    step_withheld: bool = False
    """Whether the page is at a later step than the open question, so that the step's text waits too."""

    question: tuple[str, int] | None = None
    """The lesson and step of the class's vote."""
    at_question: bool = False
    letters: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    round: int = 0
    asking: bool = False
    open: bool = False
    choice: int = 0
    tally: tuple[tuple[int, ...], ...] = ()
    """The last two rounds' counts, once the lecturer shows them."""
    right: tuple[int, ...] = ()
    """The right options, once they are revealed."""

    drawing_paths: bool = False
    path: int = 0
    """Which path this browser drew."""
    area: float = 0.0


def describe(member: Member, s: Settings) -> ClassStatus:
    room = member.room
    seat = member.seat
    role = member.role
    status = ClassStatus(
        role,
        started=bool(room.position),
        answer_withheld=member.must_wait_for_captions(s),
        step_withheld=member.is_past_question(s.lesson, s.step),
    )
    if role in ("joining", "wrong key", "no seat"):
        return replace(status, students=room.size)
    with room.lock:
        if room.poll:
            status = _with_poll(status, room, room.poll, seat, s)
        if room.run:
            status = replace(status, drawing_paths=True, path=room.run.numbers.get(seat.browser, 0))
        if seat.leads:
            answered = _answering_browsers(room)
            students = len(room.students | answered)
            status = replace(status, students=students, answered=len(answered), has_votes=room.has_votes)
    if status.path and role == "follower":
        status = replace(status, area=pair_scale(s) * pair_area(source_of(s), s.i, s.j))
    return status


def _answering_browsers(room: Room) -> set[str]:
    if room.run:
        return set(room.run.numbers)
    return set(room.poll.votes) if room.poll else set()


def _with_poll(status: ClassStatus, room: Room, poll: Poll, seat: Seat, s: Settings) -> ClassStatus:
    at_question = room.is_at(s)
    asking = room.asking
    return replace(
        status,
        question=(poll.lesson, poll.number),
        at_question=at_question,
        letters=tuple(poll.step.letters),
        options=tuple(poll.step.options),
        round=poll.round,
        asking=asking,
        open=poll.open and asking,
        choice=poll.votes.get(seat.browser, 0) if at_question and not seat.leads else 0,
        tally=tuple(map(tuple, poll.counts[-2:])) if at_question and not poll.open else (),
        right=() if asking else tuple(poll.step.right),
    )


@lru_cache(maxsize=32)
def regions(status: ClassStatus) -> dict[str, Markup]:
    html = macros("classroom/classroom.html")
    bar = {"class-status": html.text(status), "class-tally": html.tally(status), "class-buttons": html.actions(status)}
    return bar | {"lesson": html.withheld_step()} if status.step_withheld else bar
