import os
import re

import pytest

from benchmarks.servers import Server, levyviz_command, panel_command


def test_users_never_see_each_others_state(visit):
    one, two = visit("seed=0"), visit("seed=0")
    before = [two.plotted(slot) for slot in range(3)]
    assert [one.plotted(slot) for slot in range(3)] == before
    one.type("D", "2").type("K", "3").press("Dark")
    two.type("h", "0.5").type("h", "0.1")
    assert [two.plotted(slot) for slot in range(3)] == before and two.link["K"] == "10"


def test_a_page_recovers_from_a_lost_server_with_its_settings(visit, start):
    server = start()
    dashboard = visit("view=bridge", url=server.url).type("K", "5")
    server.stop()
    dashboard.page.get_by_text("The connection is lost").wait_for()
    dashboard.page.locator("#slide-D").press("ArrowLeft")
    start(port=server.port)
    link = dashboard.settle().link
    assert (link["view"], link["K"], link["D"]) == ("bridge", "5", "7")
    assert "With 3 terms" in dashboard.type("D", "3").text("#foot-0")
    dashboard.page.close()
    dashboard.faults[:] = [fault for fault in dashboard.faults if not re.search("ERR_CONN|not connected", fault)]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="several processes need fork")
@pytest.mark.parametrize("command", [panel_command, levyviz_command])
def test_several_server_processes(visit, tmp_path, command):
    with Server(command("--num-procs", "2"), tmp_path) as server:
        assert len(server.process.children()) == 2
        for D in range(2, 6):
            dashboard = visit("K=30", url=server.url).type("D", str(D))
            assert f"At D = {D}" in dashboard.text("#foot-2") and dashboard.inked(2) > 0.001
            dashboard.page.close()
        assert "Traceback" not in server.output
