"""The view of infinitely many modes, against reference values and brute force."""

import itertools
import math
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from levyviz import expected_error, increments, iterated_integrals, power_law, terms_needed
from levyviz.core.bounds import Modes
from levyviz.core.spectrum import Spectrum
from levyviz.experiments.jobs import run_to_end
from levyviz.export.finished import draw_all, rows_of, series_of
from levyviz.figures.shared.cost_comparison import order_one
from levyviz.figures.shared.many_modes import far_modes, modes_needed
from levyviz.figures.shared.step_error import errors_from_K, step_error
from levyviz.figures.winner_maps import border, over_alpha
from levyviz.settings import Settings

finished = cache(run_to_end)
first_estimate = cache(lambda job: job.run(0))


def drawn(figure, finish=first_estimate, **keys):
    ((_, drawing),) = draw_all(Settings(view="infinite", figures=(figure,), **keys), finish)
    return drawing


def at(curve, x):
    return curve["y"][curve["x"] == x].item()


@pytest.mark.parametrize(
    ("rho", "weighted", "plain"),
    [(1.5, [0.00785, 0.0192, 0.0286, 0.0379], 0.0504), (3, [0.00467, 0.00742, 0.00829, 0.00854], 0.0175)],
)
def test_the_two_couplings_against_reference_values(rho, weighted, plain):
    drawing = drawn("growth", finished, rho=rho, h=1)
    series = series_of(drawing)
    assert [at(series["Algorithm 2, weighted"], K) for K in (2, 5, 10, 20)] == pytest.approx(weighted, rel=0.07)
    assert at(series["Algorithm 2"], 20) == pytest.approx(plain, rel=0.07)
    assert at(series["Algorithm 2"], 20) != pytest.approx(weighted[-1], rel=0.14)  # The wrong coupling would fail.
    assert ("which levels off" in drawing.caption) == (rho == 3)
    assert series["Algorithm 1"]["y"].max() < series["Algorithm 1 bound, any K"]["y"]
    under = series_of(drawn("bounds", finished, rho=rho, h=1))
    for K in (2, 5, 10, 20):
        lowest = min(at(under[name], K) for name in ("Bound in K", "Bound in smallest η"))
        assert at(under["Algorithm 2, weighted"], K) < at(under["Per-pair bound"], K) < lowest


@pytest.mark.parametrize(
    ("rho", "claim", "least", "most"),
    [(0.5, "without limit", 1.3, 2), (1.1, "still rising", 1.05, 1.25), (3, "error levels off", 0.93, 1.07)],
)
def test_algorithm_1_levels_off_only_under_a_trace_class_Q(rho, claim, least, most):
    def finish(job):
        return first_estimate(job) if hasattr(job, "eta") else finished(job)

    drawing = drawn("growth", finish, rho=rho)
    curve = series_of(drawing)["Algorithm 1"]
    assert claim in drawing.caption and least < at(curve, 100) / at(curve, 50) < most


@pytest.mark.parametrize("spectrum", ["power", "exponential"])
@pytest.mark.parametrize("rho", [0, 0.01, 0.5, 1, 1.2, 3])
def test_closed_forms_far_past_the_slider(spectrum, rho):
    s, Ks = Settings(spectrum=spectrum, rho=rho), np.array([2, 130, 131, 5000])
    Q = getattr(Spectrum, spectrum)(5000, rho)
    far, summed = far_modes(s, Ks * 1.0), Modes.of(Q.eta, Ks)
    assert far.size == pytest.approx(summed.size, rel=2e-6) and far.trace == pytest.approx(summed.trace, rel=2e-6)
    assert far.smallest == pytest.approx(summed.smallest, rel=1e-12, abs=1e-299)
    lost = [math.hypot(math.sqrt(s.h * Q.cut_trace(K)), Q.cut_error(K, s.h)) for K in Ks]
    assert errors_from_K(s, Ks) == pytest.approx(lost, rel=2e-6)


def test_the_theorems_norm_weighs_each_pair_by_its_eigenvalues():
    eta, h, alpha = np.array([2, 1, 0.5, 0.2]), 0.1, 0.75
    series = series_of(drawn("split", finished, spectrum="custom", eta=tuple(eta), K=2, alpha=alpha))
    squares = h**2 / 2 * np.outer(eta, eta) * np.outer(eta, eta) ** (2 * alpha)  # E I_ij² times the length squared.
    assert at(series["From K"], 2) == pytest.approx(math.sqrt(squares.sum() - squares[:2, :2].sum()))
    exact = expected_error(eta[:3] ** 2.5, h, 8, method="kpw")
    assert at(series["From D, Algorithm 1"], 3) == pytest.approx(exact, rel=0.06)


@pytest.mark.parametrize(("spectrum", "rho", "alpha"), [("power", 1.1, 0.05), ("power", 5, 2), ("exponential", 1, 1)])
def test_our_constant_makes_the_theorems_term_a_bound(spectrum, rho, alpha):
    series = series_of(drawn("split", spectrum=spectrum, rho=rho, alpha=alpha))
    assert all(at(series["From K"], K) <= at(series["Theorem's term from K"], K) for K in series["From K"]["x"])


