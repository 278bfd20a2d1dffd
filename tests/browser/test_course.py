from pathlib import Path

from levyviz.lessons.course import Course


def test_a_lesson_by_a_presenters_remote_and_the_progress_that_it_leaves(visit):
    dashboard = visit("view=bridge&figures=bridge")
    page = dashboard.press("Lessons").page
    page.get_by_role("button", name="1. Noise round a loop").click()
    for step in Course.load().lessons["loop"].steps:
        assert dashboard.settle().text("#step-title") == step.title
        shown = page.locator("[data-control]:visible").evaluate_all("(all) => all.map((e) => e.dataset.control)")
        assert set(shown) == set(step.controls) and not page.locator("#explanation").count()
        if step.after:
            assert "commutator" not in dashboard.text("#stage")
            page.keyboard.press("PageDown")
            assert dashboard.settle().text("#explanation").startswith("What happens")
        card = page.locator(".card:visible").last.bounding_box()
        assert card["y"] + card["height"] <= 768 and card["x"] > page.locator("#lesson").bounding_box()["width"]
        page.keyboard.press("PageDown")
    assert dashboard.settle(final=False).link["lesson"] == "milstein"

    page.goto(page.url.partition("?")[0] + "?view=bridge&figures=bridge")
    dashboard.settle().press("Lessons")
    assert page.locator(".course .done").count() == 4
    dashboard.press(f"Continue: {Course.load().lessons['milstein'].steps[0].title}", final=False).press(
        "Lessons", final=False
    )
    assert (dashboard.link["lesson"], dashboard.link["track"]) == ("milstein", "all")
    page.get_by_role("button", name="Forget my progress").click()
    assert not page.locator(".done").count()

    page.keyboard.press("Escape")
    dashboard.open("view=overview&figures=spectrum").press("New here? Take the short course", final=False)
    first = Course.load().route("short")[0]
    assert (dashboard.link["lesson"], int(dashboard.link["step"])) == first and "track" not in dashboard.link
    assert f"{len(Course.load().route('short')) - 1} steps to go" in dashboard.text("#lesson .place")


def test_a_wrong_guess_the_glossary_and_a_worksheet_on_a_phone(visit):
    dashboard = visit("lesson=loop", size=(390, 844))
    page = dashboard.press("A Back at (1, 2)").page
    assert "With constant pushes" in dashboard.text("#explanation") and "Speed" not in dashboard.text("#explanation")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    dot = page.locator("#lesson .steps [aria-current]")
    assert set(dot.get_attribute("class").split()) == {"done", "wrong"}
    assert dot.get_attribute("aria-label").endswith("answered wrongly")

    page.locator("#lesson").get_by_role("button", name="Glossary").click()
    page.keyboard.type("levy")
    assert [text.split(",")[0] for text in page.locator("#glossary p:visible").all_inner_texts()] == ["Lévy area"]
    page.keyboard.press("Escape")

    page.locator("#lesson .steps button").last.click()
    with page.expect_download() as download:
        page.locator("#lesson").get_by_role("button", name="Worksheet").click()
    assert Path(download.value.path()).read_text(encoding="utf-8").count("<img") == 6


def test_a_remote_follows_the_lecture_past_skipped_steps_and_continue_stays_on_it(show):
    route = Course.load().route("lecture")
    dashboard = show("lesson={}&step={}&reveal=1&track=lecture".format(*route[5]), final=False)
    dashboard.page.keyboard.press("PageDown")
    dashboard.page.wait_for_selector("#lesson .predict button")
    dashboard.page.keyboard.press("PageDown")
    dashboard.page.wait_for_selector("#explanation")
    assert (dashboard.link["lesson"], int(dashboard.link["step"])) == route[6]
    resume = dashboard.page.locator("#resume").get_attribute("data-value")
    assert resume == "lesson={}&step={}&track=lecture".format(*route[7])


def test_an_answer_stops_the_play_button(show):
    dashboard = show("lesson=bridge&step=2")
    dashboard.page.get_by_role("button", name="Play through D").click()
    dashboard.press("A Half as large").page.wait_for_timeout(900)
    assert not dashboard.page.locator("html.playing").count()
    assert dashboard.page.locator('input[data-key="D"]:not([type=range])').input_value() == "16"


def test_an_option_that_is_a_formula_has_a_name(show):
    assert show("lesson=milstein&step=4", final=False).press("B h^(3/2)", final=False).link["guess"] == "2"


def test_many_paths_stay_dots_in_a_step_that_starts_with_dots(show):
    dashboard = show("lesson=area&step=2").press("Many")
    assert dashboard.link["drawn"] == "300" and "Algorithm" not in dashboard.text("#figures")
