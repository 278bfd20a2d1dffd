"""A slider's move in the explorer and on the page, beside the plain app of plain_app.py."""

import statistics
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from . import chromium
from .browser import POSITIONS, move, open_page
from .report import Row
from .servers import Server, panel_command

_PLAIN = "the plain app's three plots"
_SYMBOLS = {"rho": "ρ", "h": "h"}
_CHANGED_IN_THE_EXPLORER = 4
"""Of the Overview's five plots, ρ leaves the bridge of mode 1 as it is, and h leaves the eigenvalues."""

# The explorer's sliders have a class, and the plain app's have a title that ends in their symbol.
_MOVE = """([key, symbol, position, plots]) => timePanelMove(
  (slider) => slider.css_classes.includes(`slider-${key}`) || slider.title?.endsWith(` ${symbol}`), position, plots)"""


def _move_in_panel(page: Page, key: str, position: int, plots: int) -> float:
    """The ms from a slider's move until the plots that it changes are painted."""
    milliseconds = page.evaluate(_MOVE, [key, _SYMBOLS[key], position, plots])
    page.locator(".sampling").wait_for(state="detached")
    page.wait_for_timeout(100)
    return milliseconds


def rows(folder: Path) -> Iterator[Row]:
    with (
        Server(panel_command(), folder) as server,
        Server(panel_command(app="benchmarks/plain_app.py"), folder, path="/plain_app") as plain_server,
        sync_playwright() as playwright,
    ):
        browser = chromium.launch(playwright)
        plain, _ = open_page(browser, plain_server.url, plots=3)
        page, _ = open_page(browser, f"{server.url}?seed=1")
        explorer, _ = open_page(browser, f"{server.url}?explorer=1&seed=1")
        explorer.locator(".sampling").wait_for(state="detached")
        for key, symbol in _SYMBOLS.items():
            in_explorer = []
            in_plain_app = []
            on_page = []
            for position in POSITIONS[key]:  # The three take turns, so a busy moment slows them alike.
                in_explorer.append(_move_in_panel(explorer, key, position, _CHANGED_IN_THE_EXPLORER))
                in_plain_app.append(_move_in_panel(plain, "rho", position, 3))  # Only ρ moves all three.
                on_page.append(move(page, key, position))
            theirs = statistics.median(in_plain_app)
            yield Row(
                f"Explorer, slider to painted Overview: {symbol}", statistics.median(in_explorer), _PLAIN, theirs, 2
            )
            yield Row(f"Slider to painted Overview: {symbol}", statistics.median(on_page), _PLAIN, theirs, None)
