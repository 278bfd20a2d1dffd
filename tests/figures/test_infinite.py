"""The view of infinitely many modes, against reference values and brute force."""

import itertools
import math
import re
from functools import cache

import numpy as np
import pytest

from levyviz import expected_error, increments, iterated_integrals, power_law, terms_needed
from levyviz.core.spectrum import Spectrum
from levyviz.experiments.jobs import run_to_end
from levyviz.export.finished import draw_all, rows_of, series_of
from levyviz.figures.shared.many_modes import in_theorems_norm
from levyviz.figures.shared.step_error import errors_from_K
from levyviz.settings import Settings

finished = cache(run_to_end)
first_estimate = cache(lambda job: job.run(0))


def drawn(figure, finish=first_estimate, **keys):
    ((_, drawing),) = draw_all(Settings(view="infinite", figures=(figure,), **keys), finish)
    return drawing


def at(curve, x):
    return curve["y"][curve["x"] == x].item()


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


def error_from_K(**keys):
    s = Settings(**keys)
    return errors_from_K(in_theorems_norm(s), np.array([s.K])).item()


def larger_part(method, **keys):
    """By the expected error, so without sampling."""
    s = Settings(**keys)
    return "K" if error_from_K(**keys) >= expected_error(in_theorems_norm(s).kept, s.h, s.D, method=method) else "D"


def test_short_steps_need_modes_although_the_double_integral_needs_terms():
    drawing = drawn("split", finished, h=0.001)
    here = {name: at(curve, 10) for name, curve in series_of(drawing).items() if len(curve) > 1}
    assert here["From K in a solver"] == pytest.approx(1.43e-4, rel=0.003)
    assert here["From K in a solver"] / here["From D, Algorithm 2"] == pytest.approx(26, rel=0.06)
    assert here["From K"] < here["From D, Algorithm 2"] and "comes from K." in drawing.caption
    assert "cannot advise a solver" in drawing.caption and drawing.button.changes == {"view": "plan"}
    assert error_from_K(h=0.001) == here["From K in a solver"]
    assert "at least 4 modes" in drawn("budget", h=0.001).caption


@pytest.mark.parametrize(("rho", "alpha", "h"), [(2, 0.75, 0.001), (2, 1, 0.01), (3, 0.5, 0.01), (1.5, 1.5, 0.001)])
def test_the_three_tabs_agree(rho, alpha, h):
    keys, allowed = {"rho": rho, "alpha": alpha, "h": h}, h**1.5
    tied, budget = drawn("tied", **keys), drawn("budget", budget=allowed, **keys)
    by_rule, fewest = int(at(series_of(tied)["Modes K"], h)), int(series_of(budget)["Algorithm 2"]["x"][0])
    assert f"needs K ≥ {fewest}." in budget.caption
    assert f"at least {fewest} modes" in budget.caption

    def from_K(K):
        return error_from_K(K=K, **keys)

    assert from_K(fewest - 1) > allowed >= from_K(fewest) >= from_K(by_rule)
    # With too few modes for the third tab's order, and enough terms for it, the larger error comes from K.
    D = terms_needed(power_law(fewest - 1, rho), h, allowed, rule="expected")
    assert larger_part("wiktorsson", K=fewest - 1, D=D, **keys) == "K"


def test_the_first_tab_has_the_second_tabs_errors_from_D_in_the_plain_norm():
    growth, split = (series_of(drawn(figure, alpha=0)) for figure in ("growth", "split"))
    for label in ("Algorithm 1", "Algorithm 2"):
        assert np.array_equal(growth[label]["y"], split[f"From D, {label}"]["y"])


@pytest.mark.parametrize(
    ("keys", "advice"),
    [
        ({"alpha": 0}, "comes from K."),
        ({"alpha": 2}, "comes from D."),
        ({"alpha": 0.75}, "comes from D with Algorithm 1, and from K with Algorithm 2."),
        ({"alpha": 0, "rho": 1}, "infinite error"),
        ({"alpha": 1, "rho": 1}, "theorems do not cover"),
    ],
)
def test_the_larger_part_depends_on_the_norm(keys, advice):
    assert advice in drawn("split", finished, **keys).caption
    if advice.startswith("comes"):
        unsampled = [larger_part(method, **keys) for method in ("kpw", "wiktorsson")]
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
