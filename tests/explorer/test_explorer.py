"""The explorer without a browser. Its Bokeh models stand in for the screen."""

import asyncio
import runpy
import threading
from dataclasses import dataclass, replace

import holoviews as hv
import numpy as np
import panel as pn
import pytest
from bokeh.document import Document
from bokeh.models import MultiLine, Plot

from benchmarks.servers import ROOT
from levyviz import Equation, Explorer, compute_view
from levyviz.control_kinds import Control
from levyviz.explorer import viewer
from levyviz.figures.figure import Drawing, figure
from levyviz.inputs.links import LESSON_KEYS
from levyviz.settings import CONTROLS, KEYS
from levyviz.views import VIEWS


def texts(layout):
    return " ".join(pane.object for pane in pn.panel(layout).select(pn.pane.HTML)).replace("\xa0", " ")


def control(layout, name):
    (box,) = (box for box in pn.panel(layout).select(pn.Column) if f"control-{name}" in box.css_classes)
    return box.select(pn.widgets.Widget)


def rendered(layout):
    return pn.panel(layout).get_root(Document())


def curve(root, name):
    (data,) = (r.data_source.data for r in root.select_one({"type": Plot}).renderers if isinstance(r.glyph, MultiLine))
    return data["y"][list(data["series"]).index(name)]


def three_modes(drift=lambda t, X: -X):
    return Equation(drift, lambda t, X: np.sin(X[:, :, None] + [0, 1, 2]), x0=[7.0], eta=[1, 0.5, 0.25])


def add_figure(monkeypatch, draw):
    """As a contributor would: one more entry in the table of views."""
    added = figure("added", "Added", controls=("D",))(draw)
    monkeypatch.setitem(VIEWS, "bridge", replace(VIEWS["bridge"], figures=(*VIEWS["bridge"].figures, added)))


def test_it_is_a_viewer_whose_parameters_are_the_link_keys():
    assert issubclass(Explorer, pn.viewable.Viewer)
    assert set(KEYS) - set(Explorer.param) == set(LESSON_KEYS)
    assert repr(Explorer("areas", h="1/8")) == "Explorer(h=0.125, view='areas')"


