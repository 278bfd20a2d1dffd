"""A page that stays open for a whole lecture: its memory, and its recovery from a fault."""

import pytest

from benchmarks.page_memory import live_canvases
from levyviz import compute_view

# Between them, these have linear and log axes, an image, cells, named ticks and both themes.
PICTURES = [
    "view=bridge&figures=bridge,spectrum",
    "view=bridge&figures=coefficients,field&dark=1",
    "view=cost&figures=stepmap,decaymap&projector=1",
    "view=areas&figures=matrix,path",
]
FAIL_ONCE = """() => {
  const plot = Bokeh.documents[0].get_model_by_name("slot-0").children[0]
  const source = plot.renderers.find(({name}) => name == "lines").data_source
  source.setv = () => {
    delete source.setv
    throw new Error("on purpose")
  }
}"""


def test_changes_of_view_and_theme_leave_no_canvas_behind(visit):
    dashboard = visit(PICTURES[0])
    first_marks = [dashboard.marks(slot) for slot in range(2)]
    before = live_canvases(dashboard.page)
    assert before.number >= 4, "the count finds the two plots' canvases"
    for query in [*PICTURES[1:], PICTURES[0]]:
        dashboard.open(query, final=False)
    assert live_canvases(dashboard.page).number == before.number
    dashboard.resize((1366, 768)).settle()
    for slot, marks in enumerate(first_marks):
        assert (dashboard.marks(slot) == marks).all(), "nothing of the other figures is left in the plot"


def test_the_page_catches_up_after_it_missed_an_update(show):
    dashboard = show("view=bridge&figures=bridge")
    dashboard.page.evaluate(FAIL_ONCE)
    dashboard.type("D", "3")  # The user does nothing more.
    assert ["on purpose" in fault for fault in dashboard.faults] == [True]
    dashboard.faults.clear()
    expected = compute_view("bridge", figures="bridge", D=3).data["bridge"]["D-term sum"]["y"]
    assert dashboard.line(0, "D-term sum") == pytest.approx(expected, abs=1e-4)
    assert dashboard.page.locator("#banner").is_hidden()


def test_a_bokeh_without_a_member_that_the_page_needs_is_named(browser, server):
    def without_require(route):
        route.fulfill(body=route.fetch().text() + "\n;delete Bokeh.require", content_type="text/javascript")

    with browser.new_page() as page:
        page.route("**/bokeh.min.js*", without_require)
        page.goto(f"{server.url}?view=bridge&figures=spectrum")
        page.locator("#banner", has_text="Bokeh.require").wait_for(timeout=60_000)
