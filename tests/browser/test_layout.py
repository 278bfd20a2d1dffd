"""On a phone the picture leads, and on any screen nothing is covered or cut."""

import numpy as np
import pytest

from tests.browser.test_display import brightness

PHONES = [(390, 844), (360, 640)]

PHONE = """() => {
  const shown = (selector) => [...document.querySelectorAll(selector)].filter((e) => e.checkVisibility())
  const box = (e) => e.getBoundingClientRect()
  const plot = shown(".plot").map(box).sort((a, b) => a.top - b.top)[0]
  const bars = shown(".sliders:has(> :not([hidden])), #lesson > .row").map(box).filter((bar) => bar.height)
  const hidesContent = (e) => getComputedStyle(e).overflowY != "visible"
    && (e.scrollHeight > e.clientHeight + 2 || e.scrollWidth > e.clientWidth + 2)
  return {
    plotIsInSight: plot.top >= 0 && plot.bottom <= Math.min(innerHeight, ...bars.map((bar) => bar.top)),
    plotLeads: shown("#intro p, #lesson .predict, .legend, [type=range]").every((e) => box(e).top > plot.bottom - 1),
    barIsInSight: bars.length == 1 && bars[0].bottom <= innerHeight + 1,
    cut: shown("#lesson *").filter(hidesContent).map((e) => e.outerHTML.slice(0, 80)),
    scrollsSideways: document.documentElement.scrollWidth > innerWidth,
  }
}"""

# The names of the things that the progress box lies over. Text that has scrolled away is behind its own panel's edge.
COVERED = """() => {
  const progress = document.getElementById("progress")
  progress.innerHTML = "<span>Sampling 50%</span><progress value='0.5'></progress><button>Stop</button>"
  const own = progress.getBoundingClientRect()
  const overlaps = (other) => Math.min(own.right, other.right) - Math.max(own.left, other.left) > 1
    && Math.min(own.bottom, other.bottom) - Math.max(own.top, other.top) > 1
  const others = document.querySelectorAll("header, #controls, #stage, #lesson > :is(.text, .steps, .row)")
  const covered = [...others].filter((e) => overlaps(e.getBoundingClientRect())).map((e) => e.id || e.className)
  progress.innerHTML = ""
  return own.width && own.bottom <= innerHeight ? covered : ["It is out of sight"]
}"""


@pytest.mark.parametrize("size", PHONES)
@pytest.mark.parametrize("query", ["view=overview", "view=algorithms&stage=3", "lesson=loop", "lesson=spde&step=4"])
def test_a_phone_opens_on_a_whole_plot(show, query, size):
    layout = show(query, size=size, final=False).page.evaluate(PHONE)
    assert layout == {
        "plotIsInSight": True,
        "plotLeads": True,
        "barIsInSight": True,
        "cut": [],
        "scrollsSideways": False,
    }


@pytest.mark.parametrize("size", PHONES)
def test_on_a_phone_the_verdict_shows_and_the_next_step_starts_at_its_picture(show, size):
    dashboard = show("lesson=loop", size=size)
    page = dashboard.page
    page.locator("#option-1").click()
    verdict = dashboard.settle().page.locator("#explanation h3").bounding_box()
    assert verdict["y"] > 0 and verdict["y"] + verdict["height"] < page.locator("#forward").bounding_box()["y"]
    page.locator("#forward").click()
    assert dashboard.settle(final=False).page.evaluate(PHONE)["plotIsInSight"]


@pytest.mark.parametrize("query", ["lesson=spde&step=4&projector=1", "lesson=loop", "view=bridge&projector=1"])
def test_the_progress_of_sampling_covers_nothing(show, query):
    assert show(query, size=(1024, 768), final=False).page.evaluate(COVERED) == []


@pytest.mark.parametrize("projector", [0, 1])
@pytest.mark.parametrize("width", [1024, 1121, 1251])  # The header's rules change just below the larger two.
def test_the_header_keeps_to_one_row(show, width, projector):
    page = show(f"view=bridge&figures=spectrum&projector={projector}", size=(width, 768)).page
    tab = page.locator("nav button").first.bounding_box()
    assert page.locator("header").bounding_box()["height"] < 1.2 * tab["height"]


def contrast(pixels):
    """WCAG's contrast between the background, which most pixels show, and the pixel that differs most from it."""
    luminance = ((pixels / 255 + 0.055) / 1.055) ** 2.4 + 0.05
    return max(luminance.max() / np.median(luminance), np.median(luminance) / luminance.min())


@pytest.mark.parametrize("dark", [0, 1])
def test_axes_stay_readable_under_a_browsers_automatic_dark_theme(show, dark):
    page = show(f"view=bridge&figures=spectrum&dark={dark}").page
    devtools = page.context.new_cdp_session(page)
    page.emulate_media(color_scheme="dark")
    devtools.send("Emulation.setAutoDarkModeOverride", {"enabled": True})
    y_axis = brightness(page.locator("#card-0 .plot"))[10:-60, 2:45]
    devtools.send("Emulation.setAutoDarkModeOverride")
    devtools.detach()
    assert contrast(y_axis) >= 4.5


def test_the_export_dialog_links_to_the_explorer_with_the_same_settings(show):
    dashboard = show("view=bridge&figures=bridge").type("D", "3")
    address = dashboard.page.locator("#explorer-link").get_attribute("href")
    assert address.startswith("?explorer=1&")
    assert {"view=bridge", "figures=bridge", "D=3"} <= set(address.split("&"))
