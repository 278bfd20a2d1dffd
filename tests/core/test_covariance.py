"""Q as users bring it: a matrix, or what an eigensolver returned."""

import numpy as np
import pandas as pd
import pytest
import scipy.linalg

import levyviz
from levyviz import error_bound, error_curve, expected_error, increments, iterated_integrals, levy_areas
from levyviz.core import laws
from levyviz.core.algorithms import METHODS
from tests.core.sampling import mean_is

Q = np.array([[2, 0.9, -0.4], [0.9, 1, 0.1], [-0.4, 0.1, 0.5]])
RANK_TWO = np.array([[1.0, 0, 1], [0, 2, 2], [1, 2, 3]])
GRID = np.linspace(0, 1, 30)
KERNEL = np.exp(-(np.subtract.outer(GRID, GRID) ** 2))


def test_two_correlated_modes():
    eta = [[1, 0.6], [0.6, 1]]
    I = iterated_integrals(increments(eta, 1, size=20_000, rng=0), 1, 2, eta=eta, rng=0)
    squares = ((I[:, 0, 1] - I[:, 1, 0]) / 2) ** 2
    assert mean_is(I, 0) and mean_is(squares, 0.16)
    assert not mean_is(squares, 0.25)


@pytest.mark.parametrize("eta", [Q, RANK_TWO, Q * np.outer([1e8, 1, 1e-8], [1e8, 1, 1e-8])])
def test_the_integrals_have_the_covariance_of_itos_isometry(eta):
    h = 0.3
    dW = increments(eta, h, size=20_000, rng=1)
    assert mean_is(dW[:, :, None] * dW[:, None], h * eta)

    def is_right(I):
        return mean_is(np.einsum("nij,nkl->nijkl", I, I), h**2 / 2 * np.einsum("ik,jl->ijkl", eta, eta))

    assert is_right(iterated_integrals(dW, h, 1, eta=eta, rng=1))
    assert not is_right(iterated_integrals(dW, h, 1, eta=eta.diagonal(), rng=1))


def test_the_parts_of_correlated_integrals():
    arguments = {"dW": [0.3, -1, 0.2], "h": 0.5, "D": 3, "eta": Q, "rng": 0}
    A, J = levy_areas(**arguments), iterated_integrals(**arguments, stratonovich=True)
    assert np.array_equal(A, -A.T)
    np.testing.assert_allclose(J - A, np.outer(arguments["dW"], arguments["dW"]) / 2)
    np.testing.assert_allclose(J - iterated_integrals(**arguments), 0.25 * Q)


def test_a_diagonal_matrix_gives_the_samples_of_its_diagonal():
    eta = np.array([1, 0, 3.0])
    for call in (lambda q: increments(q, 1, rng=0), lambda q: iterated_integrals([1, 0, 2], 1, eta=q, rng=0)):
        assert np.array_equal(call(eta), call(np.diag(eta)))


@pytest.mark.parametrize("eta", [Q, RANK_TWO])
def test_advice_for_a_matrix_is_that_for_its_eigenvalues(eta):
    values = np.linalg.eigvalsh(eta)
    for name, last in (("error_bound", 3), ("expected_error", 3), ("terms_needed", 1e-3), ("cheapest_method", 1e-3)):
        assert getattr(levyviz, name)(eta, 0.1, last) == pytest.approx(getattr(levyviz, name)(values, 0.1, last))
    for coupling in ("plain", "weighted"):
        curves = [error_curve(q, 0.1, [2], coupling=coupling, samples=20, rng=0).rms for q in (eta, values)]
        assert curves[0] == pytest.approx(curves[1])


def test_the_max_norm_is_about_the_matrixs_own_entries():
    """Algorithm 1's squared error is the variance that its areas lack, and the true variance is known."""
    A = levy_areas(increments(Q, 1, size=40_000, rng=0), 1, 1, eta=Q, method="kpw", rng=0)
    share = laws.method_variance(METHODS["kpw"], 1) / (expected_error([1, 1], 1, 1, method="kpw") / 2**0.5) ** 2

    def is_right(eta):
        return mean_is(A[:, 0, 1] ** 2, share * expected_error(eta, 1, 1, method="kpw", norm="max") ** 2)

    assert np.argmax(A.var(axis=0)) in (1, 3)
    assert is_right(Q) and not is_right(np.linalg.eigvalsh(Q)) and not is_right(Q.diagonal())


