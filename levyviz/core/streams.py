"""Random streams. Each purpose and each chunk has its own, so nothing depends on order or on threads."""

import math
from enum import IntEnum

import numpy as np

from .checks import Array, plain, shown

Seed = int | np.random.Generator | np.random.SeedSequence | np.random.BitGenerator | None

_BLOCK = 2**15
"""Pairs of normals that `single_normals` makes at a time, so that they stay in the processor's cache."""


class Purpose(IntEnum):
    """What a stream is for. One seed gives an independent stream for each. Links need these values: keep them."""

    INCREMENTS = 1
    AREAS = 2
    ERROR = 3
    HISTOGRAM = 4
    PATH = 5
    SOLVER = 6
    STEPS = 7
    CHECK = 8
    SOLVE = 9
    PLAN = 10


def entropy(rng: Seed) -> int:
    """128 bits from `rng`, which advances if it is a generator."""
    seed = rng if isinstance(rng, np.random.Generator) else plain("rng", rng)
    try:
        generator = np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise ValueError(f"rng must be None, an integer >= 0 or a numpy Generator, got {shown(rng)}") from None
    if type(generator.bit_generator) is np.random.PCG64:  # The same words, in a tenth of the time.
        high, low = generator.bit_generator.random_raw(2).tolist()
    else:
        high, low = generator.integers(2**64, size=2, dtype=np.uint64).tolist()
    return high << 64 | low


def stream(root: int, purpose: Purpose, *key: int) -> np.random.Generator:
    """A fast stream for Monte Carlo work."""
    # The words that SeedSequence(root, spawn_key=(purpose, *key)) assembles, at a fraction of its cost.
    bits = max(128, int(root).bit_length())
    words = [int(root) >> shift & 0xFFFFFFFF for shift in range(0, bits, 32)]
    seed = np.random.SeedSequence(np.array([*words, int(purpose), *key], dtype=np.uint32))
    return np.random.Generator(np.random.SFC64(seed))


def frozen_stream(root: int, purpose: Purpose, *key: int) -> np.random.RandomState:
    """A stream for the paths that links show: numpy promises the same normals from RandomState in every release."""
    return np.random.RandomState(np.random.PCG64(np.random.SeedSequence(root, spawn_key=(purpose, *key))))


def single_normals(rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
    """Single-precision normals, of size up to 6.7. Box and Muller's transform is faster here than numpy's method."""
    size = math.prod(shape)
    pairs = np.empty((2, (size + 1) // 2), np.float32)
    for start in range(0, pairs.shape[1], _BLOCK):
        x, y = pairs[:, start : start + _BLOCK]
        words = rng.bit_generator.random_raw(len(x)).view(np.uint32)
        radius, angle = words.astype(np.float32).reshape(2, -1)
        # In place: the radius becomes √(-2 log u) for a uniform u in (0, 1], and the angle uniform up to 2π.
        radius += 0.5
        radius *= 2.0**-32
        np.log(radius, out=radius)
        radius *= -2
        np.sqrt(radius, out=radius)
        angle *= 2 * math.pi * 2.0**-32
        np.multiply(radius, np.cos(angle, out=x), out=x)
        np.multiply(radius, np.sin(angle, out=y), out=y)
    return pairs.ravel()[:size].reshape(shape)
