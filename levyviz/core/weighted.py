"""Algorithm 2's error under a coupling weighted by Q, which is our reading of the proof of the paper's Theorem 2.6.

The true tail and Algorithm 2's apply the symmetric roots of their Q-weighted covariances to the same normals. Those
are dense matrices over the K(K-1)/2 pairs, so a path costs O(K⁶), and the error depends on the spectrum.
"""

import math
from collections.abc import Sequence

import numpy as np

from .algorithms import outer, tail_weight, weighted_Y
from .checks import Array

MAX_MODES = 40
"""The largest K offered: its matrices have 780 rows."""


def on_pairs(C: Array) -> Array:
    """The matrix of X -> CX + XC on the entries of a skew X above the diagonal."""
    i, j = np.triu_indices(C.shape[-1], 1)
    S = np.zeros((*C.shape[:-2], len(i), len(i)))
    for shared, other, sign in (((i, i), (j, j), 1), ((j, j), (i, i), 1), ((i, j), (j, i), -1), ((j, i), (i, j), -1)):
        row, column = np.nonzero(shared[0][:, None] == shared[1])
        S[..., row, column] += sign * C[..., other[0][row], other[1][column]]
    return S


def weighted_root(C: Array, eta: Array) -> Array:
    """The symmetric root of the covariance of √(eta_i eta_j) T_ij, where that of T is `on_pairs(C)`."""
    i, j = np.triu_indices(len(eta), 1)
    weights = np.sqrt(eta[i]) * np.sqrt(eta[j])
    values, P = np.linalg.eigh(on_pairs(C) * outer(weights, weights))
    P *= np.maximum(values, 0)[..., None, :] ** 0.25
    return P @ P.mT


def weighted_squares(eta: Array, V: Array, Z: Array, Ds: Sequence[int]) -> Array:
    """The mean squared Frobenius error at h = 1, given V (n, K) and Z (n, K, R). Shape (len(Ds), n).

    The terms past R enter by their mean, so R should be four times the largest D or more.
    """
    K, end = Z.shape[-2:]
    largest = eta.max() or 1.0
    mean = np.eye(K) + 2 * outer(V, V)
    root_of_mean = weighted_root(mean, eta / largest)
    C, squares = tail_weight(end) * mean, {}
    for D in sorted(set(Ds), reverse=True):
        Y = weighted_Y(V, Z[..., D:end], D + 1)
        C, end = C + Y @ Y.mT, D
        miss = weighted_root(C, eta / largest) - math.sqrt(tail_weight(D)) * root_of_mean
        squares[D] = np.einsum("nab,nab->n", miss, miss)
    return np.array([squares[D] for D in Ds]) * largest**2 / (2 * math.pi**2)
