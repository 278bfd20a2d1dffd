"""The expected error against the measured one, and the weighted coupling."""

import warnings

import numpy as np
import pytest

from levyviz import cheapest_method, error_bound, error_curve, expected_error, levy_areas, power_law, terms_needed
from levyviz.core import bounds
from levyviz.core.algorithms import METHODS, on_pairs, skew
from levyviz.core.bounds import Modes
from levyviz.core.error_laws import wiktorsson_kappa


def test_kappa():
    found = wiktorsson_kappa(np.array([100, 2, 5, 10, 2, 1e12, 1e300]))
    assert found == pytest.approx([55.00, 1.5385, 4.0687, 7.5261, 1.5385, 5e11, 5e299], rel=1e-4)


@pytest.mark.parametrize(("method", "kappa"), [("mrongowius-roessler", 1), ("wiktorsson", 1.5385)])
def test_the_estimates_for_two_modes(method, kappa):
    """The formula of docs/mathematics.md, with its sums written out."""
    r = np.arange(5.0, 10**6)
    unit = np.sqrt(kappa * np.sum(r**-4) / np.sum(r**-2) / (8 * np.pi**2))
    assert expected_error([1, 1], 1, 4, method=method, norm="max") == pytest.approx(unit, rel=1e-4)


@pytest.mark.parametrize(("method", "unit"), [("kpw", 0.1834), ("milstein", 0.1059)])
def test_the_exact_errors(method, unit):
    assert expected_error([1, 9, 4], 0.5, 4, method=method) == pytest.approx(0.5 * np.sqrt(98) * unit, rel=1e-3)
    assert expected_error([1, 9, 4], 0.5, 4, method=method, norm="max") == pytest.approx(3 * unit, rel=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_terms_by_the_expected_error_are_the_least(method):
    K, tol = np.ceil(np.geomspace(2, 1e15, 30))[:, None], np.geomspace(10, 1e-6, 200)
    modes, algorithm = Modes(K, K, K, K, np.ones_like(K)), METHODS[method]
    D = bounds.terms_by_expected(algorithm, modes, 1, tol)
    assert np.all(bounds.pair_error(algorithm, modes, 1, D) <= tol)
    assert np.all((D == 1) | (bounds.pair_error(algorithm, modes, 1, np.maximum(D - 1, 1)) > tol))
    assert (
        0 < expected_error([1, 1], 1, 10**200, method=method) <= error_bound([1, 1], 1, 10**200, method=method) * 1.01
    )


@pytest.mark.parametrize(
    ("method", "K", "tol", "saving"),
    [
        ("wiktorsson", 2, 5e-4, 3),
        ("wiktorsson", 20, 2e-3, 3.5),
        ("mrongowius-roessler", 8, 1e-3, 1.9),
        ("kpw", 5, 0.01, 1),
    ],
)
def test_the_measured_error_meets_the_tolerance(method, K, tol, saving):
    eta, h = power_law(K, 1.5), 0.1
    D = terms_needed(eta, h, tol, method=method, rule="expected")
    assert terms_needed(eta, h, tol, method=method) >= saving * D
    curve = error_curve(eta, h, [D, D * 2 // 3], method=method, rng=0)
    assert (curve.rms - 4 * curve.stderr <= tol).tolist() == [True, False]  # A third fewer terms miss it.


def test_the_rule_reaches_the_sampler_and_the_choice_of_method():
    eta, h, dW = np.ones(100), 0.01, np.ones(100)
    winners = {rule: cheapest_method(eta, h, 0.035, rule=rule) for rule in ("bounds", "expected")}
    assert winners == {"bounds": "milstein", "expected": "mrongowius-roessler"}
    D = terms_needed(eta, h, 0.035, method=winners["expected"], rule="expected")
    by_rule = levy_areas(dW, h, tol=0.035, method="auto", rule="expected", rng=0)
    assert np.array_equal(by_rule, levy_areas(dW, h, D, method=winners["expected"], rng=0))


def test_the_matrix_on_pairs():
    rng = np.random.default_rng(0)
    root, upper = rng.standard_normal((5, 5)), rng.standard_normal(10)
    C, X = root @ root.T, skew(upper, 5)
    np.testing.assert_allclose(on_pairs(C) @ upper, (C @ X + X @ C)[np.triu_indices(5, 1)])


# At D = 8 and h = 1, good to 2%, from an independent prototype.
@pytest.mark.parametrize(
    ("rho", "K", "weighted", "plain"),
    [(1.5, 2, 0.00785, None), (3, 5, 0.00742, 0.00951), (1.5, 10, 0.0286, 0.0342), (3, 10, 0.00829, 0.0133)],
)
def test_the_weighted_coupling(rho, K, weighted, plain):
    samples = None if K < 10 else 40
    curve = error_curve(4 * power_law(K, rho)[::-1], 0.25, [8], coupling="weighted", samples=samples, rng=0)
    slack = 0.02 * weighted + 4 * curve.stderr[0]
    assert abs(curve.rms[0] - weighted) < slack
    assert plain is None or abs(curve.rms[0] - plain) > slack


def test_the_weighted_coupling_at_its_limits():
    curve = error_curve([1, 0, 0], 1, [8, 2, 8], coupling="weighted", samples=3)
    assert curve.D.tolist() == [8, 2, 8] and not curve.rms.any() and not curve.stderr.any()
    with pytest.raises(ValueError, match="K <= 40"):
        error_curve(np.ones(41), 1, [1], coupling="weighted")
    with pytest.raises(ValueError, match="is for method='wiktorsson'"):
        error_curve([1, 1], 1, [1], method="kpw", coupling="weighted")
    with warnings.catch_warnings(action="error"), pytest.raises(UserWarning, match="10,000 paths at K = 40"):
        error_curve(np.ones(40), 1, [1], coupling="weighted", samples=10_000)
