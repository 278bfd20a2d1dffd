"""A linear equation driven once round a square in the plane of its two noises."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import expm

from ..core.checks import Array

_POINTS_A_SIDE = 16


@dataclass(frozen=True)
class Loop:
    """`noise` and `moved` have shape (points, 2)."""

    noise: Array
    area: float
    moved: Array
    """X minus its start."""
    predicted: Array
    """The area times the commutator, applied to the start."""


def drive_round_square(B: Array, start: Array, side: float) -> Loop:
    """Solve dX = B₁X dw¹ + B₂X dw² exactly. A positive side runs anticlockwise, a negative one clockwise."""
    legs = abs(side) * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
    if side < 0:
        legs = legs[:, ::-1]
    X = [start]
    for leg in legs:
        advance = expm(np.tensordot(leg, B, 1) / _POINTS_A_SIDE)
        for _ in range(_POINTS_A_SIDE):
            X.append(advance @ X[-1])
    area = side * abs(side)
    noise = np.vstack([np.zeros(2), np.cumsum(legs, axis=0)])
    return Loop(noise, area, np.array(X) - start, area * commutator(B) @ start)


def commutator(B: Array) -> Array:
    """B₂B₁ - B₁B₂."""
    return B[1] @ B[0] - B[0] @ B[1]
