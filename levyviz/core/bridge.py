"""The path that a seed stands for, at h = 1 and Q = I, and its Fourier reconstructions.

Each mode has its own stream, so more modes or more terms never change the earlier ones.
Links rely on the order of the draws in `_mode`.
"""

import math
from collections.abc import Sequence

import numpy as np

from .algorithms import Draws, antisymmetrise
from .checks import Array
from .coupling import Expansion
from .streams import Purpose, frozen_stream

TERMS = 4096
"""Terms of the finely resolved path."""


def seeded_path(seed: int, modes: Sequence[int], ends_of: int | None = None) -> Expansion:
    """These modes of the seed's path, counted from 1. If `ends_of` is another seed, the increment is that seed's."""
    V, psi, U, Z, rows = zip(*(_mode(seed, j) for j in modes), strict=True)
    if ends_of is not None:
        V = tuple(_mode(ends_of, j)[0] for j in modes)
    # Each mode draws its entries of G with all earlier modes, also with those that are not asked for.
    lower = np.zeros((len(modes), max(modes)))
    for target, row in zip(lower, rows, strict=True):
        target[: len(row)] = row
    G = antisymmetrise(lower[:, np.array(modes) - 1])
    return Expansion.closed(np.array(U), np.array(Z), Draws(np.array(V), np.array(psi), G))


def _mode(seed: int, j: int) -> tuple[float, float, Array, Array, Array]:
    """V, psi, U, Z, and the entries of G that pair mode j with the earlier ones."""
    normals = frozen_stream(seed, Purpose.PATH, j).standard_normal(2 + 2 * TERMS + j - 1)
    V, psi = normals[:2]
    terms = normals[2 : 2 + 2 * TERMS]  # U_1, Z_1, U_2, Z_2, ...
    row_of_G = normals[2 + 2 * TERMS :]
    return V, psi, terms[::2], terms[1::2], row_of_G


def coefficient_deviation(r: Array) -> Array:
    """The standard deviation of a_r and of b_r."""
    return 1 / (math.sqrt(2) * math.pi * r)


def coefficients(path: Expansion, D: int) -> tuple[Array, Array]:
    """a_r and b_r for r = 1, ..., D."""
    deviation = coefficient_deviation(np.arange(1, D + 1))
    return path.U[..., :D] * deviation, path.Z[..., :D] * deviation


def reconstruct(path: Expansion, D: int, points: int, *, linear: bool) -> Array:
    """The D-term bridge at the times 0, 1/points, ..., 1, moved to be 0 at both ends.

    If `linear` is true, the straight line from 0 to V is added, which gives the path.
    """
    a, b = coefficients(path, D)
    # On the grid, frequency r equals r mod points: folding keeps the values exact for any D.
    spectrum = np.zeros((*a.shape[:-1], (D // points + 1) * points), dtype=complex)
    spectrum[..., 1 : D + 1] = a - 1j * b
    folded = spectrum.reshape(*a.shape[:-1], -1, points).sum(axis=-2)
    values = np.fft.ifft(folded, norm="forward").real
    bridge = np.concatenate([values, values[..., :1]], axis=-1) - values[..., :1]
    return bridge + path.V[..., None] * np.linspace(0, 1, points + 1) if linear else bridge


def truncation_offset(path: Expansion, D: int) -> Array:
    """Add this to `reconstruct` to get the paper's truncated series, which keeps the whole constant a₀/2 = -Σ a_r."""
    a, _ = coefficients(path, TERMS)
    return -a[..., D:].sum(axis=-1)


def truncation_miss(path: Expansion, D: int) -> Array:
    """The root-mean-square distance of the paper's truncation from the bridge, by Parseval's identity."""
    a, b = coefficients(path, TERMS)
    return np.sqrt((a[..., D:] ** 2 + b[..., D:] ** 2).sum(axis=-1) / 2)


def sine_basis(K: int, x: Array) -> Array:
    """e_j(x) = √2 sin(jπx), with shape (len(x), K)."""
    return math.sqrt(2) * np.sin(np.pi * np.outer(x, np.arange(1, K + 1)))
