"""Each method's tail for a given path, so that the true area and its approximation can be compared.

An error bound holds only if the method uses the normals that the path's true tail defines. Given all Y_r, or all U_r,
that tail is normal. Its covariance maps a skew matrix X to CX + XC, for a K×K matrix C. So one eigendecomposition
of C recovers those normals.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from .algorithms import METHODS, Draws, outer, series, tail_weight, wedge, weighted_Y
from .checks import Array


@dataclass(frozen=True)
class Expansion:
    """Paths at h = 1, Q = I: their first R Fourier terms, and what the later terms add up to."""

    V: Array
    U: Array
    Z: Array
    rest_area: Array
    rest_U: Array
    """The sum of U_r / r over r > R."""

    @classmethod
    def closed(cls, U: Array, Z: Array, draws: Draws) -> "Expansion":
        """Paths whose terms past the last one of U and Z are drawn as one tail, by the most accurate method."""
        R = U.shape[-1]
        rest = METHODS["mrongowius-roessler"].tail(R, draws)
        return cls(draws.V, U, Z, rest, math.sqrt(tail_weight(R)) * draws.psi)

    def head(self, D: int) -> Array:
        """The area of the first D terms."""
        return series(self.V, self.U[..., :D], self.Z[..., :D])


@dataclass(frozen=True)
class Tails:
    """The area past D terms: the true one, and the normals that it defines for each method."""

    D: int
    true: Array
    draws: dict[str, Draws]

    def of(self, method: str) -> Array:
        return METHODS[method].tail(self.D, self.draws[method])


def reference_terms(K: int, D: int) -> int:
    """R, the number of terms that the reference sums.

    The measured error is too low by the share (D/R)³/2, which is under 1% at R = 4D. It is lower still once R falls
    short of K.
    """
    return max(4 * D, 2 * K, 32)


def whiten(T: Array, C: Array) -> Array:
    """The standard normal skew matrix behind T, whose covariance acts as X -> CX + XC."""
    if C.shape[-1] == 2:  # There is one pair, and its variance is the trace.
        return T / np.sqrt(C[..., :1, :1] + C[..., 1:, 1:])
    values, P = np.linalg.eigh(C)
    return P @ (P.mT @ T @ P / np.sqrt(values[..., :, None] + values[..., None, :])) @ P.mT


def coupled_tails(paths: Expansion, Ds: Iterable[int], methods: Sequence[str]) -> Iterator[Tails]:
    """The tails at each distinct D, largest first, in one pass over the terms."""
    V = paths.V
    K, end = paths.U.shape[-2:]
    true = paths.rest_area
    sum_U = paths.rest_U
    # psi is made from U. So a method that reads psi takes G from the tail given U.
    # Any other method takes G from the tail given Y.
    given_U = any(METHODS[name].uses_G and METHODS[name].uses_psi for name in methods)
    given_Y = any(METHODS[name].uses_G and not METHODS[name].uses_psi for name in methods)
    C_U = tail_weight(end) * np.eye(K)
    C_Y = C_U + 2 * tail_weight(end) * outer(V, V)
    G_U = G_Y = np.empty(0)

    for D in sorted(set(Ds), reverse=True):
        U = paths.U[..., D:end]
        Z = paths.Z[..., D:end]
        weights = 1 / np.arange(D + 1, end + 1)
        true = true + series(V, U, Z, D + 1)
        sum_U = sum_U + U @ weights
        if given_Y:
            Y = weighted_Y(V, Z, D + 1)
            C_Y = C_Y + Y @ Y.mT
            G_Y = whiten(2 * math.pi * true, C_Y)
        if given_U:
            scaled = U * weights
            C_U = C_U + scaled @ scaled.mT
            G_U = whiten(2 * math.pi * true - math.sqrt(2) * wedge(V, sum_U), C_U)
        psi = sum_U / math.sqrt(tail_weight(D))
        yield Tails(D, true, {name: Draws(V, psi, G_U if METHODS[name].uses_psi else G_Y) for name in methods})
        end = D
