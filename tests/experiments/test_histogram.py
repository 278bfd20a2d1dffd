from dataclasses import replace

import numpy as np
import pytest

from levyviz.core.algorithms import series, tail_weight
from levyviz.experiments.histogram import OWN_TERMS, HistogramExperiment, crossed_series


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
