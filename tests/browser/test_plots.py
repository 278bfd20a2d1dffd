import numpy as np
import pytest

from levyviz import compute_view
from levyviz.inputs import links
from levyviz.inputs.controls import CONTROLS, usual_controls
from levyviz.settings import Settings
from levyviz.views import VIEWS


def pages():
    """Each view, at each place of its stepper."""
    for view in VIEWS.values():
        steppers = [name for name in usual_controls(Settings(view=view.name)) if CONTROLS[name].kind == "stepper"]
        places = [f"&{name}={value}" for name in steppers for value, _ in CONTROLS[name].options]
        yield from (f"view={view.name}{place}" for place in places or [""])


EXTREME = "&rho=5&K=100&D=1024&h=1&i=99&j=100&methods=all&problem=heat&logdensity=1"
FOUR_BY_THREE = (1024, 768)

LAYOUT = """() => {
  const overflows = (e) => e.scrollWidth > e.clientWidth + 1 || e.scrollHeight > e.clientHeight + 1
  const shown = (selector) => [...document.querySelectorAll(selector)].filter((e) => e.checkVisibility())
  const cards = shown(".card").map((card, slot) => {
    const plot = card.matches(".blank") ? null : Bokeh.documents[0].get_model_by_name(`slot-${slot}`).children[0]
    return {
      text: card.textContent,
      marks: plot?.renderers.reduce((sum, {data_source}) => sum + (data_source.data.name?.length ?? 0), 0),
      frame: plot && [plot.inner_width, plot.inner_height],
    }
  })
  return {
    cards,
    overflowing: shown("html, #stage, #controls, .card, .card pre").filter(overflows).map((e) => e.id || e.tagName),
    header: document.querySelector("header").offsetHeight,
    formulas: shown("#card-0 math").length,
    smallest: Math.min(...shown(".card :is(.legend, table)").map((e) => parseFloat(getComputedStyle(e).fontSize))),
  }
}"""


def rendered(dashboard, query):
    """The page's layout, once it is checked that each figure has its title, its marks and no raw TeX."""
    layout = dashboard.page.evaluate(LAYOUT)
    settings = links.apply(Settings(), links.parse(query))[0]
    for figure, card in zip(VIEWS[settings.view].shown(settings), layout["cards"], strict=True):
        assert figure.title in card["text"] and "\\" not in card["text"] and "could not" not in card["text"], query
        assert card["marks"] != 0, query
    if len(layout["cards"]) > 4 and settings.view != "overview":  # So many cards are meant to scroll.
        layout["overflowing"] = [name for name in layout["overflowing"] if name != "stage"]
    return layout


def test_each_view_fits_a_laptop_and_a_projector(show):
    dashboard = show(final=False)
    for query in pages():
        laptop = rendered(dashboard.open(query, final=False), query)
        projector = rendered(dashboard.open(f"{query}&projector=1", final=False), query)
        for layout in (laptop, projector):
            assert layout["overflowing"] == [] and layout["header"] < 50, query
            assert layout["formulas"] or "stage=8" in query, query
        assert projector["smallest"] >= min(15, 1.1 * laptop["smallest"]), query
    assert "Lévy area" in dashboard.press("Overview", final=False).text("#intro")


def test_each_view_is_whole_and_readable_on_a_four_by_three_projector(show):
    dashboard = show("view=bridge&figures=spectrum&projector=1", size=FOUR_BY_THREE)
    for query in pages():
        layout = rendered(dashboard.open(f"{query}&projector=1", final=False).resize(FOUR_BY_THREE), query)
        assert layout["header"] < 50 and layout["smallest"] >= 15, query
        assert layout["overflowing"] == (["stage"] if "stage=8" in query else []), query  # Four programs scroll.
        if query == "view=solver":  # Its last three plots have four or five curves each.
            width, height = np.min([card["frame"] for card in layout["cards"][1:]], axis=0)
            assert width > 260 and height > 130


def test_each_view_renders_at_extreme_settings(show):
    dashboard = show(EXTREME, final=False)
    for query in pages():
        rendered(dashboard.open(query + EXTREME, final=False), query + EXTREME)


def test_five_figures_of_another_view_do_not_take_the_overviews_narrow_columns(show):
    dashboard = show("view=algorithms&figures=increment,ellipse,sum,coupling,integrals", final=False)
    *pairs, last = dashboard.page.locator(".card:visible").evaluate_all("(all) => all.map((e) => e.offsetWidth)")
    assert len(pairs) == 4 and max(pairs) - min(pairs) <= 1 and last > 2 * min(pairs)


def moved_share(before, after):
    return np.count_nonzero(before != after) / np.count_nonzero(before | after) if before.shape == after.shape else 0


