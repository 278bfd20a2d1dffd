"""The gap ‖Σ^(D) - Σ∞‖ / ‖Σ∞‖ between the tails' actual covariance and its mean, in the Frobenius norm.

Both covariances are `on_pairs` of a symmetric K×K matrix M. The eigenvalues of such a matrix over the pairs are the
sums of two eigenvalues of M, so its squared norm is (K - 2) ‖M‖² + (tr M)².
"""

import numpy as np
from scipy.special import zeta

from ..core import bridge
from ..core.algorithms import mean_outer_product, tail_weight, weighted_Y
from ..core.checks import Array
from .one_path import Source


def _norm_on_pairs(M: Array) -> Array:
    K = M.shape[-1]
    return np.sqrt((K - 2) * (M**2).sum(axis=(-2, -1)) + np.trace(M, axis1=-2, axis2=-1) ** 2)


def gaps(seed: int, modes: tuple[int, ...], paths: int, most_terms: int) -> Array:
    """The gap at D = 1, ..., `most_terms`, with one row a path. Row 0 is the seed's path, whose increment all share."""
    c = zeta(2.0, np.arange(2.0, most_terms + 2))[:, None, None]
    rows = []
    for drawn in range(paths):
        path = Source(seed, drawn, given=True).expansion(modes)
        mean = mean_outer_product(path.V)
        Y = weighted_Y(path.V, path.Z)
        # Entry D of this sum holds the terms r > D. The terms past the path's last one count with their mean.
        later_terms = np.cumsum(np.einsum("ir,jr->rij", Y, Y)[::-1], axis=0)[::-1]
        actual = (later_terms[1 : most_terms + 1] + tail_weight(bridge.TERMS) * mean) / c
        rows.append(_norm_on_pairs(actual - mean) / _norm_on_pairs(mean))
    return np.array(rows)


def typical_gap(V: Array, Ds: Array) -> Array:
    """The exact root mean square of the gap, over all paths with the increment V."""
    K = len(V)
    shift = 2 * float(V @ V)  # The squared length of the mean of Y_r.
    variance_of_entries = K * (K + 1) + 2 * (K + 1) * shift  # The sum over the entries of Y_r Y_rᵀ.
    variance_of_trace = 2 * K + 4 * shift
    one_term = np.sqrt((K - 2) * variance_of_entries + variance_of_trace) / _norm_on_pairs(mean_outer_product(V))
    return one_term * np.sqrt(zeta(4.0, Ds + 1.0)) / zeta(2.0, Ds + 1.0)
