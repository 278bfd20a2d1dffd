"""A page is never silently dead: it says what is wrong, and comes back by itself."""

import contextlib
import re
import socket
import threading

import pytest
from playwright.sync_api import expect

TICK_MS = 150
"""In place of the page's one second."""


class Network:
    """Passes bytes between the browser and the server, or fails to."""

    def __init__(self, server):
        self.upgrades, self.flowing = True, threading.Event()
        self.flowing.set()
        self._port, self._websockets, self._silent = server.port, set(), set()
        self.listener = socket.create_server(("127.0.0.1", 0))
        self._own = self.listener.getsockname()[1]
        self.url = f"http://127.0.0.1:{self._own}/app"
        threading.Thread(target=self._accept, daemon=True).start()

    def drop_websockets(self):
        """As a lost Wi-Fi signal does: neither end is told."""
        self._silent |= self._websockets

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                ends = self.listener.accept()[0], socket.create_connection(("127.0.0.1", self._port))
                for source, target in (ends, ends[::-1]):
                    threading.Thread(target=self._pass, args=(source, target), daemon=True).start()

    def _pass(self, source, target):
        with source, contextlib.suppress(OSError):
            while data := source.recv(1 << 16):
                self.flowing.wait()
                if data.startswith(b"GET") and b"Upgrade: websocket" in data:
                    self._websockets |= {source, target}
                    data = data.replace(b":%d" % self._own, b":%d" % self._port)
                    data = data if self.upgrades else data.replace(b"Upgrade: websocket\r\n", b"")
                if source not in self._silent:
                    target.sendall(data)
            target.shutdown(socket.SHUT_RDWR)


@pytest.fixture
def network(server):
    network = Network(server)
    with network.listener:
        yield network


@pytest.fixture
def page(browser):
    with contextlib.closing(browser.new_context()) as context:
        context.add_init_script(f"window.levyvizTick = {TICK_MS}")
        context.set_default_timeout(60_000)
        yield context.new_page()


def settled(page):
    page.wait_for_selector("html[data-status=done]")
    expect(page.locator("#banner")).to_be_hidden()
    return page


def banner(page, words):
    expect(page.locator("#banner")).to_contain_text(words, timeout=10_000)
    expect(page.locator("#banner")).to_be_visible()


def test_a_refused_socket_is_named_and_tried_again(page, network):
    network.upgrades = False
    page.goto(f"{network.url}?view=bridge&figures=bridge")
    banner(page, "does not pass on the Upgrade header")
    banner(page, "--allow-websocket-origin=127.0.0.1:")
    network.upgrades = True
    assert "With 8 terms" in settled(page).inner_text("#foot-0")


def test_slow_scripts_are_not_blamed_on_the_server(page, server):
    held = []
    page.route("**/bokeh.min.js*", lambda route: held.append(route))
    page.goto(f"{server.url}?view=bridge&figures=bridge", wait_until="commit")
    banner(page, "The network is slow")
    assert "With 8 terms" in page.inner_text("#foot-0") and page.get_by_label("Loading the plots").is_visible()
    held[0].continue_()
    assert "Loading" not in settled(page).inner_text("#progress") and page.locator(".old-browser").is_hidden()

    page.add_init_script("delete window.DecompressionStream")
    page.reload(wait_until="commit")
    page.get_by_text("This browser is too old").wait_for()


def test_a_slow_server_is_waited_for_and_a_silent_socket_replaced(page, network):
    page.goto(f"{network.url}?view=bridge&figures=bridge")
    settled(page).evaluate("window.sameVisit = true")
    network.flowing.clear()
    banner(page, "The server does not answer")  # Though the user has asked for nothing.
    page.locator("#slide-D").press("ArrowLeft")
    page.wait_for_timeout(15 * TICK_MS)
    network.flowing.set()
    assert "With 7 terms" in settled(page).inner_text("#foot-0") and page.evaluate("window.sameVisit")

    network.drop_websockets()
    with page.expect_event("load"):
        page.locator("#slide-D").press("ArrowLeft")
        banner(page, "The server does not answer")
    assert "With 6 terms" in settled(page).inner_text("#foot-0") and not page.evaluate("window.sameVisit")

    with page.expect_event("load"):  # What Safari sends after Back. tests/browser/test_engines.py has the real thing.
        page.evaluate("dispatchEvent(new PageTransitionEvent('pageshow', {persisted: true}))")


def test_a_page_recovers_from_a_lost_server_with_its_settings(visit, start):
    server = start()
    dashboard = visit("view=bridge", url=server.url).type("K", "5")
    server.stop()
    dashboard.page.get_by_text("The connection is lost").wait_for()
    dashboard.page.locator("#slide-D").press("ArrowLeft")
    start(port=server.port)
    link = dashboard.settle().link
    assert (link["view"], link["K"], link["D"]) == ("bridge", "5", "7")
    assert dashboard.page.url.startswith(f"{server.url}app?")  # As under `panel serve`, which drops a query to /.
    assert "With 3 terms" in dashboard.type("D", "3").text("#foot-0")
    dashboard.page.close()
    dashboard.faults[:] = [fault for fault in dashboard.faults if not re.search("ERR_CONN|not connected", fault)]