@pytest.mark.usefixtures("as_in_a_script")
class TestInAScript:
    def test_a_plot_has_the_numbers_of_compute_view_and_follows_a_parameter(self):
        explorer = Explorer("bridge")
        card = explorer.figure("bridge")
        root = rendered(card)
        assert isinstance(card.select(pn.pane.HoloViews)[0].object, hv.DynamicMap)
        for h in (0.1, 0.02):
            explorer.h = h
            result = compute_view("bridge", figures="bridge", h=h)
            np.testing.assert_allclose(curve(root, "Brownian bridge"), result.data["bridge"]["Brownian bridge"]["y"])
            assert result.captions["bridge"] in texts(card).replace("&#39;", "'")

    def test_a_move_redraws_only_the_figures_that_it_acts_on(self):
        explorer = Explorer("bridge")
        redrawn = []
        for name in ("spectrum", "bridge"):
            (pipe,) = explorer.figure(name).select(pn.pane.HoloViews)[0].object.streams
            pipe.add_subscriber(lambda data, name=name: redrawn.append(name))
        explorer.D = 40
        assert redrawn == ["bridge"]
        explorer.K = 40
        assert redrawn == ["bridge", "spectrum"]

    def test_a_users_zoom_lasts_until_the_limits_change(self):
        explorer = Explorer("bridge")
        plot = rendered(explorer.figure("spectrum")).select_one({"type": Plot})
        plot.y_range.start = 0.01
        explorer.K = 12
        assert plot.y_range.start == 0.01
        explorer.fitted = True
        assert plot.y_range.start != 0.01

    @pytest.mark.parametrize(
        ("name", "value", "message"),
        [
            ("D", 0, "D must be a whole number from 1 to 1024"),
            ("D", 2.5, "D must be a whole number"),
            ("h", None, "h must be a number"),
            ("rho", "<b>", "not “&lt;b&gt;”"),
            ("view", "nowhere", "view must be one of"),
            ("i", 11, "i must be at most K = 10"),
            ("eta", [[1, 2], [2, 1]], "eta"),
            ("figures", "error", "but no “error”"),
        ],
    )
    def test_a_bad_value_leaves_the_picture_and_a_message(self, name, value, message):
        explorer = Explorer("bridge")
        card = explorer.figure("bridge")
        before = texts(card)
        good = getattr(explorer, name)
        setattr(explorer, name, value)
        assert getattr(explorer, name) == good
        assert message in texts(card) and before in texts(card)
        setattr(explorer, name, good)
        assert texts(card) == before

    def test_widgets_bind_in_both_directions_and_explorers_share_nothing(self):
        followed = pn.widgets.FloatSlider(value=1.5, start=0, end=9)
        explorer = Explorer("bridge", rho=followed)
        other = Explorer("bridge")
        own = pn.widgets.IntSlider.from_param(explorer.param.D)
        typed, slider = control(explorer.controls("D"), "D")
        assert (explorer.rho, own.start, own.end) == (1.5, 1, 1024)
        own.value = 41
        assert (explorer.D, typed.value, CONTROLS["D"].stops[slider.value]) == (41, "41", 40)
        slider.value = 0
        assert (explorer.D, own.value) == (1, 1)
        typed.value = "none"
        assert (explorer.D, typed.value) == (1, "1") and "“none”" in explorer.message
        followed.value = 9
        assert explorer.rho == 1.5 and "rho must be" in explorer.message
        followed.value = 3
        assert explorer.rho == 3
        assert (other.D, other.rho, other.message) == (8, 2, "")

    def test_one_change_can_bring_others(self):
        explorer = Explorer("areas", i=9, figures="path")
        explorer.eta = np.diag([1.0, 3.0, 2.0])
        assert (explorer.spectrum, explorer.eta, explorer.K, explorer.i) == ("custom", (3, 2, 1), 3, 3)
        explorer.view = "bridge"
        assert explorer.figures == ()

    def test_the_controls_follow_the_view(self):
        explorer = Explorer("bridge")
        controls = explorer.controls()
        assert "Exponent α" not in texts(controls)
        explorer.param.update(view="infinite", idea=2)
        assert "Exponent α" in texts(controls)

    def test_every_control_has_widgets(self):
        controls = Explorer().controls(*CONTROLS)
        assert [name for name in CONTROLS if not control(controls, name)] == []

    def test_a_new_kind_of_control_gets_a_plain_widget(self, monkeypatch):
        monkeypatch.setitem(CONTROLS, "tail", Control("dial", "Tail"))
        explorer = Explorer()
        (typed,) = control(explorer.controls("tail"), "tail")
        typed.value = "1/4"
        assert explorer.tail == 0.25

    def test_a_new_figure_appears_and_its_failure_stays_in_its_card(self, monkeypatch):
        add_figure(monkeypatch, lambda s, fetch: Drawing(None, "", f"The inverse is {1 / (s.D - 1):g}."))
        explorer = Explorer("bridge", D=5, figures="spectrum,added")
        assert "The inverse is 0.25." in texts(explorer)
        explorer.D = 1
        assert "division by zero" in texts(explorer) and "Cutting at K = 10" in texts(explorer)

    def test_an_equation_gets_its_own_sliders_and_figures(self):
        explorer = Explorer(equation=three_modes(), figures="solution")
        root = rendered(explorer.figure("solution"))
        assert curve(root, "Euler")[0] == 7 and len(curve(root, "Euler")) == 9
        explorer.h = 1 / 16
        assert len(curve(root, "Euler")) == 17
        assert not pn.panel(explorer).select(pn.widgets.RadioButtonGroup)  # It has no other views.
        assert control(explorer, "K")[1].end == 1  # Its stops are 2 and 3.
        for name, value, message in [
            ("K", 4, "at most 3"),
            ("rho", 3, "no effect"),
            ("view", "areas", "no effect"),
            ("figures", "loop", "but no “loop”"),
        ]:
            before = getattr(explorer, name)
            setattr(explorer, name, value)
            assert getattr(explorer, name) == before and message in explorer.message

    def test_an_exception_in_the_users_function_is_shown_in_every_card(self):
        def drift(t, X):
            raise KeyError("<rate>")

        explorer = Explorer(equation=three_modes(drift))
        cards = [box for box in pn.panel(explorer).select(pn.Column) if "card" in box.css_classes]
        assert len(cards) == 5
        assert all("drift" in texts(card) and "&lt;rate&gt;" in texts(card) for card in cards)
        assert all(control(explorer, name) for name in ("K", "area_modes", "D", "h", "goal"))

    def test_the_example_app_follows_its_own_widget(self):
        app = runpy.run_path(str(ROOT / "docs" / "plain_app.py"))
        app["terms"].value = 5
        assert app["explorer"].D == 5 and app["plot"][()].VLine.I.x == 5


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"D": 0}, "D must"),
        ({"rh0": 1}, "no setting"),
        ({"lesson": "area"}, "to a lesson"),
        ({"equation": "heston"}, "must be a levyviz.Equation"),
        ({"equation": three_modes(), "tol": 0.1}, "goal"),
        ({"view": three_modes()}, "equation="),
    ],
)
def test_a_bad_first_setting_is_refused(settings, message):
    with pytest.raises(ValueError, match=message):
        Explorer(**settings)


@dataclass(frozen=True)
class HeldJob:
    """Its second chunk waits for the test."""

    release: threading.Event
    chunks = 2

    def run(self, chunk):
        if chunk:
            self.release.wait(30)
        else:
            threading.Event().wait(0.02)  # Longer than a worker's turn, which therefore ends after this chunk.
        return 1


def test_play_runs_through_the_stops_and_ends(monkeypatch, run_async):
    monkeypatch.setattr(viewer, "_PLAY_MS", 0)

    async def use():
        explorer = Explorer("bridge", D=640)
        seen = []
        explorer.param.watch(lambda event: seen.append(event.new), "D")
        (button,) = control(explorer.controls("play"), "play")
        button.clicks += 1
        assert button.label == "Stop playing"
        async with asyncio.timeout(20):
            while button.label == "Stop playing":
                await asyncio.sleep(0.01)
        return seen

    assert run_async(use()) == [768, 896, 1024]


def test_an_estimate_shows_first_and_refines_while_the_sliders_work(monkeypatch, run_async):
    job = HeldJob(threading.Event())
    add_figure(monkeypatch, lambda s, fetch: Drawing(None, "", f"{fetch(job)[0]} chunks at D = {s.D}."))

    async def use():
        explorer = Explorer("bridge")
        card = explorer.figure("added")

        async def until(text):
            async with asyncio.timeout(20):
                while text not in texts(card):
                    await asyncio.sleep(0.01)

        await until("1 chunks at D = 8.")
        explorer.D = 3
        assert "1 chunks at D = 3." in texts(card)
        job.release.set()
        await until("2 chunks at D = 3.")

    run_async(use())
