"""The test equations, all linear: dX = diag(drift) X dt + sum of B_j X dw_j on the time interval (0, 1)."""

from dataclasses import dataclass

import numpy as np

from ..core.checks import Array


@dataclass(frozen=True)
class Equation:
    """Changing the sign of a component of X gives the same equation, with some of the w_j reflected."""

    drift: Array
    B: Array
    """Shape (K, d, d)."""
    start: Array
    eta: Array
    swappable: bool = False
    """Whether exchanging X's two components gives the same equation too, with the w_j at most exchanged."""


def planar_sde(*, commutative: bool) -> Equation:
    """Two shears that do not commute, or a swap and a scaling that do."""
    shear = np.array([[0.0, 1.0], [0.0, 0.0]])
    B = [0.5 * (shear + shear.T), 0.3 * np.eye(2)] if commutative else [0.8 * shear, 0.8 * shear.T]
    return Equation(np.zeros(2), np.array(B), np.ones(2), np.ones(2), swappable=True)


def heat_equation(eta: Array, *, commutative: bool) -> Equation:
    """dX = 0.01 ΔX dt + B(X) dW on K + 1 sine modes, from <X, e_j> = 1/j.

    B(y) e_j is <y, e_j> e_(j+1), or <y, e_j> e_j / 2 for commutative noise.
    """
    K = len(eta)
    j = np.arange(K)
    B = np.zeros((K, K + 1, K + 1))
    if commutative:
        B[j, j, j] = 0.5
    else:
        B[j, j + 1, j] = 1.0
    modes = np.arange(1.0, K + 2)
    return Equation(-0.01 * (np.pi * modes) ** 2, B, 1 / modes, eta)
