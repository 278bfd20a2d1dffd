import contextlib
import os
import re
import sys

import pytest
from playwright.sync_api import expect

from benchmarks.servers import ROOT, Server, levyviz_command, panel_command

LESSON = """# Quiz
## Guess
set: view=bridge figures=bridge
### Predict
- [ ] More
- [x] Less
### Reveal
set: D=2
Because.
"""
KILL_SOCKET = "void (WebSocket.prototype.send = () => {})"
SLEEP = "import('levyviz/connection/requests.js').then((requests) => requests.markLost())"
SAVE_VOTES = "import('levyviz/connection/requests.js').then((requests) => requests.send('class', 'votes'))"
BLOCK_STORAGE = """for (const name of ["localStorage", "sessionStorage"])
  Object.defineProperty(window, name, {get() { throw new DOMException("Blocked", "SecurityError") }})"""
COUNT_WAKE_LOCKS = "wakeLocks = 0; if (navigator.wakeLock) navigator.wakeLock.request = async () => void wakeLocks++"
# A step counts 2 and its reveal 1, so each press of the remote is one further.
PLACE = """import("levyviz/shell/display.js").then(({state}) =>
  [2 * state.place[2] + Number(Boolean(document.getElementById("explanation"))), state.values.D])"""
THREE_PRESSES_AT_ONCE = """performance.now = () => 0  // However slow the server is, no press grows old.
for (const key of ["PageUp", "PageDown", "PageDown"])
  document.body.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}))"""
PLOT_IS_BUILT = 'Bokeh.index.find_one(Bokeh.documents[0].get_model_by_name("slot-0").children[0])?.is_idle'


def test_users_never_see_each_others_state(visit):
    one, two = visit("view=bridge&seed=0"), visit("view=bridge&seed=0")
    before = [two.plotted(slot) for slot in range(3)]
    assert [one.plotted(slot) for slot in range(3)] == before
    one.type("D", "2").type("K", "3").press("Dark")
    two.type("h", "0.5").type("h", "0.1")
    assert [two.plotted(slot) for slot in range(3)] == before and two.link["K"] == "10"


@pytest.fixture
def start_class(tmp_path, monkeypatch):
    """Starts a classroom whose folders, where Ctrl-C saves the votes and the place, are temporary."""
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    (tmp_path / "quiz.md").write_text(LESSON)
    flags = ["--no-browser", "--classroom", "--address", "127.0.0.1", "--lessons", "."]
    with contextlib.ExitStack() as servers:
        command = [sys.executable, str(ROOT / "app.py"), *flags]
        yield lambda port=None: servers.enter_context(Server(command, tmp_path, port=port, path="/", cwd=tmp_path))


def new_tab(context, url):
    """A new tab of the lecturer's browser, once it leads in projector mode."""
    page = context.new_page()
    page.goto(url, wait_until="commit")
    page.wait_for_selector("html.leading.projector", timeout=60_000)
    return page


def shows(page, selector, text):
    expect(page.locator(selector)).to_contain_text(text, timeout=60_000, use_inner_text=True)


def reconnect(page):
    """What the page does when it finds its socket dead. It need not wait for that here."""
    with page.expect_event("load"):
        page.evaluate("dispatchEvent(new PageTransitionEvent('pageshow', {persisted: true}))")
    page.wait_for_selector("html[data-status=done]")


@pytest.mark.skipif(os.name != "posix", reason="Windows sends Ctrl-C in another way")
def test_a_lecture_from_slides_outlasts_dead_sockets_and_a_restart(visit, start_class, tmp_path):
    """One story, because servers and pages are slow to start."""
    server = start_class()
    lecturer = visit(f"view=bridge&figures=bridge&projector=1#key={server.key}", url=server.url, size=(1024, 768))
    phone = visit("dark=1", url=server.url, size=(390, 760))
    assert "key" not in lecturer.page.url and server.key not in lecturer.page.content()
    draw_paths(lecturer, phone)
    slide = open_a_slides_link(server, lecturer, phone)
    vote_on_dead_sockets(slide, lecturer.page, phone.page)
    assert phone.link["D"] == "2" and phone.link["dark"] == "1" and "dark" not in lecturer.link
    slide.close()

    assert server.interrupt(10) and "Traceback" not in server.output
    (saved,) = tmp_path.glob("levyviz-votes-*.csv")
    assert saved.name in server.output and "quiz,1,Guess,1,A,More,0,1" in saved.read_text(encoding="utf-8-sig")
    server = start_class(server.port)
    restarted = new_tab(lecturer.page.context, server.url + re.search(r"#ticket=\S+", server.output)[0])
    shows(restarted, "#explanation", "Because")
    restarted.wait_for_selector("html[data-status=done]")
    restarted.keyboard.press("PageDown")
    expect(restarted.get_by_role("button", name="Finish")).to_be_focused()  # The remote stops here.
    shows(lecturer.page, "#class-status", "You lead 1 student")
    assert server.key not in restarted.content() + restarted.url and "Traceback" not in server.output
    for dashboard in (lecturer, phone):
        dashboard.page.close()
        dashboard.faults[:] = [fault for fault in dashboard.faults if not re.search("ERR_CONN|not connected", fault)]


