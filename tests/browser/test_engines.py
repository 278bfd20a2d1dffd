"""Firefox, Safari's engine and nginx. Run with `python -m pytest -m setups`."""

import base64
import contextlib
import json
import os
import random
import re
import shutil
import socket
import subprocess
import time
import urllib.request

import psutil
import pytest

from benchmarks.servers import ROOT, free_port, get
from tests.browser.conftest import Dashboard

pytestmark = pytest.mark.setups

STATE = "return [document.documentElement.dataset.status, document.getElementById('foot-0')?.textContent]"
MOVE = """const box = document.querySelector('input[data-key="D"][type=text]')
box.value = arguments[0]
box.dispatchEvent(new Event("change", {bubbles: true}))"""
INKED = """const view = Bokeh.index.get_one(Bokeh.documents[0].get_model_by_name("slot-0").children[0])
const {canvas} = view.canvas_view.primary
const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height)
return data.filter((blue, at) => at % 4 == 2 && blue - data[at - 1] > 45).length"""


def documented(language):
    """The block of code in this language in docs/serving.md."""
    docs = (ROOT / "docs/serving.md").read_text(encoding="utf-8")
    return re.search(rf"```{language}\n(.*?)```", docs, re.DOTALL)[1]


def program(*names):
    path = os.pathsep.join([os.environ["PATH"], "/usr/sbin"])
    found = next(filter(None, (shutil.which(name, path=path) for name in names)), None)
    return found or (pytest.fail if os.environ.get("CI") else pytest.skip)(f"no {names[0]} on PATH")


def eventually(attempt):
    deadline = time.monotonic() + 90
    while time.monotonic() < deadline:
        with contextlib.suppress(OSError):
            if result := attempt():
                return result
        time.sleep(0.1)
    return attempt() or pytest.fail("it never happened")


