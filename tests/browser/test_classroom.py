import os

import pytest
from playwright.sync_api import expect

from benchmarks.servers import Server, levyviz_command, panel_command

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
PLOT_IS_BUILT = 'Bokeh.index.find_one(Bokeh.documents[0].get_model_by_name("slot-0").children[0])?.is_idle'


def test_users_never_see_each_others_state(visit):
    one, two = visit("view=bridge&seed=0"), visit("view=bridge&seed=0")
    before = [two.plotted(slot) for slot in range(3)]
    assert [one.plotted(slot) for slot in range(3)] == before
    one.type("D", "2").type("K", "3").press("Dark")
    two.type("h", "0.5").type("h", "0.1")
    assert [two.plotted(slot) for slot in range(3)] == before and two.link["K"] == "10"


def test_a_lecturer_leads_a_phone_through_a_vote_and_a_run(visit, start, tmp_path):
    (tmp_path / "quiz.md").write_text(LESSON)
    server = start("--classroom", "--address", "127.0.0.1", "--lessons", str(tmp_path))
    lecturer = visit(f"lesson=quiz#key={server.key}", url=server.url)
    phone = visit("dark=1", url=server.url, size=(390, 760))
    expect(lecturer.page.locator("#class-status")).to_have_text("0 of 1 have answered")

    phone.press("Vote A").page.reload()
    expect(phone.settle().page.locator("#option-1")).to_have_attribute("aria-pressed", "true")
    phone.page.locator("#option-2").click()
    phone.page.keyboard.press("PageDown")
    assert "Because" not in phone.settle().page.content() and phone.page.locator("#forward").is_hidden()
    lecturer.press("Show tally")
    assert lecturer.text("#class-tally").split() == ["A", "0", "B", "1"]
    lecturer.press("Reveal")
    expect(phone.page.locator("#explanation")).to_contain_text("Because", timeout=30_000)
    assert phone.link["D"] == "2" and phone.link["dark"] == "1" and "dark" not in lecturer.link

    assert "key" not in lecturer.page.url and server.key not in lecturer.page.content()
    lecturer.page.reload()
    with lecturer.settle().page.expect_download() as download:
        lecturer.press("Save votes")
    assert download.value.path().read_text(encoding="utf-8-sig").splitlines()[-1] == "quiz,1,Guess,1,B,Less,1,1"
    for dashboard in (lecturer, phone):
        dashboard.page.bring_to_front()
        link = dashboard.press("Copy link").page.evaluate("navigator.clipboard.readText()")
        assert link.startswith(f"{server.url}app?") and "key" not in link and "follow" not in link

    lecturer.press("Let the class draw")
    phone.press("Draw my path")
    area = phone.text("#class-status b")
    expect(lecturer.page.locator("#foot-0")).to_contain_text(area, timeout=30_000)
    phone.page.wait_for_function(PLOT_IS_BUILT)
    assert len(lecturer.settle().plotted(0)["dots"]["x"]) == 1 and phone.settle().inked(0) > 0.001
    phone.page.close()
    expect(lecturer.press("End the run").page.locator("#class-status")).to_contain_text("1 of 1")
    lecturer.page.close()
    assert "Traceback" not in server.output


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
