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
from .error_laws import ErrorLaw, mean_covariance, missing_variance, wiktorsson_kappa

_FEW_ENTRIES = 64
"""With fewer entries than this, broadcasting makes an outer product faster than einsum does."""

_MAX_CACHED_K = 100
"""The indices for all K up to this take 1.3 MB."""


@lru_cache(maxsize=256)
def tail_weight(D: int) -> float:
    """c_D, as trigamma(D + 1): π²/6 minus a partial sum would lose its digits."""
    return float(zeta(2.0, D + 1.0))


def outer(x: Array, y: Array) -> Array:
    """x yᵀ, over the last axis."""
    if x.size < _FEW_ENTRIES:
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
    indices = _cached_above_diagonal(K) if K <= _MAX_CACHED_K else _above_diagonal(K)
    M[..., indices] = upper
    return antisymmetrise(M.reshape(*upper.shape[:-1], K, K))


def _above_diagonal(K: int) -> Array:
    """The indices of the entries above the diagonal, in a flattened K×K matrix."""
    index = np.arange(K)
    return np.flatnonzero(index[:, None] < index)


_cached_above_diagonal = cache(_above_diagonal)


def mean_outer_product(V: Array) -> Array:
    """The mean of Y_r Y_rᵀ, given V."""
    return np.eye(V.shape[-1]) + 2 * outer(V, V)


def on_pairs(C: Array) -> Array:
    """The matrix of X -> CX + XC on the entries of a skew X above the diagonal. C is symmetric.

    Its entry for the pairs (i, j) and (k, l) is δ_ik C_jl + δ_jl C_ik - δ_il C_jk - δ_jk C_il.
    """
    first, second = np.triu_indices(C.shape[-1], 1)
    S = np.zeros((*C.shape[:-2], len(first), len(first)))

    row, column = np.nonzero(first[:, None] == first)  # i = k
    S[..., row, column] += C[..., second[row], second[column]]
    row, column = np.nonzero(second[:, None] == second)  # j = l
    S[..., row, column] += C[..., first[row], first[column]]
    row, column = np.nonzero(first[:, None] == second)  # i = l
    S[..., row, column] -= C[..., second[row], first[column]]
    row, column = np.nonzero(second[:, None] == first)  # j = k
    S[..., row, column] -= C[..., first[row], second[column]]
    return S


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
    """The standard normals that a tail is made from. A method reads psi or G only if its entry says so."""

    V: Array
    psi: Array
    G: Array


def _wiktorsson_kernel(draws: Draws) -> Array:
    """The paper's √Σ∞ Υ / √2, with the root from its Theorem 2.3. It takes O(K²) operations and never forms Σ∞."""
    V = draws.V
    G = draws.G
    divisor = 1 + np.sqrt(1 + np.einsum("...i,...i->...", V, V))
    GV = np.einsum("...ij,...j->...i", G, V)
    tail = wedge(GV / divisor[..., None], V)
    tail += G
    return tail


@dataclass(frozen=True, kw_only=True)
class Method:
    """One algorithm, with all that the library and the figures know of it.

    Its tail must be normal given V, and must treat all directions alike: rotating the modes rotates the tail.
    """

    name: str
    """The name that programs use."""
    label: str
    """The name that figures show."""
    kernel: Callable[[Draws], Array]
    """The tail, as a skew matrix, without the factor √(2 c_D) / (2π)."""
    kernel_variance: Callable[[float], float]
    """The variance of the kernel's entry (i, j), from v2 = V_i² + V_j². The true tail has 1 + v2."""
    order: float
    """The error falls like D**-order."""
    bound_constant: Callable[[Array], Array | float]
    """A function of K. A theorem must bound one area's root-mean-square error by √bound_constant / (π D**order)."""
    error: ErrorLaw
    """The root-mean-square error to expect of one area."""
    uses_psi: bool = False
    """Whether the kernel reads psi. On a given path, psi is the sum of U_r / r over r > D, scaled to variance 1."""
    uses_G: bool = False
    """Whether the kernel reads G. On a given path, G stands for all of the tail that psi does not stand for."""

    def __reduce__(self) -> tuple[Callable[[str], "Method"], tuple[str]]:
        """Pickle stores the name alone: it cannot store a lambda."""
        return _method_named, (self.name,)

    def tail(self, D: int, draws: Draws) -> Array:
        """The area that stands in for the terms past D."""
        return math.sqrt(2 * tail_weight(D)) / (2 * math.pi) * self.kernel(draws)

    def normals(self, K: Array | int, D: Array | int) -> Array:
        """How many normals one sample draws, besides the increment."""
        return np.asarray(2.0 * K * D + self.uses_psi * K + self.uses_G * K * (K - 1) / 2)


# Add a new method at the end: the order gives each one its colour.
METHODS = {
    method.name: method
    for method in (
        Method(
            name="kpw",
            label="Algorithm 1",
            kernel=lambda draws: np.zeros((*draws.V.shape, draws.V.shape[-1])),
            kernel_variance=lambda v2: 0,
            order=0.5,
            bound_constant=lambda K: 3 / 2,
            error=missing_variance(share=1),
        ),
        Method(
            name="wiktorsson",
            label="Algorithm 2",
            kernel=_wiktorsson_kernel,
            kernel_variance=lambda v2: 1 + v2,
            order=1.0,
            bound_constant=lambda K: 5 * K / 12,
            error=mean_covariance(wiktorsson_kappa),
            uses_G=True,
        ),
        Method(
            name="milstein",
            label="Milstein tail",
            kernel=lambda draws: wedge(draws.V, draws.psi),
            kernel_variance=lambda v2: v2,
            order=0.5,
            bound_constant=lambda K: 1 / 2,
            error=missing_variance(share=1 / 3),
            uses_psi=True,
        ),
        Method(
            name="mrongowius-roessler",
            label="Mrongowius–Rößler",
            kernel=lambda draws: wedge(draws.V, draws.psi) + draws.G,
            kernel_variance=lambda v2: 1 + v2,
            order=1.0,
            bound_constant=lambda K: K / 12,
            error=mean_covariance(kappa=lambda K: K / 2),
            uses_psi=True,
            uses_G=True,
        ),
    )
}
PAPER_METHODS = ("kpw", "wiktorsson")


def _method_named(name: str) -> Method:
    return METHODS[name]
