"""Reads the public functions' argument `eta`."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .checks import Array
from .covariance import MAX_CACHED_K, Correlated, Covariance, Diagonal


def covariance(eta: ArrayLike) -> Covariance:
    """Q from a public function's `eta`."""
    array = checks.number_array("eta", eta)
    if array.size == 0 or array.ndim == 0 or array.shape not in ((len(array),), (len(array), len(array))):
        raise ValueError(f"eta must have shape (K,) or (K, K) with K >= 1, got shape {array.shape}")
    if len(array) <= MAX_CACHED_K:
        return _cached(array.tobytes(), array.dtype, array.shape)
    checks.fits_memory(8 * array.size, f"the work on eta of shape {array.shape}", "keep fewer modes")
    return _read(array)


@lru_cache(maxsize=8)  # Each under 1 MB.
def _cached(data: bytes, dtype: np.dtype, shape: tuple[int, ...]) -> Covariance:
    return _read(np.frombuffer(data, dtype).reshape(shape))


@lru_cache(maxsize=8)
def identity(K: int) -> Covariance:
    return _read(np.ones(K))


def _read(array: Array) -> Covariance:
    Q, round_off = checks.finite_array("eta", array), checks.round_off(array)
    if Q.ndim == 1:
        return Diagonal(Q, round_off)
    if np.count_nonzero(Q) == np.count_nonzero(Q.diagonal()):
        return Diagonal(Q.diagonal(), round_off)
    checks.warn_if_long("give Q's eigenvalues in place of the matrix", operations=12 * len(Q) ** 3)
    return Correlated(Q, round_off)
