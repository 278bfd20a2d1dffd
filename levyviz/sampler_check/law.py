"""The law of the areas that a program draws, whether the program is right or has a slip.

All methods compute, up to the factor 1 / (2π) and the scaling by h and eta,

    series + tail = Σ_r w_r U_r ∧ (Z_r - √2 V) + √(2 c_D) kernel.

A `Law` has a field for each place in this formula where a slip can be. The default of each field is the right value.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..core.algorithms import Method, on_pairs, tail_weight
from ..core.checks import Array
from .calls import Case

_MOST_TERMS = 10_000
"""Later terms hold less than 0.01% of the variance, which no check can see."""

_NON_NORMAL_TERMS = 32
"""Later terms are so small that their sum is as good as normal, like the tail."""


class Powers(NamedTuple):
    """A wrong factor h**self.h * eta[j]**self.eta on each mode j."""

    h: float = 0
    eta: float = 0

    def factors(self, case: Case) -> Array:
        return case.h**self.h * case.eta**self.eta

    def inverse(self) -> "Powers":
        return Powers(-self.h, -self.eta)


@dataclass(frozen=True)
class Part:
    """What can be wrong with the series, and likewise with the tail."""

    variance: float = 1.0
    """A factor on the part's variance."""
    V: Powers = Powers()  # noqa: RUF009 (a named tuple cannot change)
    scale: Powers = Powers()  # noqa: RUF009
    pairs_apart: bool = False
    """Whether each pair of modes draws its own normals."""


@dataclass(frozen=True)
class Law:
    method: Method
    D: int
    series: Part = Part()
    tail: Part = Part()
    weights: Callable[[Array], Array] = np.reciprocal
    """The weights w_r of the series' independent terms, from r = 1, ..., D."""
    Z_variance: float = 1.0
    V_in_Y: float = 1.0
    """A factor on the square of the coefficient √2."""
    V_in_tail: float = 0.0
    """The variance that V adds to the tail is too large by the share V_in_tail · VᵀV."""
    V_in_root: Powers = Powers()  # noqa: RUF009
    """For the V in Algorithm 2's √(1 + VᵀV)."""

    def covariance(self, case: Case) -> Array:
        """The covariance matrix of the areas above the diagonal, scaled to h = 1 and Q = I."""
        return self._series_covariance(case) + self._tail_covariance(case)

    def transform(self, case: Case, t: Array) -> Array:
        """E cos(tA) for each pair's area A. The pairs are on the last axis of t."""
        weights = self._weights()[:_NON_NORMAL_TERMS]
        size = self.series.variance * _pair_factors(case, self.series.scale) ** 2 / (2 * math.pi) ** 2
        v2 = self.V_in_Y * _added_by_V(case, self.series.V).diagonal()
        # Given Y, a term is normal. The mean over Y of its transform is that of a non-central χ² variable.
        s = (size * t**2)[..., None] * weights**2
        spread = 1 + self.Z_variance * s
        terms = np.prod(np.exp(-v2[:, None] * s / spread) / spread, axis=-1)
        variance_of_terms = 2 * size * (self.Z_variance + v2) * (weights @ weights)
        normal_variance = np.maximum(self.covariance(case).diagonal() - variance_of_terms, 0)
        return terms * np.exp(-normal_variance * t**2 / 2)

    def _weights(self) -> Array:
        return self.weights(np.arange(1.0, min(self.D, _MOST_TERMS) + 1))

    def _series_covariance(self, case: Case) -> Array:
        weights = self._weights()
        from_V = self.V_in_Y * _added_by_V(case, self.series.V)
        return _scaled(2 * (weights @ weights), self.Z_variance, from_V, self.series, case)

    def _tail_covariance(self, case: Case) -> Array:
        constant = self.method.kernel_variance(0)
        slope = self.method.kernel_variance(1) - constant
        V = case.V * self.tail.V.factors(case)
        if self.method.name == "wiktorsson":
            V_in_root = case.V * self.V_in_root.factors(case)
            divisor = 1 + math.sqrt(1 + V_in_root @ V_in_root)
            slope *= 2 / divisor + V @ V / divisor**2  # This is 1 if both V are the same.
        slope *= 1 + self.V_in_tail * (V @ V)
        return _scaled(2 * tail_weight(self.D), constant, slope * _added_by_V(case, self.tail.V), self.tail, case)


def _scaled(weight: float, constant: float, from_V: Array, part: Part, case: Case) -> Array:
    """A part's covariance. Without a slip it is weight · (constant · identity + from_V) / (2π)²."""
    if part.pairs_apart:
        from_V = np.diag(from_V.diagonal())
    factors = _pair_factors(case, part.scale)
    size = part.variance * weight / (2 * math.pi) ** 2
    return size * np.outer(factors, factors) * (constant * np.eye(len(from_V)) + from_V)


@lru_cache(maxsize=256)
def _added_by_V(case: Case, slip: Powers) -> Array:
    """What V adds to the identity in the paper's Σ∞ / 2. Its diagonal holds V_i² + V_j²."""
    V = case.V * slip.factors(case)
    return on_pairs(np.outer(V, V))


@lru_cache(maxsize=256)
def _pair_factors(case: Case, slip: Powers) -> Array:
    factors = slip.factors(case)
    rows, columns = np.triu_indices(len(factors), 1)
    return factors[rows] * factors[columns]