def test_a_solver_loses_the_cut_modes_twice():
    """Simulated with three modes, of which the first two are kept. The theorems' norm weighs mode j by eta_j**alpha."""
    eta, h, alpha, rng = np.array([2, 1, 0.5]), 0.5, 0.75, np.random.default_rng(1)
    dW = increments(eta, h, size=20_000, rng=rng)
    single, double = dW * eta**alpha, iterated_integrals(dW, h, 8, eta=eta, rng=rng) * np.outer(eta, eta) ** alpha
    single[:, :2], double[:, :2, :2] = 0, 0
    lost = np.sqrt(((single**2).sum() + (double**2).sum()) / len(dW))
    series = series_of(drawn("split", spectrum="custom", eta=tuple(eta), K=2, h=h, alpha=alpha))
    assert at(series["From K in a solver"], 2) == pytest.approx(lost, rel=0.03)
    assert at(series["From K"], 2) != pytest.approx(lost, rel=0.06)


def test_short_steps_need_modes_although_the_double_integral_needs_terms():
    drawing = drawn("split", finished, h=0.001)
    here = {name: at(curve, 10) for name, curve in series_of(drawing).items() if len(curve) > 1}
    assert here["From K in a solver"] == pytest.approx(1.43e-4, rel=0.003)
    assert here["From K in a solver"] / here["From D, Algorithm 2"] == pytest.approx(26, rel=0.06)
    assert here["From K"] < here["From D, Algorithm 2"] and "So raise K." in drawing.caption
    assert step_error(Settings(h=0.001), "wiktorsson").from_K == here["From K in a solver"]
    assert "at least 4 modes" in drawn("budget", h=0.001).caption


def test_the_caption_says_when_the_example_needs_more_modes_than_the_rule_gives():
    caption = drawn("tied", rho=1.05, alpha=0.3, h=1).caption
    assert "K = 2 at h = 1." in caption and "drops constants: idea 2's example needs K = 9." in caption


@pytest.mark.parametrize(("rho", "alpha", "h"), [(2, 0.75, 0.001), (2, 1, 0.01), (3, 0.5, 0.01), (1.5, 1.5, 0.001)])
def test_the_three_tabs_agree(rho, alpha, h):
    keys, allowed = {"rho": rho, "alpha": alpha, "h": h}, h**1.5
    tied, budget = drawn("tied", **keys), drawn("budget", budget=allowed, **keys)
    by_rule, fewest = int(at(series_of(tied)["Modes K"], h)), int(series_of(budget)["Algorithm 2"]["x"][0])
    assert f"needs {'only ' * (fewest < by_rule)}K = {fewest}." in tied.caption
    assert f"needs K ≥ {fewest}." in budget.caption
    assert f"at least {fewest} modes" in budget.caption

    def from_K(K):
        return step_error(Settings(K=K, **keys), "kpw").from_K

    assert from_K(fewest - 1) > allowed >= from_K(fewest) >= from_K(by_rule)
    # With too few modes for the third tab's order, and enough terms for it, the second tab asks for modes.
    D = terms_needed(power_law(fewest - 1, rho), h, allowed, rule="expected")
    assert step_error(Settings(K=fewest - 1, D=D, **keys), "wiktorsson").to_raise == "K"


def test_the_first_tab_has_the_second_tabs_errors_from_D_in_the_plain_norm():
    growth, split = (series_of(drawn(figure, alpha=0)) for figure in ("growth", "split"))
    for label in ("Algorithm 1", "Algorithm 2"):
        assert np.array_equal(growth[label]["y"], split[f"From D, {label}"]["y"])


@pytest.mark.parametrize(
    ("keys", "advice"),
    [
        ({"alpha": 0}, "So raise K."),
        ({"alpha": 2}, "So raise D."),
        ({"alpha": 0.75}, "So raise D for Algorithm 1, and K for Algorithm 2."),
        ({"alpha": 0, "rho": 1}, "infinite error"),
        ({"alpha": 1, "rho": 1}, "theorems do not cover"),
    ],
)
def test_which_to_raise_depends_on_the_norm(keys, advice):
    assert advice in drawn("split", finished, **keys).caption
    if advice.startswith("So"):
        unsampled = [step_error(Settings(**keys), method).to_raise for method in ("kpw", "wiktorsson")]
        assert list(dict.fromkeys(unsampled)) == re.findall("[KD]", advice)