def draw_paths(lecturer, phone):
    lecturer.press("Let the class draw")
    phone.press("Draw my path")
    shows(lecturer.page, "#foot-0", phone.text("#class-status b"))
    phone.page.wait_for_function(PLOT_IS_BUILT)
    assert len(lecturer.settle().plotted(0)["dots"]["x"]) == 1 and phone.settle().inked(0) > 0.001
    for dashboard in (lecturer, phone):
        dashboard.page.bring_to_front()
        link = dashboard.press("Copy link").page.evaluate("navigator.clipboard.readText()")
        assert link.startswith(dashboard.page.url.partition("?")[0]) and "key" not in link and "follow" not in link


def open_a_slides_link(server, lecturer, phone):
    """It was copied at home, so its origin is not the one that has the key."""
    lecturer.page.context.add_init_script(COUNT_WAKE_LOCKS)
    slide = new_tab(lecturer.page.context, f"http://localhost:{server.port}/app?lesson=quiz")
    shows(slide, "#class-status", "0 of 1 have answered")
    with slide.expect_download() as download:
        slide.evaluate(SAVE_VOTES)
    assert download.value.suggested_filename == "levyviz-votes.csv"
    assert slide.evaluate("wakeLocks") == 1 and slide.locator("#not-leading").is_hidden()
    phone.page.set_viewport_size({"width": 800, "height": 600})
    shows(phone.page, "#class", "It does not lead")
    phone.page.set_viewport_size({"width": 390, "height": 760})
    return slide


def vote_on_dead_sockets(slide, sleeping_tab, phone):
    shows(phone, "#class-status", "Vote")
    phone.keyboard.press("PageDown")
    assert phone.locator("#forward").is_hidden()
    phone.add_init_script(BLOCK_STORAGE)
    phone.evaluate(f"{BLOCK_STORAGE}; {KILL_SOCKET}")
    phone.click("#vote-1")
    shows(phone, "#vote-note", "not counted yet")
    reconnect(phone)
    shows(slide, "#class-status", "1 of 1 have answered")
    assert phone.get_attribute("#option-1", "aria-pressed") == "true" and phone.inner_text("#vote-note") == ""

    sleeping_tab.evaluate(SLEEP)
    slide.click("#option-2")
    slide.wait_for_selector("html[data-status=done]")
    assert "Because" not in slide.content() + phone.content()
    phone.evaluate(f"{KILL_SOCKET}; document.getElementById('option-2').click(); {SLEEP}")
    slide.keyboard.press("PageDown")
    shows(slide, "#class-tally", re.compile(r"More\s+Less\s+A\s+1\s+B ✓\s+0"))
    assert slide.eval_on_selector("#class-tally th", "cell => parseFloat(getComputedStyle(cell).fontSize)") >= 20
    sleeping_tab.reload()
    shows(sleeping_tab, "#explanation", "What happens")
    phone.reload()
    shows(phone, "#vote-note", "Your vote was not counted")
    shows(phone, "#explanation", "Not quite")  # Its first vote stands, so it is still the same voter.


def test_a_remote_steps_whatever_has_the_focus(visit):
    dashboard = visit("lesson=bridge&step=2")
    page = dashboard.page

    def press(key, selector):
        """Which way the lesson went, and whether the key moved the slider."""
        before = page.evaluate(PLACE)
        page.locator(selector).first.focus()
        page.keyboard.press(key)
        page.wait_for_selector("html[data-status=done], html[data-status=refining]")
        after = page.evaluate(PLACE)
        return "slider" if after[0] == before[0] and after != before else after[0] - before[0]

    slider, box, plot = "#slide-D", "[data-key=D][type=text]", "#card-0 .canvas"
    assert [press("PageDown", slider), press("PageUp", slider), press("ArrowRight", slider)] == [1, -1, "slider"]
    assert [press("Space", slider), press("PageUp", box), press("ArrowRight", box)] == [1, -1, 0]
    assert [press("ArrowRight", plot), press("ArrowLeft", "#step-title"), press("Alt+PageDown", plot)] == [1, -1, 0]
    assert [press("+", plot), press("ArrowRight", plot)] == [0, 0], "a zoomed plot needs the arrows"
    assert [press("End", box), press("Backspace", box), press("PageDown", box)] == [0, 0, 0], "typing"
    page.keyboard.type("4\n")
    dashboard.settle()
    assert [press("Space", "#lesson [data-dialog=glossary]"), press("PageDown", "#glossary")] == [0, 0], "a dialog"
    page.keyboard.press("Escape")
    assert press("PageDown", box) == 1

    before = page.evaluate(PLACE)[0]
    page.evaluate(THREE_PRESSES_AT_ONCE)
    assert dashboard.settle(final=False).page.evaluate(PLACE)[0] == before + 1, "each press counts"


@pytest.mark.setups
@pytest.mark.skipif(not hasattr(os, "fork"), reason="several processes need fork")
@pytest.mark.parametrize("classroom", [False, True], ids=["panel serve", "levyviz --classroom"])
def test_several_server_processes(visit, tmp_path, classroom):
    command = levyviz_command("--classroom", "--address", "127.0.0.1") if classroom else panel_command()
    with Server([*command, "--num-procs", "2"], tmp_path) as server:
        assert len(server.process.children()) == 2
        for D in range(2, 5):
            dashboard = visit("view=error&figures=error&K=30", url=server.url).type("D", str(D))
            assert f"D = {D}" in dashboard.text("#card-0") and dashboard.inked(0) > 0.001
            assert ("votes are off" in dashboard.text("body")) == classroom
            dashboard.page.close()
        if classroom:
            assert "are off" in server.output and "#key" not in server.output
            assert server.interrupt(2)
        assert "Traceback" not in server.output
