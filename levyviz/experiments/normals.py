"""Single-precision normals, for experiments that spend their time drawing them."""

import math

import numpy as np

from ..core.checks import Array

_BLOCK = 2**15
"""Pairs made at a time, so that they stay in the processor's cache."""


def single_normals(rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
    """Box and Muller's transform of 32-bit uniforms: vectorised, it outruns numpy's own method. It ends at 6.7."""
    size = math.prod(shape)
    pairs = np.empty((2, (size + 1) // 2), np.float32)
    for start in range(0, pairs.shape[1], _BLOCK):
        x, y = pairs[:, start : start + _BLOCK]
        radius, angle = rng.bit_generator.random_raw(len(x)).view(np.uint32).astype(np.float32).reshape(2, -1)
        radius += 0.5
        radius *= 2.0**-32
        np.log(radius, out=radius)
        radius *= -2
        np.sqrt(radius, out=radius)
        angle *= 2 * math.pi * 2.0**-32
        np.multiply(radius, np.cos(angle, out=x), out=x)
        np.multiply(radius, np.sin(angle, out=y), out=y)
    return pairs.ravel()[:size].reshape(shape)