@contextlib.contextmanager
def running(command, **environment):
    process = psutil.Popen(command, env=os.environ | environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        yield
    finally:
        for member in [process, *process.children(recursive=True)]:
            with contextlib.suppress(psutil.NoSuchProcess):
                member.kill()
        process.wait()


@pytest.fixture
def firefox(tmp_path):
    """Runs a script in Firefox, through its Marionette protocol."""
    port, command = free_port(), [program("firefox-esr", "firefox"), "--headless", "--marionette", "--no-remote"]
    preferences = {"marionette.port": port, "network.dns.disabled": True, "network.proxy.type": 0}  # It stays offline.
    lines = (f"user_pref({json.dumps(name)}, {json.dumps(value)});" for name, value in preferences.items())
    (tmp_path / "user.js").write_text("\n".join(lines))
    with (
        running([*command, "--profile", str(tmp_path)], HOME=str(tmp_path)),
        eventually(lambda: socket.create_connection(("127.0.0.1", port), 90)) as connection,
        connection.makefile("rb") as answers,
    ):

        def read():
            return json.loads(answers.read(int(b"".join(iter(lambda: answers.read(1) or b":", b":")))))

        def call(name, **parameters):
            message = json.dumps([0, 0, f"WebDriver:{name}", parameters]).encode()
            connection.sendall(b"%d:%s" % (len(message), message))
            *_, error, result = read()
            if error:
                raise OSError(error["message"])
            return result

        read()
        call("NewSession")
        yield lambda script, *arguments: call("ExecuteScript", script=script, args=arguments)["value"]


@pytest.fixture
def webkit(tmp_path):
    """Runs a script in WebKitGTK, through WebDriver."""
    port, direct = free_port(), urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def call(path, **parameters):
        request = urllib.request.Request(f"http://127.0.0.1:{port}/session{path}", json.dumps(parameters).encode())
        with direct.open(request, timeout=90) as answer:
            return json.load(answer)["value"]

    with running([program("xvfb-run"), "-a", program("WebKitWebDriver"), f"--port={port}"], HOME=str(tmp_path)):
        eventually(lambda: get(f"http://127.0.0.1:{port}/status"))
        session = call("", capabilities={})["sessionId"]
        yield lambda script, *arguments: call(f"/{session}/execute/sync", script=script, args=arguments)


@pytest.mark.parametrize("engine", ["firefox", "webkit"])
def test_the_page_draws_answers_and_survives_back(request, server, engine):
    run = request.getfixturevalue(engine)

    def shows(words):
        status, caption = run(STATE) or (None, None)
        return status == "done" and words in caption

    run("location = arguments[0]", f"{server.url}?view=bridge&figures=bridge")
    eventually(lambda: shows("With 8 terms"))
    run(MOVE, "3")
    eventually(lambda: shows("With 3 terms") and run(INKED) > 100 and "D=3" in run("return location.search"))
    run("location = arguments[0]", server.url.replace("/app", "/elsewhere"))
    eventually(lambda: run("return location.pathname == '/elsewhere' && document.readyState == 'complete'"))
    run("history.back()")
    eventually(lambda: shows("With 3 terms"))
    run(MOVE, "5")
    eventually(lambda: shows("With 5 terms"))
    assert run("return document.getElementById('banner').hidden")


@pytest.fixture
def proxied(start, tmp_path):
    """nginx's address, and the lecturer's key. The documented block serves /levyviz/, and variants of it the rest."""
    port = free_port()
    flags = f"--prefix /levyviz --allow-websocket-origin 127.0.0.1:{port} --classroom --address 127.0.0.1"
    server = start(*flags.split(), path="/levyviz/")
    block = documented("nginx").replace("5006", str(server.port))

    def moved_to(path):
        return block.replace(f":{server.port};", f":{server.port}/levyviz/;").replace(
            "location /levyviz/", f"location {path}"
        )

    policy = f'add_header Content-Security-Policy "{documented("csp").strip()}";'
    locations = [
        block,
        moved_to("/user/a/proxy/5006/"),
        re.sub(".*[Uu]pgrade.*", "", moved_to("/plain/")),
        moved_to("/strict/").replace("}", f"{policy} }}"),
    ]
    folders = (f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    outer = free_port()
    (tmp_path / "nginx.conf").write_text(
        f"""daemon off; master_process off; pid nginx.pid; events {{}}
        http {{ access_log off; {" ".join(folders)}
          server {{ listen 127.0.0.1:{port}; {" ".join(locations)} }}
          server {{ listen 127.0.0.1:{outer}; default_type text/html; return 200 'Another site'; }} }}"""
    )
    with running([program("nginx"), "-p", str(tmp_path), "-c", "nginx.conf", "-e", "error.log"]):
        eventually(lambda: get(f"http://127.0.0.1:{outer}/"))
        yield f"http://127.0.0.1:{port}", f"http://127.0.0.1:{outer}/", server.key


@pytest.fixture
def page(browser):
    with contextlib.closing(browser.new_page()) as page:
        page.set_default_timeout(60_000)
        yield page


def test_a_class_works_behind_nginx(visit, page, proxied):
    site, _, key = proxied
    lecturer = visit(f"view=bridge&figures=bridge#key={key}", url=f"{site}/levyviz/")
    student = visit(url=f"{site}/user/a/proxy/5006/")
    lecturer.type("D", "3")
    eventually(lambda: "With 3 terms" in student.text("#foot-0"))
    assert student.settle().inked(0) > 0.001 and student.page.url.startswith(f"{site}/user/a/proxy/5006/app?")
    for dashboard in (lecturer, student):
        dashboard.page.close()

    page.goto(f"{site}/plain/")
    page.get_by_text("does not pass on the Upgrade header").wait_for(timeout=10_000)


def test_long_sign_on_cookies_and_the_documented_policy_behind_nginx(page, proxied):
    site, *_ = proxied
    noise = random.Random(0)  # The token is compressed, so a repeated letter would not make it long.
    values = [base64.urlsafe_b64encode(noise.randbytes(2250)).decode() for _ in range(2)]
    page.context.add_cookies(
        [{"name": f"sign_on_{n}", "value": value, "url": site, "httpOnly": True} for n, value in enumerate(values)]
    )
    dashboard = Dashboard(page)
    for path in ("levyviz", "strict"):
        answer = page.goto(f"{site}/{path}/app?view=bridge&figures=bridge")
        assert ("content-security-policy" in answer.headers) == (path == "strict")
        assert dashboard.settle().inked(0) > 0.001
    assert get(f"{site}/levyviz/health") == "ok\n"


def test_a_sandboxed_frame_works_or_says_what_it_lacks(page, proxied):
    site, other_site, _ = proxied
    tag = re.sub('src="[^"]*"', f'src="{site}/levyviz/app?view=bridge&figures=bridge"', documented("html"))
    frame = page.frame_locator("iframe")

    def embed(without=""):
        page.goto(other_site)
        page.evaluate("(tag) => { document.body.innerHTML = tag }", tag.replace(without, ""))

    def export():
        frame.locator("html[data-status=done]").wait_for()
        frame.get_by_role("button", name="Export").click()
        frame.get_by_role("button", name="Snippet (Python)").click()

    embed()
    with page.expect_download():
        export()
    frame.get_by_role("button", name="Close").click()
    frame.locator("#export-dialog").wait_for(state="hidden")

    embed(without="allow-downloads")
    export()
    frame.get_by_text("the frame around this page forbids downloads").wait_for()
    assert "saved" not in frame.locator("#export-dialog").inner_text().lower()

    embed(without="allow-forms")
    export()
    frame.get_by_role("button", name="Close").click()
    assert frame.locator("#export-dialog").is_visible()  # That is why the docs list this flag.

    embed(without="allow-same-origin")
    frame.get_by_text("This page is in a sandboxed frame").wait_for()
    assert frame.locator("#banner").is_hidden()

    embed(without="allow-scripts")
    frame.get_by_text("JavaScript is switched off").wait_for()
