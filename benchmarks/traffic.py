"""Bytes on the wire: a visit in Chromium, and what a follower gets for each of the lecturer's moves."""

import asyncio
import statistics
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Page, sync_playwright

from levyviz.inputs.controls import CONTROLS
from levyviz.lessons.course import Course

from . import chromium
from .browser import move, open_page
from .classroom import SLIDERS
from .forwarder import Forwarder
from .report import Row
from .servers import Server, bare_command, classroom_command, panel_command
from .users import User

_ANY_ORIGIN = ("--allow-websocket-origin", "*")  # The forwarder has a port of its own.
_STOPS_PER_SLIDER = 8
_LONGEST_STEP_SECONDS = 15
_MOST_KB_FIRST_VISIT = 1000
_MOST_KB_RELOAD = 100
_MOST_KB_MOVE = 25


def _visits(browser: Browser, url: str, forwarder: Forwarder) -> tuple[Page, float, float]:
    """A page, and the kB of its first visit and of a reload, until sampling has ended."""

    def kilobytes() -> float:
        page.wait_for_function(
            "!document.getElementById('figures') || document.documentElement.dataset.status == 'done'"
        )
        page.wait_for_timeout(500)
        return forwarder.take_kilobytes()

    page, _ = open_page(browser, url)
    first = kilobytes()
    page.reload()
    page.evaluate("timeOpening()")
    return page, first, kilobytes()


def _tour(name: str) -> list[float]:
    """Stops of a slider from its two ends in turn, so that the moves are long."""
    stops = CONTROLS[name].stops
    stride = len(stops) // _STOPS_PER_SLIDER
    return [stop for n in range(_STOPS_PER_SLIDER // 2) for stop in (stops[-1 - n * stride], stops[n * stride])]


def lesson_links() -> Iterator[str]:
    """Every step of every lesson, and its reveal if it has one."""
    for lesson in Course.load().lessons.values():
        for number, step in enumerate(lesson.steps, 1):
            yield f"lesson={lesson.name}&step={number}"
            if step.after:
                yield f"lesson={lesson.name}&step={number}&reveal=1"


async def _moves(server: Server, forwarder: Forwarder) -> tuple[dict[str, list[float]], list[float]]:
    """One follower's kB for each move of each slider, and for each step. A small class gets the most refinements."""
    lecturer = await User(key=server.key).open(server.url)
    follower = await User(browser="follower").open(f"{forwarder.origin}/")
    defaults = dict(lecturer.reply["state"]["values"])

    async def kilobytes(action: str, value: Any) -> float:
        forwarder.take_kilobytes()
        end = time.perf_counter() + _LONGEST_STEP_SECONDS
        await lecturer.request(action, value)
        watching = asyncio.create_task(lecturer.watch(end))
        await follower.follow(lecturer.reply["state"]["link"], end)
        await watching
        await asyncio.sleep(0.05)  # For the follower's "listen", and the server's receipt.
        return forwarder.take_kilobytes()

    await kilobytes("poll", None)
    sliders = {}
    for name in SLIDERS:
        sliders[name] = [await kilobytes("set", {name: str(stop)}) for stop in [*_tour(name), defaults[name]]]
    return sliders, [await kilobytes("go", link) for link in lesson_links()]


def rows(folder: Path) -> Iterator[Row]:
    commands = {
        "`levyviz --classroom`": classroom_command(*_ANY_ORIGIN),
        "`panel serve app.py`": panel_command(*_ANY_ORIGIN),
        "`panel serve app.py --plugins …`": panel_command(*_ANY_ORIGIN, "--plugins", "levyviz.dashboard.static_files"),
    }
    with sync_playwright() as playwright:
        browser = chromium.launch(playwright)
        with Server(bare_command(*_ANY_ORIGIN), folder, path="/bare_app") as server, Forwarder(server.port) as wire:
            page, bare_first, bare_again = _visits(browser, f"{wire.origin}/bare_app", wire)
            move(page, "D", 0)
            bare_move = wire.take_kilobytes()
            page.close()
        for name, command in commands.items():
            with Server(command, folder) as server, Forwarder(server.port) as wire:
                page, first, again = _visits(browser, f"{wire.origin}/app", wire)
                page.close()
            has_targets = "--classroom" in command
            most_first = _MOST_KB_FIRST_VISIT if has_targets else None
            most_again = _MOST_KB_RELOAD if has_targets else None
            yield Row(f"First visit, {name}", first, "the bare page", bare_first, None, "kB", ceiling=most_first)
            yield Row(f"Reload, {name}", again, "the bare page", bare_again, None, "kB", ceiling=most_again)

    with Server(classroom_command(), folder, path="/") as server, Forwarder(server.port) as wire:
        sliders, steps = asyncio.run(_moves(server, wire))
    bare = "the bare page's update"
    for name, sizes in sliders.items():
        what = f"A follower's move of {name.replace('rho', 'ρ')}: largest (median {statistics.median(sizes):.1f} kB)"
        yield Row(what, max(sizes), bare, bare_move, None, "kB", ceiling=_MOST_KB_MOVE)
    over = sum(size > _MOST_KB_MOVE for size in steps)
    outliers = f"{over} over {_MOST_KB_MOVE} kB; largest {max(steps):.0f} kB"
    what = f"A follower's lesson step: median of {len(steps)} ({outliers})"
    yield Row(what, statistics.median(steps), bare, bare_move, None, "kB", ceiling=_MOST_KB_MOVE)
