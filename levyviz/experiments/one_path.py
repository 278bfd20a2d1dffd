"""What is computed for the one path on show, at h = 1 and Q = I."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..core import bridge
from ..core.checks import Array
from ..core.coupling import Expansion, coupled_tails

FIELD_TIMES = 128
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
    return source.expansion(modes)


@lru_cache(maxsize=2)  # At K = 100 it holds 7 MB, and takes far longer to draw than to use at a new D.
def first_modes(source: Source, K: int) -> Expansion:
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
    path = first_modes(source, K)
    return path.head(bridge.TERMS) + path.rest_area


def areas_by_method(source: Source, K: int, D: int, methods: tuple[str, ...]) -> dict[str, Array]:
    """Each method's areas, with the tail that this path defines."""
    path = first_modes(source, K)
    head, (tails,) = path.head(D), coupled_tails(path, [D], methods)
    return {name: head + tails.of(name) for name in methods}


def modes_in_time(source: Source, K: int) -> Array:
    """Each mode at the middle of each of the field's time slices."""
    return bridge.reconstruct(first_modes(source, K), bridge.TERMS, 2 * FIELD_TIMES, linear=True)[:, 1::2].copy()
