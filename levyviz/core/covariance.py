"""Q as the caller gives it, by its eigenvalues or as a matrix. It scales samples for Q = I, h = 1 to this Q and h.

Rows are steps: increments have shape (n, K), and h has shape (n, 1), or (1, 1) if all steps are alike.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .algorithms import antisymmetrise, outer
from .bounds import Modes
from .checks import Array
from .spectrum import area_scale

DEVIATIONS = 8
"""Round-off can hide a tiny variance. An increment within this many of its standard deviations counts as zero."""

MAX_CACHED_K = 128
"""Up to this K, Q and its scales are cached: a solver passes the same Q and h at every step."""

_WORK_COPIES = 8
"""Checking and decomposing Q takes about this many arrays of its size."""

_DECOMPOSITION_COST = 12
"""Decomposing a K×K matrix takes about this many times K³ operations."""


class Scales(NamedTuple):
    """For a step size h: the factors that scale a unit increment and a unit area, and the Itô correction hQ/2."""

    increment: Array
    area: Array
    correction: Array


class _LastScales(NamedTuple):
    h: float
    scales: Scales


class Covariance(ABC):
    """A checked Q. Calls share these objects, so nothing may write to their arrays."""

    eigenvalues: Array

    def __init__(self, K: int) -> None:
        self.K = K
        self._modes: dict[str, Modes] = {}
        self._last: _LastScales | None = None

    def modes(self, norm: str) -> Modes:
        if norm not in self._modes:
            self._modes[norm] = self._measure(norm)
        return self._modes[norm]

    def _measure(self, norm: str) -> Modes:
        return Modes.of(self.eigenvalues, self.K, norm)

    @abstractmethod
    def increments(self, V: Array, h: Array) -> Array:
        """dW from standard normals, which it may overwrite."""

    @abstractmethod
    def checked(self, dW: Array, h: Array) -> Array:
        """Return dW, or raise ValueError if it moves in a direction where Q has no variance."""

    def scales(self, h: Array) -> Scales:
        if len(h) > 1 or self.K > MAX_CACHED_K:
            return self._scales(h)
        last = self._last  # Read once, since another thread may replace it.
        if last is None or last.h != h.item():
            last = _LastScales(h.item(), self._scales(h.copy()))
            self._last = last
        return last.scales

    @abstractmethod
    def _scales(self, h: Array) -> Scales: ...

    def decorrelated(self, dW: Array) -> Array:
        """Increments with independent components, which `Scales.increment` then divides into V."""
        return dW

    def correlated(self, areas: Array) -> Array:
        """Turn the areas of the `decorrelated` increments into those of the caller's."""
        return areas


class Diagonal(Covariance):
    """Independent modes, with the variances `eta`."""

    def __init__(self, eta: Array, round_off: float) -> None:
        super().__init__(len(eta))
        self.hidden_variance = round_off * max(eta.max(), 0)
        if eta.min() < -self.hidden_variance:
            raise ValueError(f"eta must hold numbers >= 0, got {eta.min():g}")
        self.eigenvalues = np.maximum(eta, 0)
        self.root = np.sqrt(self.eigenvalues)
        self.zero_variance = self.root == 0
        self.singular = bool(self.zero_variance.any())

    def increments(self, V: Array, h: Array) -> Array:
        V *= self.root * np.sqrt(h)
        return V

    def checked(self, dW: Array, h: Array) -> Array:
        if not self.singular:
            return dW
        allowed = DEVIATIONS * math.sqrt(self.hidden_variance) * np.sqrt(h)
        moved = (np.abs(dW) > allowed).any(axis=0) & self.zero_variance
        if moved.any():
            raise ValueError(f"dW must be 0 where eta is 0, and is not at index {moved.argmax()}")
        return np.where(self.zero_variance, 0.0, dW)

    def _scales(self, h: Array) -> Scales:
        deviation = np.where(self.zero_variance, 1.0, self.root * np.sqrt(h))
        h = h[..., None]
        return Scales(deviation, area_scale(self.eigenvalues, h), h * np.diag(self.eigenvalues / 2))


