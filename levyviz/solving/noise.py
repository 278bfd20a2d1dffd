"""The noise of a call of `solve`, drawn or given, in blocks of steps."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from ..core import checks
from ..core.algorithms import METHODS, Draws, Method, wedge
from ..core.checks import Array
from ..core.sampler import unit_areas
from ..core.streams import Purpose, stream
from .equation import Equation, covariance_matrix, scaled_areas, scaled_increments
from .scheme import Solver

Block = tuple[Array, Array | None]
"""Increments (steps, paths, K), and the areas (steps, paths, m, m) of the first m modes, if there are any."""

_BLOCK_SIZE = 2**14
"""Numbers in a block's largest array: few enough to stay in the processor's cache. A seed's areas depend on it."""
_FEW_PRODUCTS = 32
"""Up to this m² D, summing the series term by term is faster than many tiny matrix products."""
_MISMATCH = 1e-3
"""The share of its size by which the symmetric part of given integrals may be off, as after rounding in a file."""


def _steps_per_block(paths: int, K: int) -> int:
    return max(1, _BLOCK_SIZE // (paths * K * K))


def drawn_noise(equation: Equation, solver: Solver, paths: int, root: int) -> Iterator[Block]:
    """The increments have a stream of their own, so one seed gives the same increments with any method and any D."""
    for_increments = stream(root, Purpose.SOLVE, 0)
    for_areas = stream(root, Purpose.SOLVE, 1)
    h = equation.T / solver.count
    length = _steps_per_block(paths, solver.K)
    for first in range(0, solver.count, length):
        steps = min(length, solver.count - first)
        V = for_increments.standard_normal((steps, solver.K, paths)).mT
        areas = None
        if solver.area_modes > 1:
            unit = _unit_areas(V[..., : solver.area_modes], solver.D, METHODS[solver.scheme], for_areas)
            areas = scaled_areas(equation, unit, h)
        yield scaled_increments(equation, V, h), areas


def _unit_areas(V: Array, D: int, method: Method, rng: np.random.Generator) -> Array:
    """Areas at h = 1 and Q = I, for increments V of shape (steps, paths, m)."""
    steps, paths, m = V.shape
    if m * m * D > _FEW_PRODUCTS:
        return unit_areas(V.reshape(-1, m), D, method, rng).reshape(steps, paths, m, m)

    # The same algorithm on arrays whose paths are neighbours in memory, as those of V are.
    def normal_vectors() -> Array:
        return rng.standard_normal((steps, m, paths)).mT

    psi = normal_vectors() if method.uses_psi else np.empty(0)
    G = np.moveaxis(np.zeros((steps, m, m, paths)), -1, 1)
    if method.uses_G:
        for i in range(m):
            for j in range(i + 1, m):
                G[..., i, j] = rng.standard_normal((steps, paths))
                G[..., j, i] = -G[..., i, j]
    areas = method.tail(D, Draws(V, psi, G))
    for r in range(1, D + 1):
        U = normal_vectors()
        Y = normal_vectors() - math.sqrt(2) * V
        areas += wedge(U / (2 * math.pi * r), Y)
    return areas


class GivenNoise:
    """The argument ``noise=(dW, I)`` of `solve`, checked against the equation."""

    def __init__(self, noise: tuple[ArrayLike, ArrayLike | None], equation: Equation, steps: int) -> None:
        if not isinstance(noise, tuple | list) or len(noise) != 2:
            raise ValueError(f"noise must be a pair (dW, I), as coarsen returns it, got {checks.shown(noise)}")
        dW = checks.finite_array("dW in noise", noise[0])
        if dW.ndim not in (2, 3) or dW.shape[-2] != steps or dW.shape[-1] != equation.K or dW.size == 0:
            raise ValueError(
                f"dW in noise must have shape (steps, K) = {(steps, equation.K)}, or (paths, steps, K), got shape "
                f"{dW.shape}. Use coarsen to merge steps"
            )
        self.dW = dW.reshape(-1, steps, equation.K)
        self.paths = len(self.dW)
        self.I = None
        if noise[1] is not None:
            I = checks.finite_array("I in noise", noise[1])
            if I.shape != (*dW.shape, equation.K):
                raise ValueError(f"I in noise must have shape {(*dW.shape, equation.K)} to match dW, got {I.shape}")
            self.I = I.reshape(*self.dW.shape, equation.K)
            _check_symmetric_part(self.dW[0], self.I[0], equation)

    def blocks(self, solver: Solver) -> Iterator[Block]:
        m = solver.area_modes
        if m > 1 and self.I is None:
            raise ValueError("I in noise is None, but areas need it: give I, or take method='no areas' or 'euler'")
        length = _steps_per_block(self.paths, solver.K)
        for first in range(0, solver.count, length):
            block = slice(first, first + length)
            areas = None
            if self.I is not None and m > 1:
                I = self.I[:, block, :m, :m].swapaxes(0, 1)
                areas = (I - I.mT) / 2
            yield self.dW[:, block, : solver.K].swapaxes(0, 1), areas


def _check_symmetric_part(dW: Array, I: Array, equation: Equation) -> None:
    """The increment fixes I + Iᵀ. This finds integrals for another step size, another Q or another path.

    Only the areas are read from I, so Itô's and Stratonovich's integrals are both right for either kind of equation.
    """
    h = equation.T / len(dW)
    variances = h * covariance_matrix(equation, equation.K)
    products = dW[:, :, None] * dW[:, None, :]
    remainder = products - (I + I.mT)
    allowed = _MISMATCH * np.abs(variances).max()
    if min(np.abs(remainder - variances).max(), np.abs(remainder).max()) > allowed:
        raise ValueError(
            f"I in noise must hold the iterated integrals of dW for this equation's eta and h = T/steps = {h:.6g}, but "
            "I + Iᵀ is not dW dWᵀ − hQ. Use iterated_integrals, not levy_areas, with that eta and that h"
        )
