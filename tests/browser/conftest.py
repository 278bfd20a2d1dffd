"""A real browser on the real server. Every test also fails on a console error or a request to another host."""

import os
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

from benchmarks import chromium

DESKTOP = (1366, 768)
NO_SAMPLING = "view=bridge&figures=spectrum"

PLOTTED = """(slot) => {
  const plot = Bokeh.documents[0].get_model_by_name(`slot-${slot}`).children[0]
  const plain = (value) => typeof value == "object" ? Array.from(value, plain) : value
  const ends = (range) => [range.start, range.end]
  const tables = plot.renderers.map((r) => [r.name, Object.fromEntries(
    Object.entries(r.data_source.data).map(([name, column]) => [name, plain(column)]))])
  return JSON.parse(JSON.stringify({...Object.fromEntries(tables), x: ends(plot.x_range), y: ends(plot.y_range)}))
}"""

POSITION = """([slot, x, y]) => {
  const view = Bokeh.index.get_one(Bokeh.documents[0].get_model_by_name(`slot-${slot}`).children[0])
  const box = view.el.getBoundingClientRect()
  return [box.left + view.frame.x_scale.compute(x), box.top + view.frame.y_scale.compute(y)]
}"""

# Data is strongly coloured, and axes are not.
MARKS = """(slot) => {
  const view = Bokeh.index.get_one(Bokeh.documents[0].get_model_by_name(`slot-${slot}`).children[0])
  const {canvas} = view.canvas_view.primary
  const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data
  const marks = []
  for (let at = 0; at < pixels.length; at += 4) {
    const r = pixels[at], g = pixels[at + 1], b = pixels[at + 2]
    marks.push(Number(pixels[at + 3] > 100 && Math.max(r, g, b) - Math.min(r, g, b) > 45))
  }
  return marks.join("")
}"""

PLOTS_FILL_THEIR_PLACES = """() => [...document.querySelectorAll(".card")].every((card, slot) => {
  if (card.matches("[hidden], .blank")) return true
  const view = Bokeh.index.find_one(Bokeh.documents[0].get_model_by_name(`slot-${slot}`).children[0])
  const {clientWidth, clientHeight} = card.querySelector(".canvas")
  return view && Math.abs(view.bbox.width - clientWidth) < 2 && Math.abs(view.bbox.height - clientHeight) < 2
})"""


class Dashboard:
    def __init__(self, page):
        self.page, self.faults = page, []
        page.set_default_timeout(60_000)
        page.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("request", self._check_host)

    def _check_host(self, request):
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:", "file:")):
            self.faults.append(f"outside request: {request.url}")

    def settle(self, *, final=True):
        statuses = "html[data-status=done]" + ("" if final else ", html[data-status=refining]")
        self.page.wait_for_selector(statuses)
        self.page.wait_for_function("Bokeh.index.roots.every((view) => view.is_idle)")
        self.page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done, 50)))")
        return self

    def press(self, name, **options):
        self.page.get_by_role("button", name=name, exact=True).click()
        return self.settle(**options)

    def type(self, key, text):
        box = self.page.locator(f'input[data-key="{key}"]:not([type=range])')
        box.fill(text)
        box.press("Enter")
        return self.settle()

    def open(self, query, **options):
        """Go to a link in the same visit, which is much quicker than a new one."""
        self.page.evaluate(
            "(query) => { history.pushState(null, '', query); dispatchEvent(new PopStateEvent('popstate')) }",
            f"?{query}",
        )
        return self.settle(**options)

    def resize(self, size):
        """Change the window, and wait until the plots have followed."""
        self.page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
        self.page.wait_for_function(PLOTS_FILL_THEIR_PLACES)
        return self

    def line(self, slot, name):
        lines = self.plotted(slot)["lines"]
        return lines["ys"][lines["name"].index(name)]

    def plotted(self, slot):
        return self.page.evaluate(PLOTTED, slot)

    def inked(self, slot):
        return self.marks(slot).mean()

    def marks(self, slot):
        """Which of the plot's pixels are strongly coloured."""
        return np.frombuffer(self.page.evaluate(MARKS, slot).encode(), np.uint8) == ord("1")

    def position(self, slot, x, y):
        self.page.locator(f"#card-{slot} .plot").scroll_into_view_if_needed()
        return self.page.evaluate(POSITION, [slot, x, y])

    def text(self, selector):
        return self.page.locator(selector).inner_text().replace("\xa0", " ")

    @property
    def link(self):
        self.page.wait_for_timeout(450)  # The address bar is rewritten at most every 350 ms.
        return dict(parse_qsl(urlsplit(self.page.url).query))


@pytest.fixture(scope="session")
def browser():
    if not chromium.executable():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(chromium.MISSING)
    with sync_playwright() as playwright:
        yield chromium.launch(playwright)


def new_context(browser, size=DESKTOP, **device):
    viewport = dict(zip(("width", "height"), size, strict=True))
    return browser.new_context(viewport=viewport, permissions=["clipboard-read", "clipboard-write"], **device)


@pytest.fixture(scope="session")
def regular(browser):
    """A returning visitor, whose cache holds Bokeh compiled."""
    return new_context(browser)


@pytest.fixture
def visit(browser, regular, server):
    opened = []

    def open_page(query="", *, size=DESKTOP, url=server.url, final=True, **device):
        returning = not opened and not device and url == server.url
        context = regular if returning else new_context(browser, size, **device)
        opened.append(Dashboard(page := context.new_page()))
        if returning and size != DESKTOP:
            page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
        page.goto(f"{url}?{query}")
        return opened[-1].settle(final=final)

    yield open_page
    for page in (dashboard.page for dashboard in opened):
        (page if page.context is regular else page.context).close()
    regular.set_offline(False)
    blank = regular.new_page()
    wish = {"origin": server.url.removesuffix("/app"), "storageTypes": "local_storage"}
    regular.new_cdp_session(blank).send("Storage.clearDataForOrigin", wish)
    blank.close()
    assert [fault for dashboard in opened for fault in dashboard.faults] == []
    assert "Traceback" not in server.output


@pytest.fixture(scope="module")
def module_page(regular, server):
    with regular.new_page() as page:
        dashboard = Dashboard(page)
        page.goto(f"{server.url}?{NO_SAMPLING}")
        yield dashboard.settle()


@pytest.fixture
def show(module_page, server):
    """Like `visit`, but much quicker: a module's tests share one page, which goes from link to link."""

    def open_link(query="", *, size=DESKTOP, final=True):
        return module_page.resize(size).open(query, final=final).resize(size)

    yield open_link
    module_page.page.emulate_media(media="null", forced_colors="null", color_scheme="null")
    module_page.page.mouse.move(0, 0)
    module_page.page.evaluate("document.querySelector('dialog[open]')?.close()")
    module_page.open(NO_SAMPLING).page.evaluate("localStorage.clear()")
    faults = module_page.faults.copy()
    module_page.faults.clear()
    assert faults == []
    assert "Traceback" not in server.output
