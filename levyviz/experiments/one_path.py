"""What is computed for the one path on show, at h = 1 and Q = I.

S, T and their terms are areas times 2π. The area is (S + T) / 2π, with S the first D terms and T the tail.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..core import bridge
from ..core.algorithms import mean_outer_product, on_pairs, tail_weight, weighted_Y
from ..core.checks import Array
from ..core.coupling import Expansion, coupled_tails

FIELD_TIMES = 128
"""The number of time slices in the picture of the Q-Wiener field."""
FINEST = 8 * bridge.TERMS
"""Points in time that draw the reference's last term smoothly."""


@dataclass(frozen=True)
class Source:
    """A seed's own path, or the `drawn`-th of those drawn after it. With `given`, they all share its increment."""

    seed: int
    drawn: int = 0
    given: bool = False

    def expansion(self, modes: Iterable[int]) -> Expansion:
        ends_of = self.seed if self.given and self.drawn else None
        return bridge.seeded_path((self.seed + self.drawn) % 2**32, list(modes), ends_of)


@lru_cache(maxsize=16)  # Each holds 130 kB or less.
def few_modes(source: Source, *modes: int) -> Expansion:
    """The normals of these modes of the path. Modes count from 1."""
    return source.expansion(modes)


@lru_cache(maxsize=2)  # At K = 100 it holds 7 MB, and takes far longer to draw than to use at a new D.
def _cached_modes(source: Source, K: int) -> Expansion:
    return source.expansion(range(1, K + 1))


@lru_cache(maxsize=32)  # Each holds 70 kB or less.
def curves(source: Source, modes: tuple[int, ...], D: int, points: int, linear: bool) -> Array:
    """The D-term sums, with shape (modes, points + 1). Callers share the array."""
    values = bridge.reconstruct(few_modes(source, *modes), D, points, linear=linear)
    values.flags.writeable = False
    return values


@lru_cache(maxsize=4096)
def pair_area(source: Source, i: int, j: int) -> float:
    """The reference area of one pair."""
    path = few_modes(source, i, j)
    return float((path.head(bridge.TERMS) + path.rest_area)[0, 1])


def drawn_areas(source: Source, i: int, j: int) -> Array:
    """The areas of the paths drawn so far, in order."""
    return np.array([pair_area(replace(source, drawn=n), i, j) for n in range(1, source.drawn + 1)])


def reference_areas(source: Source, K: int) -> Array:
    """The true areas of all pairs of K modes, as a K×K matrix."""
    path = source.expansion(range(1, K + 1))
    return path.head(bridge.TERMS) + path.rest_area


def areas_by_method(source: Source, K: int, D: int, methods: tuple[str, ...]) -> dict[str, Array]:
    """Each method's areas, with the tail that this path defines."""
    path = source.expansion(range(1, K + 1))
    head = path.head(D)
    (tails,) = coupled_tails(path, [D], methods)
    return {name: head + tails.of(name) for name in methods}


def modes_in_time(source: Source, K: int) -> Array:
    """Each mode at the middle of each of the field's time slices."""
    path = source.expansion(range(1, K + 1))
    return bridge.reconstruct(path, bridge.TERMS, 2 * FIELD_TIMES, linear=True)[:, 1::2].copy()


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


def pair_series(seed: int, i: int, j: int) -> PairSeries:
    return _series_of(few_modes(Source(seed), i, j))


@lru_cache(maxsize=4)  # Each holds 8 kB a path.
def running_errors(seed: int, i: int, j: int, paths: int, most_terms: int) -> Array:
    """S minus the true S + T at D = 1, ..., `most_terms`, with a row for each of the paths after the seed's."""
    others = (_series_of(Source(seed, drawn).expansion((i, j))) for drawn in range(1, paths + 1))
    return np.array([np.cumsum(series.terms[:most_terms]) - series.total for series in others])


def _series_of(path: Expansion) -> PairSeries:
    Y = weighted_Y(path.V, path.Z)
    terms = path.U[0] * Y[1] - Y[0] * path.U[1]
    return PairSeries(path.V, path.U, path.Z, terms, float(terms.sum() + 2 * math.pi * path.rest_area[0, 1]))


@dataclass(frozen=True)
class SecondAlgorithm:
    """Algorithm 2 on K modes, with the G that the path's true tail defines. All but V are K×K."""

    V: Array
    head: Array
    true_tail: Array
    G: Array
    tail: Array


def second_algorithm(seed: int, K: int, D: int) -> SecondAlgorithm:
    path = _cached_modes(Source(seed), K)
    (tails,) = coupled_tails(path, [D], ["wiktorsson"])
    head, true, tail = (2 * math.pi * area for area in (path.head(D), tails.true, tails.of("wiktorsson")))
    return SecondAlgorithm(path.V, head, true, tails.draws["wiktorsson"].G, tail)


@dataclass(frozen=True)
class Covariances:
    """The covariance of T / √c_D over the pairs of some modes, in the order (1, 2), (1, 3), ..., (2, 3), ..."""

    actual: Array
    """The covariance given V and every Z_r, which is Σ^(D)."""
    mean: Array
    """The covariance given V alone, which is Σ∞."""


def covariances(seed: int, modes: tuple[int, ...], D: int) -> Covariances:
    path = bridge.seeded_path(seed, modes)
    Y = weighted_Y(path.V, path.Z[:, D:], D + 1)
    mean = mean_outer_product(path.V)
    actual = (Y @ Y.T + tail_weight(bridge.TERMS) * mean) / tail_weight(D)
    return Covariances(on_pairs(actual), on_pairs(mean))
