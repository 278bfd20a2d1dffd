"""The algorithms' kernels, at h = 1 and Q = I. They take their draws as arguments.

Every method sums the same series up to D. They differ in what stands in for the rest of it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from scipy.special import zeta

from .checks import Array


@lru_cache(maxsize=256)
def tail_weight(D: int) -> float:
    """c_D, as trigamma(D + 1): π²/6 minus a partial sum would lose its digits."""
    return float(zeta(2.0, D + 1.0))


def outer(x: Array, y: Array) -> Array:
    """x yᵀ. On a batch at small K, einsum repays its slow start."""
    if x.size < 64:
        return x[..., None] * y[..., None, :]
    return np.einsum("...i,...j->...ij", x, y)


def wedge(x: Array, y: Array) -> Array:
    """x yᵀ - y xᵀ."""
    return antisymmetrise(outer(x, y))


def antisymmetrise(M: Array) -> Array:
    return M - M.mT


def skew(upper: Array, K: int) -> Array:
    """The skew matrices that have `upper`, row by row, above the diagonal."""
    M = np.zeros((*upper.shape[:-1], K * K))
    M[..., _remembered_above_diagonal(K) if K <= 100 else _above_diagonal(K)] = upper
    return antisymmetrise(M.reshape(*upper.shape[:-1], K, K))


def _above_diagonal(K: int) -> Array:
    index = np.arange(K)
    return np.flatnonzero(index[:, None] < index)


_remembered_above_diagonal = cache(_above_diagonal)  # 1.3 MB for all K up to 100.


def weighted_Y(V: Array, Z: Array, first: int = 1) -> Array:
    """Y_r / r = (Z_r - √2 V) / r for r = first, first + 1, ..."""
    Y = Z - math.sqrt(2) * V[..., None]
    Y *= 1 / np.arange(float(first), first + Z.shape[-1])
    return Y


def series(V: Array, U: Array, Z: Array, first: int = 1) -> Array:
    """The area that the terms r = first, first + 1, ... carry: the sum of (U_r ∧ Y_r) / (2π r)."""
    area = antisymmetrise(U @ weighted_Y(V, Z, first).mT)
    area *= 1 / (2 * math.pi)
    return area


@dataclass(frozen=True)
class Draws:
    """The normals behind a tail. A method reads only those that its table entry declares."""

    V: Array
    psi: Array
    G: Array


def _no_tail(draws: Draws) -> Array:
    return np.zeros((*draws.V.shape, draws.V.shape[-1]))


def _wiktorsson_tail(draws: Draws) -> Array:
    """The paper's √Σ∞ Υ / √2 (its Cholesky theorem), in O(K²)."""
    V, G = draws.V, draws.G
    damping = 1 + np.sqrt(1 + np.einsum("...i,...i->...", V, V))
    tail = wedge(np.einsum("...ij,...j->...i", G, V) / damping[..., None], V)
    tail += G
    return tail


def _milstein_tail(draws: Draws) -> Array:
    return wedge(draws.V, draws.psi)


def _mrongowius_roessler_tail(draws: Draws) -> Array:
    return wedge(draws.V, draws.psi) + draws.G


@dataclass(frozen=True)
class Method:
    """One algorithm. One pair's RMS error is at most sqrt(constant(K)) / (π D**order)."""

    name: str
    label: str
    kernel: Callable[[Draws], Array]
    order: float
    constant: Callable[[Array], Array | float]
    uses_psi: bool = False
    uses_G: bool = False

    def tail(self, D: int, draws: Draws) -> Array:
        """The area that stands in for the terms past D."""
        return math.sqrt(2 * tail_weight(D)) / (2 * math.pi) * self.kernel(draws)

    def normals(self, K: Array | int, D: Array | int) -> Array:
        """How many normals one sample draws, besides the increment."""
        return np.asarray(2.0 * K * D + self.uses_psi * K + self.uses_G * K * (K - 1) / 2)


METHODS = {
    method.name: method
    for method in (
        Method("kpw", "Algorithm 1", _no_tail, 0.5, lambda K: 3 / 2),
        Method("wiktorsson", "Algorithm 2", _wiktorsson_tail, 1.0, lambda K: 5 * K / 12, uses_G=True),
        Method("milstein", "Milstein tail", _milstein_tail, 0.5, lambda K: 1 / 2, uses_psi=True),
        Method(
            "mrongowius-roessler",
            "Mrongowius–Rößler",
            _mrongowius_roessler_tail,
            1.0,
            lambda K: K / 12,
            uses_psi=True,
            uses_G=True,
        ),
    )
}
PAPER_METHODS = ("kpw", "wiktorsson")
