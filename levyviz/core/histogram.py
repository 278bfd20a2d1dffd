"""Monte Carlo histograms of one area. Its law depends on two modes only, so they are drawn at K = 2."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from . import laws
from .algorithms import METHODS, Draws, series, skew
from .checks import Array
from .streams import Purpose, stream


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

    def run(self, chunk: int) -> dict[str, Array]:
        """For each method, the sums of 1, A² and A⁴, then the count in each bin."""
        edges = self.edges
        result = {}
        for name, areas in self.sample(chunk).items():
            squares = areas * areas
            counts = np.bincount(np.searchsorted(edges, areas), minlength=self.bins + 2)[1:-1]
            result[name] = np.concatenate([[len(areas), squares.sum(), squares @ squares], counts])
        return result

    def density(self, sums: Array) -> Array:
        return sums[3:] / (sums[0] * np.diff(self.edges))

    @staticmethod
    def variance(sums: Array) -> tuple[float, float]:
        """The sample variance about the known mean 0, and its standard error."""
        n, mean = sums[0], sums[1] / sums[0]
        return float(mean), math.sqrt((sums[2] / n - mean**2) / (n - 1))
