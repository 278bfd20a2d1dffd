"""A class on one server: its response times, and the memory that its visits leave behind."""

import asyncio
import random
import statistics
import time
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from levyviz.dashboard.packing import CURVE_LEVELS, MOST_EXACT_POINTS
from levyviz.experiments.jobs import run_to_end
from levyviz.export.finished import draw_all, series_of
from levyviz.inputs import links
from levyviz.inputs.controls import CONTROLS
from levyviz.views import VIEWS

from .report import Row
from .servers import Server, panel_command
from .users import User

SLIDERS = ("rho", "K", "D", "h")
MOVES = 20
INTERVAL = 2
"""The seconds between two moves of one user."""
_finished = cache(run_to_end)


async def _student(user: User, rng: random.Random) -> tuple[list[float], dict[str, float]]:
    """Each move's time, and the last values set."""
    times = []
    values = {}
    await asyncio.sleep(rng.uniform(0, INTERVAL))
    start = time.perf_counter()
    for turn in range(1, MOVES + 1):
        key = rng.choice(SLIDERS)
        values[key] = rng.choice(CONTROLS[key].stops)
        times.append(await user.move(key, values[key]))
        await user.watch(start + turn * INTERVAL)
        await asyncio.sleep(start + turn * INTERVAL - time.perf_counter())
    await user.watch(time.perf_counter() + 120)
    return times, values


def is_stale(user: User, values: dict[str, Any]) -> bool:
    """Whether the curves received differ from those computed afresh for the last values."""
    settings, _ = links.apply(links.DEFAULTS, values)
    figures = {figure.name: series_of(drawing) for figure, drawing in draw_all(settings, _finished)}
    outline_of_bars = np.pad(np.repeat(figures["histogram"]["Algorithm 1"]["y"], 2), 1)
    expected = [
        figures["bridge"]["Fourier sum"]["y"],
        figures["histogram"]["Exact"]["y"],
        figures["error"]["Algorithm 2"]["y"],
        outline_of_bars,
    ]
    curves = user.screen.curves
    return not all(any(_is_same_curve(y, received) for received in curves) for y in expected)


def _is_same_curve(y: np.ndarray, received: np.ndarray) -> bool:
    rounding = np.ptp(y) / CURVE_LEVELS if len(y) > MOST_EXACT_POINTS else 0
    return len(y) == len(received) and np.allclose(y, received, rtol=1e-9, atol=rounding)


def _lecture(folder: Path, students: int, processes: int, query: str = "") -> tuple[list[float], int]:
    """The moves' times on a fresh server, and the number of errors and stale pictures."""

    async def run(url: str) -> tuple[list[User], list[tuple[list[float], dict[str, float]]]]:
        users = [await User().open(url, query) for _ in range(students)]
        await asyncio.sleep(5)  # The lecturer says a sentence first.
        return users, await asyncio.gather(*(_student(user, random.Random(n)) for n, user in enumerate(users)))

    with Server(panel_command("--num-procs", str(processes)), folder) as server:
        users, results = asyncio.run(run(server.url))
        errors = server.output.count("Traceback")
    stale = sum(is_stale(user, links.parse(query) | values) for user, (_, values) in zip(users, results, strict=True))
    return [milliseconds for times, _ in results for milliseconds in times], errors + stale


def class_rows(folder: Path) -> Iterator[Row]:
    """Only the default seed has first estimates prepared, so another seed is the harder case."""
    for seed, query, counts in (("default seed", "", (1,)), ("another seed", "seed=1", (1, 2))):
        alone = statistics.median(_lecture(folder, 1, 1, query)[0])
        for processes in counts:
            times, faults = _lecture(folder, 30, processes, query)
            what = (
                f"30 users, {seed}{', `--num-procs 2`' * (processes > 1)}: 95th percentile "
                f"(median {statistics.median(times):.0f} ms; {faults} errors or stale pictures)"
            )
            yield Row(what, float(np.percentile(times, 95)), "one user's median", alone, 5, faults=faults)


def memory_rows(folder: Path) -> Iterator[Row]:
    async def visits(url: str, seeds: range) -> None:
        for seed in seeds:
            user = await User().open(url, f"view={list(VIEWS)[seed % len(VIEWS)]}&seed={seed}&K={2 + 37 * seed % 99}")
            await user.move("D", 1 + seed)
            user.socket.close()
        await asyncio.sleep(10)

    expiry = ("--check-unused-sessions", "500", "--unused-session-lifetime", "2000")
    with Server(panel_command(*expiry), folder) as server:
        sizes = []
        for seeds in (range(20), range(20, 200)):
            asyncio.run(visits(server.url, seeds))
            sizes.append(server.process.memory_info().rss / 1e6)
        faults = server.output.count("Traceback")
    yield Row("Server memory after 200 visits", sizes[1], "after 20", sizes[0], 1.2, "MB", faults=faults)
