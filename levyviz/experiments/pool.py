"""Many paths from one pool of Fourier coefficients.

A row is one mode's U_r, or its Z_r, for all r. A path takes K distinct rows of each kind and an increment of its
own, so it has exactly the law of a Brownian path. The long sums over r are formed once for the whole pool.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..core.algorithms import METHODS, Draws, antisymmetrise, outer, tail_weight, wedge
from ..core.checks import Array
from ..core.coupling import Tails, whiten


@dataclass(frozen=True)
class Sums:
    """Sums over a range of terms r, by row or by pair of rows."""

    U: Array
    """Of U_r / r."""
    Z: Array
    """Of Z_r / r²."""
    UZ: Array
    """Of U_r Z_rᵀ / r."""
    ZZ: Array
    """Of Z_r Z_rᵀ / r²."""
    UU: Array
    """Of U_r U_rᵀ / r². It is empty unless a method draws psi."""

    @classmethod
    def of(cls, U: Array, Z: Array, first: int, methods: Sequence[str]) -> "Sums":
        """The sums of the terms r = first, first + 1, ..., with shape (pools, rows, terms)."""
        weights = 1 / np.arange(first, first + U.shape[-1], dtype=U.dtype)
        Z = Z * weights
        UU = np.empty(0)
        if any(METHODS[name].uses_psi for name in methods):
            scaled = U * weights
            UU = scaled @ scaled.mT
        return cls(U @ weights, Z @ weights, U @ Z.mT, Z @ Z.mT, UU)

    def __add__(self, other: "Sums") -> "Sums":
        return Sums(self.U + other.U, self.Z + other.Z, self.UZ + other.UZ, self.ZZ + other.ZZ, self.UU + other.UU)


class PathRows:
    """The rows that each path takes from its pool: `u` and `z` have shape (pools, paths, K)."""

    def __init__(self, u: Array, z: Array, rows: int) -> None:
        start = rows * np.arange(len(u))[:, None, None]
        # These are indices into a pool's sums, flattened: those by row, and then those by pair of rows.
        self._u = start + u
        self._z = start + z
        self._uz = rows * self._u[..., None] + z[..., None, :]
        self._zz = rows * self._z[..., None] + z[..., None, :]
        self._uu = rows * self._u[..., None] + u[..., None, :]

    def take(self, pool: Sums) -> Sums:
        """Each path's own sums."""
        UU = pool.UU.take(self._uu) if pool.UU.size else pool.UU
        return Sums(pool.U.take(self._u), pool.Z.take(self._z), pool.UZ.take(self._uz), pool.ZZ.take(self._zz), UU)


def choose_rows(rng: np.random.Generator, rows: int, pools: int, paths: int, K: int) -> Array:
    """K distinct rows for each path. The rows are shuffled and given out in turn, so all are used about equally."""
    per_shuffle = rows // K
    shuffles = math.ceil(paths / per_shuffle)
    shuffled = rng.permuted(np.tile(np.arange(rows), (pools, shuffles, 1)), axis=-1)
    return shuffled[..., : per_shuffle * K].reshape(pools, -1, K)[:, :paths]


def tails_from_sums(sums: Sums, closing: Draws, D: int, R: int, methods: Sequence[str]) -> Tails:
    """What `coupled_tails` gives, from the paths' sums over D < r ≤ R and the draws that close their series."""
    V = closing.V
    c = tail_weight(D)
    rest = tail_weight(R)
    rest_C = rest * np.eye(V.shape[-1])
    sum_U = sums.U + math.sqrt(rest) * closing.psi
    loops = antisymmetrise(sums.UZ) + math.sqrt(2 * rest) * closing.G
    T = loops + wedge(V, math.sqrt(2) * sum_U)
    cross = outer(V, c * V - math.sqrt(2) * sums.Z)  # Y_r Y_rᵀ is multiplied out, with Y_r = Z_r - √2 V.
    # A method that reads psi takes G from the tail given all U_r. Any other takes G from the tail given all Y_r.
    G_Y = whiten(T, sums.ZZ + rest_C + cross + cross.mT)
    G_U = whiten(loops, sums.UU + rest_C) if sums.UU.size else sums.UU
    psi = sum_U / math.sqrt(c)
    draws = {name: Draws(V, psi, G_U if METHODS[name].uses_psi else G_Y) for name in methods}
    return Tails(D, T / (2 * math.pi), draws)
