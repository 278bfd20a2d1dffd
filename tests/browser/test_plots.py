import numpy as np
import pytest

from levyviz import compute_view
from levyviz.views import VIEWS


def test_the_overview_fits_the_screen(visit):
    for query in ("", "projector=1"):
        page = visit(query).page
        for selector in ("#slide-rho", "#slide-K", "#slide-D", "#slide-h", "#card-0", "#card-1", "#card-2"):
            box = page.locator(selector).bounding_box()
            assert box["y"] + box["height"] <= 768 and box["x"] + box["width"] <= 1366


@pytest.mark.parametrize("extreme", ["", "rho=5&K=100&D=1024&h=1&i=99&j=100&methods=all&problem=heat&logdensity=1"])
def test_each_view_renders(visit, extreme):
    dashboard = visit(extreme, final=False)
    for view in VIEWS.values():
        dashboard.press(view.title, final=False)
        assert dashboard.link["view"] == view.name
        for slot, figure in enumerate(view.figures):
            card = dashboard.text(f"#card-{slot}")
            assert figure.title in card and "\\" not in card and "could not" not in card
            assert dashboard.page.locator(f"#card-{slot} math").count() == 1
            assert figure.name == "table" or dashboard.inked(slot) > 0.0001, figure.name


@pytest.mark.parametrize(
    ("key", "changed"),
    [("rho", [False, True, True]), ("K", [False, False, True]), ("D", [True] * 3), ("h", [True] * 3)],
)
def test_each_slider_changes_the_plotted_data(visit, key, changed):
    dashboard = visit()
    before, link = [dashboard.plotted(slot) for slot in range(3)], dashboard.link
    dashboard.page.locator(f"#slide-{key}").press("ArrowRight")
    dashboard.settle()
    assert [dashboard.plotted(slot) != before[slot] for slot in range(3)] == changed
    assert float(dashboard.link[key]) > float(link[key])


def test_plots_follow_a_drag_and_end_on_its_last_value(visit):
    dashboard = visit("view=bridge&figures=bridge")
    mouse, box = dashboard.page.mouse, dashboard.page.locator("#slide-D").bounding_box()
    y = box["y"] + box["height"] / 2
    mouse.move(box["x"] + 10, y)
    mouse.down()
    mouse.move(box["x"] + box["width"] / 2, y, steps=20)
    assert "With 8 terms" not in dashboard.settle().text("#foot-0")
    mouse.move(box["x"] + box["width"], y, steps=20)
    mouse.up()
    expected = compute_view("bridge", figures="bridge", D=1024).data["bridge"]["D-term sum"]["y"]
    assert np.array_equal(dashboard.settle().plotted(0)["lines"]["ys"][-1], expected)


def test_typed_values_and_axes_that_follow(visit):
    dashboard = visit()
    top = dashboard.plotted(0)["y"][1]
    assert dashboard.type("h", "0,001").plotted(0)["y"][1] == pytest.approx(top / 10)
    assert "With 37 terms" in dashboard.type("D", "37").text("#foot-0")
    assert "not trace class" in dashboard.type("rho", "1").text("#controls")
    assert "K must be a whole number from 2 to 100" in dashboard.type("K", "900").text("#notices")
    assert dashboard.page.get_by_label("Modes K, typed").input_value() == "10"
    assert dashboard.press("New path").link["seed"] == "496"


def test_hover(visit):
    dashboard = visit("view=areas")
    for slot, x, y, words in ((0, 0.2, 0.02, "Winding number"), (1, 0.01, 5, "Exact"), (2, 3, 1, "Area")):
        dashboard.page.mouse.move(*dashboard.position(slot, x, y))
        tooltip = dashboard.page.locator(".bk-tooltip-content", has_text=words).last
        tooltip.wait_for()
        assert "???" not in tooltip.inner_text() and "NaN" not in tooltip.inner_text()


def test_play_steps_through_D(visit):
    dashboard = visit("view=bridge&D=512")
    dashboard.page.get_by_role("button", name="Play through D").click()
    dashboard.page.wait_for_selector("#play[aria-pressed=false]")
    assert dashboard.settle().link["D"] == "1024"


def test_a_click_on_the_matrix_picks_the_pair(visit):
    dashboard = visit("view=areas")
    dashboard.page.mouse.click(*dashboard.position(2, 7, 3))
    assert "Area A₃₇" in dashboard.settle().text("#foot-0")


def test_overlays_switch(visit):
    dashboard = visit("view=error")
    for label, added in (("exact error", 1), ("three bounds", 3), ("Floor", 1), ("without coupling", 1)):
        count = len(dashboard.plotted(0)["lines"]["name"])
        dashboard.page.get_by_role("checkbox", name=label).check()
        assert len(dashboard.settle().plotted(0)["lines"]["name"]) == count + added


def test_the_cost_table_and_the_maps_move_the_sliders(visit):
    dashboard = visit("view=cost&h=0.001", final=False)
    assert dashboard.press("Set D = 24", final=False).link["D"] == "24"
    dashboard.page.mouse.click(*dashboard.position(2, 100, 0.01))
    dashboard.page.mouse.click(*dashboard.settle(final=False).position(3, 5, 4))
    link = dashboard.settle(final=False).link
    assert (link["h"], link["K"], link["rho"]) == ("0.01", "5", "4")
    dashboard.page.get_by_label("Methods").select_option("all")
    assert "Mrongowius" in dashboard.settle(final=False).text("#foot-0")


def test_a_long_run_shows_progress_and_can_be_stopped(visit):
    dashboard = visit("view=solver&problem=heat&methods=all&seed=31", final=False)
    assert "Sampling" in dashboard.text("#progress") and "K is capped at 8" in dashboard.text("#foot-0")
    dashboard.page.get_by_role("button", name="Stop").click(delay=500)  # Progress arrives during the press.
    assert "Stopped at" in dashboard.settle().text("#progress")
    dashboard.page.get_by_label("Commutative noise").check()
    assert "the areas cancel" in dashboard.settle(final=False).text("#foot-1")


def test_pin_and_compare(visit):
    dashboard = visit()
    before = dashboard.plotted(0)["lines"]["ys"][-1]
    lines = dashboard.press("Pin").type("D", "64").plotted(0)["lines"]
    ghost = lines["name"].index("Pinned: D-term sum")
    assert lines["ys"][ghost] == before != lines["ys"][-1] and lines["alpha"][ghost] < 0.5
    assert "Pinned: D = 8" in dashboard.text("#pin-note")
    assert len(dashboard.press("Pin").plotted(0)["lines"]["name"]) == 2
