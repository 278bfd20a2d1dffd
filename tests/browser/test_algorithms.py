from benchmarks.servers import ROOT

OVERFLOW = """() => [...document.querySelectorAll("#stage, .calculation, .listing pre")].map(
  (box) => Math.max(box.scrollWidth - box.clientWidth, box.id == "stage" ? box.scrollHeight - box.clientHeight : 0))"""


def test_the_stages_fit_a_projector_light_their_pictures_and_copy_their_programs(visit):
    dashboard = visit("view=algorithms&projector=1")
    page = dashboard.page

    def strong():
        lines = dashboard.plotted(0)["lines"]
        return {name for name, alpha in zip(lines["name"], lines["alpha"], strict=True) if alpha == 1}

    every = strong()
    page.hover("[data-lights=Triangle]")
    assert strong() == {"Triangle"} != every
    page.hover("h1")
    assert strong() == every

    for stage in range(1, 9):
        page.click(f'[data-choice="stage"][data-value="{stage}"]')
        dashboard.settle(final=False)
        assert not any(page.evaluate(OVERFLOW)), stage
    assert dashboard.link["stage"] == "8"

    page.get_by_role("button", name="Copy: Algorithm 2").click()
    page.wait_for_selector("#toast:not(:empty)")
    program = (ROOT / "assets" / "listings" / "algorithm_2.py").read_text(encoding="utf-8")
    assert page.evaluate("navigator.clipboard.readText()") == program

    dashboard.press("Why it matters", final=False)
    assert page.locator(".card:visible").count() == 4 and not any(page.evaluate(OVERFLOW))