class Correlated(Covariance):
    """Q = F Fᵀ, so that dW = √h F V and A = h F (unit area) Fᵀ.

    F is the standard deviations times the symmetric root of the correlation matrix. That root is unique, so a
    seed's samples do not depend on an eigensolver's choices, and components of very different size keep their digits.
    """

    def __init__(self, Q: Array, round_off: float) -> None:
        super().__init__(len(Q))
        asymmetry = np.abs(Q - Q.T).max()
        if asymmetry > round_off * np.abs(Q).max():
            raise ValueError(f"eta as a matrix must be symmetric, but differs by {asymmetry:g} from eta.T")
        self.matrix = Q / 2 + Q.T / 2
        scale, values, P = _decomposed(self.matrix, round_off)
        kept = values > checks.round_off(values) * values[-1]
        basis = P[:, kept]
        roots = np.sqrt(values[kept])
        root = basis * roots @ basis.T
        deviations = np.where(Q.diagonal() > 0, scale, 0.0)
        self.factor = deviations[:, None] * root
        self.inverse = basis / roots @ basis.T / scale
        self.null = P[:, ~kept] / scale[:, None]
        self.hidden_variance = round_off * values[-1]

    @cached_property
    def eigenvalues(self) -> Array:  # type: ignore[override]
        values = np.linalg.svd(self.factor, compute_uv=False) ** 2
        values[self.K - self.null.shape[1] :] = 0
        return values

    def _measure(self, norm: str) -> Modes:
        """The error at Q = I is alike in all directions, so entry (i, j) has the weight √(Q_ii Q_jj - Q_ij²)."""
        modes = super()._measure(norm)
        if norm == "frobenius":
            return modes
        unit = self.matrix / modes.largest  # The products of Q's own entries could overflow.
        squared_weights = outer(unit.diagonal(), unit.diagonal()) - unit**2
        largest = modes.largest * math.sqrt(max(squared_weights.max(), 0))
        return replace(modes, size=np.minimum(largest, modes.size))  # No entry passes the eigenbasis's largest.

    def increments(self, V: Array, h: Array) -> Array:
        return V @ self.factor.T * np.sqrt(h)

    def checked(self, dW: Array, h: Array) -> Array:
        allowed = DEVIATIONS * math.sqrt(self.hidden_variance) * np.sqrt(h)
        if (np.abs(dW @ self.null) > allowed).any():
            rank = self.K - self.null.shape[1]
            raise ValueError(f"dW must lie in the range of the matrix eta, which has rank {rank} of K = {self.K}")
        return dW

    def _scales(self, h: Array) -> Scales:
        return Scales(np.sqrt(h), h[..., None], h[..., None] / 2 * self.matrix)

    def decorrelated(self, dW: Array) -> Array:
        return dW @ self.inverse.T

    def correlated(self, areas: Array) -> Array:
        return antisymmetrise(self.factor @ areas @ self.factor.T) / 2  # Exactly skew, despite round-off.


def _decomposed(Q: Array, round_off: float) -> tuple[Array, Array, Array]:
    """Scales s, and the eigenvalues and eigenvectors of Q / s sᵀ.

    It first tries the standard deviations as s. That fails if a variance is only round-off. Then all s are equal.
    """
    largest = np.abs(Q).max()
    own_variances = np.where(Q.diagonal() > 0, Q.diagonal(), largest)
    equal_variances = np.full(len(Q), largest)
    for variances in (own_variances, equal_variances):
        scale = np.sqrt(variances)
        values, P = np.linalg.eigh(Q / scale / scale[:, None])
        if values[0] >= -round_off * values[-1]:
            return scale, values, P
    raise ValueError(f"eta as a matrix must be positive semidefinite, but has the eigenvalue {values[0] * largest:g}")


def covariance(eta: ArrayLike) -> Covariance:
    """Q from a public function's `eta`."""
    array = checks.number_array("eta", eta)
    K = len(array) if array.ndim else 0
    if K == 0 or array.shape not in ((K,), (K, K)):
        raise ValueError(f"eta must have shape (K,) or (K, K) with K >= 1, got shape {array.shape}")
    if K <= MAX_CACHED_K:
        return _cached(array.tobytes(), array.dtype, array.shape)
    checks.fits_memory(_WORK_COPIES * array.size, f"the work on eta of shape {array.shape}", "keep fewer modes")
    return _read(array)


@lru_cache(maxsize=8)  # Each under 1 MB.
def _cached(data: bytes, dtype: np.dtype, shape: tuple[int, ...]) -> Covariance:
    return _read(np.frombuffer(data, dtype).reshape(shape))


@lru_cache(maxsize=8)
def identity(K: int) -> Covariance:
    return _read(np.ones(K))


def _read(array: Array) -> Covariance:
    Q = checks.finite_array("eta", array)
    round_off = checks.round_off(array)
    if Q.ndim == 1:
        return Diagonal(Q, round_off)
    if np.count_nonzero(Q) == np.count_nonzero(Q.diagonal()):
        return Diagonal(Q.diagonal(), round_off)
    checks.warn_if_long("give Q's eigenvalues in place of the matrix", operations=_DECOMPOSITION_COST * len(Q) ** 3)
    return Correlated(Q, round_off)