@pytest.mark.parametrize(("label", "method"), [("Algorithm 1", "kpw"), ("Algorithm 2", "wiktorsson")])
def test_no_cheaper_K_and_D_meet_the_budget(label, method):
    budget, Q = 0.003, Spectrum.power(30, 5)
    table = drawn("budget", budget=budget).table

    def error(K, D):
        return math.hypot(
            math.sqrt(0.1 * Q.cut_trace(K)), Q.cut_error(K, 0.1), expected_error(Q.eta[:K], 0.1, D, method=method)
        )

    def normals(K, D):
        return 2 * K * D + (K * (K - 1) // 2 if method == "wiktorsson" else 0)

    row = rows_of(table)[label]
    assert row["Error"] == pytest.approx(error(row["K"], row["D"])) and row["Error"] <= budget
    cheaper = [(K, D) for K, D in itertools.product(range(2, 30), range(1, 60)) if normals(K, D) < row["Normals"]]
    assert row["Normals"] == normals(row["K"], row["D"]) and min(error(K, D) for K, D in cheaper) > budget
    assert {cells[0]: cells[-1].changes for cells in table.rows}[label] == {"K": row["K"], "D": row["D"]}


def test_budgets_out_of_reach():
    plain = drawn("budget", alpha=0)  # A solver's squared error is about (h + h² tr Q) / K, with tr Q = π²/6.
    assert "about 120,000 modes" in plain.caption and plain.table.rows[0][-1] == "—"
    assert "Even K = 1,000,000" in drawn("budget", alpha=0, budget=1e-5).caption
    assert "infinite error" in drawn("budget", alpha=0, rho=1).caption


@pytest.mark.parametrize(
    ("alpha", "h", "K", "paper", "expected"),
    [
        (0.75, 0.01, 22, 2.25, 0.38),
        (0.75, 1e-4, 465, 4.66, 0.10),
        (1.5, 0.01, 5, 0.51, 0.12),
        (1.5, 1e-4, 22, 0.22, 0.02),
    ],
)
def test_normals_with_K_tied_to_h_against_reference_values(alpha, h, K, paper, expected):
    drawing = drawn("tied", alpha=alpha, h=h)
    here = {name: at(curve, h) for name, curve in series_of(drawing).items() if "y" in curve}
    assert "Modes K" in drawing.chart.hidden and f"{h:g}\nK = {K}" in drawing.chart.x.tick_labels
    assert here["Modes K"] == K and f"K = {K} at" in drawing.caption
    assert here["Algorithm 2, paper's rule"] / here["Algorithm 1, paper's rule"] == pytest.approx(paper, abs=0.006)
    assert here["Algorithm 2"] / here["Algorithm 1"] == pytest.approx(expected, abs=0.006)


def test_the_modes_needed_are_the_fewest_that_will_do():
    steps = np.array([1, 0.1, 0.01])
    for s in (Settings(), Settings(spectrum="exponential", rho=0.3)):
        fewest = [max(2, 1 + int(np.argmax(s.Q.eta**0.5 <= h * (1 + 1e-9)))) for h in steps]
        own = replace(s, spectrum="custom", eta=tuple(s.Q.eta[:100]))
        assert modes_needed(s, steps, 0.5).tolist() == modes_needed(own, steps, 0.5).tolist() == fewest
    short = Settings(spectrum="custom", eta=tuple(power_law(5, 2)))
    assert modes_needed(short, 0.01, 0.5) == 5 and modes_needed(replace(short, tail=0.1), 0.01, 0.5) == math.inf


@pytest.mark.parametrize("rule", ["paper", "expected"])
def test_the_winner_changes_at_the_border_as_h_vanishes(rule):
    h = 1e-24
    for s in (Settings(rho=rho) for rho in (1.2, 2, 3, 5)):
        K = modes_needed(s, h, border(rule, s.rho) * np.array([0.8, 1.25]))
        assert order_one(rule, far_modes(s, K), h).winner.tolist() == [0, 1]


def test_the_map_has_no_holes_and_a_click_leads_to_its_cells_numbers():
    regions = {name: cells for name, cells in series_of(drawn("alphamap")).items() if "value" in cells}
    rho, alpha = (np.concatenate([cells[column] for cells in regions.values()]) for column in "xy")
    assert len(rho) == len(set(rho)) * len(set(alpha))
    for cells, winners in zip(regions.values(), [(1, 1), (2, 2), (2, 1)], strict=True):
        middle = len(cells["x"]) // 2
        keys = over_alpha.click(Settings(), cells["x"][middle] + 0.01, cells["y"][middle] - 0.01)
        here = {name: at(curve, keys["h"]) for name, curve in series_of(drawn("tied", **keys)).items() if "y" in curve}
        assert here[f"Algorithm {winners[0]}"] == cells["value"][middle] < here[f"Algorithm {3 - winners[0]}"]
        assert here[f"Algorithm {winners[1]}, paper's rule"] < here[f"Algorithm {3 - winners[1]}, paper's rule"]


@pytest.mark.parametrize(
    ("rho", "alpha", "place"),
    [(2, 0.4, "below both"), (2, 0.5, "on a border"), (2, 0.75, "between"), (5, 0.75, "above both"), (1, 1, "off the")],
)
def test_where_you_are_on_the_map(rho, alpha, place):
    assert place in drawn("alphamap", rho=rho, alpha=alpha).caption


@pytest.mark.parametrize("keys", [{"rho": 0}, {"alpha": 0}])
def test_without_a_K_the_reason_stands_in_place_of_empty_axes(keys):
    drawing = drawn("tied", **keys)
    assert drawing.chart is None and "gives no K" in drawing.caption
