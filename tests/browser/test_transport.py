"""The browser's half of the messages, failures, `panel serve --dev`, and the plain app of the docs."""

import contextlib
import re
import shutil

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.servers import ROOT, Server, panel_command
from levyviz.export.finished import draw_all
from levyviz.inputs import links
from tests.browser.conftest import Dashboard

QUERY = "view=areas&rho=5&K=20&D=40"
PLAIN_DATA = """[...Bokeh.documents[0].all_models].filter((model) => model.type == "ColumnDataSource")
  .map(({data}) => Object.values(data).map((column) => [...column])).join()"""


def test_plots_hold_the_servers_numbers(visit):
    dashboard = visit(QUERY)
    page, settings = dashboard.page, links.apply(links.DEFAULTS, links.parse(QUERY))[0]
    charts = [drawing.chart for _, drawing in draw_all(settings)]
    for slot in (0, 2):  # Whole winding numbers, and areas of many sizes.
        image, plotted = charts[slot].image, dashboard.plotted(slot)["image"]
        assert np.allclose(plotted["value"][0], image.values.ravel(), rtol=1e-5, atol=0)
        assert np.abs(plotted["image"][0] - image.shades().ravel()).max() <= 1
    assert page.evaluate("[...document.scripts].filter((script) => script.src).length") == 1

    dashboard.open("view=overview&figures=bridge&D=1024")
    x, y = (np.array(dashboard.plotted(0)["lines"][name][-1]) for name in ("xs", "ys"))
    page.mouse.move(*dashboard.position(0, x[400], y[400]))
    tooltip = page.inner_text("#readout")
    time, value = re.search(r"Fourier sum: \((.*), (.*)\)", tooltip).groups()
    ((_, drawing),) = draw_all(links.apply(links.DEFAULTS, {"figures": "bridge", "D": "1024"})[0])
    exact = drawing.chart.layers[-1]
    last_digit = 10.0 ** -len(value.partition(".")[2])
    assert float(value) == pytest.approx(exact.y[np.abs(exact.x - float(time)).argmin()], abs=last_digit)
    assert last_digit <= 1e-3


@pytest.fixture(scope="module")
def editable(tmp_path_factory):
    """A folder with copies of app.py and the plain app, and the server that watches it."""
    folder = tmp_path_factory.mktemp("editable")
    apps = [str(shutil.copy(ROOT / path, folder)) for path in ("app.py", "docs/plain_app.py")]
    command = panel_command("--dev", app=apps[0])
    command.insert(command.index(apps[0]), apps[1])
    with Server(command, folder) as server:
        yield folder, server


def test_the_plain_app_follows_each_slider(browser, editable):
    _, server = editable
    with contextlib.closing(browser.new_page()) as page:
        faults = Dashboard(page).faults
        page.goto(server.url.replace("/app", "/plain_app"))
        expect(page.locator(".bk-Figure")).to_have_count(2, timeout=60_000)
        expect(page.get_by_role("slider")).to_have_count(4, timeout=60_000)
        page.wait_for_function("Bokeh.documents[0].is_idle")
        for slider in page.get_by_role("slider").all():
            before = page.evaluate(PLAIN_DATA)
            slider.press("ArrowRight")
            page.wait_for_function(f"(before) => before != {PLAIN_DATA}", arg=before)
    assert faults == []


def test_a_failure_is_shown_and_an_edit_reloads_the_page(visit, editable):
    folder, server = editable
    dashboard = visit("view=bridge&figures=bridge", url=server.url)
    page = dashboard.page
    page.evaluate("import('levyviz/connection/requests.js').then(({transmit}) => transmit('no JSON'))")
    page.wait_for_function(
        "/could not be updated.*JSONDecodeError/.test(document.getElementById('banner').textContent)"
    )
    assert ["JSONDecodeError" in fault for fault in dashboard.faults] == [True]
    dashboard.faults.clear()
    assert "With 3 terms" in dashboard.type("D", "3").text("#foot-0") and page.locator("#banner").is_hidden()

    with page.expect_event("load"), (folder / "app.py").open("a") as app:
        app.write("# An edit.\n")
    assert "With 3 terms" in dashboard.settle().text("#foot-0")
