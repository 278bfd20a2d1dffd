"""The fast kernels against the paper's literal Kronecker formulas, on the same draws."""

import numpy as np
import pytest
from scipy.linalg import sqrtm

from levyviz.core.algorithms import METHODS, Draws, series, skew, tail_weight
from levyviz.core.coupling import Expansion, coupled_tails
from levyviz.core.sampler import symmetric_integrals
from levyviz.core.spectrum import area_scale


def selection(K):
    """H_K."""
    return np.eye(K * K)[[i * K + j for i in range(K) for j in range(i + 1, K)]]


def swap(K):
    """S_K."""
    unit = np.eye(K)
    return sum(np.kron(unit[[i]], np.kron(unit, unit[:, [i]])) for i in range(K))


def sigma_infinity(Q, dW, h):
    H, M = selection(len(Q)), np.eye(len(Q) ** 2) - swap(len(Q))
    return 2 * H @ np.kron(Q, Q) @ H.T + 2 / h * H @ M @ np.kron(Q, np.outer(dW, dW)) @ M @ H.T


def literal_integrals(eta, h, V, U, Z, upsilon):
    """Steps 1 to 4 of Algorithm 2; Algorithm 1 if `upsilon` is None."""
    K, D = U.shape
    H, root = selection(K), np.diag(np.sqrt(eta))
    dW = np.sqrt(h) * root @ V
    Q_tilde = H @ np.kron(root, root) @ H.T
    Y = Z - np.sqrt(2) * V[:, None]
    terms = sum(H @ (np.kron(U[:, r], Y[:, r]) - np.kron(Y[:, r], U[:, r])) / (r + 1) for r in range(D))
    A = Q_tilde @ (h / (2 * np.pi) * terms)
    if upsilon is not None:
        norm = np.sqrt(1 + V @ V)
        factor = Q_tilde @ (sigma_infinity(np.eye(K), V, 1) + 2 * norm * np.eye(len(H))) / (np.sqrt(2) * (1 + norm))
        np.testing.assert_allclose(factor @ factor.T, sigma_infinity(np.diag(eta), dW, h), atol=1e-11)
        c_D = np.pi**2 / 6 - sum(1 / r**2 for r in range(1, D + 1))
        A = A + h / (2 * np.pi) * np.sqrt(c_D) * factor @ upsilon
    flat = (np.kron(dW, dW) - h * np.diag(eta).ravel()) / 2 + (np.eye(K * K) - swap(K)) @ H.T @ A
    return flat.reshape(K, K)


@pytest.mark.parametrize("method", ["kpw", "wiktorsson"])
@pytest.mark.parametrize(("K", "D"), [(2, 1), (3, 4), (6, 9)])
def test_kernels_equal_the_printed_algorithms(method, K, D):
    rng = np.random.default_rng(K)
    eta, h, V = rng.uniform(0.1, 2, K), 0.3, rng.standard_normal(K)
    (U, Z), upsilon = rng.standard_normal((2, K, D)), rng.standard_normal(K * (K - 1) // 2)
    unit = series(V, U, Z) + METHODS[method].tail(D, Draws(V, None, skew(upsilon, K)))
    ours = area_scale(eta, h) * unit + symmetric_integrals(np.sqrt(eta * h) * V, h * eta)
    literal = literal_integrals(eta, h, V, U, Z, upsilon if method == "wiktorsson" else None)
    np.testing.assert_allclose(ours, literal, atol=1e-12)


@pytest.mark.parametrize("K", [2, 4])
def test_the_coupled_draw_is_the_papers_upsilon(K):
    rng, D, R = np.random.default_rng(1), 3, 20
    (V, psi), (U, Z) = rng.standard_normal((2, K)), rng.standard_normal((2, K, R))
    paths = Expansion.closed(U, Z, Draws(V, psi, skew(rng.standard_normal(K * (K - 1) // 2), K)))
    (tails,) = coupled_tails(paths, [D], ["wiktorsson"])
    H, M = selection(K), swap(K) - np.eye(K * K)
    covariance = tail_weight(R) * sigma_infinity(np.eye(K), V, 1)
    for r in range(D, R):
        Y = Z[:, r] - np.sqrt(2) * V
        covariance += H @ M @ np.kron(np.outer(Y, Y), np.eye(K)) @ M @ H.T / (r + 1) ** 2
    upsilon = np.linalg.solve(sqrtm(covariance), 2 * np.pi * H @ tails.true.ravel())
    np.testing.assert_allclose(H @ tails.draws["wiktorsson"].G.ravel(), upsilon, atol=1e-10)


@pytest.mark.parametrize("K", [3, 100, 101])
def test_skew_fills_the_rows_in_the_papers_order(K):
    upper = np.arange(1.0, K * (K - 1) // 2 + 1)
    assert np.array_equal(skew(upper, K)[np.triu_indices(K, 1)], upper)


def test_the_tail_weight_keeps_its_digits():
    assert tail_weight(1) == pytest.approx(np.pi**2 / 6 - 1)
    assert tail_weight(10**12) == pytest.approx(1e-12, rel=1e-9, abs=0)