def test_a_sixth_of_any_slider_moves_a_quarter_of_the_marks(show):
    dashboard = show()
    before, shares = [dashboard.marks(slot) for slot in range(5)], {}
    for key in ("rho", "K", "D", "h"):
        slider = dashboard.settle(final=False).page.locator(f"#slide-{key}")
        start, sixth = int(slider.input_value()), round(int(slider.get_attribute("max")) / 6)
        for direction in (-1, 1):
            slider.fill(str(max(0, start + direction * sixth)))
            dashboard.settle(final=False)
            shares[key, direction] = [moved_share(marks, dashboard.marks(slot)) for slot, marks in enumerate(before)]
        slider.fill(str(start))
    assert [move for move, moved in shares.items() if max(moved) < 0.25] == []
    assert min(shares["h", -1][1:]) >= 0.25
    assert max(shares["K", 1][1:3]) == 0  # Marks that stay count as none.


def test_plots_follow_a_drag_and_end_on_its_last_value(show):
    dashboard = show("view=bridge&figures=bridge")
    mouse, box = dashboard.page.mouse, dashboard.page.locator("#slide-D").bounding_box()
    y = box["y"] + box["height"] / 2
    mouse.move(box["x"] + 10, y)
    mouse.down()
    mouse.move(box["x"] + box["width"] / 2, y, steps=20)
    assert "With 8 terms" not in dashboard.settle().text("#foot-0")
    mouse.move(box["x"] + box["width"], y, steps=20)
    mouse.up()
    expected = compute_view("bridge", figures="bridge", D=1024).data["bridge"]["D-term sum"]["y"]
    assert dashboard.settle().line(0, "D-term sum") == pytest.approx(expected, abs=np.ptp(expected) / 8000)


def test_typed_values_and_axes_that_follow(show):
    dashboard = show("figures=spectrum,bridge&fitted=1")
    top = dashboard.plotted(1)["y"][1]
    assert dashboard.type("h", "0,001").plotted(1)["y"][1] == pytest.approx(top / 10)
    assert "With 37 terms" in dashboard.type("D", "37").text("#foot-1")
    assert "not trace class" in dashboard.type("rho", "1").text("#controls")
    assert "K must be a whole number from 2 to 100" in dashboard.type("K", "900").text("#notices")
    assert dashboard.page.get_by_label("Modes K, typed").input_value() == "10"
    assert dashboard.press("New path").link["seed"] == "496"


def test_a_click_on_the_matrix_picks_the_pair(show):
    dashboard = show("view=areas", final=False)
    dashboard.page.mouse.click(*dashboard.position(2, 7, 3))
    assert "Area A₃₇" in dashboard.settle(final=False).text("#foot-0")


def test_overlays_switch(show):
    dashboard = show("view=error", final=False)
    for label, added in (("exact error", 1), ("three bounds", 3), ("Floor", 1), ("without coupling", 1)):
        count = len(dashboard.plotted(0)["lines"]["name"])
        dashboard.page.get_by_role("checkbox", name=label).check()
        assert len(dashboard.settle(final=False).plotted(0)["lines"]["name"]) == count + added


def test_the_cost_table_and_the_maps_move_the_sliders(show):
    dashboard = show("view=cost&h=0.001", final=False)
    assert dashboard.press("D = 24", final=False).link["D"] == "24"
    dashboard.page.mouse.click(*dashboard.position(2, 100, 0.01))
    dashboard.page.mouse.click(*dashboard.settle(final=False).position(3, 5, 4))
    link = dashboard.settle(final=False).link
    assert (link["h"], link["K"], link["rho"]) == ("0.01", "5", "4")
    dashboard.page.get_by_label("Methods", exact=True).select_option("all")
    assert "Mrongowius" in dashboard.settle(final=False).text("#foot-0")


def test_a_long_run_shows_progress_and_can_be_stopped(show):
    dashboard = show(
        "view=solver&problem=heat&methods=all&commutative=1&seed=31&pin=seed%3D32%26commutative%3D1", final=False
    )
    dashboard.page.get_by_role("button", name="Stop").click(delay=500)  # Progress arrives during the press.
    assert "Stopped at" in dashboard.settle().text("#progress")
    assert "K is capped at 8" in dashboard.text("#foot-1") and "the areas cancel" in dashboard.text("#foot-2")
    assert "Sampling" in dashboard.press("Resume", final=False).text("#progress")


def test_pin_and_compare(show):
    dashboard = show("figures=bridge")
    before = dashboard.plotted(0)["lines"]["ys"][-1]
    lines = dashboard.press("Pin").type("D", "64").plotted(0)["lines"]
    ghost = lines["name"].index("Pinned: Fourier sum")
    assert lines["ys"][ghost] == before != lines["ys"][-1] and lines["alpha"][ghost] < 0.5
    assert "The faint curves have D = 8." in dashboard.text("#pin-note")
    assert len(dashboard.press("Pin").plotted(0)["lines"]["name"]) == 2
