"""The bar under the header: what a page may know of the class, and that as HTML."""

from dataclasses import dataclass, replace
from functools import lru_cache

from markupsafe import Markup

from ..classroom.polls import Poll
from ..classroom.room import Room, Seat
from ..experiments.one_path import pair_area
from ..figures.shared.shown_path import pair_scale, source_of
from ..markup.templates import macros
from ..settings import Settings


@dataclass(frozen=True)
class Bar:
    role: str
    """joining, unseated, lecturer, follower or wanderer."""
    wrong_key: bool = False
    started: bool = False
    students: int = 0
    """For the lecturer, those who are there or have answered; for an unseated page, the room's size."""
    answered: int = 0
    """Votes in this round, or paths drawn. Only the lecturer is told."""
    has_votes: bool = False

    question: tuple[str, int] | None = None
    """The lesson and step of the class's vote."""
    here: bool = False
    letters: tuple[str, ...] = ()
    round: int = 0
    asking: bool = False
    open: bool = False
    choice: int = 0
    tally: tuple[tuple[int, ...], ...] = ()
    """The last two rounds' counts, once the lecturer shows them."""
    right: tuple[int, ...] = ()
    """Once revealed."""

    sampling: bool = False
    path: int = 0
    """Which path this browser drew."""
    area: float = 0.0


def describe(room: Room, seat: Seat, role: str, s: Settings, *, wrong_key: bool) -> Bar:
    if role in ("joining", "unseated"):
        return Bar(role, wrong_key, students=room.size)
    bar = Bar(role, wrong_key, started=bool(room.position))
    if room.poll:
        bar = _with_poll(bar, room, room.poll, seat, s)
    if room.sample:
        bar = replace(bar, sampling=True, path=room.sample.numbers.get(seat.browser, 0))
    if bar.path and role == "follower":
        bar = replace(bar, area=pair_scale(s) * pair_area(source_of(s), s.i, s.j))
    if seat.leads:
        answered = set(room.sample.numbers if room.sample else room.poll.voters if room.poll else ())
        bar = replace(bar, students=len(room.students | answered), answered=len(answered), has_votes=room.has_votes)
    return bar


def _with_poll(bar: Bar, room: Room, poll: Poll, seat: Seat, s: Settings) -> Bar:
    here, asking = room.is_at(s), room.asking
    return replace(
        bar,
        question=(poll.lesson, poll.number),
        here=here,
        letters=tuple(poll.step.letters),
        round=poll.round,
        asking=asking,
        open=poll.open and asking,
        choice=poll.choice(seat.browser) if here and not seat.leads else 0,
        tally=tuple(map(tuple, poll.counts[-2:])) if poll.shown and here else (),
        right=() if asking else tuple(poll.step.right),
    )


@lru_cache(maxsize=32)
def regions(bar: Bar) -> dict[str, Markup]:
    parts = macros("classroom/classroom.html")
    return {"class-status": parts.status(bar), "class-tally": parts.tally(bar), "class-buttons": parts.actions(bar)}
