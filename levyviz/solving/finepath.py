"""A Brownian path on (0, 1) with Q = I, resolved finely enough that every step size sees the same one."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.fft import rfft
from scipy.special import spherical_jn

from ..core.algorithms import antisymmetrise, series, wedge
from ..core.checks import Array
from ..core.coupling import Expansion, coupled_tails

CELLS_PER_STEP = 8
"""Cells in one step of the drawn path's reference solution."""


@dataclass(frozen=True)
class Steps:
    """Increments (n, K) and areas (n, K, K) of n equal steps."""

    dW: Array
    areas: Array

    def merged(self, count: int) -> "Steps":
        """The same path in `count` steps, by Chen's relation."""
        dW = self.dW
        areas = self.areas
        while len(dW) > count:
            areas = areas[::2] + areas[1::2] + wedge(dW[::2], dW[1::2]) / 2
            dW = dW[::2] + dW[1::2]
        return Steps(dW, areas)


@dataclass(frozen=True)
class FinePath:
    """Two standard normals for each mode and cell, shape (K, cells), and the reference's steps.

    `rise` is the cell's increment over sqrt(length). `bulge` is the mean of its bridge over sqrt(length / 12).
    """

    rise: Array
    bulge: Array
    steps: Steps

    @classmethod
    def draw(cls, streams: Sequence[np.random.Generator | np.random.RandomState], cells: int) -> "FinePath":
        """One stream a mode, so that more modes leave the earlier ones as they are."""
        K = len(streams)
        count = cells // CELLS_PER_STEP
        rise, bulge = np.empty((2, K, cells))
        lower = np.zeros((count, K, K))
        for j, rng in enumerate(streams):
            rise[j], bulge[j] = rng.standard_normal((2, cells))
            lower[:, j, :j] = rng.standard_normal((j, count)).T
        return cls.of(rise, bulge, lower)

    @classmethod
    def of(cls, rise: Array, bulge: Array, lower: Array) -> "FinePath":
        """`lower` has a matrix for each of the reference's steps, with standard normals below the diagonal."""
        cells = rise.shape[-1]
        count = len(lower)
        n = cells // count
        # A step's area is that of its cells' mean positions, plus the areas of the cells' own
        # bridges: those are taken as one normal with their exact variance.
        dW = _by_step(rise, count)
        means = dW @ (np.tri(n).T - np.eye(n) / 2).astype(dW.dtype) + _by_step(bulge, count) / math.sqrt(3)
        half = means / (2 * cells) @ dW.mT
        half += math.sqrt(n / 12) / cells * lower
        return cls(rise, bulge, Steps(dW.sum(axis=-1) / math.sqrt(cells), antisymmetrise(half)))

    def terms_to_couple(self, count: int, D: int) -> int:
        """How many Fourier terms of each of `count` steps it takes to measure a method with D terms."""
        return min(resolved_terms(self.rise.shape[-1], count), max(4 * D, 32))

    def expansion(self, steps: Steps, R: int) -> Expansion:
        """The first R Fourier terms of each of `steps`, scaled to h = 1. `steps` may lack the path's last modes."""
        count, K = steps.dW.shape
        rise = _by_step(self.rise[:K], count)
        bulge = _by_step(self.bulge[:K], count)
        n = rise.shape[-1]
        of_rise, of_bulge = (part.astype(np.result_type(rise, 1j)) for part in _fourier_weights(n))
        # Z_r + i U_r = √2 ∫ exp(-2πirs) dw, projected on what the cells know of the path.
        terms = of_rise[:R] * rfft(rise)[..., 1 : R + 1] + of_bulge[:R] * rfft(bulge)[..., 1 : R + 1]
        V = steps.dW * math.sqrt(count)
        U = terms.imag.copy()
        Z = terms.real.copy()
        # The bridge's mean over the step is minus the sum of all a_r.
        levers = (0.5 - (np.arange(n) + 0.5) / n).astype(rise.dtype)
        mean = (rise @ levers + bulge.sum(axis=-1) / (n * math.sqrt(12))) / math.sqrt(n)
        rest_U = -math.sqrt(2) * math.pi * mean - U @ (1 / np.arange(1, R + 1))
        return Expansion(V, U, Z, steps.areas * count - series(V, U, Z), rest_U)


def approximate_areas(steps: Steps, expansion: Expansion, method: str, Ds: Iterable[int]) -> dict[int, Array]:
    """For each D, the areas that the method gives for these very steps: its own tail replaces the true one."""
    return {
        tails.D: steps.areas + (tails.of(method) - tails.true) / len(steps.dW)
        for tails in coupled_tails(expansion, Ds, [method])
    }


def resolved_terms(cells: int, steps: int) -> int:
    """The most Fourier terms that one step's cells give accurately."""
    return 3 * (cells // steps) // 8


def _by_step(values: Array, count: int) -> Array:
    """(K, cells) as (count, K, cells per step)."""
    return values.reshape(len(values), count, -1).swapaxes(0, 1)


@lru_cache(maxsize=16)  # One entry a step size, each under 100 kB.
def _fourier_weights(n: int) -> tuple[Array, Array]:
    """The first two Legendre coefficients of exp(-2πirs) on a cell, for r = 1, ..., n/2."""
    angle = np.pi * np.arange(1, n // 2 + 1) / n
    phase = math.sqrt(2 / n) * np.exp(-1j * angle)
    return phase * spherical_jn(0, angle), 1j * math.sqrt(3) * phase * spherical_jn(1, angle)
