"""A nonlinear heat equation on (0, 1) whose noise does not commute, and Milstein's scheme for it.

dX = 0.002 ΔX dt + S[sin(X) dW] / 2, with zero boundary values, from X = sin πx, up to time 1. (S f)(x) is the mean of
f over (x - reach, x), with f = 0 left of 0. Functions of x are held as their values at the midpoints of equal cells.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ..core.bridge import sine_basis
from ..core.checks import Array

CELLS = 64
POINTS = (np.arange(CELLS) + 0.5) / CELLS
_DIFFUSION = 0.002
_MODES = sine_basis(CELLS, POINTS)


def averaging(reach: float) -> Array:
    """S as a matrix. A reach of at most half a cell gives the identity."""
    if reach <= 0.5 / CELLS:
        return np.eye(CELLS)
    edges, x = np.linspace(0, 1, CELLS + 1), POINTS[:, None]
    return np.diff(np.clip(edges, x - reach, x)) / reach


@lru_cache(maxsize=16)
def _heat_flow(h: float) -> Array:
    """exp(0.002 h Δ) as a matrix."""
    decay = np.exp(-_DIFFUSION * h * (np.pi * np.arange(1, CELLS + 1)) ** 2)
    return (_MODES * decay) @ np.linalg.inv(_MODES)


def solve(eta: Array, reach: float, dW: Array, areas: Array | None, *, euler: bool = False) -> Iterator[Array]:
    """X after each step of Milstein's scheme, or of Euler's, with shape (paths, CELLS).

    `dW` has shape (steps, paths, K), and `areas` (steps, paths, K, K); None leaves them out. Both are for Q = I.
    """
    steps, paths, K = dW.shape
    # Each function is a row, so the operators are transposed.
    operators = (_MODES[:, :K] * np.sqrt(eta), averaging(reach) / 2, _heat_flow(1 / steps))
    e, half_S, flow = (M.T.astype(dW.dtype, order="C") for M in operators)
    ito_correction = half_S * (e.T @ e) / (2 * steps)
    X = np.tile(np.sin(np.pi * POINTS, dtype=dW.dtype), (paths, 1))
    for n, noise in enumerate(dW @ e):
        b = np.sin(X)
        forcing = b * noise
        if not euler:
            # The sum of I_ij e_j B(X) e_i: first the part of I that the increment fixes, then the areas.
            second = noise * (forcing @ half_S) / 2 - b @ ito_correction
            if areas is not None:
                B_e = (b[:, None] * e).reshape(-1, CELLS) @ half_S
                second += np.einsum("pix,pix->px", B_e.reshape(paths, K, CELLS), areas[n] @ e)
            forcing += np.cos(X) * second
        X = (X + forcing @ half_S) @ flow
        yield X


def largest_alpha(reach: float, rho: float) -> float:
    """For eta_j = j**-rho with rho > 0, the paper's (A1) holds for every α below this.

    For smooth X, the norm of B(X) e_j falls like 1/j if the noise has a reach, and otherwise not at all.
    """
    return 0.5 + (0.5 if reach else -0.5) / rho
