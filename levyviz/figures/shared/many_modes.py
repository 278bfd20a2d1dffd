"""Spectra in the theorems' norm, their sums at Ks far past the slider, and the K that order 1 needs."""

from dataclasses import replace

import numpy as np
from scipy.special import boxcox, exprel

from ...core.bounds import Modes
from ...core.checks import Array
from ...core.spectrum import pair_norms
from ...settings import Settings

OUT_OF_RANGE = "Raised to the power 1 + 2α, your eigenvalues are too large or too small to compute with. Lower α."
NOT_COVERED = "The theorems do not cover this Q, which is not trace class."
MOST_MODES = 1e50
"""Keeps K² and the smallest eigenvalue within floating point."""
_LARGEST_SAFE = 1e120
"""An eigenvalue up to this, or areas down to its inverse, can be squared without leaving floating point."""
_TINY = 1e-300
"""Stands in for a 0 that would be divided by."""
_ROUND_OFF = 1e-12
"""An eigenvalue that meets its limit exactly must not miss it by round-off."""


def in_theorems_norm(s: Settings) -> Settings:
    """The settings with each eigenvalue to the power 1 + 2α: their Frobenius norm is the theorems' norm.

    Of a user's eigenvalues past the largest K, only the sum is known. The sum of their powers is then an upper bound.
    """
    if s.spectrum != "custom":
        return replace(s, rho=s.rho * (1 + 2 * s.alpha))
    eta = tuple(value ** (1 + 2 * s.alpha) for value in s.eta)
    return replace(s, eta=eta, tail=s.tail * s.eta[-1] ** (2 * s.alpha))


def tail_at_worst(s: Settings) -> bool:
    """Whether `in_theorems_norm` gives only an upper bound on the error from K."""
    return s.spectrum == "custom" and s.tail > 0 and s.alpha > 0


def in_range(s: Settings) -> bool:
    """Whether errors, their squares and the D that they call for all fit floating point."""
    return bool(s.Q.eta[0] < _LARGEST_SAFE and pair_norms(s.Q.eta[:2])[-1] > 1 / _LARGEST_SAFE)


def far_modes(s: Settings, K: Array) -> Modes:
    """`Modes.of` for any K of a power law or an exponential decay, as floats."""
    listed = len(s.Q.eta)
    head = Modes.of(s.Q.eta, np.minimum(K, listed).astype(int))
    if s.spectrum == "custom":
        return head
    last = np.maximum(K, listed)
    total = _sum_between(s.spectrum, s.rho, listed, last)
    squares = _sum_between(s.spectrum, 2 * s.rho, listed, last)
    size = np.sqrt(head.size**2 + total * (2 * head.trace + total) - squares)
    smallest = np.float_power(K, -s.rho) if s.spectrum == "power" else np.exp(-s.rho * (K - 1))
    return Modes(K, head.trace + total, head.largest, np.maximum(smallest, _TINY), size)


def _sum_between(spectrum: str, rho: float, first: int, last: Array) -> Array:
    """The sum of eta_j over first < j <= last. For a power law it is the midpoint rule's, good to six digits of N."""
    if spectrum == "power":
        return (first + 0.5) ** (1 - rho) * boxcox((last + 0.5) / (first + 0.5), 1 - rho)
    return np.exp(-rho * first) * (last - first) * exprel(-rho * (last - first)) / exprel(-rho)


def modes_needed(s: Settings, h: Array | float, alpha: Array | float) -> Array:
    """The least K >= 2 with eta_K**alpha <= h, or infinity if there is none up to MOST_MODES.

    The cut modes then cost a solver at most a constant times h**1.5 a step.
    A finite list of eigenvalues never needs more than all of them.
    """
    if s.spectrum == "custom":
        too_large = s.Q.eta ** np.expand_dims(alpha, -1) > np.expand_dims(h, -1) * (1 + _ROUND_OFF)
        K = 1.0 + too_large.sum(axis=-1)
        past_the_list = np.inf if s.tail else s.max_K
        return np.where(s.max_K >= K, np.maximum(K, 2), past_the_list)
    with np.errstate(over="ignore"):
        exponent = np.log(1 / np.asarray(h)) / np.maximum(alpha * s.rho, _TINY)
        unrounded = np.exp(exponent) if s.spectrum == "power" else 1 + exponent
        K = np.ceil(unrounded * (1 - _ROUND_OFF))
    return np.where(K <= MOST_MODES, np.maximum(K, 2), np.inf)
