"""Small things that a user notices at once, and that no picture of a settled page shows."""

import pytest

from tests.browser.test_long_visit import FAIL_ONCE

OPACITIES = """() => Bokeh.documents[0].get_model_by_name("slot-0").children[0].renderers.map(
  ({glyph, data_source}) => [glyph.global_alpha?.value, [...(data_source.data.alpha ?? [])]])"""
CLOSE_THE_SOCKET_UNNOTICED = """async () => {
  const {PlainSocket} = await import("levyviz/bokeh-internals.js")
  const {transmit} = await import("levyviz/connection/requests.js")
  PlainSocket.prototype.send = function () {
    this.onclose = null // Bokeh is not told, so only the watchdog can find out.
    this.close()
  }
  transmit("ping")
}"""
FIRST_BANNER = """() => new Promise((resolve) => {
  const banner = document.getElementById("banner")
  new MutationObserver(() => resolve(banner.textContent)).observe(banner, {childList: true})
})"""


def test_a_highlight_leaves_no_mark_faded(show):
    page = show("view=algorithms").page
    before = page.evaluate(OPACITIES)
    page.hover("[data-lights=Triangle]")
    assert page.evaluate(OPACITIES)[0] != before[0]
    page.hover("h1")
    assert page.evaluate(OPACITIES) == before


def test_the_box_of_a_zoom_follows_a_drag_in_any_direction(show):
    dashboard = show("view=bridge&figures=bridge")
    page = dashboard.page
    x, y = dashboard.position(0, 0.05, 0.1)
    page.mouse.move(x, y)
    page.mouse.down()
    for right, down in ((60, 40), (-60, 40), (-60, -40), (60, -40)):
        page.mouse.move(x + right, y + down)
        box = {"x": min(x, x + right), "y": min(y, y + down), "width": 60, "height": 40}
        assert page.locator(".zoom-box").bounding_box() == pytest.approx(box, abs=5)
    page.keyboard.press("Escape")
    page.mouse.up()


def test_a_move_and_a_catching_up_leave_a_phone_where_it_has_scrolled_to(show):
    dashboard = show("view=bridge", size=(390, 600))
    page = dashboard.page
    page.evaluate("scrollTo(0, 300)")
    page.evaluate(FAIL_ONCE)  # The page then asks for the whole state, as it does when it starts.
    page.evaluate("import('levyviz/connection/requests.js').then(({send}) => send('set', {D: 3}))")
    page.wait_for_function("document.querySelector('#foot-0').textContent.includes('3 terms')")
    assert dashboard.settle().page.evaluate("scrollY") > 200
    assert ["on purpose" in fault for fault in dashboard.faults] == [True]
    dashboard.faults.clear()


def test_a_closed_socket_is_called_lost_and_not_slow(visit):
    dashboard = visit("view=bridge&figures=spectrum")
    text = dashboard.page.evaluate(
        f"async () => (await Promise.all([({FIRST_BANNER})(), ({CLOSE_THE_SOCKET_UNNOTICED})()]))[0]"
    )
    assert "connection is lost" in text
    dashboard.page.close()
