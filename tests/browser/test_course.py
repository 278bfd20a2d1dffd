from levyviz.inputs.lessons import Course


def test_the_whole_course_by_a_presenters_remote(visit):
    dashboard = visit()
    page = dashboard.press("Lessons").page
    page.get_by_role("button", name="1. Q-Wiener noise").click()
    for step in (step for lesson in Course.load().lessons.values() for step in lesson.steps):
        assert dashboard.settle(final=False).text("#step-title") == step.title
        shown = page.locator("[data-control]:visible").evaluate_all("(all) => all.map((e) => e.dataset.control)")
        assert set(shown) == set(step.controls) and not page.locator("#explanation").count()
        page.keyboard.press("PageDown")
        dashboard.settle(final=False)
        assert page.locator("#explanation").is_visible() and not {"$", "\\"} & set(dashboard.text("#lesson"))
        card = page.locator(".card:visible").last.bounding_box()
        assert card["y"] + card["height"] <= 768 and card["x"] > page.locator("#lesson").bounding_box()["width"]
        page.keyboard.press("PageDown")
    assert "lesson" not in dashboard.settle().link
