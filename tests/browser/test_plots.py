import itertools

import numpy as np
import pytest

from levyviz import compute_view
from levyviz.inputs import links
from levyviz.inputs.controls import CONTROLS, usual_controls
from levyviz.settings import Settings
from levyviz.views import VIEWS


def pages():
    """Each view, at each place of its stepper."""
    for view in VIEWS.values():
        steppers = [name for name in usual_controls(Settings(view=view.name)) if CONTROLS[name].kind == "stepper"]
        places = [f"&{name}={value}" for name in steppers for value, _ in CONTROLS[name].options]
        yield from (f"view={view.name}{place}" for place in places or [""])


EXTREME = "&rho=5&K=100&D=1024&h=1&i=99&j=100&methods=all&problem=heat&logdensity=1"
OVERFLOW = """(all) => all.filter((e) => e.scrollWidth > e.clientWidth + 1 || e.scrollHeight > e.clientHeight + 1)
  .map((e) => e.id)"""


@pytest.mark.parametrize("keys", ["", "&projector=1", EXTREME], ids=["defaults", "projector", "extreme"])
def test_each_view_renders_and_fits_the_screen(visit, keys):
    dashboard = visit(keys, final=False)
    page = dashboard.page
    for query in pages():
        dashboard.open(query + keys, final=False)
        settings = links.apply(Settings(), links.parse(query + keys))[0]
        for slot, figure in enumerate(VIEWS[settings.view].shown(settings)):
            card = dashboard.text(f"#card-{slot}")
            assert figure.title in card and "\\" not in card and "could not" not in card, query
            if page.locator(f"#card-{slot} .plot").is_visible():
                assert any(dashboard.plotted(slot)[kind]["name"] for kind in ("lines", "dots")) or dashboard.inked(slot)
        if keys != EXTREME:
            assert page.locator("html, #stage, #controls").evaluate_all(OVERFLOW) == [], query
            assert page.locator("header").bounding_box()["height"] < 50
            assert page.locator("#card-0 math:visible").count() or "stage=8" in query, query
    assert "Lévy area" in dashboard.press("Overview", final=False).text("#intro")


def moved_share(before, after):
    return np.count_nonzero(before != after) / np.count_nonzero(before | after) if before.shape == after.shape else 0


def test_a_sixth_of_any_slider_moves_a_quarter_of_the_marks(visit):
    dashboard = visit()

    def shares(query, key, direction):
        slider = dashboard.open(query).page.locator(f"#slide-{key}")
        before, last = [dashboard.marks(slot) for slot in range(5)], int(slider.get_attribute("max"))
        slider.fill(str(max(0, int(slider.input_value()) + direction * round(last / 6))))
        dashboard.settle(final=False)
        return [moved_share(marks, dashboard.marks(slot)) for slot, marks in enumerate(before)]

    for key, direction in itertools.product(("rho", "K", "D", "h"), (-1, 1)):
        assert max(shares("", key, direction)) >= 0.25, (key, direction)
    assert min(shares("", "h", -1)[1:]) >= 0.25
    assert max(shares("", "K", 1)[1:3]) == 0  # Marks that stay count as none.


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
    assert dashboard.settle().line(0, "D-term sum") == pytest.approx(expected, abs=np.ptp(expected) / 8000)


def test_typed_values_and_axes_that_follow(visit):
    dashboard = visit("fitted=1")
    top = dashboard.plotted(1)["y"][1]
    assert dashboard.type("h", "0,001").plotted(1)["y"][1] == pytest.approx(top / 10)
    assert "With 37 terms" in dashboard.type("D", "37").text("#foot-1")
    assert "not trace class" in dashboard.type("rho", "1").text("#controls")
    assert "K must be a whole number from 2 to 100" in dashboard.type("K", "900").text("#notices")
    assert dashboard.page.get_by_label("Modes K, typed").input_value() == "10"
    assert dashboard.press("New path").link["seed"] == "496"


def test_hover(visit):
    dashboard = visit("view=areas&dark=1")
    for slot, x, y, words in ((0, 0.2, 0.02, "Winding number"), (1, 0.01, 5, "Exact"), (2, 3, 1, "Area")):
        dashboard.page.mouse.move(*dashboard.position(slot, x, y))
        tooltip = dashboard.page.locator(".bk-tooltip-content", has_text=words).last
        tooltip.wait_for()
        assert "???" not in tooltip.inner_text() and "NaN" not in tooltip.inner_text()
    colours = "(e) => ['backgroundColor', 'color'].map((name) => getComputedStyle(e.getRootNode().host)[name])"
    assert tooltip.evaluate(colours) == ["rgb(26, 32, 43)", "rgb(236, 239, 244)"]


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
    assert dashboard.press("D = 24", final=False).link["D"] == "24"
    dashboard.page.mouse.click(*dashboard.position(2, 100, 0.01))
    dashboard.page.mouse.click(*dashboard.settle(final=False).position(3, 5, 4))
    link = dashboard.settle(final=False).link
    assert (link["h"], link["K"], link["rho"]) == ("0.01", "5", "4")
    dashboard.page.get_by_label("Methods", exact=True).select_option("all")
    assert "Mrongowius" in dashboard.settle(final=False).text("#foot-0")


def test_a_long_run_shows_progress_and_can_be_stopped(visit):
    dashboard = visit(
        "view=solver&problem=heat&methods=all&commutative=1&seed=31&pin=seed%3D32%26commutative%3D1", final=False
    )
    dashboard.page.get_by_role("button", name="Stop").click(delay=500)  # Progress arrives during the press.
    assert "Stopped at" in dashboard.settle().text("#progress")
    assert "K is capped at 8" in dashboard.text("#foot-1") and "the areas cancel" in dashboard.text("#foot-2")
    assert "Sampling" in dashboard.press("Resume", final=False).text("#progress")


def test_pin_and_compare(visit):
    dashboard = visit("figures=bridge")
    before = dashboard.plotted(0)["lines"]["ys"][-1]
    lines = dashboard.press("Pin").type("D", "64").plotted(0)["lines"]
    ghost = lines["name"].index("Pinned: Fourier sum")
    assert lines["ys"][ghost] == before != lines["ys"][-1] and lines["alpha"][ghost] < 0.5
    assert "The faint curves have D = 8." in dashboard.text("#pin-note")
    assert len(dashboard.press("Pin").plotted(0)["lines"]["name"]) == 2
