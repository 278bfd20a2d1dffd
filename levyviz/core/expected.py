"""The error to expect of each method, and the D that it calls for.

It is exact for the methods of order 1/2. For those of order 1 it is our own estimate, and no bound: the
square root of the tail's random covariance, expanded to first order about its mean.
"""

import math

import numpy as np
from scipy.special import zeta

from .algorithms import Method
from .bounds import Modes, least_terms
from .checks import Array

_NODES = np.arange(-20, 8, 0.5)


def kappa(method: Method, K: Array | float) -> Array:
    """The factor by which the number of modes enters the squared error of a method of order 1."""
    K = np.asarray(K, dtype=float)
    if method.uses_psi:
        return K / 2
    distinct, index = np.unique(K, return_inverse=True)
    return _wiktorsson_kappa(distinct[:, None])[index].reshape(K.shape)


def _wiktorsson_kappa(K: Array) -> Array:
    """A mean over v = VᵀV, which is χ² with K degrees, by the trapezoidal rule in t = log(v / K)."""
    t = _NODES * np.sqrt(2 / K)
    v, density = K * np.exp(t), np.exp(K / 2 * (t - np.expm1(t)))
    across = (K - 1) / 4 + 1 / (4 * (1 + v)) + 2 * ((1 + 2 * v) / (1 + np.sqrt(1 + v)) ** 2)
    given_v = 2 / K * (1 + 2 * v) / (1 + v) + 2 * (1 - 2 / K) * across
    return np.average(given_v, axis=-1, weights=density)


def _constant(method: Method, K: Array | float) -> Array:
    """One pair's error times D**order, as D grows."""
    if method.order == 1:
        return np.sqrt(kappa(method, K) / 6) / (2 * math.pi)
    return np.sqrt(method.constant(np.asarray(K)) * np.ones_like(K)) / math.pi


def _decay(method: Method, D: Array | float) -> Array:
    """√c_D, or √(3 q_D / c_D) with q_D the sum of 1/r⁴ over r > D. It lies just below (D + 1/2)**-order."""
    if method.order != 1:
        return np.sqrt(zeta(2.0, D + 1.0))
    near = np.minimum(D, 1e9)  # Past this the limit is exact to rounding, and q_D would in the end underflow.
    return np.sqrt(3 * zeta(4.0, near + 1.0) / zeta(2.0, near + 1.0)) * (near + 0.5) / (D + 0.5)


def pair_error(method: Method, modes: Modes, h: Array | float, D: Array | float) -> Array:
    """The expected error, summed over the pairs."""
    return modes.size * h * _constant(method, modes.K) * _decay(method, D)


def terms_by_expected(method: Method, modes: Modes, h: Array | float, tol: Array | float) -> Array:
    """The least D whose expected error is at most `tol`, as floats."""
    scale = modes.size * h * _constant(method, modes.K)
    with np.errstate(over="ignore"):
        guess = (scale / tol) ** (1 / method.order) - 0.5
    return least_terms(lambda D: scale * _decay(method, D), guess, tol)
