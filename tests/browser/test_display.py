"""The page away from a laptop's screen: from the back row, on paper, in forced colours and under translation."""

import io
import re

import numpy as np
import pytest
from PIL import Image

from levyviz.lessons.course import Course

PROJECTORS = [(1024, 768), (1366, 768)]

STEP = """async () => {
  await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))
  const shown = (selector) => [...document.querySelectorAll(selector)].filter((e) => e.checkVisibility())
  const smallest = (selector) => Math.min(...shown(selector).map((e) => parseFloat(getComputedStyle(e).fontSize)))
  const overflows = (e) => e.scrollWidth > e.clientWidth + 1 || e.scrollHeight > e.clientHeight + 1
  return {
    options: shown(".predict .option").length,
    question: smallest(".predict > :is(p, .option)"),
    prose: smallest("#lesson .text > p, #explanation > p"),
    legend: smallest(".legend"),
    table: smallest(".card table"),
    overflowing: shown("#lesson .text, #stage, .card").filter(overflows).map((e) => e.id || e.className),
  }
}"""


def lecture_steps():
    return [f"lesson={name}&step={number}&track=lecture" for name, number in Course.load().route("lecture")]


@pytest.mark.parametrize("size", PROJECTORS)
def test_each_step_of_the_lecture_is_readable_from_the_back_without_scrolling(show, size):
    steps = lecture_steps()
    assert len(steps) > 10
    dashboard = show(f"{steps[0]}&projector=1", size=size)
    for query in (f"{step}&reveal={reveal}&projector=1" for step in steps for reveal in (0, 1)):
        step = dashboard.open(query, final=False).page.evaluate(STEP)
        assert step["options"] or query.startswith(steps[-1]), query  # Only the recap asks nothing.
        assert step["question"] >= 20 and step["overflowing"] == [], query
        assert min(step["prose"], step["legend"], step["table"]) >= 16, (query, step)


def test_a_step_that_is_too_long_shrinks_its_prose_and_not_its_question(show):
    dashboard = show("lesson=loop&step=1&projector=1", size=(1024, 768))
    roomy = dashboard.page.evaluate(STEP)
    spare = dashboard.page.evaluate("""document.querySelector("#lesson .text").getBoundingClientRect().bottom
        - document.querySelector(".predict").getBoundingClientRect().bottom""")
    tight = dashboard.resize((1024, 768 - round(spare) - 20)).page.evaluate(STEP)
    assert tight["prose"] < roomy["prose"] and tight["question"] == 20 and tight["overflowing"] == []
    assert dashboard.resize((1024, 768)).page.evaluate(STEP) == roomy


PRINTED = """() => {
  const box = (e) => e.getBoundingClientRect()
  const isInside = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom
  const shown = (selector) => [...document.querySelectorAll(selector)].filter((e) => e.checkVisibility())
  const plots = shown(".card canvas").map((copy) => {
    const card = copy.closest(".card")
    const pixels = copy.getContext("2d").getImageData(0, 0, copy.width, copy.height).data
    return {
      whole: isInside(box(copy), box(card)) && box(card).right <= innerWidth,
      clear: box(card.querySelector("figcaption")).top >= box(copy).bottom,
      undistorted: Math.abs(box(copy).width / box(copy).height / (copy.width / copy.height) - 1) < 0.02,
      painted: pixels.some(Boolean),
    }
  })
  const scrolls = (e) => e.scrollHeight > e.clientHeight + 1
  return {
    plots,
    unwanted: [...shown("header, .canvas, [type=range]"), ...shown("#stage, #lesson .text").filter(scrolls)].length,
    colour: getComputedStyle(document.body).color,
  }
}"""


@pytest.mark.parametrize(("query", "plots"), [("view=overview", 5), ("lesson=loop&reveal=1&dark=1&projector=1", 2)])
def test_a_print_holds_every_plot_whole_on_one_sheet(show, query, plots):
    page = show(query, final=False).page
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) == 1
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 688, "height": 1017})  # A4, less its margins.
    printed = page.evaluate(PRINTED)
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    good = {"whole": True, "clear": True, "undistorted": True, "painted": True}
    assert printed == {"plots": [good] * plots, "unwanted": 0, "colour": "rgb(27, 34, 48)"}
    assert page.locator(".print-copy").count() == 0


def brightness(locator):
    return np.array(Image.open(io.BytesIO(locator.screenshot())).convert("L"), dtype=int)


@pytest.mark.parametrize(("system", "dark"), [("dark", 0), ("light", 1)])
def test_axes_and_swatches_stay_readable_in_forced_colours(show, system, dark):
    dashboard = show(f"view=areas&figures=path&dark={dark}")
    page = dashboard.page
    page.emulate_media(forced_colors="active", color_scheme=system)
    y_axis = brightness(dashboard.settle().page.locator("#card-0 .plot"))[10:-60, 2:45]
    assert np.abs(y_axis - np.median(y_axis)).max() > 150
    assert np.ptp(brightness(page.locator("#card-0 .legend li", has_text="Chord").locator("svg"))[2:-2, 2:-2]) > 100
    signs = [np.median(brightness(sign)) for sign in page.locator("#card-0 .sign").all()]
    assert len(signs) == 2 and all(40 < sign < 215 for sign in signs)
    backgrounds = page.locator("[data-toggle=dark], #copy-link").evaluate_all(
        "(all) => new Set(all.map((e) => getComputedStyle(e).backgroundColor)).size"
    )
    assert backgrounds == 1 + dark  # A pressed button differs from the others.


@pytest.mark.parametrize("query", ["lesson=your-solver&step=1", "view=algorithms&stage=8"])
def test_formulas_programs_and_option_letters_are_not_for_translation(show, query):
    page = show(query).page
    assert page.locator("html").get_attribute("lang") == "en"
    fixed = page.locator("math, pre:not(:has(code)), code, .option > b")
    assert page.locator("math").count() and page.locator(".listing pre").count()
    assert fixed.evaluate_all("(all) => all.filter((e) => !e.closest('[translate=no]')).map((e) => e.outerHTML)") == []
    assert page.locator("#title-0").evaluate("(e) => e.translate")


def test_each_step_of_the_short_course_fits_a_laptop_after_a_wrong_answer(show):
    course = Course.load()
    dashboard = show("lesson=loop")
    for name, number in course.route("short"):
        step = course.lessons[name].steps[number - 1]
        longest = max(step.why_not, key=lambda letter: len(step.why_not[letter]), default=None)
        answer = f"&reveal=1&guess={step.letters.index(longest) + 1}" if longest else ""
        query = f"lesson={name}&step={number}{answer}"
        assert dashboard.open(query, final=False).page.evaluate(STEP)["overflowing"] == [], query
