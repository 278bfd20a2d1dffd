"""Schemes for the nonlinear heat equation, each run on the same path as a reference with more modes and steps."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..core.algorithms import METHODS
from ..core.checks import Array
from ..core.streams import Purpose, frozen_stream, single_normals, stream
from ..solving.comparison import steps_for
from ..solving.finepath import CELLS_PER_STEP, FinePath, Steps, resolved_terms
from ..solving.scheme import TRUE_AREAS, Solver
from .solvers import solution_on
from .spde import fast_equation
from .statistics import Moments

REFERENCE_MODES = 32
REFERENCE_STEPS = 512
STEP_COUNTS = (4, 8, 16, 32, 64, 128)
_TIME_CELLS = CELLS_PER_STEP * REFERENCE_STEPS

_FIRST_PATHS = 3
"""The first chunk is small, so that a first estimate comes soon."""
_PATHS_IN_A_CHUNK = 8
_MOST_LATER_CHUNKS = 16
_CHUNK_OVERHEAD = 8
"""A chunk whose methods have K modes takes a time proportional to this number plus K."""
_TIME_LIMIT = 199
"""For all later chunks together, in the same unit. It keeps a run to a few seconds."""


def largest_D(count: int) -> int:
    """The most Fourier terms that the reference's path resolves in each of `count` steps."""
    return resolved_terms(_TIME_CELLS, count)


@dataclass(frozen=True)
class Spde:
    """The equation, with the eigenvalues of the reference's modes, and the seed of its paths."""

    eta: tuple[float, ...]
    reach: float
    seed: int

    @property
    def reference(self) -> Solver:
        return Solver(TRUE_AREAS, REFERENCE_STEPS, len(self.eta))

    def solve(self, solver: Solver, steps: Steps) -> Iterator[Array]:
        """X after each of the solver's steps. `steps` may hold several paths, and sets the precision."""
        equation = fast_equation(self.eta, self.reach, steps.dW.dtype.name)
        return solution_on(equation, solver, steps, paths=len(steps.dW) // solver.count)


def drawn_solution(equation: Spde, solver: Solver) -> Array:
    """X on the path that is drawn, with shape (steps, cells)."""
    streams = [frozen_stream(equation.seed, Purpose.SOLVER, 1, j) for j in range(solver.K)]
    ((_, steps),) = steps_for([solver], FinePath.draw(streams, _TIME_CELLS))
    return np.concatenate(list(equation.solve(solver, steps)), dtype=np.float32)


def sampled_path(seed: int, chunk: int, *, paths: int, K: int) -> FinePath:
    """A chunk's paths, end to end. Each mode has its own stream, so that fewer modes are a part of the same path."""
    rise, bulge = np.empty((2, K, paths * _TIME_CELLS), np.float32)
    lower = np.zeros((paths * REFERENCE_STEPS, K, K), np.float32)
    for j in range(K):
        rng = stream(seed, Purpose.SOLVER, chunk, j, 1)
        rise[j], bulge[j] = single_normals(rng, (2, paths * _TIME_CELLS))
        lower[:, j, :j] = single_normals(rng, (paths * REFERENCE_STEPS, j))
    return FinePath.of(rise, bulge, lower)


def _sampled_ends(equation: Spde, solvers: Sequence[Solver], chunk: int) -> Array:
    """X at time 1 on a chunk's paths, with shape (solvers, paths, cells)."""
    K = max(solver.K for solver in solvers)
    paths = _PATHS_IN_A_CHUNK if chunk else _FIRST_PATHS
    each = steps_for(solvers, sampled_path(equation.seed, chunk, paths=paths, K=K), paths)
    ends = {solver: deque(equation.solve(solver, steps), maxlen=1)[0] for solver, steps in each}
    return np.array([ends[solver] for solver in solvers])


@lru_cache(maxsize=512)  # 2 kB each. Both figures share them, at every K and D.
def _reference_ends(equation: Spde, chunk: int) -> Array:
    return _sampled_ends(equation, [equation.reference], chunk)


@dataclass(frozen=True)
class Distances:
    """The L² distances at time 1 between any two solvers. The last solver is the reference."""

    solvers: tuple[Solver, ...]
    moments: Moments

    def __add__(self, other: "Distances") -> "Distances":
        return Distances(self.solvers, self.moments + other.moments)

    @property
    def paths(self) -> int:
        return int(self.moments.count[0, 0])

    def rms(self, first: Solver, second: Solver) -> float:
        return float(self.moments[self.solvers.index(first), self.solvers.index(second)].rms)

    def errors(self, solvers: Iterable[Solver]) -> Moments:
        """The distances from the reference."""
        return self.moments[[self.solvers.index(solver) for solver in solvers], -1]


@dataclass(frozen=True)
class SpdeErrors:
    """Runs the solvers and the reference on many paths."""

    equation: Spde
    solvers: tuple[Solver, ...]

    @classmethod
    def of(cls, equation: Spde, solvers: Iterable[Solver]) -> "SpdeErrors":
        return cls(equation, tuple(sorted(set(solvers) - {equation.reference})))

    @property
    def chunks(self) -> int:
        """Fewer when the methods have more modes, so that every run takes about the same time."""
        K = max((solver.area_modes for solver in self.solvers if solver.scheme in METHODS), default=0)
        return 1 + min(_MOST_LATER_CHUNKS, _TIME_LIMIT // (_CHUNK_OVERHEAD + K))

    def run(self, chunk: int) -> Distances:
        X = np.concatenate([_sampled_ends(self.equation, self.solvers, chunk), _reference_ends(self.equation, chunk)])
        squares = np.mean((X[:, None] - X) ** 2, axis=-1, dtype=float)
        return Distances((*self.solvers, self.equation.reference), Moments.of(squares))
