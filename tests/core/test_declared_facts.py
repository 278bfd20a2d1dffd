"""Each entry of METHODS against its own kernel. A new method is tested here with no further work."""

import numpy as np
import pytest
from scipy.stats import ortho_group

from levyviz import error_bound, error_curve, expected_error
from levyviz.core.algorithms import METHODS, Draws, skew

pytestmark = pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
V = np.array([0.5, -2, 1])


def test_kernel_variance_and_the_draws_that_it_reads(method):
    """A kernel is linear in its six normals, so an entry's variance is the sum of its squared responses to them."""
    unit = np.eye(6)
    responses = method.kernel(Draws(np.tile(V, (6, 1)), psi=unit[:, :3], G=skew(unit[:, 3:], 3)))
    assert np.sum(responses[:, 0, 1] ** 2) == pytest.approx(method.kernel_variance(V[0] ** 2 + V[1] ** 2))
    assert (responses[:3].any(), responses[3:].any()) == (method.uses_psi, method.uses_G)


def test_rotating_the_modes_rotates_the_tail(method):
    R, psi, G = ortho_group.rvs(3, random_state=0), np.array([1.0, 2, -1]), skew(np.array([0.3, 1, -2]), 3)
    rotated = method.kernel(Draws(R @ V, R @ psi, R @ G @ R.T))
    np.testing.assert_allclose(rotated, R @ method.kernel(Draws(V, psi, G)) @ R.T, atol=1e-12)


def test_the_expected_error_the_bound_and_the_order(method):
    eta, Ds = np.ones(5), [8, 32]
    measured = error_curve(eta, 1, Ds, method=method.name, samples=600, rng=0).rms
    assert measured == pytest.approx([expected_error(eta, 1, D, method=method.name) for D in Ds], rel=0.08)
    assert np.all(measured < [1.05 * error_bound(eta, 1, D, method=method.name) for D in Ds])
    assert method.error.decay(1e6) == pytest.approx(1e6**-method.order, rel=1e-3)
