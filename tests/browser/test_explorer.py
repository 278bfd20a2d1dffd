"""The explorer as a page of the server, in a real browser."""

import re
from urllib.parse import parse_qsl

import pytest
from playwright.sync_api import expect

from benchmarks.servers import get
from levyviz.views import VIEWS

PLOTS = "[...Bokeh.documents[0].all_models].filter((model) => model.type == 'Figure')"
PLOT_VIEW = f"Bokeh.index.get_one({PLOTS}[0])"
POSITION = f"""([x, y]) => {{
  const view = {PLOT_VIEW}, box = view.el.getBoundingClientRect()
  return [box.left + view.frame.x_scale.compute(x), box.top + view.frame.y_scale.compute(y)]
}}"""


@pytest.fixture
def explorer(regular, server):
    """Opens the explorer at a link. The test fails on a console error or a request to another host."""
    faults = []
    with regular.new_page() as page:
        page.set_default_timeout(60_000)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on(
            "request", lambda request: re.match(r"https?://(?!127\.0\.0\.1:)", request.url) and faults.append(request)
        )

        def open_link(query):
            page.goto(f"{server.url}?explorer=1&{query}")
            page.locator(".card canvas").first.wait_for()
            return page

        yield open_link
    assert faults == []
    assert "Traceback" not in server.output and "WARNING:param" not in server.output


def test_a_link_opens_it_and_its_sliders_and_link_back_work(explorer):
    page = explorer("view=bridge&figures=spectrum&K=7&D=0")
    page.get_by_role("alert").get_by_text("D must be a whole number").wait_for()
    page.get_by_text("Cutting at K = 7").wait_for()
    page.locator(".slider-K").get_by_role("slider").press("ArrowRight")
    page.get_by_text("Cutting at K = 8").wait_for()
    box = page.locator(".control-K input")
    box.fill("many")
    box.press("Enter")
    page.get_by_role("alert").get_by_text("not “many”").wait_for()
    expect(box).to_have_value("8")
    link = page.get_by_role("link", name="main page")
    assert dict(parse_qsl(link.get_attribute("href")[1:])).items() >= {"K": "8", "figures": "spectrum"}.items()
    link.click()
    page.wait_for_selector("html[data-status=done]")
    assert "Cutting at K = 8" in page.locator("#figures").inner_text().replace("\xa0", " ")


def test_equal_scales_hold_and_a_click_chooses_a_pair(explorer):
    page = explorer("view=areas&figures=matrix&K=6")
    page.wait_for_function(f"{PLOT_VIEW}.is_idle")
    page.mouse.click(*page.evaluate(POSITION, [5, 3]))
    page.locator('a[href*="i=3&j=5"]').wait_for()
    left, top = page.evaluate(POSITION, [1, 1])
    right, bottom = page.evaluate(POSITION, [5, 5])
    assert right - left == pytest.approx(bottom - top, abs=2) and right - left > 100


def test_a_path_drawn_with_the_mouse_gets_its_area(explorer):
    page = explorer("view=areas&figures=sketch")
    page.wait_for_function(f"{PLOT_VIEW}.is_idle")
    start, *corners = (page.evaluate(POSITION, corner) for corner in ([0, 0], [1, 0], [1, 1], [0, 1]))
    page.mouse.move(*start)
    page.mouse.down()
    for corner in corners:
        page.mouse.move(*corner, steps=8)
    page.mouse.up()
    page.locator('a[href*="stroke="]').wait_for()
    page.get_by_text(re.compile(r"adds up to the signed area (0\.9|1\.0)")).wait_for()  # The unit square, within 10%.


def test_it_has_the_pages_views(explorer):
    page = explorer("view=bridge&figures=spectrum")
    assert page.locator(".tabs button").all_inner_texts() == [view.title for view in VIEWS.values()]
    page.get_by_role("button", name="The algorithms").click()
    page.get_by_role("heading", name="The increment").wait_for()
    assert page.locator(".calculation math").count() > 3


def test_the_page_loads_none_of_the_explorers_scripts(server):
    def scripts(query):
        return {
            source.partition("?")[0] for source in re.findall(r'<script[^>]* src="([^"]*)"', get(server.url + query))
        }

    of_the_explorer = scripts("?explorer=1&view=bridge&figures=spectrum")
    assert any(source.endswith("panel.min.js") for source in of_the_explorer)
    assert scripts("?explorer=0&view=bridge&figures=spectrum") & of_the_explorer == {"static/js/bokeh.min.js"}
