"""Monte Carlo on the tail T past D terms: its law given the increment, and Algorithm 2's stand-in for it."""

import math
from dataclasses import astuple, dataclass
from typing import ClassVar

import numpy as np
from scipy.special import zeta

from ..core.algorithms import METHODS, Draws, skew, tail_weight
from ..core.checks import Array
from ..core.coupling import Expansion, coupled_tails, reference_terms
from ..core.streams import Purpose, stream
from .histogram import Tally

_OWN_STREAMS = 2**31
"""A first key that sets these streams apart from the others of their purpose."""
_RUN_DIVISOR = 8
"""A run that starts after r terms has r/8 terms, so that its weights 1/r² differ by about a quarter at most."""
_DRAWN_REACH = 8
"""Terms past 8 (D + 1) count with their mean. They cause only about 1/8³ of the variance of the tail's variance."""
_NORMALS_A_CHUNK = 200_000
_MODES_A_CHUNK = 500
"""These two limits keep a chunk of `CouplingExperiment` short, both with many terms and with many paths."""


def tail_variance(D: int, v2: float) -> float:
    """The variance of one pair's T given the increment, with v2 = V_i² + V_j²."""
    return tail_weight(D) * (2 + 2 * v2)


def tail_kurtosis(D: int, v2: float) -> float:
    """T is a normal with a random variance, whose own variance is (4 + 8 v2) times the sum of 1/r⁴."""
    return 3 + 3 * (4 + 8 * v2) * float(zeta(4.0, D + 1.0)) / tail_variance(D, v2) ** 2


@dataclass(frozen=True)
class TailHistogram:
    """One pair's true tail given the increment, in its standard deviations.

    Given the Z_r, it is normal with the variance Σ (Y_ri² + Y_rj²) / r². Over a run of terms with nearly equal
    weights that sum is one noncentral χ², so a sample costs about as much at any D.
    """

    D: int
    v2: float
    seed: int

    chunks: ClassVar[int] = 40
    chunk_size: ClassVar[int] = 10_000
    edges: ClassVar[Array] = np.linspace(-5, 5, 51)

    def sample(self, chunk: int) -> Array:
        rng = stream(self.seed, Purpose.HISTOGRAM, _OWN_STREAMS, chunk)
        variance = np.zeros(self.chunk_size)
        done = self.D
        while done < _DRAWN_REACH * (self.D + 1):
            run = 1 + done // _RUN_DIVISOR
            weight = (tail_weight(done) - tail_weight(done + run)) / run
            variance += weight * rng.noncentral_chisquare(2 * run, 2 * run * self.v2, self.chunk_size)
            done += run
        variance += tail_variance(done, self.v2)
        return np.sqrt(variance / tail_variance(self.D, self.v2)) * rng.standard_normal(self.chunk_size)

    def run(self, chunk: int) -> Tally:
        return Tally.of(self.sample(chunk), self.edges)


@dataclass(frozen=True)
class TailPairs:
    """Tails of many pairs of modes, in units of their RMS size √(6 c_D)."""

    true: Array
    coupled: Array
    independent: Array

    def __add__(self, other: "TailPairs") -> "TailPairs":
        return TailPairs(*map(np.append, astuple(self), astuple(other)))


@dataclass(frozen=True)
class CouplingExperiment:
    """The true tail and Algorithm 2's, with the G that the true one defines and with a fresh G.

    Every pair of modes has the same law, so a path gives the pairs (1, 2), (3, 4), ..., whose tails are independent.
    """

    K: int
    D: int
    seed: int

    pairs: ClassVar[int] = 3000

    @property
    def terms(self) -> int:
        return reference_terms(self.K, self.D)

    @property
    def paths(self) -> int:
        """How many paths a chunk draws."""
        return max(1, min(_NORMALS_A_CHUNK // (self.K * self.terms), _MODES_A_CHUNK // self.K))

    @property
    def chunks(self) -> int:
        return math.ceil(self.pairs / (self.paths * (self.K // 2)))

    def run(self, chunk: int) -> TailPairs:
        K = self.K
        D = self.D
        n = self.paths
        rng = stream(self.seed, Purpose.ERROR, _OWN_STREAMS, chunk)
        V, psi = rng.standard_normal((2, n, K))
        closing, fresh = skew(rng.standard_normal((2, n, K * (K - 1) // 2)), K)
        U, Z = np.zeros((2, n, K, self.terms))  # The first D terms do not enter the tail.
        U[..., D:], Z[..., D:] = rng.standard_normal((2, n, K, self.terms - D))
        (tails,) = coupled_tails(Expansion.closed(U, Z, Draws(V, psi, closing)), [D], ["wiktorsson"])
        independent = METHODS["wiktorsson"].tail(D, Draws(V, psi, fresh))
        areas = (tails.true, tails.of("wiktorsson"), independent)
        first = np.arange(0, K - 1, 2)
        size = math.sqrt(6 * tail_weight(D)) / (2 * math.pi)
        return TailPairs(*(area[:, first, first + 1].ravel() / size for area in areas))
