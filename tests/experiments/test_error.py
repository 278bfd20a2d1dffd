from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from levyviz import error_bound, error_curve, expected_error, power_law
from levyviz.core.algorithms import METHODS, Draws, skew
from levyviz.core.coupling import Expansion, coupled_tails
from levyviz.experiments.statistics import fitted_slope

DS = [1, 4, 16, 64]
# One pair's error at h = 1, Q = I, good to 1%, from an independent prototype.
REFERENCE = {
    ("kpw", 2): [0.3131, 0.1834, 0.09596, 0.04854],
    ("kpw", 20): [0.3131, 0.1834, 0.09596, 0.04854],
    ("milstein", 5): [0.1808, 0.1059, 0.05540, 0.02803],
    ("wiktorsson", 2): [0.0484, 0.0175, 0.00485, 0.00125],
    ("wiktorsson", 5): [0.0780, 0.0284, 0.00789, 0.00202],
    ("wiktorsson", 10): [0.1013, 0.0379, 0.01070, 0.00275],
    ("wiktorsson", 50): [0.1538, 0.0653, 0.02036, 0.00541],
    ("mrongowius-roessler", 2): [0.0377, 0.0138, 0.00390, 0.00100],
    ("mrongowius-roessler", 10): [0.0815, 0.0308, 0.00870, 0.00224],
    ("mrongowius-roessler", 50): [0.1370, 0.0595, 0.01872, 0.00499],
}


def measure(method, K):
    """The curve, and whether it matches the table."""
    eta, h = power_law(K, 1.5), 0.3
    curve = error_curve(eta, h, DS, method=method, rng=K)
    expected = h * np.sqrt(eta.sum() ** 2 - eta @ eta) * np.array(REFERENCE[method, K])
    return curve, bool(np.all(np.abs(curve.rms - expected) < 0.015 * expected + 4.5 * curve.stderr))


@pytest.mark.parametrize(("method", "K"), REFERENCE)
def test_the_reference_table(method, K):
    curve, matches = measure(method, K)
    assert matches
    assert np.all(curve.stderr < 0.02 * curve.rms)
    assert fitted_slope(curve.D[2:], curve.rms[2:]) == pytest.approx(-METHODS[method].order, abs=0.1)
    bound = np.array([error_bound(power_law(K, 1.5), 0.3, D, method=method) for D in DS])
    assert np.all(curve.rms - 5 * curve.stderr < bound)


def test_a_wrong_sampler_kernel_fails_the_table(monkeypatch):
    monkeypatch.setitem(METHODS, "wiktorsson", replace(METHODS["wiktorsson"], kernel=lambda draws: draws.G))
    assert not measure("wiktorsson", 5)[1]


def test_algorithm_1s_exact_error():
    exact = [expected_error([1, 1], 1, D, method="kpw") / 2**0.5 for D in DS]
    assert exact == pytest.approx(REFERENCE["kpw", 2], rel=1e-3)


@pytest.mark.parametrize("method", ["wiktorsson", "mrongowius-roessler"])
def test_the_coupled_draws_are_standard_normal(method):
    rng, n, K = np.random.default_rng(0), 20_000, 3
    (V, psi), (U, Z) = rng.standard_normal((2, n, K)), rng.standard_normal((2, n, K, 16))
    (tails,) = coupled_tails(Expansion.closed(U, Z, Draws(V, psi, skew(rng.standard_normal((n, 3)), K))), [1], [method])
    draws = tails.draws[method]
    normals = np.column_stack([draws.G[:, [0, 0, 1], [1, 2, 2]], V, *[draws.psi] * METHODS[method].uses_psi])
    assert np.abs(np.cov(normals.T) - np.eye(normals.shape[1])).max() < 5 * np.sqrt(2 / n)
    assert stats.kstest(normals[:, 0], "norm").pvalue > 1e-6
    merely_scaled = tails.true[:, 0, 1] / tails.true[:, 0, 1].std()
    assert stats.kstest(merely_scaled, "norm").pvalue < 1e-6


def test_the_standard_error_is_the_spread_between_seeds():
    curves = [error_curve(np.ones(8), 1, [2], method="kpw", samples=60, rng=seed) for seed in range(150)]
    ratio = np.std([curve.rms for curve in curves]) / np.mean([curve.stderr for curve in curves])
    assert 0.7 < ratio < 1.4  # Counting the 28 pairs as samples would give about 3.


def test_Ds_keep_their_order_and_one_mode_has_no_error():
    mixed, ordered = (error_curve([1, 2], 1, Ds, samples=50, rng=0) for Ds in ([8, 2, 8], [2, 8]))
    assert mixed.D.tolist() == [8, 2, 8]
    assert np.array_equal(mixed.rms, ordered.rms[[1, 0, 1]])
    assert error_curve([1], 1, [4]).rms.tolist() == [0]


def test_a_small_D_at_a_large_K_gets_a_reference_that_is_long_enough(monkeypatch):
    def unit_error():
        return error_curve(np.ones(100), 1, [8], samples=100, rng=0).rms[0] / np.sqrt(100 * 99)

    measured = unit_error()
    monkeypatch.setattr("levyviz.experiments.error.reference_terms", lambda K, D: 400)
    assert measured == pytest.approx(true := unit_error(), rel=0.025)
    monkeypatch.setattr("levyviz.experiments.error.reference_terms", lambda K, D: 32)
    assert unit_error() < 0.975 * true
