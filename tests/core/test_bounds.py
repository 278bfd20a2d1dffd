from itertools import permutations

import numpy as np
import pytest
from scipy.special import zeta

from levyviz import cheapest_method, error_bound, levy_areas, power_law, terms_needed
from levyviz.core import bounds
from levyviz.core.algorithms import METHODS
from levyviz.core.spectrum import Spectrum, pair_norms


@pytest.mark.parametrize(
    ("method", "factor"),
    [
        ("kpw", np.sqrt(3 / 14)),
        ("milstein", np.sqrt(1 / 14)),
        ("wiktorsson", np.sqrt(15 / 12) / 7),
        ("mrongowius-roessler", np.sqrt(3 / 12) / 7),
    ],
)
def test_per_pair_bounds(method, factor):
    eta = [1, 9, 4]
    assert error_bound(eta, 0.5, 7, method=method) == pytest.approx(np.sqrt(98) * 0.5 / np.pi * factor)
    assert error_bound(eta, 0.5, 7, method=method, norm="max") == pytest.approx(6 * 0.5 / np.pi * factor)


@pytest.mark.parametrize("norm", bounds.NORMS)
def test_terms_needed_is_the_least_D_and_the_cheapest_draws_fewest(norm):
    rng = np.random.default_rng(0)
    winners = set()
    for _ in range(150):
        eta, h = rng.exponential(size=rng.integers(2, 40)), 10 ** rng.uniform(-4, 0)
        tol, K, cost = h * 10 ** rng.uniform(-3, 1.5), len(eta), {}
        for method, entry in METHODS.items():
            options = {"method": method, "norm": norm}
            D = terms_needed(eta, h, tol, **options)
            assert error_bound(eta, h, D, **options) <= tol
            assert D == 1 or error_bound(eta, h, D - 1, **options) > tol
            assert terms_needed(eta, h, error_bound(eta, h, D, **options), **options) == D
            cost[method] = entry.normals(K, D)
        winners.add(winner := cheapest_method(eta, h, tol, norm=norm))
        assert cost[winner] == min(cost.values())
    assert len(winners) >= 3


@pytest.mark.parametrize(
    ("method", "tail"), [("kpw", 0), ("wiktorsson", 10), ("milstein", 5), ("mrongowius-roessler", 15)]
)
def test_the_normals_of_one_sample(method, tail):
    assert METHODS[method].normals(K=5, D=7) == 2 * 5 * 7 + tail


@pytest.mark.parametrize(("method", "growth"), [("kpw", 4), ("wiktorsson", 2)])
def test_quartering_h(method, growth):
    coarse, fine = (terms_needed(np.ones(4), h, h**1.5, method=method) for h in (4e-4, 1e-4))
    assert fine / coarse == pytest.approx(growth, rel=0.02)


@pytest.mark.parametrize(("rule", "tol", "winner"), [("bounds", 0.9, "milstein"), ("expected", 0.5, "wiktorsson")])
def test_a_tie_goes_to_the_smaller_error_under_the_rule(rule, tol, winner):
    """At K = 3 and D = 1, Milstein's tail and Algorithm 2 both draw nine normals."""
    assert cheapest_method(np.ones(3), 1, tol, rule=rule) == winner
    auto = levy_areas(np.ones(3), 1, tol=tol, method="auto", rule=rule, rng=0)
    assert np.array_equal(auto, levy_areas(np.ones(3), 1, 1, method=winner, rng=0))


def test_the_order_of_the_eigenvalues_does_not_matter():
    for eta in permutations([1.0, 4, 9]):
        modes = bounds.Modes.of(np.array(eta), 3, "max")
        assert (modes.smallest, modes.largest, modes.trace, modes.size) == (1, 9, 14, 6)


def test_one_mode_needs_one_term():
    assert error_bound([3], 1, 1) == 0
    assert (terms_needed([3], 1, 1e-9), cheapest_method([3], 1, 1e-9)) == (1, "kpw")


@pytest.mark.parametrize(("rho", "factor"), [(2, 9), (5, 9 * np.sqrt(8))])
def test_the_papers_rules(rho, factor):
    modes, h = bounds.Modes.of(power_law(9, rho), 9), 0.01
    assert bounds.terms_by_paper(METHODS["kpw"], modes, h, h**1.5) == 100
    assert bounds.terms_by_paper(METHODS["wiktorsson"], modes, h, h**1.5) == np.ceil(10 * factor)


