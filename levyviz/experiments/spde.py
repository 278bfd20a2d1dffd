"""A nonlinear heat equation on (0, 1) whose noise does not commute.

dX = 0.002 ΔX dt + S[sin(X) dW] / 2, with zero boundary values, from X = sin πx, up to time 1. (S f)(x) is the mean of
f over (x - reach, x), with f = 0 left of 0. Functions of x are held as their values at the midpoints of equal cells.
"""

from functools import lru_cache

import numpy as np

from ..core.checks import Array
from ..solving.equation import Equation
from ..solving.scheme import NoiseTerm, WithOwnNoiseTerm

CELLS = 64
POINTS = (np.arange(CELLS) + 0.5) / CELLS


def sine_waves() -> Array:
    """Row j holds √2 sin((j + 1)πx) at the cells' midpoints."""
    return np.sqrt(2) * np.sin(np.pi * np.outer(np.arange(1, CELLS + 1), (np.arange(CELLS) + 0.5) / CELLS))


def acts_point_by_point(reach: float) -> bool:
    """A reach of at most half a cell stays inside its cell. The simulated noise then commutes."""
    return reach <= 0.5 / CELLS


def averaging(reach: float) -> Array:
    """The matrix S, which takes the mean over the stretch from x - reach to x."""
    if acts_point_by_point(reach):
        return np.eye(CELLS)
    edges = np.linspace(0, 1, CELLS + 1)
    x = (edges[:-1, None] + edges[1:, None]) / 2
    return np.diff(np.clip(edges, x - reach, x)) / reach


def nonlinear_heat(eta: Array, reach: float) -> Equation:
    """dX = 0.002 ΔX dt + S[sin(X) dW] / 2 on a grid. Mode j of W is the j-th sine wave."""
    waves = sine_waves()
    laplacian = waves.T * -((np.pi * np.arange(1, CELLS + 1)) ** 2) @ np.linalg.inv(waves.T)
    half_S = averaging(reach).T / 2

    def drift(t: float, X: Array) -> Array:
        return np.zeros(X.shape, X.dtype)

    def diffusion(t: float, X: Array, j: int) -> Array:
        return (np.sin(X) * waves[j]) @ half_S

    start = waves[0] / np.sqrt(2)
    return Equation(drift, diffusion, start, eta, linear=0.002 * laplacian, weight=1 / CELLS, by_column=True)


class FastNonlinearHeat(WithOwnNoiseTerm):
    """`nonlinear_heat` with its exact Milstein term, which takes two or three matrix products in place of 2 K calls."""

    def __init__(self, eta: Array, reach: float, precision: str = "float32") -> None:
        plain = nonlinear_heat(eta, reach)
        super().__init__(
            plain.drift, plain.diffusion, plain.x0, eta, linear=plain.linear, weight=plain.weight, by_column=True
        )
        self.precision = precision
        self._waves: Array = sine_waves()[: self.K].astype(precision)
        self._half_S: Array = (averaging(reach).T / 2).astype(precision, order="C")

    def noise_term(self, h: float, K: int, *, euler: bool) -> NoiseTerm:
        # Each function of x is a row, so the operators are transposed and stand on the right.
        half_S = self._half_S
        waves = self._waves[:K]
        noise_covariance = (waves.T * self.eta[:K]) @ waves
        ito_correction = (h / 2 * half_S * noise_covariance).astype(self.precision)

        def term(X: Array, dW: Array, areas: Array | None) -> Array:
            noise = dW @ waves
            b = np.sin(X)
            forcing = b * noise
            if not euler:
                # The sum of I_ij e_j B(X) e_i: first the part of I that the increment fixes, then the areas.
                second = noise * (forcing @ half_S) / 2 - b @ ito_correction
                if areas is not None:
                    first_waves = waves[: areas.shape[-1]]
                    columns = (b[:, None] * first_waves).reshape(-1, CELLS) @ half_S
                    second += np.einsum("pix,pix->px", columns.reshape(len(X), -1, CELLS), areas @ first_waves)
                forcing += np.cos(X) * second
            return forcing @ half_S

        return term


@lru_cache(maxsize=64)  # Each holds about 0.1 MB.
def fast_equation(eta: tuple[float, ...], reach: float, precision: str = "float32") -> FastNonlinearHeat:
    return FastNonlinearHeat(np.array(eta), reach, precision)


def commutator_shares(eta: Array, reach: float) -> Array:
    """For m = 1, ..., K: the share of the squared commutators that lies in pairs of the first m modes.

    The commutators B_j' B_i − B_i' B_j are taken at the initial state, and weighted by eta_i eta_j.
    """
    half_S = averaging(reach).T / 2
    waves = sine_waves()[: len(eta)] * np.sqrt(eta)[:, None]
    X = np.sin(np.pi * POINTS)
    columns = (np.sin(X) * waves) @ half_S
    products = (np.cos(X) * columns[:, None] * waves) @ half_S
    squares = np.sum((products - products.swapaxes(0, 1)) ** 2, axis=-1)
    within_first = np.cumsum(np.tril(squares).sum(axis=1))
    return within_first / within_first[-1] if within_first[-1] else np.ones(len(eta))


def largest_alpha(reach: float, rho: float) -> float:
    """For eta_j = j**-rho with rho > 0, the paper's (A1) holds for every α below this. Its (A2) holds for none.

    For smooth X, the norm of B(X) e_j falls like 1/j if the noise has a reach, and otherwise not at all.
    """
    return 0.5 + (-0.5 if acts_point_by_point(reach) else 0.5) / rho
