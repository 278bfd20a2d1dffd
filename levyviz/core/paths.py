"""Integrals of a given path, by Chen's relation: joined steps have I = I' + I'' + dW' dW''ᵀ."""

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .algorithms import antisymmetrise
from .checks import Array


def coarsen(dW: ArrayLike, I: ArrayLike, factor: int) -> tuple[Array, Array]:
    """Merge every `factor` consecutive steps into one, so that one path serves every step size.

    It uses Chen's relation: two joined steps have ``I = I1 + I2 + outer(dW1, dW2)``.

    Parameters
    ----------
    dW : array_like, shape (..., n, K)
        Increments of n steps, which may differ in size.
    I : array_like, shape (..., n, K, K)
        Their iterated integrals, Itô or Stratonovich. Areas alone are not enough.
    factor : int
        A divisor of n.

    Returns
    -------
    dW, I : ndarray
        The increments and integrals of the same path, in ``n // factor`` steps.

    Examples
    --------
    >>> dW, I = coarsen([[1, 0], [0, 1]], [[[0.5, 0], [0, 0]], [[0, 0], [0, 0.5]]], 2)
    >>> dW.tolist(), I.tolist()
    ([[1.0, 1.0]], [[[0.5, 1.0], [0.0, 0.5]]])
    """
    dW = _path("dW", dW)
    I = checks.finite_array("I", I)
    factor = checks.whole("factor", factor)
    *batch, n, K = dW.shape
    if I.shape != (*dW.shape, K):
        raise ValueError(f"I must have shape {(*dW.shape, K)} to match dW, got shape {I.shape}")
    if n % factor:
        raise ValueError(f"factor must divide the {n} steps on the axis before the modes, got {factor}")
    checks.fits_memory(dW.size + 3 * I.size // factor, f"merging I of shape {I.shape}", "merge fewer steps a call")
    has_zero_diagonal = not np.einsum("...ii->...i", I).any()  # A quick test, before the comparison of all entries.
    if has_zero_diagonal and I.any() and dW.any() and np.array_equal(I, -I.mT):
        raise ValueError("I must hold iterated integrals, but is skew-symmetric as areas are: use iterated_integrals")
    parts = dW.reshape(*batch, n // factor, factor, K)
    within = I.reshape(*parts.shape, K).sum(axis=-3)
    return parts.sum(axis=-2), within + _between(parts)


def path_areas(points: ArrayLike) -> Array:
    """The signed areas between a polygonal path and its chord: its Lévy areas.

    `points` has shape (..., n, K), and the result (..., K, K). ``A[i, j]`` is positive where the path, closed by
    the chord, runs anticlockwise in the plane of the coordinates i and j.

    Examples
    --------
    >>> path_areas([(0, 0), (1, 0), (1, 1)]).tolist()
    [[0.0, 0.5], [-0.5, 0.0]]
    """
    corners = _path("points", points)
    if corners.shape[-2] == 0:
        raise ValueError(f"points must hold at least one point, got shape {corners.shape}")
    output = corners[..., 0, :].size * corners.shape[-1]
    remedy = "pass fewer points; the last axis holds the modes"
    checks.fits_memory(2 * (output + corners.size), f"points of shape {corners.shape}", remedy)
    return antisymmetrise(_between(np.diff(corners, axis=-2))) / 2


def _between(dW: Array) -> Array:
    """The sum of dW_a dW_bᵀ over all steps a < b."""
    return np.cumsum(dW[..., :-1, :], axis=-2).mT @ dW[..., 1:, :]


def _path(name: str, value: ArrayLike) -> Array:
    array = checks.finite_array(name, value)
    if array.ndim < 2 or array.shape[-1] == 0:
        raise ValueError(f"{name} must have shape (..., n, K) with K >= 1, got shape {array.shape}")
    return array
