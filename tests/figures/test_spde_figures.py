"""The figures of the nonlinear heat equation, and the figure of errors against cost."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from levyviz.export.files import export
from levyviz.export.finished import draw_all, series_of
from levyviz.figures.work import verdict
from levyviz.inputs import links
from levyviz.inputs.controls import usual_controls
from levyviz.plots.chart import Line
from levyviz.plots.look import Pen
from levyviz.settings import CONTROLS, KEYS, Settings
from levyviz.views import VIEWS

first_estimate = cache(lambda job: job.run(0))


def drawn(figure, **keys):
    s, problems = links.apply(Settings(view="infinite", idea=4, K=4), {"figures": figure, **keys})
    assert not problems
    return draw_all(s, first_estimate)[0][1]


def test_the_floor_follows_K_and_a_tied_K_has_none():
    floors = [series_of(drawn("convergence", K=K))["Floor from K"]["y"][0] for K in (2, 4)]
    fixed, tied = (series_of(drawn("convergence", tied=tied)) for tied in (0, 1))
    assert floors[0] > floors[1] == pytest.approx(fixed["Algorithm 2"]["y"][0], rel=0.05)
    assert "Floor from K" not in tied and tied["Algorithm 2"]["y"][0] < floors[1] / 5
    assert "K grows from 3 to 26, and is 4 at h = 1/8" in drawn("convergence", tied=1).caption


def test_the_parts_of_the_error_add_up_to_the_curves():
    drawing = drawn("convergence", K=8, D=1, h=1 / 16)
    from_h, from_K, from_D = map(float, re.findall(r"0\.\d+", drawing.caption))
    assert from_K == pytest.approx(series_of(drawing)["Floor from K"]["y"][0], rel=0.05)
    curve = series_of(drawing)["Algorithm 2"]
    assert curve["y"][curve["x"] == 1 / 16] == pytest.approx(np.linalg.norm([from_h, from_K, from_D]), rel=0.4)


def test_the_caption_names_the_largest_measured_part():
    assert "So raise K first." in drawn("convergence").caption
    assert "So lower h first." in drawn("convergence", eta="1,1", reach=0).caption


def test_an_error_from_D_that_the_reference_cannot_resolve_is_estimated():
    """At h = 1/128 the reference has 12 terms. Measured against them, D = 12 leaves only round-off."""

    def from_D(D):
        caption = drawn("convergence", K=10, D=D, h=1 / 128).caption
        return KEYS["tol"].read(re.search(r"(\S+) from D", caption)[1]), "from D (our estimate)" in caption

    (measured, is_first_estimated), (estimated, is_second_estimated) = from_D(6), from_D(12)
    assert (is_first_estimated, is_second_estimated) == (False, True)
    assert estimated == pytest.approx(8e-5, rel=0.6) and estimated == pytest.approx(measured / 2, rel=0.6)


def test_a_cut_tail_is_never_called_no_error():
    caption = drawn("convergence", eta="1,0.5,0.25", tail=5, K=3).caption
    assert "from K" not in caption and "74% of the trace" in caption
    assert "0 from K" in drawn("convergence", eta="1,0.5,0.25", K=3).caption


def test_no_alpha_is_claimed_without_trace_class():
    assert "α =" not in drawn("convergence", rho=0, tied=1).caption + drawn("convergence", rho=0).caption


def test_a_reach_inside_one_cell_commutes_and_says_so():
    assert "so it commutes" in drawn("heat", reach=0.005).caption
    assert "since the noise commutes" in drawn("convergence", reach=0.005).caption
    assert "does not commute" in drawn("heat", reach=0.01).caption


def test_with_K_tied_areas_on_the_first_modes_win_and_K_has_no_control():
    series = series_of(drawn("work", tied=1))
    first_modes, without = series["Areas on the first modes"], series["Milstein, no areas"]
    assert first_modes["x"][-1] == pytest.approx(without["x"][-1], rel=0.2)
    assert first_modes["y"][-1] < without["y"][-1] / 1.5
    s = Settings(view="infinite", idea=4, figures=("convergence",))
    assert CONTROLS["K"].applies(s) and not CONTROLS["K"].applies(replace(s, tied=True))


def test_areas_matter_only_with_a_reach():
    for reach in (0, 0.025):
        series = series_of(drawn("convergence", reach=reach))
        assert np.allclose(series["Algorithm 2"]["y"], series["Milstein, no areas"]["y"], rtol=1e-4) == (reach == 0)


@pytest.mark.parametrize(
    ("figure", "keys", "words"),
    [
        ("heat", {"K": 33}, "K is capped at the reference's 32 modes"),
        ("heat", {"K": 20}, "the error from K reads low"),
        ("heat", {"rho": 1}, "the error from K reads low"),
        ("heat", {"reach": 0.005}, "does not resolve so short a reach"),
        ("heat", {"eta": "4,1"}, "Q is scaled to η₁ = 1"),
        ("profile", {"K": 100}, "32 modes give the reference itself"),
        ("convergence", {"D": 13}, "With D = 13, two curves stop"),
        ("convergence", {"D": 1024}, "With D capped at 96"),
        ("convergence", {"h": 0.001}, "h = 1/128 (the nearest here)"),
        ("convergence", {"eta": "1,1", "tied": 1}, "K is always 2"),
        ("work", {"rho": 0, "K": 16}, "“Algorithm 1” stops early"),
    ],
)
def test_settings_past_what_the_reference_resolves_say_so(figure, keys, words):
    assert words in drawn(figure, **keys).caption and words not in drawn(figure).caption


def test_work_counts_every_normal_and_keeps_the_errors_of_the_other_plot():
    work, errors = series_of(drawn("work")), series_of(drawn("convergence"))
    assert work["Euler"]["x"].tolist() == [4 * 2**power for power in range(2, 9)]
    assert work["Algorithm 2"]["x"][0] == 4 * (4 + 2 * 4 * 1 + 6)
    np.testing.assert_allclose(work["Euler"]["y"][:-1], errors["Euler"]["y"][::-1], rtol=1e-4)


@pytest.mark.parametrize(
    ("factor", "cheapest", "words"),
    [
        (0.2, 1, "At a cost of 100 normals, areas pay. The error is 0.020 with Algorithm 2 and 0.10 without areas."),
        (0.9, 1, "At a cost of 100 normals, areas gain nothing clear"),
        (2, 1, "At a cost of 100 normals, areas do not pay"),
        (0.2, 200, "No run with areas is as cheap"),
    ],
)
def test_the_verdict_compares_at_equal_cost_and_heeds_the_bands(factor, cheapest, words):
    def line(name, size, x):
        y = size / np.sqrt(x)
        return Line(name, np.array(x), y, Pen("text"), y / 1.1, y * 1.1)

    lines = {"euler": line("", 2, [1, 100]), "no areas": line("", 1, [1, 100])}
    lines |= {
        "kpw": line("Algorithm 1", 3, [cheapest, 900]),
        "wiktorsson": line("Algorithm 2", factor, [cheapest, 900]),
    }
    assert verdict(lines).startswith(words)


def test_the_page_shows_one_plot_of_orders_and_exports_hold_both():
    view = VIEWS["solver"]
    for growing, shown in ((False, "fixed"), (True, "rule")):
        s = Settings(view="solver", growing=growing)
        assert [figure.name for figure in view.shown(s)] == ["loop", "solution", shown, "work"]
        assert view.with_extra_figures(s).figures == ("loop", "solution", "fixed", "rule", "work")
        assert "growing" in usual_controls(s)
    table = export(Settings(view="solver"), "csv", finish=first_estimate).content.decode()
    assert all(f"\n{name},Algorithm 2," in table for name in ("fixed", "rule", "work"))


def test_the_linear_heat_equation_points_to_the_nonlinear_one():
    s = Settings(view="solver", problem="heat", K=2, figures=("solution",))
    there, problems = links.apply(s, draw_all(s, first_estimate)[0][1].button.changes)
    assert not problems and VIEWS[there.view].shown(there)[0].name == "heat"


@pytest.mark.parametrize(("h", "words"), [(1, "at h = 1/4 (the nearest here)."), (0.25, "at h = 1/4.")])
def test_with_K_tied_a_step_past_the_range_says_so(h, words):
    s = Settings(view="infinite", idea=4, figures=("convergence",), tied=True, h=h, rho=5)
    ((_, drawing),) = draw_all(s, lambda job: job.run(0))
    assert words in drawing.caption


def test_a_stored_zoom_into_fitted_work_keeps_the_frame_of_version_1_0():
    """The curve for the first modes is newer than the zoom, and it widens the unzoomed axis."""
    zoomed = drawn("work", tied=1, fitted=1, zoom="work:0.5:1:0:0.5").chart
    np.testing.assert_allclose(zoomed.limits, [(596.95, 34719), (0.00069429, 0.0080339)], rtol=1e-3)
    assert drawn("work", tied=1, fitted=1).chart.limits[1][0] < 0.0004
