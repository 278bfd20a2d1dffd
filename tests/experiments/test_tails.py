import math

import numpy as np
import pytest

from levyviz.core.algorithms import METHODS, Draws, series, skew, tail_weight
from levyviz.experiments import one_path
from levyviz.experiments.jobs import run_to_end
from levyviz.experiments.tails import CouplingExperiment, TailHistogram, tail_kurtosis, tail_variance


def z(samples, mean):
    return abs(samples.mean() - mean) / samples.std() * math.sqrt(len(samples))


def test_the_histogram_has_the_law_of_the_series_summed_term_by_term():
    V, rng, n = np.array([0.6, -0.3]), np.random.default_rng(0), 100_000
    summed = 2 * math.pi * series(V, *rng.standard_normal((2, n, 2, 12)), 2)[:, 0, 1]
    summed += math.sqrt(tail_variance(13, V @ V)) * rng.standard_normal(n)
    drawn = np.concatenate([TailHistogram(1, V @ V, 0).sample(chunk) for chunk in range(10)])
    for tails in (summed / math.sqrt(tail_variance(1, V @ V)), drawn):
        assert z(tails**2, 1) < 4.5 and z(tails**4, tail_kurtosis(1, V @ V)) < 4.5
        assert z(tails**4, 3) > 4.5


def test_runs_of_terms_keep_the_variance_at_a_large_D():
    tails = np.concatenate([TailHistogram(1024, 2.0, 0).sample(chunk) for chunk in range(4)])
    assert z(tails**2, 1) < 4.5 < z(tails**2, 7 / 8)  # As if the terms past 8 D were dropped.


@pytest.mark.parametrize(("K", "D", "unit_error"), [(2, 1, 0.0484), (5, 4, 0.0284), (10, 16, 0.0107)])
def test_coupled_and_independent_tails_share_a_size_but_not_a_miss(K, D, unit_error):
    tails = run_to_end(CouplingExperiment(K, D, 0))
    assert all(z(values**2, 1) < 4.5 for values in (tails.true, tails.coupled, tails.independent))
    miss = unit_error**2 / (1.5 * tail_weight(D) / math.pi**2)
    assert z((tails.coupled - tails.true) ** 2, miss) < 4.5 < z((tails.independent - tails.true) ** 2, miss)
    assert z((tails.independent - tails.true) ** 2, 2) < 4.5


def test_the_heat_maps_matrices_are_those_of_both_tails():
    """Stage 6 writes T = √c_D √Σ G and T̂ = √c_D √Σ∞ G with one G."""
    found, second = one_path.covariances(7, (1, 2, 3, 4), 3), one_path.second_algorithm(7, 4, 3)
    upper = np.triu_indices(4, 1)
    for covariance, tail in ((found.actual, second.true_tail), (found.mean, second.tail)):
        values, P = np.linalg.eigh(tail_weight(3) * covariance)
        np.testing.assert_allclose(P * np.sqrt(values) @ P.T @ second.G[upper], tail[upper], atol=1e-12)
    root = METHODS["wiktorsson"].kernel(Draws(second.V, np.empty(0), skew(np.eye(6), 4)))[:, *upper]
    np.testing.assert_allclose(2 * root @ root.T, found.mean, atol=1e-12)


def test_the_actual_covariance_closes_in_like_one_over_root_D():
    def gap(D):
        found = [one_path.covariances(seed, (1, 2, 3, 4), D) for seed in range(60)]
        return math.sqrt(np.mean([(each.actual - each.mean) ** 2 for each in found]))

    assert math.log(gap(4) / gap(256)) / math.log(64) == pytest.approx(0.5, abs=0.1)


def test_the_kurtosis_is_that_of_a_normal_with_the_series_random_variance():
    V, r = np.array([1.5, -1.0]), np.arange(2, 42)
    Y = np.random.default_rng(0).standard_normal((20_000, len(r), 2)) - math.sqrt(2) * V
    variance = (Y**2).sum(axis=-1) @ r**-2.0 + tail_variance(r[-1], V @ V)
    assert tail_kurtosis(1, V @ V) - 3 == pytest.approx(3 * variance.var() / variance.mean() ** 2, rel=0.06)


def test_the_pairs_taken_from_one_path_are_independent():
    """Pairs with a mode in common would be large together."""
    sizes = np.abs(run_to_end(CouplingExperiment(10, 1, 0)).true)
    assert len(sizes) == CouplingExperiment.pairs and abs(np.corrcoef(sizes[1:], sizes[:-1])[0, 1]) < 0.075
