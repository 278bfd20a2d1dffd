"""Eigenvalues of Q, and what is lost by keeping K of them."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import zeta

from . import checks
from .checks import Array


def power_law(K: int, rho: float) -> Array:
    """Eigenvalues ``j**-rho`` for j = 1, ..., K. Q is trace class for ``rho > 1``.

    References
    ----------
    C. Leonhard and A. Rößler, Iterated Stochastic Integrals in Infinite Dimensions: Approximation and Error
    Estimates, arXiv:1709.06961. It compares the costs of its two algorithms for eigenvalues of this kind.

    Examples
    --------
    >>> power_law(2, 2).tolist()
    [1.0, 0.25]
    """
    K = checks.whole("K", K)
    rho = checks.non_negative("rho", rho)
    checks.fits_memory(K, f"K = {K} eigenvalues", "lower K")
    return np.arange(1.0, K + 1) ** -rho


def pair_norms(eta: Array) -> Array:
    """N = sqrt(sum of eta_i eta_j over i != j) for the first 1, 2, ..., K modes.

    It adds up positive terms, because (tr Q)² - tr Q² cancels to nothing when the first eigenvalue dominates.
    """
    largest = eta.max() or 1.0
    unit = eta / largest
    before = np.concatenate([[0.0], np.cumsum(unit[:-1])])
    return largest * np.sqrt(2 * np.cumsum(unit * before))


def area_scale(eta: Array, h: Array | float) -> Array:
    """h sqrt(eta_i eta_j): it turns the areas for h = 1, Q = I into the real ones."""
    root = np.sqrt(eta)
    return h * np.outer(root, root)


@dataclass(frozen=True)
class Spectrum:
    """The leading eigenvalues, and the sum of all later ones (infinite if Q is not trace class)."""

    eta: Array
    beyond: float

    @classmethod
    def power(cls, count: int, rho: float) -> "Spectrum":
        return cls(power_law(count, rho), float(zeta(rho, count + 1)) if rho > 1 else math.inf)

    @classmethod
    def exponential(cls, count: int, rho: float) -> "Spectrum":
        """eta_j = exp(-rho (j - 1))."""
        beyond = math.exp(-rho * count) / -math.expm1(-rho) if rho > 0 else math.inf
        return cls(np.exp(-rho * np.arange(count)), beyond)

    @property
    def trace_class(self) -> bool:
        return math.isfinite(self.beyond)

    def cut_trace(self, K: int) -> float:
        """tr Q - tr Q_K."""
        return float(self.eta[K:].sum()) + self.beyond

    def cut_share(self, K: int) -> float:
        """The share of tr Q that the first K modes leave out."""
        cut = self.cut_trace(K)
        return cut / (cut + float(self.eta[:K].sum())) if self.trace_class else 1.0

    def cut_error(self, K: int, h: float) -> float:
        """The Frobenius RMS error of (I_ij) from dropping the modes past K: h sqrt(((tr Q)² - (tr Q_K)²)/2)."""
        cut = self.cut_trace(K)
        return h * math.sqrt(cut) * math.sqrt(float(self.eta[:K].sum()) + cut / 2)
