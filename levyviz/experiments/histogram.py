"""Monte Carlo histograms of one area. Its law depends on two modes only, so they are drawn at K = 2."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ..core import laws
from ..core.algorithms import METHODS, Draws, series, skew
from ..core.checks import Array
from ..core.streams import Purpose, stream
from .statistics import Moments

OWN_TERMS = 32
"""The terms that each sample draws for itself. The later ones hold under 2% of the variance."""

_GRID = (25, 40)
"""Past OWN_TERMS, a chunk's samples are the pairings of 25 sequences U_r with 40 of Z_r, under random signs."""


def crossed_series(V: Array, U: Array, Z: Array, first: int) -> Array:
    """The entry (1, 2) of `series`, for every sequence in U with every sequence in Z.

    U has shape (a, 2, terms), and Z (b, 2, terms). V has one increment for each pairing, with shape (a b, 2).
    """
    turned = np.stack([-U[:, 1], U[:, 0]], axis=1) / np.arange(first, first + U.shape[-1])
    loops = turned.reshape(len(U), -1) @ Z.reshape(len(Z), -1).T
    levers = np.vecdot(turned.sum(axis=-1)[:, None], V.reshape(len(U), len(Z), 2))
    return (loops - math.sqrt(2) * levers) / (2 * math.pi)


@dataclass(frozen=True)
class Tally:
    """Areas counted in bins. Their mean is known to be 0, so their mean square is their variance."""

    moments: Moments
    counts: Array

    @classmethod
    def of(cls, areas: Array, edges: Array) -> "Tally":
        counts = np.bincount(np.searchsorted(edges, areas), minlength=len(edges) + 1)
        return cls(Moments.of(areas * areas), counts[1:-1])  # The first and the last count lie outside the edges.

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(self.moments + other.moments, self.counts + other.counts)

    def density(self, edges: Array) -> Array:
        return self.counts / (self.moments.count * np.diff(edges))


@dataclass(frozen=True)
class HistogramExperiment:
    """Unit areas by each method, in chunks whose results add up. A larger D adds terms to the same samples."""

    D: int
    methods: tuple[str, ...]
    given: tuple[float, float] | None
    """(V_i, V_j), or None to draw a new increment for each sample."""
    seed: int

    chunks: ClassVar[int] = 50
    """That makes 50,000 samples."""
    chunk_size: ClassVar[int] = math.prod(_GRID)
    bins: ClassVar[int] = 61

    @property
    def v2(self) -> float | None:
        return None if self.given is None else self.given[0] ** 2 + self.given[1] ** 2

    @property
    def edges(self) -> Array:
        """Six standard deviations either way."""
        return 6 * math.sqrt(laws.variance(self.v2)) * np.linspace(-1, 1, self.bins + 1)

    def sample(self, chunk: int) -> dict[str, Array]:
        n = self.chunk_size
        rng = stream(self.seed, Purpose.HISTOGRAM, chunk)
        V, psi = rng.standard_normal((2, n, 2))
        if self.given is not None:
            V[:] = self.given
        draws = Draws(V, psi, skew(rng.standard_normal((n, 1)), 2))
        U, Z = rng.standard_normal((min(self.D, OWN_TERMS), 2, n, 2)).transpose(1, 2, 3, 0)
        head = series(V, U, Z)
        if self.D > OWN_TERMS:
            signs = rng.choice([-1.0, 1.0], (n, 1))
            late = rng.standard_normal((self.D - OWN_TERMS, sum(_GRID), 2)).transpose(1, 2, 0)
            U, Z = np.split(late, _GRID[:1])
            head += skew(signs * crossed_series(V, U, Z, OWN_TERMS + 1).reshape(n, 1), 2)
        return {name: (head + METHODS[name].tail(self.D, draws))[:, 0, 1] for name in self.methods}

    def run(self, chunk: int) -> dict[str, Tally]:
        edges = self.edges
        return {name: Tally.of(areas, edges) for name, areas in self.sample(chunk).items()}
