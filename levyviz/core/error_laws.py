"""Formulas for the root-mean-square error of one area at h = 1 and Q = I. Each method names its own."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import zeta

from .checks import Array

_NODES = np.arange(-20, 8, 0.5)
"""The nodes for a mean over a χ² variable v. They are values of log(v / K), in units of √(2 / K)."""

_LIMIT_D = 1e9
"""Past this D, `_first_order_decay` equals its limit to rounding. Its own formula would in the end underflow."""


@dataclass(frozen=True)
class ErrorLaw:
    """The error to expect with K modes and D terms is constant(K) * decay(D)."""

    constant: Callable[[Array], Array]
    decay: Callable[[Array | float], Array]
    """It must lie just below (D + 1/2)**-order: the search for the least D starts from there."""
    exact: bool
    """False for an estimate of ours."""


def missing_variance(share: float) -> ErrorLaw:
    """The exact error of a method that gets one part of the tail right, and leaves out this share of its variance."""
    return ErrorLaw(
        constant=lambda K: np.full(np.shape(K), math.sqrt(3 / 2 * share) / math.pi),
        decay=lambda D: np.sqrt(zeta(2.0, D + 1.0)),
        exact=True,
    )


def mean_covariance(kappa: Callable[[Array], Array]) -> ErrorLaw:
    """Our estimate for a method that replaces the tail's random covariance by its mean. It is no bound.

    It expands the square root of the covariance to first order. The squared error is proportional to `kappa(K)`.
    """
    return ErrorLaw(lambda K: np.sqrt(kappa(K) / 6) / (2 * math.pi), _first_order_decay, exact=False)


def _first_order_decay(D: Array | float) -> Array:
    """√(3 q_D / c_D), where q_D is the sum of 1/r⁴ over r > D."""
    near = np.minimum(D, _LIMIT_D)
    return np.sqrt(3 * zeta(4.0, near + 1.0) / zeta(2.0, near + 1.0)) * (near + 0.5) / (D + 0.5)


def wiktorsson_kappa(modes: Array) -> Array:
    """Algorithm 2's kappa: a mean over v = VᵀV, which is χ² with K degrees, by the trapezoidal rule in log(v / K)."""
    distinct, index = np.unique(modes, return_inverse=True)
    K = distinct[:, None].astype(float)
    t = _NODES * np.sqrt(2 / K)
    v = K * np.exp(t)
    density = np.exp(K / 2 * (t - np.expm1(t)))
    across = (K - 1) / 4 + 1 / (4 * (1 + v)) + 2 * ((1 + 2 * v) / (1 + np.sqrt(1 + v)) ** 2)
    given_v = 2 / K * (1 + 2 * v) / (1 + v) + 2 * (1 - 2 / K) * across
    return np.average(given_v, axis=-1, weights=density)[index].reshape(np.shape(modes))
