import pytest
from axe_playwright_python.sync_playwright import Axe

from levyviz.inputs import links


def test_bad_link_values_get_a_notice_and_stay_text(visit):
    dashboard = visit("figures=bridge&K=1000000000&h=NaN&D=<img src=x>{{7*7}}&rho=3&theme=x")
    notice = dashboard.text("#notices")
    assert all(part in notice for part in ("K must", "h must", "“<img src=x>{{7*7}}”"))
    assert (dashboard.link["rho"], dashboard.link["K"]) == ("3", "10")
    assert dashboard.press("Dismiss").text("#notices") == ""


def test_a_copied_link_restores_everything(show, visit):
    first = (
        show("lesson=area&step=3").press("B Equal to the triangle's").type("h", "0.05").press("Dark").press("Copy link")
    )
    second = visit(first.page.evaluate("navigator.clipboard.readText()").partition("?")[2])
    assert second.plotted(0) == first.plotted(0) and second.text("main") == first.text("main")
    assert "How large is it?" in second.text("#lesson") and "dark" in second.page.locator("html").get_attribute("class")


def test_copying_works_without_the_clipboard_api(visit):
    dashboard = visit("figures=spectrum&K=7")
    dashboard.page.evaluate("navigator.clipboard.writeText = undefined")
    assert "K=7" in dashboard.press("Copy link").page.evaluate("navigator.clipboard.readText()")


def test_back_presets_and_reset(show):
    dashboard = show("K=4", final=False).press("Bridge", final=False)
    dashboard.page.go_back()
    dashboard.page.wait_for_selector("#figures[data-view=overview]")
    assert dashboard.link["K"] == "4"
    assert dashboard.press("Enlarge: Error against D", final=False).page.locator(".card:visible").count() == 1
    dashboard.page.go_back()
    dashboard.page.wait_for_selector("#figures[data-count='5']")
    assert dashboard.press("Presets", final=False).press("One term: the missing variance", final=False).link["D"] == "1"
    assert dashboard.press("Reset", final=False).link == links.parse(links.to_query(links.DEFAULTS))


@pytest.mark.parametrize(
    ("query", "dialog"),
    [
        ("K=x", None),
        ("view=areas&dark=1&rho=1", "Export"),
        ("view=cost&projector=1&figures=table,stepmap", "Presets"),
        ("lesson=noise&guess=1&reveal=1&dark=1", "Lessons"),
    ],
)
def test_no_serious_accessibility_finding(show, query, dialog):
    dashboard = show(query, final=False)
    for _ in range(1 + bool(dialog)):
        violations = Axe().run(dashboard.page).response["violations"]
        assert [(v["id"], v["nodes"][0]["html"]) for v in violations if v["impact"] in ("serious", "critical")] == []
        if dialog and not dashboard.page.locator("dialog[open]").count():
            dashboard.press(dialog, final=False)


def test_the_tab_key_reaches_every_control(visit):
    page = visit("view=areas", final=False).page
    for _ in range(70):
        page.keyboard.press("Tab")
        page.evaluate("document.activeElement.dataset.reached = 'yes'")
    controls = page.locator(":is(button, input, select):visible")
    assert controls.count() > 25
    assert controls.evaluate_all("(all) => all.filter((e) => !e.dataset.reached).map((e) => e.outerHTML)") == []


@pytest.mark.parametrize("size", [(1024, 768), (390, 844)])
@pytest.mark.parametrize(
    "query", ["view=areas&methods=all", "view=cost&h=0.0001&methods=all&rule=paper", "lesson=noise"]
)
def test_small_screens_need_no_sideways_scrolling(show, size, query):
    page = show(query, size=size, final=False).page
    overflowing = "(all) => all.filter((e) => e.scrollWidth > e.clientWidth + 1).map((e) => e.id)"
    assert page.locator("html, #stage, .card:visible").evaluate_all(overflowing) == []
    assert page.locator("#card-1 .plot").bounding_box()["width"] > 300


def test_projector_mode_has_larger_type_and_thicker_lines(show):
    dashboard = show("figures=spectrum,bridge,path")

    def sizes():
        texts = dashboard.page.locator("#head-0 .legend, #foot-0")
        font_sizes = texts.evaluate_all("(all) => all.map((e) => parseFloat(getComputedStyle(e).fontSize))")
        return dashboard.plotted(0)["lines"]["width"][-1], *font_sizes

    before = sizes()
    dashboard.press("Projector")
    assert all(large > 1.1 * small for large, small in zip(sizes(), before, strict=True))
