"""Exact laws of one area, divided by h sqrt(eta_i eta_j). `v2` is V_i² + V_j², or None if dW is not given."""

import math

import numpy as np

from .algorithms import Method, tail_weight
from .checks import Array

_NODES = 400
"""For the inverse Fourier transform. The midpoint rule converges geometrically there, and at the last node the
integrand is below 1e-15."""


def density(x: Array, v2: float | None = None) -> Array:
    """The true area's density: sech(πx), or given the increment, the inverse Fourier transform of Lévy's formula."""
    if v2 is None:
        return 1 / np.cosh(np.pi * x)
    step = 0.2 / math.sqrt(1 + v2)
    half = (np.arange(_NODES) + 0.5) * step / 2
    transform = half / np.sinh(half) * np.exp(-v2 / 2 * (half / np.tanh(half) - 1))
    return np.maximum(np.cos(2 * np.multiply.outer(x, half)) @ transform * step / np.pi, 0)


def variance(v2: float | None = None) -> float:
    """The variance of the true area."""
    return 1 / 4 if v2 is None else (1 + v2) / 12


def method_variance(method: Method, D: int, v2: float | None = None) -> float:
    """The variance of a method's areas: the exact one, less what its tail lacks of the true tail's."""
    v2 = 2.0 if v2 is None else v2  # The variance is linear in v2, whose mean is 2.
    lacking = 1 + v2 - method.kernel_variance(v2)
    return variance(v2) - lacking * tail_weight(D) / (2 * math.pi**2)
