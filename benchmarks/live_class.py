"""A live class: a lecturer and 100 followers on one process."""

import asyncio
import base64
import csv
import gc
import math
import multiprocessing
import random
import statistics
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np

from levyviz.inputs.controls import CONTROLS
from levyviz.keys import as_text
from levyviz.lessons.course import Course
from levyviz.lessons.records import letter

from .classroom import INTERVAL, SLIDERS, is_stale
from .forwarder import Forwarder
from .report import Row
from .servers import Server, classroom_command
from .users import User

FOLLOWERS = 100
MOVES = 20
HOTSPOT_MEGABITS = 50
DRAG_PAUSE = 0.05
"""About what a browser takes to paint, before it sends a dragged slider's next value."""


class Move(NamedTuple):
    start: float
    milliseconds: float
    values: dict[str, str]
    """The value of every slider that has been moved so far."""


class Lecture(NamedTuple):
    moves: list[Move]
    drag: list[Move]
    delays: list[float]
    """The ms from each move until each follower had its picture."""
    joining: float
    """The seconds until all followers had their first picture."""
    faults: int
    """Errors and stale pictures."""

    @property
    def late(self) -> float:
        return float(np.percentile(self.delays, 95, method="higher"))


def _server(folder: Path) -> Server:
    return Server(classroom_command(), folder, path="/")


def _lecture(url: str, key: str) -> tuple[list[Move], list[Move]]:
    """Single moves, and then a drag of D. It runs in a process of its own, where no follower delays its clock."""

    async def run() -> tuple[list[Move], list[Move]]:
        user = await User(key=key).open(url)
        rng = random.Random(0)
        values = {}
        moves = []

        async def move(name: str, value: float, pause: float) -> None:
            values[name] = as_text(value)
            start = time.time()
            moves.append(Move(start, await user.move(name, value), dict(values)))
            end = time.perf_counter() + pause
            await user.watch(end)
            await asyncio.sleep(end - time.perf_counter())

        await asyncio.sleep(5)  # The lecturer says a sentence first.
        for name in rng.choices(SLIDERS, k=MOVES):
            now = float(user.reply["state"]["values"][name])
            await move(name, rng.choice([stop for stop in CONTROLS[name].stops if stop != now]), INTERVAL)
        for D in CONTROLS["D"].stops:
            await move("D", D, DRAG_PAUSE)
        await user.watch(time.perf_counter() + 60)
        return moves[:MOVES], moves[MOVES:]

    return asyncio.run(run())


async def _follow(user: User, pictures: list[tuple[float, dict[str, str]]]) -> None:
    while True:
        await user.next_reply()
        if not user.waiting:
            pictures.append((time.time(), user.reply["state"]["values"]))


def _delay(move: Move, pictures: list[tuple[float, dict[str, str]]]) -> float:
    times = (at for at, values in pictures if at > move.start and move.values.items() <= values.items())
    return 1000 * (next(times, math.inf) - move.start)


async def _class(server: Server, followers: int, url: str) -> Lecture:
    """The followers all open `url` at once, each with an empty browser cache. The lecturer is on the server itself."""
    start = time.perf_counter()
    users = await asyncio.gather(*(User(browser=str(n)).open(url, files=True) for n in range(followers)))
    joining = time.perf_counter() - start
    gc.freeze()  # A full collection in this process would delay all of the simulated followers at once.
    seen: list[list[tuple[float, dict[str, str]]]] = [[] for _ in users]
    tasks = [asyncio.create_task(_follow(user, pictures)) for user, pictures in zip(users, seen, strict=True)]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        moves, drag = await asyncio.wrap_future(pool.submit(_lecture, server.url, server.key))
    await asyncio.sleep(5 if followers else 0)  # The last refinement is on its way.
    faults = sum(not task.cancel() for task in tasks) + sum(is_stale(user, drag[-1].values) for user in users)
    delays = [_delay(move, pictures) for pictures in seen for move in moves]
    return Lecture(moves, drag, delays, joining, faults + server.output.count("Traceback"))


