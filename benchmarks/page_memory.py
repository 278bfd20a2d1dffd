"""The memory that a following phone holds after a whole lecture."""

import asyncio
import itertools
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Page, sync_playwright

from levyviz.views import VIEWS

from . import chromium
from .report import Row
from .servers import Server, classroom_command
from .traffic import lesson_links
from .users import User

CHANGES_OF_VIEW = 100
_MOST_GROWTH = 1.2
_BYTES_PER_PIXEL = 4
_SUM_OF_CANVASES = """function () {
  return [this.length, this.reduce((sum, canvas) => sum + canvas.width * canvas.height, 0)]
}"""
_SHOWS_LINK = (
    """(link) => window.shownLink == link && ["refining", "done"].includes(document.documentElement.dataset.status)"""
)
_NOTE_LINKS = """import("levyviz/connection/requests.js").then(({onReply}) => onReply(({state}) => {
  window.shownLink = state.link
}))"""
_NEXT_PAINT = "new Promise((done) => requestAnimationFrame(() => setTimeout(done, 30)))"


class Canvases(NamedTuple):
    number: int
    megabytes: float


def live_canvases(page: Page) -> Canvases:
    """The canvases that the garbage collector cannot free, whether or not they are on the page."""
    tools = page.context.new_cdp_session(page)
    tools.send("HeapProfiler.collectGarbage")
    prototype = tools.send("Runtime.evaluate", {"expression": "HTMLCanvasElement.prototype"})["result"]
    canvases = tools.send("Runtime.queryObjects", {"prototypeObjectId": prototype["objectId"]})["objects"]
    call = {"objectId": canvases["objectId"], "functionDeclaration": _SUM_OF_CANVASES, "returnByValue": True}
    count, pixels = tools.send("Runtime.callFunctionOn", call)["result"]["value"]
    tools.detach()  # This lets go of the list.
    return Canvases(count, _BYTES_PER_PIXEL * pixels / 1e6)


def heap_megabytes(page: Page) -> float:
    """The scripts' objects, with the contents of their typed arrays, after a garbage collection."""
    tools = page.context.new_cdp_session(page)
    tools.send("HeapProfiler.collectGarbage")
    usage = tools.send("Runtime.getHeapUsage")
    tools.detach()
    return (usage["usedSize"] + usage.get("backingStorageSize", 0)) / 1e6


class _Lecturer:
    """A simulated user on a thread of its own, because Playwright holds the main thread's event loop."""

    def __init__(self, server: Server, thread: ThreadPoolExecutor) -> None:
        self._thread = thread
        self._loop = asyncio.new_event_loop()
        self._user = User(key=server.key)
        thread.submit(self._loop.run_until_complete, self._user.open(server.url)).result()

    def go(self, query: str) -> str:
        """Take the class to a link, and give the link as the page writes it."""
        self._thread.submit(self._loop.run_until_complete, self._user.request("go", query)).result()
        return self._user.reply["state"]["link"]


def rows(folder: Path) -> Iterator[Row]:
    views = [f"view={name}" for name in VIEWS]
    changes = list(itertools.islice(itertools.cycle(views), CHANGES_OF_VIEW))
    with (
        Server(classroom_command(), folder, path="/") as server,
        ThreadPoolExecutor(1) as thread,
        sync_playwright() as playwright,
    ):
        lecturer = _Lecturer(server, thread)
        browser = chromium.launch(playwright)
        phone = browser.new_page(viewport={"width": 390, "height": 760}, device_scale_factor=3, is_mobile=True)
        phone.set_default_timeout(120_000)
        errors: list[object] = []
        phone.on("pageerror", lambda error: errors.append(error))
        phone.goto(server.url)
        phone.wait_for_selector("html.following[data-status=done]")
        phone.evaluate(_NOTE_LINKS)

        def after(queries: list[str]) -> tuple[Canvases, float]:
            """Both measurements end on the same view, since a plot's canvases have the size of its card."""
            for query in queries:
                phone.wait_for_function(_SHOWS_LINK, arg=lecturer.go(query))
                phone.evaluate(_NEXT_PAINT)
            phone.wait_for_selector("html[data-status=done]")
            return live_canvases(phone), heap_megabytes(phone)

        first_canvases, first_heap = after([*views[1:], views[0]])
        last_canvases, last_heap = after([*lesson_links(), *changes, views[1], views[0]])
        faults = len(errors) + server.output.count("Traceback")

    when = f"after the whole course and {CHANGES_OF_VIEW} changes of view"
    beside = "after the first round of views"
    what = f"A following phone's canvases {when} ({last_canvases.number}, and {first_canvases.number} before)"
    yield Row(what, last_canvases.megabytes, beside, first_canvases.megabytes, _MOST_GROWTH, "MB", faults=faults)
    yield Row(f"A following phone's heap {when}", last_heap, beside, first_heap, _MOST_GROWTH, "MB", faults=faults)
