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


@dataclass(frozen=True)
class Tally:
    """Areas counted in bins. Their mean is known to be 0, so their mean square is their variance."""

    moments: Moments
    counts: Array

    @classmethod
    def of(cls, areas: Array, edges: Array) -> "Tally":
        counts = np.bincount(np.searchsorted(edges, areas), minlength=len(edges) + 1)[1:-1]
        return cls(Moments.of(areas * areas), counts)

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
    chunk_size: ClassVar[int] = 1000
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
        head = np.zeros((n, 2, 2))
        for first in range(1, self.D + 1, 32):
            U, Z = rng.standard_normal((min(32, self.D + 1 - first), 2, n, 2)).transpose(1, 2, 3, 0)
            head += series(V, U, Z, first)
        return {name: (head + METHODS[name].tail(self.D, draws))[:, 0, 1] for name in self.methods}

    def run(self, chunk: int) -> dict[str, Tally]:
        edges = self.edges
        return {name: Tally.of(areas, edges) for name, areas in self.sample(chunk).items()}