async def _vote(server: Server) -> tuple[Counter[str], Counter[str]]:
    """The votes cast in one second, and those in the exported file. Every tenth student votes twice."""
    lesson, number, step = next(
        (lesson.name, number, step)
        for lesson in Course.load().lessons.values()
        for number, step in enumerate(lesson.steps, 1)
        if step.options
    )
    question = f"lesson={lesson}&step={number}"
    rng = random.Random(0)
    lecturer = await User(key=server.key).open(server.url, question)
    users = [await User(browser=str(number)).open(server.url) for number in range(FOLLOWERS)]
    choices = rng.choices(range(1, len(step.options) + 1), k=FOLLOWERS)

    async def cast(at: int) -> None:
        await asyncio.sleep(at / FOLLOWERS)
        for option in [1, choices[at]] if at % 10 == 0 else [choices[at]]:
            await users[at].request("go", f"{question}&guess={option}&reveal=1")

    await asyncio.gather(*map(cast, range(FOLLOWERS)))
    await lecturer.request("class", "votes")
    file = base64.b64decode(lecturer.reply["votesFile"]["data"]).decode("utf-8-sig")
    rows = csv.DictReader(file.splitlines())
    return Counter(map(letter, choices)), Counter({row["option"]: int(row["votes"]) for row in rows})


async def _memory(server: Server) -> list[float]:
    """After 20 joins and after 200. Students come ten at a time, follow one move, and leave."""
    lecturer = await User(key=server.key).open(server.url)
    sizes = []
    for group in range(20):
        users = [await User(browser=f"{group}-{number}").open(server.url) for number in range(10)]
        await lecturer.move("K", 11 + group)
        for user in users:
            await user.next_reply()
            user.socket.close()
        await asyncio.sleep(8 if group in (1, 19) else 0.5)
        sizes.append(server.process.memory_info().rss / 1e6)
    return [sizes[1], sizes[-1]]


def _median(moves: list[Move]) -> float:
    return statistics.median(move.milliseconds for move in moves)


def follower_rows(folder: Path) -> Iterator[Row]:
    with _server(folder) as server:
        alone = asyncio.run(_class(server, 0, server.url))
    with _server(folder) as server:
        free = asyncio.run(_class(server, FOLLOWERS, server.url))
    crowd = f"{FOLLOWERS} followers"
    yield Row(f"Lecturer's move with {crowd}: median", _median(free.moves), "alone", _median(alone.moves), 2)
    yield Row(f"Lecturer's drag of D with {crowd}: median", _median(free.drag), "alone", _median(alone.drag), 2)
    what = f"{crowd}' new picture: 95th percentile ({free.faults} errors or stale pictures)"
    yield Row(what, free.late, "one user's median", _median(alone.moves), 25, faults=free.faults)

    with _server(folder) as server, Forwarder(server.port, HOTSPOT_MEGABITS) as hotspot:
        capped = asyncio.run(_class(server, FOLLOWERS, f"{hotspot.origin}/"))
    crowd += f" who share {HOTSPOT_MEGABITS} Mbit/s"
    what = f"{crowd}, new picture: 95th percentile ({capped.faults} errors or stale pictures)"
    yield Row(what, capped.late, "without the cap", free.late, 3, faults=capped.faults)
    yield Row(f"{crowd}: all have joined", capped.joining, "without the cap", free.joining, None, "s", ceiling=25)


def vote_rows(folder: Path) -> Iterator[Row]:
    with _server(folder) as server:
        cast, counted = asyncio.run(_vote(server))
    wrong = (cast - counted).total() + (counted - cast).total()
    what = f"Votes counted, of those cast in one second ({wrong} lost or counted twice)"
    yield Row(what, counted.total(), "cast", cast.total(), 1, "votes", faults=wrong)


def memory_rows(folder: Path) -> Iterator[Row]:
    with _server(folder) as server:
        early, final = asyncio.run(_memory(server))
        faults = server.output.count("Traceback")
    yield Row("Server memory after 200 joins", final, "after 20", early, 1.2, "MB", faults=faults)
