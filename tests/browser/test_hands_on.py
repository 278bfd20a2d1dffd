"""Zooming, the legend's switches, the animations and drawing paths."""

import numpy as np
import pytest

from levyviz import compute_view


def drag(dashboard, slot, start, end):
    mouse = dashboard.page.mouse
    mouse.move(*dashboard.position(slot, *start))
    mouse.down()
    mouse.move(*dashboard.position(slot, *end), steps=3)
    mouse.up()
    return dashboard.settle()


def test_a_zoom_by_mouse_or_keys_outlasts_a_slider_and_is_in_the_link(show):
    dashboard = show("view=bridge&figures=bridge,spectrum")
    page, whole = dashboard.page, dashboard.plotted(0)
    zoomed = drag(dashboard, 0, (0.06, 0.1), (0.08, 0.3)).plotted(0)
    assert zoomed["x"] + zoomed["y"] == pytest.approx([0.06, 0.08, 0.1, 0.3], rel=0.04)
    assert np.diff(zoomed["lines"]["xs"][0])[0] < np.diff(whole["lines"]["xs"][0])[0] / 4
    assert dashboard.type("D", "30").plotted(0)["x"] == zoomed["x"]
    link = dashboard.link
    expected = compute_view(**link).data["bridge"]["Fourier sum"]["y"]
    assert dashboard.line(0, "Fourier sum") == pytest.approx(expected, abs=np.ptp(expected) / 8000)
    page.mouse.dblclick(*dashboard.position(0, 0.07, 0.15))
    assert dashboard.settle().plotted(0)["x"] == whole["x"] and "zoom" not in dashboard.link

    for key in ("+", "ArrowRight"):
        page.locator("#card-0 .canvas").press(key)
    assert dashboard.settle().plotted(0)["x"] == pytest.approx([0.0375, 0.0875])
    assert dashboard.press("Reset zoom").plotted(0)["x"] == whole["x"]


@pytest.mark.parametrize("pause_ms", [0, 350, 900])
def test_a_double_click_on_a_zoomed_map_only_resets_it(show, pause_ms):
    """A system may be set to take 900 ms as a double click. Its first half has been sent by then."""
    dashboard = show("view=cost&figures=stepmap&zoom=stepmap:0.1:0.9:0.1:0.9")
    mouse, before = dashboard.page.mouse, dashboard.link
    mouse.click(*dashboard.position(0, 21, 0.01))
    dashboard.page.wait_for_timeout(pause_ms)
    mouse.down(click_count=2)
    mouse.up(click_count=2)
    dashboard.page.wait_for_timeout(600)
    del before["zoom"]
    assert dashboard.settle().link == before


def test_a_single_click_on_a_zoomed_map_moves_there_and_outlasts_a_later_reset(show):
    dashboard = show("view=cost&figures=stepmap&zoom=stepmap:0.1:0.9:0.1:0.9")
    dashboard.page.mouse.click(*dashboard.position(0, 21, 0.01))
    dashboard.page.wait_for_url("**/*K=21*")
    dashboard.page.mouse.dblclick(*dashboard.settle().position(0, 5, 0.1))
    link = dashboard.settle().link
    assert (link["K"], link["h"], link.get("zoom")) == ("21", "0.01", None)


def test_two_fingers_zoom_and_one_scrolls(visit):
    dashboard = visit(
        "view=bridge&figures=bridge,coefficients,spectrum", size=(390, 844), has_touch=True, is_mobile=True
    )
    device = dashboard.page.context.new_cdp_session(dashboard.page)

    def gesture(*frames):
        for kind, points in [("touchStart", frames[0]), *(("touchMove", f) for f in frames[1:]), ("touchEnd", [])]:
            touches = [{"x": x, "y": y, "id": n} for n, (x, y) in enumerate(points)]
            device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
        return dashboard.settle()

    x, y = dashboard.position(0, 0.05, 0.1)
    gesture(*([(x - spread, y), (x + spread, y)] for spread in (30, 45, 60)))
    assert dashboard.plotted(0)["x"] == pytest.approx([0.025, 0.075], rel=0.05)
    zoom, top = dashboard.link["zoom"], dashboard.page.evaluate("scrollY")
    gesture(*([(x, y - rise)] for rise in (0, 40, 80, 120)))
    assert dashboard.page.evaluate("scrollY") > top + 50 and dashboard.link["zoom"] == zoom


def test_equal_scales_hold_at_any_size_and_zoom(show):
    dashboard = show("view=areas&figures=path,matrix")

    def check():
        for slot in (0, 1):
            (x0, y0), (x1, y1) = dashboard.position(slot, 0, 0), dashboard.position(slot, 1, 1)
            assert abs(x1 - x0) == pytest.approx(abs(y1 - y0), rel=0.01)

    check()
    drag(dashboard.resize((1100, 900)).settle(), 0, (0.1, -0.08), (0.2, 0.05))
    assert dashboard.link["zoom"].startswith("path:")
    check()


def test_legend_entries_switch_one_figures_curve(show):
    dashboard = show("hide=algorithm-2", final=False)

    def shown():
        return ["Algorithm 2" in dashboard.settle(final=False).plotted(slot)["lines"]["name"] for slot in (3, 4)]

    assert shown() == [False, False]
    for expected in ([False, True], [False, False]):
        dashboard.page.locator("#card-4").get_by_role("button", name="Algorithm 2").click()
        assert shown() == expected


def test_playing_and_drawing(show):
    dashboard = show("view=areas&D=56&seed=3&t=0.95")
    page = dashboard.page
    assert "After 95% of the step" in dashboard.text("#foot-0")
    page.get_by_role("button", name="Play through time").click()
    page.wait_for_selector("#play-t[aria-pressed=false]")
    assert "adds up to Algorithm 1" in dashboard.settle().text("#foot-0")

    page.evaluate("""window.captions = new Set()
        document.addEventListener("levyviz:reply", () => {
          captions.add(document.querySelector("#foot-1 p").textContent)
        })""")
    page.get_by_role("button", name="Play through D").click()
    page.wait_for_function("captions.size >= 3")
    dashboard.press("Play through D")
    assert len({caption.partition("From ")[2] for caption in page.evaluate("[...captions]")}) == 1

    before = dashboard.line(0, "D-term path")
    assert dashboard.press("One").plotted(1)["dots"]["name"] == ["Newest path"]
    assert dashboard.line(0, "D-term path") != before
    assert len(dashboard.press("Ten").plotted(1)["dots"]["x"]) == 11
    assert dashboard.press("Many").line(0, "D-term path") == before