def test_the_papers_rule_without_trace_class():
    """The introduction's D >= √(5 K² (K - 1) / (24 π² h))."""
    modes = bounds.Modes.of(np.ones(100), 100)
    assert bounds.terms_by_paper(METHODS["wiktorsson"], modes, 0.01, 0.001, trace_class=False) == 1446


@pytest.mark.parametrize(("method", "D"), [("milstein", 100 / 3), ("mrongowius-roessler", 90 / np.sqrt(5))])
def test_the_other_methods_scale_the_papers_rules(method, D):
    modes = bounds.Modes.of(power_law(9, 2), 9)
    assert bounds.terms_by_paper(METHODS[method], modes, 0.01, 0.001) == np.ceil(D)


def test_the_papers_bounds_by_value():
    """Their squares, at K = 3, tr Q = 14, h = 1/2 and D = 7."""
    modes, common = bounds.Modes.of(np.array([4.5, 9, 0.5, 100]), 3), 0.25 / np.pi**2
    # The last line of the proof of Theorem 2.1: 3 (tr Q)² h² / (D π²).
    assert bounds.paper_bound_algorithm_1(modes, 0.5, 7) ** 2 == pytest.approx(3 * 196 / 7 * common)
    # The last line of the proof of Theorem 2.4: max η² h² K (K - 1) (K + 4 E[VᵀV]) / (12 π² D²).
    assert bounds.paper_bound_in_K(modes, 0.5, 7) ** 2 == pytest.approx(81 * 3 * 2 * (3 + 4 * 3) / (12 * 49) * common)
    # Theorem 2.6 has h² / (D² min η) and no constant. Ours is 5 (tr Q)³ / (12 π²).
    assert bounds.paper_bound_in_eta_min(modes, 0.5, 7) ** 2 == pytest.approx(5 * 14**3 / 12 / (49 * 0.5) * common)


def test_the_worked_values_of_LevyArea_jl():
    """From the docstrings in src/alg_utils.jl of github.com/stochastics-uni-luebeck/LevyArea.jl.

    Its last example passes j⁻² as the square roots of the eigenvalues.
    """
    h, tol = 1 / 128, 128**-1.5
    assert terms_needed(np.ones(10), h, tol, method="milstein", norm="max") == 7
    assert terms_needed(power_law(10, 2), h, tol, method="milstein") == 9
    assert cheapest_method(np.ones(10), h, tol, norm="max") == "mrongowius-roessler"
    assert cheapest_method(power_law(10, 4), h, tol) == "milstein"


@pytest.mark.parametrize(("rho", "better_in_K"), [(2.5, False), (3.5, True)])
def test_the_papers_bounds_trade_places_and_lie_above_the_per_pair_one(rho, better_in_K):
    modes = bounds.Modes.of(power_law(100, rho), np.arange(2, 101))
    in_K, in_eta = bounds.paper_bound_in_K(modes, 1, 4), bounds.paper_bound_in_eta_min(modes, 1, 4)
    assert (in_K[-1] < in_eta[-1]) == better_in_K
    assert np.all(np.minimum(in_K, in_eta) > bounds.pair_bound(METHODS["wiktorsson"], modes, 1, 4))
    assert np.all(bounds.paper_bound_algorithm_1(modes, 1, 4) > bounds.pair_bound(METHODS["kpw"], modes, 1, 4))


def test_the_error_from_cutting_Q():
    kept = power_law(10, 2).sum()
    assert Spectrum.power(50, 2).cut_error(10, 0.1) == pytest.approx(0.1 * np.sqrt((zeta(2) ** 2 - kept**2) / 2))
    assert Spectrum.power(50, 1).cut_error(10, 0.1) == np.inf
    assert Spectrum.exponential(5, np.log(2)).cut_trace(3) == pytest.approx(0.25)
    assert Spectrum.exponential(5, np.log(2)).cut_share(3) == pytest.approx(0.125)


def test_a_dominant_eigenvalue_does_not_cancel_the_others():
    assert pair_norms(np.array([1, 1e-20]))[-1] == pytest.approx(np.sqrt(2e-20), abs=0)
