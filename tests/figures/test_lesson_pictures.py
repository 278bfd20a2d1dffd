"""The pictures for lessons: a term in motion, several paths, the gap, the match, and the loop on two pairs of axes."""

import re

import numpy as np
import pytest

from levyviz.core.algorithms import tail_weight
from levyviz.experiments import covariance_gap, one_path
from levyviz.experiments.one_term import OneTerm
from levyviz.experiments.planar import signed_area
from levyviz.export.finished import series_of
from levyviz.figures.shared.calculation import tex
from levyviz.figures.shared.words import number
from levyviz.inputs import links
from levyviz.plots.legend import entries
from levyviz.settings import Settings
from levyviz.views import VIEWS


def drawn(figure, view="algorithms", **keys):
    settings, problems = links.apply(Settings(view=view), keys)
    assert not problems
    return VIEWS[view].by_name[figure].drawing(settings, None, lambda *jobs: [job.run(0) for job in jobs])


@pytest.mark.parametrize("alone", [False, True])
@pytest.mark.parametrize("t", [0.13, 0.5, 1])
def test_a_terms_area_so_far_is_that_of_its_path(alone, t):
    term = OneTerm.of(229, 1, 2, 3, alone=alone)
    assert term.area(t) == pytest.approx(signed_area(*term.path(t)), rel=2e-3)


@pytest.mark.parametrize("turns", [1, 2, 4])
def test_each_turn_adds_one_ellipse_and_one_shade(turns):
    drawing = drawn("ellipse", term=4, alone=1, t=turns / 4)
    ellipse = OneTerm.of(495, 1, 2, 4)
    area = turns * np.pi * np.linalg.det([ellipse.a, ellipse.b]) * 0.1 / 2
    assert np.abs(drawing.chart.image.values).max() == turns
    assert f"Turns = {turns}.0, area = {number(area)}" in series_of(drawing)
    assert drawing.chart.limits == drawn("ellipse", term=4, alone=1, t=0).chart.limits


def test_the_hatching_fills_the_lever_and_is_hidden_with_it():
    curves = series_of(drawn("ellipse", term=2, t=0.5))
    for axis in "xy":
        assert np.ptp(curves["Lever's hatching"][axis]) == pytest.approx(np.ptp(curves["Lever"][axis]))
    assert "Lever's hatching" not in series_of(drawn("ellipse", hide="lever"))


def test_several_paths_lie_on_both_sides_of_the_true_area():
    drawing = drawn("sum", several=1, D=64)
    curves = series_of(drawing)
    others = np.array([curve["y"] for name, curve in curves.items() if name.startswith("Other paths")])
    next_seed = series_of(drawn("sum", seed=496, D=1))
    assert others[0, 0] == pytest.approx(next_seed["Algorithm 1"]["y"][0] - next_seed["True area"]["y"][0])
    assert curves["True area"]["y"] == 0 and 5 <= np.count_nonzero(others[:, -1] > 0) <= 15
    assert [entry.name for entry in entries(drawing.chart)].count("Other paths") == 1
    assert len(drawn("sum", several=1, hide="other-paths").chart.hidden) == len(others) == 20


def test_the_gap_is_that_of_the_covariance_figure_and_its_typical_size_is_exact():
    modes = (1, 2, 3, 4)
    gaps = covariance_gap.gaps(7, modes, 150, 64)
    found = one_path.covariances(7, modes, 4)
    assert gaps[0, 3] == pytest.approx(np.linalg.norm(found.actual - found.mean) / np.linalg.norm(found.mean))
    V = one_path.few_modes(one_path.Source(7), *modes).V
    typical = covariance_gap.typical_gap(V, np.array([4, 64]))
    measured = np.sqrt(np.mean(gaps[:, [3, 63]] ** 2, axis=0))
    assert measured == pytest.approx(typical, rel=0.13)
    assert measured != pytest.approx(typical * [1, 1 / 4], rel=0.13)  # The variance's rate is the wrong one.
    assert series_of(drawn("gap", D=4))["Typical gap"]["x"].max() == 4


def test_with_two_modes_the_live_formulas_factor_the_tails():
    calculation = drawn("coupling", K=2, D=4, seed=3, brief=1).calculation
    covariances = one_path.covariances(3, (1, 2), 4)
    series = one_path.pair_series(3, 1, 2)
    assert all(line.startswith("> ") for line in calculation.split("\n\n"))
    for variance in (covariances.actual.item(), covariances.mean.item()):
        assert rf"={tex(np.sqrt(variance / 6))}\times" in calculation
    assert tex(series.tail(4) / np.sqrt(6 * tail_weight(4))) in calculation


@pytest.mark.parametrize("D", [1, 16, 1024])
def test_the_match_is_on_the_axis_and_on_algorithm_1s_curve(D):
    drawing = drawn("error", "error", D=D, match=1, exact=1)
    curves = series_of(drawing)
    needed = curves["Same error"]["x"][-1]
    at_one_term = curves["Algorithm 1, exact"]["y"][0]
    errors = [at_one_term * np.sqrt(tail_weight(int(terms)) / tail_weight(1)) for terms in (needed, needed - 1)]
    assert errors[0] <= curves["Same error"]["y"][0] < errors[1]
    assert needed < drawing.chart.limits[0][1]
    said = re.search(r"needs about ([\d,]+) terms", drawing.caption)[1]
    assert int(said.replace(",", "")) == pytest.approx(needed, rel=0.05)


def test_the_loops_two_pictures_show_the_noise_and_X_itself():
    together = series_of(drawn("loop", "solver"))
    solution = series_of(drawn("response", "solver"))["Solution"]
    np.testing.assert_allclose(solution["y"], 2 + together["Solution"]["y"])
    halfway = series_of(drawn("square", "solver", t=0.5))
    assert "Solution" not in halfway and (halfway["Now"]["x"], halfway["Now"]["y"]) == (0.25, 0.25)
    assert drawn("response", "solver", fitted=1, t=0).chart.limits == drawn("response", "solver", fitted=1).chart.limits


def test_fitted_axes_keep_their_released_frame_for_stored_zooms():
    limits = drawn("path", "areas", drawn=10, fitted=1).chart.limits
    assert np.ravel(limits) == pytest.approx([-0.2943024, 0.2342275, -0.1313961, 0.0179218], abs=1e-6)


def test_the_coupling_table_leaves_out_what_the_plot_hides():
    assert [row[0] for row in drawn("coupling", K=2, hide="independent").table.rows] == ["Coupled"]


@pytest.mark.parametrize("side", [-0.5, 0.25])
def test_the_squares_steady_frame_holds_its_arrowhead(side):
    drawing = drawn("square", "solver", loop=side)
    assert series_of(drawing)["Direction"]["x"].max() < drawing.chart.x.steady[1]
