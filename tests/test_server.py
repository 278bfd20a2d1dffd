"""What the server tells a monitor, and what it keeps out of the page."""

import re
import urllib.request

import pytest
from bokeh.util.token import get_token_payload
from tornado.ioloop import IOLoop

from benchmarks.servers import DIRECT, ROOT, TOKEN_FLAGS, free_port
from levyviz.dashboard.page import Site
from levyviz.server import create_server

SIGNED_ON = {"Cookie": "sign_on=secret-cookie", "X-Remote-User": "secret-header"}


def ask(url, method="GET", headers=SIGNED_ON):
    with DIRECT.open(urllib.request.Request(url, method=method, headers=headers), timeout=60) as answer:
        return answer.status, answer.read().decode()


def assert_holds_no_secret(html):
    payload = get_token_payload(re.search(r'"token":\s*"([^"]+)"', html)[1])
    assert not payload["cookies"] and not payload["headers"]
    assert "secret-" not in html + str(payload)


@pytest.fixture
def answer_and_sessions(run_async, monkeypatch):
    """Asks the server of the `levyviz` command, which runs in this process so that its sessions can be counted."""
    monkeypatch.setattr("levyviz.dashboard.session._warm_up", lambda: None)

    async def run(path, method):
        port = free_port()
        server = create_server(Site(), address="127.0.0.1", port=port, prefix="/maths", origins=[], processes=1)
        server.start()
        try:
            url = f"http://127.0.0.1:{port}/maths{path}"
            return await IOLoop.current().run_in_executor(None, ask, url, method), len(server.get_sessions())
        finally:
            server.unlisten()

    return lambda path, method: run_async(run(path, method))


@pytest.mark.parametrize(
    ("path", "method", "text"),
    [("/", "HEAD", ""), ("/app", "HEAD", ""), ("/health", "HEAD", ""), ("/health", "GET", "ok\n")],
)
def test_a_health_check_makes_no_session(answer_and_sessions, path, method, text):
    assert answer_and_sessions(path, method) == ((200, text), 0)


def test_the_command_keeps_cookies_and_headers_out_of_the_page(answer_and_sessions):
    (_, html), sessions = answer_and_sessions("/app?view=bridge&figures=spectrum", "GET")
    assert sessions == 1
    assert_holds_no_secret(html)


def test_the_documented_flags_keep_them_out_under_panels_command(server):
    assert " ".join(TOKEN_FLAGS) in (ROOT / "docs/serving.md").read_text(encoding="utf-8")
    assert_holds_no_secret(ask(f"{server.url}?view=bridge&figures=spectrum")[1])


@pytest.mark.parametrize(("value", "opens_the_page"), [("1", False), ("0", True)])
def test_the_explorer_key_chooses_between_the_two_fronts(answer_and_sessions, value, opens_the_page):
    (_, html), _ = answer_and_sessions(f"/?view=bridge&figures=spectrum&explorer={value}", "GET")
    assert ('id="figures"' in html) == opens_the_page
    assert 'class="notice' not in html
