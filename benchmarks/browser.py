"""What a user waits for in Chromium, beside a bare Bokeh page."""

import statistics
from collections.abc import Iterable, Iterator
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from . import chromium
from .report import Row
from .servers import Server, bare_command, panel_command
from .users import heavy_user

_STOPWATCH = Path(__file__).with_name("stopwatch.js")
_BARE = "the bare page's update"
POSITIONS = {
    "rho": range(49, 0, -3),
    "K": range(98, 0, -7),
    "D": (35, 32, 30, 28, 26, 23, 20, 18, 16, 14, 11, 9, 6, 3, 0),
    "h": range(28, 0, -2),
}
"""The positions through which each slider is moved. Each is an index into the slider's stops."""
_OPENINGS = 10


def open_page(browser: Browser, url: str, plots: int = 5) -> tuple[Page, float]:
    """A page with an empty browser cache, and the ms until its plots were painted."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.add_init_script(path=_STOPWATCH)
    page.goto(url, wait_until="domcontentloaded")
    return page, page.evaluate("(plots) => timeOpening(plots)", plots)


def move(page: Page, key: str, position: int) -> float:
    """The ms from a slider's move until all plots show it. The sampling then finishes, and is not timed."""
    milliseconds = page.evaluate("([key, position]) => timeMove(key, position)", [key, position])
    page.wait_for_function("!document.getElementById('figures') || document.documentElement.dataset.status == 'done'")
    page.wait_for_timeout(100)
    return milliseconds


def _median_pairs(pairs: Iterable[tuple[float, float]]) -> tuple[float, float]:
    ours, theirs = zip(*pairs, strict=True)
    return statistics.median(ours), statistics.median(theirs)


def rows(folder: Path) -> Iterator[Row]:
    with (
        Server(panel_command(), folder) as server,
        Server(bare_command(), folder, path="/bare_app") as bare_server,
        sync_playwright() as playwright,
    ):
        browser = chromium.launch(playwright)

        def opening(url: str) -> float:
            page, milliseconds = open_page(browser, url)
            page.wait_for_timeout(700)
            page.close()
            return milliseconds

        openings = [(opening(server.url), opening(bare_server.url)) for _ in range(_OPENINGS)]
        ours, theirs = _median_pairs(openings[1:])  # The first opening also warms up the browser.
        yield Row("Opening the page", ours, "opening the bare page", theirs, 2)

        bare, _ = open_page(browser, bare_server.url)

        def sweep(key: str) -> list[tuple[float, float]]:
            page, _ = open_page(browser, f"{server.url}?seed=1")  # The default seed has estimates prepared.
            pairs = [(move(page, key, at), move(bare, key, at)) for at in POSITIONS[key]]
            page.close()
            return pairs

        cold = sweep("K")
        _, theirs = _median_pairs(cold)
        slowest, _ = max(cold)
        yield Row("First error estimate at a new K, slowest of K = 9 to 100", slowest, _BARE, theirs, 4)
        for key, what in (("rho", "ρ"), ("K", "K, sampled before"), ("D", "D, never sampled"), ("h", "h")):
            ours, theirs = _median_pairs(sweep(key))
            yield Row(f"Slider to painted Overview: {what}", ours, _BARE, theirs, 1.5)
        bare.close()

        page, _ = open_page(browser, f"{server.url}?seed=1")

        def mixed() -> float:
            moves = [(key, POSITIONS[key][turn]) for turn in range(12) for key in POSITIONS]
            return statistics.median(move(page, key, at) for key, at in moves)

        idle = mixed()  # All of these settings are sampled by now, for both rounds alike.
        with heavy_user(server.url):
            busy = mixed()
        yield Row("A slider, while another user has every control at its maximum", busy, "an idle server", idle, 2)
