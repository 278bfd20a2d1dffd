"""Random streams. Each purpose and each chunk has its own, so nothing depends on order or on threads."""

from enum import IntEnum

import numpy as np

Seed = int | np.random.Generator | np.random.SeedSequence | np.random.BitGenerator | None


class Purpose(IntEnum):
    """Keeps two calls with one seed independent. Links depend on these values: never renumber them."""

    INCREMENTS = 1
    AREAS = 2
    ERROR = 3
    HISTOGRAM = 4
    PATH = 5
    SOLVER = 6


def entropy(rng: Seed) -> int:
    """128 bits from `rng`, which advances if it is a generator."""
    try:
        words = np.random.default_rng(rng).integers(2**64, size=2, dtype=np.uint64)
    except (TypeError, ValueError):
        raise ValueError(f"rng must be None, an integer >= 0 or a numpy Generator, got {rng!r}") from None
    return int(words[0]) << 64 | int(words[1])


def stream(root: int, purpose: Purpose, *key: int) -> np.random.Generator:
    """A fast stream for Monte Carlo work."""
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(root, spawn_key=(purpose, *key))))


def frozen_stream(root: int, purpose: Purpose, *key: int) -> np.random.RandomState:
    """A stream for the paths that links show: numpy promises the same normals from RandomState in every release."""
    return np.random.RandomState(np.random.PCG64(np.random.SeedSequence(root, spawn_key=(purpose, *key))))
