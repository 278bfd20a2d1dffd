"""Makes the pictures of the README and the docs, by driving the real page in Chromium.

Run it in a clone that has the test dependencies, from the top folder:

    python -m docs.make_pictures              # all pictures
    python -m docs.make_pictures classroom    # only the named ones
"""

import argparse
import io
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks import chromium
from benchmarks.servers import ROOT, Server, classroom_command, levyviz_command
from levyviz.experiments import stroke

LAPTOP = (1366, 768)
PROJECTOR = (1100, 680)
PHONE = (360, 680)
COLOURS = 256
"""A palette of this size looks nearly the same as the full colours, in far fewer bytes."""
GAP_PIXELS = 24
PAINT_MS = 1500
"""Time for Bokeh to paint, and for passing notes on the page to fade."""
PATIENCE_MS = 120_000
VOTES = (3, 1, 1, 2, 3)
"""The option that each student of the pictured class chooses, counted from 1."""
PASTED_TABLE = "run,mode,eigenvalue\nA,1,4.21\nA,2,0.97\nA,3,0.35\nB,1,3.80\nB,2,1.12\nB,3,0.29"


def open_page(browser: Browser, url: str, size: tuple[int, int]) -> Page:
    """A page in a browser profile of its own, so that each student counts as another voter."""
    page = browser.new_context(viewport={"width": size[0], "height": size[1]}).new_page()
    page.set_default_timeout(PATIENCE_MS)
    page.goto(url)
    page.wait_for_selector("html[data-status=done]")
    return page


def screenshot(page: Page, selector: str | None = None) -> Image.Image:
    page.mouse.move(0, 0)
    page.wait_for_selector("html[data-status=done]")
    page.wait_for_timeout(PAINT_MS)
    png = page.locator(selector).screenshot() if selector else page.screenshot()
    return Image.open(io.BytesIO(png)).convert("RGB")


def overview(browser: Browser, server: Server) -> Image.Image:
    return screenshot(open_page(browser, server.url, LAPTOP))


def dashboard(browser: Browser, server: Server) -> Image.Image:
    """The figure "Draw a path", with a wave that has three loops."""
    time = np.linspace(0, 1, 400)
    x = 3.4 * time - 1.7 + 0.55 * np.sin(6 * np.pi * time)
    y = -0.45 * np.cos(6 * np.pi * time) + 0.45 * np.sin(2 * np.pi * time)
    drawing = stroke.text_of(np.array([x, y]))
    page = open_page(browser, f"{server.url}?view=areas&figures=sketch&D=4&stroke={drawing}", (LAPTOP[0], 620))
    return screenshot(page)


def eigenvalues(browser: Browser, server: Server) -> Image.Image:
    """The dialog for one's own eigenvalues, after three numbers of a pasted table have been picked."""
    page = open_page(browser, f"{server.url}?view=bridge&figures=spectrum", (LAPTOP[0], 1000))
    page.get_by_label("Eigenvalues", exact=True).select_option("custom")
    page.locator("#eigenvalue-text").fill(PASTED_TABLE)
    numbers = page.locator("#eigenvalue-numbers button")
    page.wait_for_selector("#eigenvalues-dialog:not(.behind)")
    numbers.filter(has_text="4.21").drag_to(numbers.filter(has_text="0.35"))
    return screenshot(page, "#eigenvalues-dialog")


def classroom(browser: Browser, server: Server) -> Image.Image:
    """The lecturer's page with the tally of a vote, beside a student's phone."""
    lecturer = open_page(browser, f"{server.url}?lesson=loop&step=1&projector=1#key={server.key}", PROJECTOR)
    for option in VOTES:
        phone = open_page(browser, server.url, PHONE)
        phone.locator(f"#option-{option}").click()
    lecturer.get_by_text(f"{len(VOTES)} of {len(VOTES)}").wait_for()
    lecturer.get_by_role("button", name="Show tally").click()
    left = screenshot(lecturer)
    phone.locator(f"#option-{VOTES[-1]}").evaluate("option => option.scrollIntoView({block: 'center'})")
    right = screenshot(phone)
    both = Image.new("RGB", (left.width + GAP_PIXELS + right.width, left.height), "grey")
    both.paste(left, (0, 0))
    both.paste(right, (left.width + GAP_PIXELS, 0))
    return both


PICTURES: dict[str, tuple[Callable[[Browser, Server], Image.Image], list[str], str]] = {
    "overview": (overview, levyviz_command(), "assets/overview.png"),
    "dashboard": (dashboard, levyviz_command(), "docs/pictures/dashboard.png"),
    "eigenvalues": (eigenvalues, levyviz_command(), "docs/pictures/eigenvalues.png"),
    "classroom": (classroom, classroom_command(), "docs/pictures/classroom.png"),
}
"""For each picture: the function that takes it, the command for its server, and its file."""


def make(name: str, browser: Browser) -> None:
    take, command, file = PICTURES[name]
    with tempfile.TemporaryDirectory() as folder, Server(command, Path(folder), path="/") as server:
        picture = take(browser, server)
        for context in browser.contexts:
            context.close()
    path = ROOT / file
    path.parent.mkdir(exist_ok=True)
    picture.quantize(COLOURS, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE).save(path, optimize=True)
    print(f"{file}: {path.stat().st_size // 1000} kB")


def main() -> None:
    parser = argparse.ArgumentParser(description="Make the pictures of the README and the docs.")
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(PICTURES)}; without names, all of them")
    names = parser.parse_args().names or list(PICTURES)
    if unknown := [name for name in names if name not in PICTURES]:
        parser.error(f"there is no picture called {unknown[0]!r}")
    with sync_playwright() as playwright:
        browser = chromium.launch(playwright)
        for name in names:
            make(name, browser)


if __name__ == "__main__":
    main()
