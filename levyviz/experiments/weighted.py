"""Algorithm 2's error under a coupling weighted by Q, which is our reading of the proof of the paper's Theorem 2.6.

The true tail and Algorithm 2's apply the symmetric roots of their Q-weighted covariances to the same normals. Those
are dense matrices over the K(K-1)/2 pairs, so a path costs O(K⁶), and the error depends on the spectrum.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..core import checks
from ..core.algorithms import mean_outer_product, on_pairs, outer, tail_weight, weighted_Y
from ..core.checks import Array
from ..core.coupling import reference_terms
from ..core.streams import Purpose, stream
from .statistics import Moments

MAX_MODES = 40
"""The largest K of `error_curve`: its matrices have 780 rows."""

MAX_GROWTH_MODES = 20
"""The largest K of the dashboard. Past this, one path takes longer than a chunk may."""

_GROWTH_PATHS = {3: 48, 5: 24, 10: 6, MAX_GROWTH_MODES: 1}
"""A chunk's paths at a small D, for each K and those between it and the one before."""

_LONG_PATH_TERMS = 200
"""Long paths take long to draw, so a chunk's paths are divided by one more for each 200 terms."""

LEADING_MODES = 6
"""Under fast decay, these first modes cause most of the error's variation from path to path."""
LEADING_PATHS = 3000
"""The paths that measure the leading modes alone, to a standard error of about 1.5%."""

_FLOATS_A_CHUNK = 2**19
"""Paths are drawn in chunks of about 4 MB."""
_A_MINUTE_OF_WORK = 3e11
"""In eigendecompositions, each counted as the cube of its matrix's rows."""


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
    end = Z.shape[-1]
    largest = eta.max() or 1.0
    mean = mean_outer_product(V)
    root_of_mean = weighted_root(mean, eta / largest)
    C = tail_weight(end) * mean
    squares = {}
    for D in sorted(set(Ds), reverse=True):
        Y = weighted_Y(V, Z[..., D:end], D + 1)
        C = C + Y @ Y.mT
        end = D
        miss = weighted_root(C, eta / largest) - math.sqrt(tail_weight(D)) * root_of_mean
        squares[D] = np.einsum("nab,nab->n", miss, miss)
    return np.array([squares[D] for D in Ds]) * largest**2 / (2 * math.pi**2)


def default_paths(K: int) -> int:
    """Enough paths for a standard error of about 1.5% or less."""
    return LEADING_PATHS if K <= LEADING_MODES else max(32, math.ceil(50_000 / K**2))


def weighted_error(eta: Array, Ds: Sequence[int], *, R: int, paths: int, root: int) -> tuple[Array, Array]:
    """The Frobenius RMS error at h = 1 for each D, and its standard error, on paths of R terms.

    Under fast decay, the error varies mostly with the first few modes. So many cheap paths measure the error of those
    modes alone, and the full paths only what the other modes add to it.
    """
    K = len(eta)
    leading_paths = max(paths, LEADING_PATHS)
    leading_normals = R * LEADING_MODES * leading_paths if K > LEADING_MODES else 0
    checks.warn_if_long("lower samples, K or the Ds", normals=R * K * paths + leading_normals)
    if paths * (len(set(Ds)) + 1) * math.comb(K, 2) ** 3 > _A_MINUTE_OF_WORK:
        checks.warn(f"{paths:,} paths at K = {K} will take a long time: give fewer samples or Ds")

    def squares(modes: int, count: int, kept: int | None = None) -> Array:
        """Of the largest `kept` of the modes, with shape (len(Ds), count). Equal `modes` means equal paths."""
        largest = np.sort(eta)[::-1][: kept or modes]
        rng = stream(root, Purpose.ERROR, modes)
        size = max(1, _FLOATS_A_CHUNK // (modes * R + modes**4))
        found = []
        for start in range(0, count, size):
            draws = rng.standard_normal((min(size, count - start), modes, R + 1))[:, :kept]
            found.append(weighted_squares(largest, draws[..., 0], draws[..., 1:], Ds))
        return np.concatenate(found, axis=1)

    if K <= LEADING_MODES:
        parts = [squares(K, paths)]
    else:
        added_by_the_others = squares(K, paths) - squares(K, paths, kept=LEADING_MODES)
        parts = [squares(LEADING_MODES, leading_paths), added_by_the_others]
    rms = np.sqrt(np.maximum(sum(part.mean(axis=1) for part in parts), 0))
    spread = np.sqrt(sum(part.var(axis=1, ddof=1) / part.shape[1] for part in parts))
    return rms, np.divide(spread, 2 * rms, out=np.zeros_like(rms), where=rms > 0)


@dataclass(frozen=True)
class WeightedGrowth:
    """What each few modes add to the squared error at h = 1, for 3 to MAX_GROWTH_MODES eigenvalues.

    There can be few paths at a large K. Each path is therefore measured twice, with K modes and with the K before,
    and only the difference is kept: most of the noise cancels, and the sum of the differences is smooth.
    """

    eta: tuple[float, ...]
    D: int
    root: int
    chunks = 40

    @property
    def Ks(self) -> tuple[int, ...]:
        return (2, *(K for K in _GROWTH_PATHS if len(self.eta) > K), len(self.eta))

    def run(self, chunk: int) -> dict[int, Moments]:
        """For each K but the first, the rise in the squared error from the K before."""
        eta = np.array(self.eta)
        rises = {}
        for (fewer, K), most in zip(pairwise(self.Ks), _GROWTH_PATHS.values(), strict=False):
            paths = max(1, most // (1 + self.D // _LONG_PATH_TERMS))
            rng = stream(self.root, Purpose.ERROR, chunk, fewer, K)
            V = rng.standard_normal((paths, K))
            # Drawn term by term, so that a path keeps its terms when D changes.
            Z = np.moveaxis(rng.standard_normal((reference_terms(K, self.D), paths, K)), 0, -1)
            (before,) = weighted_squares(eta[:fewer], V[:, :fewer], Z[:, :fewer], [self.D])
            (after,) = weighted_squares(eta[:K], V, Z, [self.D])
            rises[K] = Moments.of(after - before)
        return rises
