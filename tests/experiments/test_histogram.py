from dataclasses import replace

import numpy as np
import pytest

from levyviz.core.algorithms import METHODS, series, tail_weight
from levyviz.core.laws import method_variance
from levyviz.experiments import histogram
from levyviz.experiments.histogram import OWN_TERMS, HistogramExperiment, Tally, crossed_series
from levyviz.experiments.jobs import run_to_end


def test_crossed_terms_are_the_series_of_each_pairing():
    rng = np.random.default_rng(0)
    V, U, Z = rng.standard_normal((12, 2)), rng.standard_normal((3, 2, 5)), rng.standard_normal((4, 2, 5))
    each = series(V, np.repeat(U, 4, axis=0), np.tile(Z, (3, 1, 1)), 33)
    np.testing.assert_allclose(crossed_series(V, U, Z, 33).ravel(), each[:, 0, 1])


@pytest.mark.parametrize(("few", "more"), [(8, 12), (OWN_TERMS, 40), (100, 1024)])
def test_a_larger_D_adds_uncorrelated_terms_to_the_same_samples(few, more):
    job = HistogramExperiment(few, ("kpw",), (2.0, 1.0), 0)
    added = np.array([replace(job, D=more).sample(n)["kpw"] - job.sample(n)["kpw"] for n in range(16)])
    variance = (1 + job.v2) * (tail_weight(few) - tail_weight(more)) / (2 * np.pi**2)
    assert np.mean(added**2) == pytest.approx(variance, rel=0.2)
    assert abs(np.mean(added[:, 1:] * added[:, :-1])) < 0.05 * variance  # Neighbours share their late U_r.
    other_samples = replace(job, D=more).sample(0)["kpw"] - job.sample(1)["kpw"]
    assert np.mean(other_samples**2) > 10 * variance


def test_the_first_shared_term_has_its_own_weight(monkeypatch):
    monkeypatch.setattr(histogram, "OWN_TERMS", 1)  # Terms 1 and 2 differ fourfold in variance, 32 and 33 by 6%.
    job = HistogramExperiment(1, ("kpw",), (0.0, 0.0), 0)
    added = [replace(job, D=2).sample(n)["kpw"] - job.sample(n)["kpw"] for n in range(20)]
    assert np.mean(np.square(added)) == pytest.approx(1 / (2 * np.pi**2 * 2**2), rel=0.3)


@pytest.mark.parametrize("given", [None, (2.0, 1.0)])
def test_every_methods_samples_have_its_variance(given):
    job = HistogramExperiment(1, tuple(METHODS), given, 0)
    for name, tally in run_to_end(job).items():
        assert tally.moments.mean_square == pytest.approx(method_variance(METHODS[name], 1, job.v2), rel=0.05)


def test_areas_outside_the_bins_count_towards_the_density():
    edges = np.array([-1.0, 0.0, 2.0])
    assert Tally.of(np.array([-3, -0.5, 1, 1.5, 7]), edges).density(edges).tolist() == [1 / 5, 2 / 5 / 2]
