"""Firefox, Safari's engine and nginx. Run with `python -m pytest -m engines`."""

import contextlib
import json
import os
import re
import shutil
import socket
import subprocess
import time
import urllib.request

import psutil
import pytest

from benchmarks.servers import ROOT, free_port, get

pytestmark = pytest.mark.engines

STATE = "return [document.documentElement.dataset.status, document.getElementById('foot-0')?.textContent]"
MOVE = """const box = document.querySelector('input[data-key="D"][type=text]')
box.value = arguments[0]
box.dispatchEvent(new Event("change", {bubbles: true}))"""
INKED = """const view = Bokeh.index.get_one(Bokeh.documents[0].get_model_by_name("slot-0").children[0])
const {canvas} = view.canvas_view.primary
const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height)
return data.filter((blue, at) => at % 4 == 2 && blue - data[at - 1] > 45).length"""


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
    port, nginx = free_port(), program("nginx")
    flags = f"--prefix /levyviz --allow-websocket-origin 127.0.0.1:{port} --classroom --address 127.0.0.1"
    server = start(*flags.split(), path="/levyviz/")
    block = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/serving.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    block = block.replace("5006", str(server.port))
    moved = block.replace(f":{server.port};", f":{server.port}/levyviz/;")
    stripping = moved.replace("location /levyviz/", "location /user/a/proxy/5006/")
    plain = re.sub(".*[Uu]pgrade.*", "", moved.replace("location /levyviz/", "location /plain/"))
    frame = f'<iframe src="http://127.0.0.1:{port}/levyviz/app?view=bridge" width="1200" height="700"></iframe>'
    folders = (f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    outer = free_port()
    (tmp_path / "nginx.conf").write_text(
        f"""daemon off; master_process off; pid nginx.pid; events {{}}
        http {{ access_log off; {" ".join(folders)}
          server {{ listen 127.0.0.1:{port}; {block} {stripping} {plain} }}
          server {{ listen 127.0.0.1:{outer}; default_type text/html; return 200 '{frame}'; }} }}"""
    )
    with running([nginx, "-p", str(tmp_path), "-c", "nginx.conf", "-e", "error.log"]):
        eventually(lambda: get(f"http://127.0.0.1:{outer}/frame"))
        yield f"http://127.0.0.1:{port}", f"http://127.0.0.1:{outer}/frame", server.key


def test_a_class_works_behind_nginx(visit, browser, proxied):
    site, framed, key = proxied
    lecturer = visit(f"view=bridge&figures=bridge#key={key}", url=f"{site}/levyviz/")
    student = visit(url=f"{site}/user/a/proxy/5006/")
    lecturer.type("D", "3")
    eventually(lambda: "With 3 terms" in student.text("#foot-0"))
    assert student.settle().inked(0) > 0.001 and student.page.url.startswith(f"{site}/user/a/proxy/5006/app?")
    for dashboard in (lecturer, student):
        dashboard.page.close()

    with contextlib.closing(browser.new_page()) as page:
        page.goto(framed)
        page.frame_locator("iframe").locator("html[data-status=done]").wait_for()
        page.goto(f"{site}/plain/")
        page.get_by_text("does not pass on the Upgrade header").wait_for(timeout=10_000)
