"""What is computed once for the path that a seed stands for, at h = 1 and Q = I."""

from dataclasses import dataclass

import numpy as np

from ..core import bridge
from ..core.checks import Array
from ..core.coupling import coupled_tails
from ..core.geometry import winding_numbers

_PIXELS = 256
FIELD_TIMES = 128


@dataclass(frozen=True)
class PlanarPath:
    """Two modes against each other. `fine` and `partial` have shape (2, points)."""

    fine: Array
    partial: Array
    box: Array
    """Left, right, bottom and top of `winding`."""
    winding: Array


def reference_areas(seed: int, K: int) -> Array:
    path = bridge.seeded_path(seed, range(1, K + 1))
    return path.head(bridge.TERMS) + path.rest_area


def approximate_areas(seed: int, K: int, D: int, methods: tuple[str, ...]) -> dict[str, Array]:
    """Each method's areas, with the tail that this path defines."""
    path = bridge.seeded_path(seed, range(1, K + 1))
    head, (tails,) = path.head(D), coupled_tails(path, [D], methods)
    return {name: head + tails.of(name) for name in methods}


def planar_path(seed: int, i: int, j: int, D: int) -> PlanarPath:
    path = bridge.seeded_path(seed, [i, j])
    fine = bridge.reconstruct(path, bridge.TERMS, 2048, linear=True)
    partial = bridge.reconstruct(path, D, min(max(16 * D, 512), 4096), linear=True)
    both = np.hstack([fine, partial])
    low, high = both.min(axis=1), both.max(axis=1)
    left, bottom = low - 0.04 * (high - low)
    right, top = high + 0.04 * (high - low)
    winding = winding_numbers(partial[0], partial[1], (left, right, bottom, top), _PIXELS).astype(np.int8)
    return PlanarPath(fine, partial, np.array([left, right, bottom, top]), winding)


def modes_in_time(seed: int, K: int) -> Array:
    """Each mode at the middle of each of the field's time slices."""
    path = bridge.seeded_path(seed, range(1, K + 1))
    return bridge.reconstruct(path, bridge.TERMS, 2 * FIELD_TIMES, linear=True)[:, 1::2].copy()
