"""The equations of "Why it matters", all linear: dX = diag(drift) X dt + sum of B_j X dw_j, for times from 0 to 1."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..core.checks import Array


@dataclass(frozen=True)
class Equation:
    """Changing the sign of a component of X must give the same equation, with some of the w_j reflected.

    `orders.mirrored_squares` relies on that.
    """

    drift: Array
    B: Array
    """Shape (K, d, d)."""
    start: Array
    eta: Array
    description: str
    """A sentence for the caption."""
    swappable: bool = False
    """Whether exchanging X's two components gives the same equation too, with the w_j at most exchanged."""


def planar_sde(*, commutative: bool) -> Equation:
    """Two shears that do not commute, or a swap and a scaling that do."""
    shear = np.array([[0.0, 1.0], [0.0, 0.0]])
    B = [0.5 * (shear + shear.T), 0.3 * np.eye(2)] if commutative else [0.8 * shear, 0.8 * shear.T]
    return Equation(np.zeros(2), np.array(B), np.ones(2), np.ones(2), "X starts at (1, 1).", swappable=True)


def heat_equation(eta: Array, commutative: bool) -> Equation:
    """dX = 0.01 ΔX dt + B(X) dW on K + 1 sine modes, from <X, e_j> = 1/j.

    B(y) e_j is <y, e_j> e_(j+1), or <y, e_j> e_j / 2 for commutative noise.
    """
    K = len(eta)
    j = np.arange(K)
    B = np.zeros((K, K + 1, K + 1))
    if commutative:
        B[j, j, j], target = 0.5, "half of that back into wave j"
    else:
        B[j, j + 1, j], target = 1.0, "that into wave j + 1"
    modes = np.arange(1.0, K + 2)
    description = f"Noise mode j multiplies X's sine wave j, and feeds {target}."
    return Equation(-0.01 * (np.pi * modes) ** 2, B, 1 / modes, eta, description)


@dataclass(frozen=True)
class Sampling:
    """How many paths measure the strong orders."""

    milstein_chunks: int = 16
    milstein_steps: int = 128
    """The fewest steps that a chunk takes at each step size. With long steps, they make up several paths."""
    euler_chunks: int = 20
    euler_paths: int = 8
    """In each chunk, at the shortest step."""


@dataclass(frozen=True)
class Example:
    """An entry of the "Equation" menu."""

    label: str
    formula: str
    """TeX."""
    build: Callable[[Array, bool], Equation]
    """From the kept eigenvalues, and whether the noise is to commute."""
    max_K: int = 0
    """How many of Q's eigenvalues it takes at most. With 0 it has modes of its own."""
    in_space: bool = False
    """Whether X holds the sine coefficients of a function on (0, 1)."""
    cells: int = 2**16
    """Of the drawn path."""
    step_counts: tuple[int, ...] = (8, 16, 32, 64, 128, 256, 512)
    sampling: Sampling = Sampling()
    commutative_sampling: Sampling = Sampling(milstein_steps=384)


EQUATIONS = {
    "sde": Example(
        "SDE in the plane", r"dX=B_1X\,dw^1+B_2X\,dw^2", lambda eta, commutative: planar_sde(commutative=commutative)
    ),
    "heat": Example(
        "Stochastic heat equation",
        r"dX=0.01\,\partial_x^2X\,dt+B(X)\,dW^K",
        heat_equation,
        max_K=8,  # The reference's cost grows like K⁴.
        in_space=True,
        cells=2**15,
        step_counts=(8, 16, 32, 64, 128, 256),
        sampling=Sampling(milstein_chunks=12, euler_paths=2),
        commutative_sampling=Sampling(milstein_chunks=12, euler_chunks=100, euler_paths=2),
    ),
}
"""By the value of the link key `problem`. The first is the default."""
