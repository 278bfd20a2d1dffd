"""The series of the path that a seed stands for, taken apart as the algorithms see it, at h = 1 and Q = I.

S, T and their terms are areas times 2π. The area is (S + T) / 2π, with S the first D terms and T the tail.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..core import bridge
from ..core.algorithms import outer, tail_weight, weighted_Y
from ..core.checks import Array
from ..core.coupling import coupled_tails
from ..core.weighted import on_pairs
from . import planar
from .one_path import Source, few_modes, first_modes
from .planar import Shaded


@dataclass(frozen=True)
class PairSeries:
    """Two modes' normals, with the mode on the first axis, and the series for their area."""

    V: Array
    U: Array
    Z: Array
    terms: Array
    total: float
    """S + T."""

    def head(self, D: int) -> float:
        return float(self.terms[:D].sum())

    def tail(self, D: int) -> float:
        return self.total - self.head(D)


@dataclass(frozen=True)
class OneTerm:
    a: Array
    b: Array
    ellipse: Array
    """Once round, from the origin."""
    on_chord: Shaded
    """The chord plus this term."""


@dataclass(frozen=True)
class SecondAlgorithm:
    """Algorithm 2 on K modes, with the G that the path's true tail defines. All but V are K×K."""

    V: Array
    head: Array
    true_tail: Array
    G: Array
    tail: Array


@dataclass(frozen=True)
class Covariances:
    """Of T / √c_D, over the pairs of some modes, row by row."""

    actual: Array
    """Given V and every Z_r."""
    mean: Array
    """Given V alone: Σ∞."""


def pair_series(seed: int, i: int, j: int) -> PairSeries:
    path = few_modes(Source(seed), i, j)
    Y = weighted_Y(path.V, path.Z)
    terms = path.U[0] * Y[1] - Y[0] * path.U[1]
    return PairSeries(path.V, path.U, path.Z, terms, float(terms.sum() + 2 * math.pi * path.rest_area[0, 1]))


@lru_cache(maxsize=16)  # Each holds 100 kB.
def shaded_path(seed: int, i: int, j: int) -> Shaded:
    return Shaded.of(planar.whole_path(Source(seed), (i, j)))


@lru_cache(maxsize=32)  # Each holds 100 kB or less.
def one_term(seed: int, i: int, j: int, r: int) -> OneTerm:
    path = few_modes(Source(seed), i, j)
    a, b = (values[:, -1] for values in bridge.coefficients(path, r))

    def term(turns: Array) -> Array:
        return np.outer(a, np.cos(2 * np.pi * turns) - 1) + np.outer(b, np.sin(2 * np.pi * turns))

    time = np.linspace(0, 1, max(256, 32 * r) + 1)
    return OneTerm(a, b, term(np.linspace(0, 1, 97)), Shaded.of(np.outer(path.V, time) + term(r * time)))


def second_algorithm(seed: int, K: int, D: int) -> SecondAlgorithm:
    path = first_modes(Source(seed), K)
    (tails,) = coupled_tails(path, [D], ["wiktorsson"])
    head, true, tail = (2 * math.pi * area for area in (path.head(D), tails.true, tails.of("wiktorsson")))
    return SecondAlgorithm(path.V, head, true, tails.draws["wiktorsson"].G, tail)


def covariances(seed: int, modes: tuple[int, ...], D: int) -> Covariances:
    path = bridge.seeded_path(seed, modes)
    Y = weighted_Y(path.V, path.Z[:, D:], D + 1)
    mean = np.eye(len(modes)) + 2 * outer(path.V, path.V)
    actual = (Y @ Y.T + tail_weight(bridge.TERMS) * mean) / tail_weight(D)
    return Covariances(on_pairs(actual), on_pairs(mean))
