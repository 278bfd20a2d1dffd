"""The samplers against the exact laws. Thresholds are 5 standard errors or p = 1e-6, so nearly any seed passes."""

import numpy as np
import pytest
import sdeint
from scipy import stats
from scipy.integrate import quad

from levyviz import increments, iterated_integrals, levy_areas
from levyviz.core import laws
from levyviz.core.algorithms import METHODS
from levyviz.experiments.histogram import HistogramExperiment
from levyviz.experiments.jobs import run_to_end
from tests.core.sampling import mean_is

N = 100_000
WITH_FULL_TAIL = ["wiktorsson", "mrongowius-roessler"]
WITH_AND_WITHOUT = [*WITH_FULL_TAIL, "kpw", "milstein"]


def follows_sech(areas):
    return stats.kstest(areas, lambda x: 2 / np.pi * np.arctan(np.exp(np.pi * x))).pvalue > 1e-6


def unit_areas(method, D, dW=None):
    dW = increments([1, 1], 1, size=N, rng=1) if dW is None else np.tile(dW, (N, 1))
    return levy_areas(dW, 1, D, method=method, rng=2)


@pytest.mark.parametrize(
    ("method", "variance"),
    [("kpw", 0.1520), ("milstein", 0.2173), ("wiktorsson", 0.25), ("mrongowius-roessler", 0.25)],
)
def test_variance_with_one_term(method, variance):
    squares = unit_areas(method, 1)[:, 0, 1] ** 2
    assert laws.method_variance(METHODS[method], 1) == pytest.approx(variance, abs=1e-4)
    assert mean_is(squares, variance)
    assert mean_is(squares, 0.25) == (method in WITH_FULL_TAIL)


@pytest.mark.parametrize("method", WITH_AND_WITHOUT)
def test_variance_given_the_increment(method):
    squares = unit_areas(method, 2, [1.0, -2.0])[:, 0, 1] ** 2
    assert mean_is(squares, laws.method_variance(METHODS[method], 2, 5.0))
    assert mean_is(squares, 0.5) == (method in WITH_FULL_TAIL)


@pytest.mark.parametrize("method", WITH_AND_WITHOUT)
def test_a_closed_path_still_has_area(method):
    assert mean_is(unit_areas(method, 1, [0, 0])[:, 0, 1] ** 2, 1 / 12) == (method in WITH_FULL_TAIL)


@pytest.mark.parametrize("method", WITH_AND_WITHOUT)
def test_covariance_across_pairs(method):
    pairs = unit_areas(method, 1, [1, 2, 3])[:, [0, 0, 1], [1, 2, 2]]
    products = 12 * pairs[:, :, None] * pairs[:, None, :]
    assert mean_is(products, [[6, 6, -3], [6, 11, 2], [-3, 2, 14]]) == (method in WITH_FULL_TAIL)


@pytest.mark.parametrize(("method", "D"), [("kpw", 100), ("milstein", 32), *((name, 8) for name in WITH_FULL_TAIL)])
def test_scaled_areas_follow_the_sech_law(method, D):
    eta, h = [4, 0.01, 1], 0.2
    areas = levy_areas(increments(eta, h, size=30_000, rng=3), h, D, eta=eta, method=method, rng=4)[:, 0, 1]
    assert follows_sech(areas / (h * 0.2))


def test_the_sech_test_rejects_wrong_laws():
    assert not follows_sech(unit_areas("kpw", 1)[:30_000, 0, 1])
    assert not follows_sech(np.random.default_rng(0).normal(0, 0.5, 30_000))


@pytest.mark.parametrize("make_dW", [lambda: increments([1, 1], 1, size=N, rng=0), None])
@pytest.mark.parametrize("make_rng", [lambda: 0, lambda: np.random.default_rng(0)])
def test_one_seed_for_two_calls_keeps_the_law(make_dW, make_rng):
    dW = make_dW() if make_dW else np.random.default_rng(0).standard_normal((N, 2))
    assert follows_sech(levy_areas(dW, 1, 8, rng=make_rng())[:, 0, 1])


def test_one_seed_for_two_short_calls_keeps_the_law():
    """A stream shared with dW would show in the first sample of each."""
    firsts = [levy_areas(increments([1, 1], 1, rng=seed), 1, 1, rng=seed)[0, 1] for seed in range(1500)]
    assert mean_is(np.square(firsts), 0.25)


def test_a_series_longer_than_a_chunk_keeps_its_weights(monkeypatch):
    monkeypatch.setattr("levyviz.core.sampler.CHUNK", 8)
    areas = levy_areas(np.zeros((2000, 2)), 1, 7, method="kpw", rng=0, workers=1)[:, 0, 1]
    assert mean_is(areas**2, laws.method_variance(METHODS["kpw"], 7, 0.0))


def test_increments_have_variance_eta_h():
    squares = increments([1, 0.25], 0.1, size=N, rng=0) ** 2
    assert mean_is(squares, [0.1, 0.025])
    assert not mean_is(squares, [0.1, 0.1 * 0.25**2])


@pytest.mark.parametrize(("method", "peer", "other"), [("kpw", "Ikpw", "wiktorsson"), ("wiktorsson", "Iwik", "kpw")])
def test_sdeint_draws_the_same_distribution(method, peer, other):
    h, dW = 0.5, np.tile([0.4, -0.9, 1.2], (20_000, 1))
    theirs = getattr(sdeint, peer)(dW, h, 1, generator=np.random.default_rng(5))[1]

    def agrees(name):
        ours = iterated_integrals(dW, h, 1, method=name, rng=6)
        views = (lambda I: I[:, 0, 1], lambda I: I[:, 2, 1], lambda I: I[:, 0, 1] + I[:, 0, 2])
        return all(stats.ks_2samp(view(ours), view(theirs)).pvalue > 1e-6 for view in views)

    assert agrees(method)
    assert not agrees(other)


@pytest.mark.parametrize("v2", [None, 0.0, 2.0, 30.0])
def test_densities_have_mass_one_and_the_stated_variance(v2):
    reach = 12 * np.sqrt(laws.variance(v2))
    moments = [quad(lambda x, p=p: x**p * float(laws.density(np.array(x), v2)), -reach, reach)[0] for p in (0, 2)]
    assert moments == pytest.approx([1, laws.variance(v2)], rel=1e-5)


def test_the_density_for_a_closed_path():
    x = np.linspace(-2, 2, 9)
    np.testing.assert_allclose(laws.density(x, 0.0), np.pi / 2 / np.cosh(np.pi * x) ** 2, atol=1e-12)


@pytest.mark.parametrize("given", [None, (1.5, -0.5)])
@pytest.mark.parametrize(("D", "method", "fits"), [(40, "wiktorsson", True), (1, "kpw", False)])
def test_histograms_match_the_exact_density(given, D, method, fits):
    job = HistogramExperiment(D, (method,), given, 0)
    tally = run_to_end(job)[method]
    inside = job.edges[:-1, None] + np.diff(job.edges)[:, None] * (np.arange(8) + 0.5) / 8
    expected = laws.density(inside, job.v2).mean(axis=1) * np.diff(job.edges) * tally.moments.count
    chi_square = np.sum(((tally.counts - expected) ** 2 / expected)[expected > 10])
    assert (stats.chi2.sf(chi_square, np.sum(expected > 10)) > 1e-6) == fits
    variance, stderr = tally.moments.mean_square, tally.moments.mean_square_stderr
    assert abs(variance - laws.method_variance(METHODS[method], D, job.v2)) < 5 * stderr