@pytest.mark.parametrize("norm", ["frobenius", "max"])
def test_noise_of_rank_one_has_no_area(norm):
    eta = np.outer([0.1, 0.7, -0.3], [0.1, 0.7, -0.3])
    assert error_bound(eta, 1, 1, norm=norm) == 0
    assert np.abs(levy_areas(increments(eta, 1, size=9, rng=0), 1, eta=eta, norm=norm, rng=0)).max() < 1e-14


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_round_off_counts_as_zero(dtype):
    eta, P = scipy.linalg.eigh(KERNEL.astype(dtype))
    assert eta.min() < 0
    dW = np.random.default_rng(0).multivariate_normal(np.zeros(30), 0.1 * KERNEL, size=50)
    I = iterated_integrals(dW @ P, 0.1, 4, eta=eta, rng=0)
    assert not I[:, eta <= 0].any() and not increments(eta, 1, rng=0)[eta <= 0].any()
    assert np.abs(iterated_integrals(dW, 0.1, 4, eta=KERNEL.astype(dtype), rng=0)).max() < 2


def test_a_variance_that_is_only_round_off():
    eta = [[1, 0.5, 1e-17], [0.5, 1, 0], [1.1e-17, 0, 1e-40]]
    assert np.abs(levy_areas(increments(eta, 1, rng=0), 1, eta=eta, rng=0)[2]).max() < 1e-15


def test_complex_eigenvalues_and_nullable_frames_are_read_as_plain_arrays():
    dW, eta = np.array([[0.5, 1], [2, -1]]), scipy.linalg.eigvals([[1, 0.6], [0.6, 1]])
    found = levy_areas(pd.DataFrame(dW, dtype="Float64"), pd.Series([1, 1], dtype="Int64"), 3, eta=eta, rng=0)
    np.testing.assert_allclose(found, levy_areas(dW, 1, 3, eta=[1.6, 0.4], rng=0))
    with pytest.raises(ValueError, match="dW must hold real numbers, all finite, got <NA>"):
        levy_areas(pd.DataFrame([[1, None], [1, 2]], dtype="Float64"), 1, 3)


def test_arrays_changed_between_calls_are_read_anew():
    eta, h = Q.copy(), np.array([0.5])
    before = levy_areas([[1, 2, 3]], h, 2, eta=eta, rng=0)
    eta *= 4
    h *= 4
    assert np.array_equal(levy_areas([[1, 2, 3]], 0.5, 2, eta=Q, rng=0), before)
    np.testing.assert_allclose(levy_areas([[4, 8, 12]], h, 2, eta=eta, rng=0), 16 * before)


@pytest.mark.parametrize(
    ("eta", "dW", "message"),
    [
        ([[1, 0.5], [0, 1]], [1, 1], "must be symmetric"),
        ([[1, 2], [2, 1]], [1, 1], "positive semidefinite, but has the eigenvalue -1"),
        ([[0, 1], [1, 0]], [1, 1], "positive semidefinite"),
        ([[1, 0], [0, -1]], [1, 1], "numbers >= 0"),
        ([[1, 1], [1, 1]], [1, 1.001], "range of the matrix eta, which has rank 1"),
        ([[1, 2, 3], [4, 5, 6]], [1, 1], r"shape \(K,\) or \(K, K\)"),
        (Q, [1, 1], "K = 2 modes"),
        ([1, -1e-9], [1, 0], "numbers >= 0"),
        ([1, -1e-17], [1, 1e-4], "dW must be 0 where eta is 0"),
        ([1 + 1e-6j, 1], [1, 1], "imaginary part of 1e-06"),
    ],
)
def test_what_is_no_covariance_is_refused(eta, dW, message):
    with pytest.raises(ValueError, match=message):
        levy_areas(dW, 1, 1, eta=eta)
