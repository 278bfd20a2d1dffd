"""Runs several solvers on the same Brownian paths, and measures how far apart they end."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from ..core.algorithms import METHODS
from ..core.checks import Array
from ..core.streams import Purpose, single_normals, stream
from .calls import try_functions
from .equation import Equation, scaled_areas, scaled_increments, squared_norm
from .finepath import FinePath, Steps, approximate_areas, resolved_terms
from .noise import Block
from .progress import Report, no_report
from .scheme import EULER, NotFinite, Run, Solver, precision_of

Pair = tuple[Solver, Solver]

_BLOCK_SIZE = 2**20
"""Roughly how many numbers the largest array may have. The paths are drawn piece by piece to stay below it."""
_LEAST_TERMS = 12
"""To measure a method with D terms, a path resolves 4 D terms, and at least this many."""


def steps_for(solvers: Iterable[Solver], path: FinePath, copies: float = 1) -> Iterator[tuple[Solver, Steps]]:
    """The increments and areas that each solver takes from a path. A method approximates the path's own areas.

    The path holds `copies` times as many steps as the solver's count.
    """
    steps = path.steps
    finest_first = sorted(set(solvers), key=lambda solver: (-solver.count, solver.area_modes, -solver.D))
    for (count, m), alike in groupby(finest_first, key=lambda solver: (solver.count, solver.area_modes)):
        length = round(copies * count)
        steps = steps.merged(length)
        with_areas = Steps(steps.dW[:, :m], steps.areas[:, :m, :m])
        expansion = None
        for solver in alike:
            areas = with_areas.areas
            if solver.scheme in METHODS:
                expansion = expansion or path.expansion(with_areas, path.terms_to_couple(length, solver.D))
                areas = approximate_areas(with_areas, expansion, solver.scheme, [solver.D])[solver.D]
            yield solver, Steps(steps.dW[:, : solver.K], areas)


def as_block(equation: Equation, solver: Solver, steps: Steps, paths: int) -> Block:
    """Steps that fill the time from 0 to 1, as the solver's noise on `paths` paths, which take them in turn."""
    # By Brownian scaling, the steps keep their law when they are stretched to the solver's step size.
    stretch = len(steps.dW) * equation.T / solver.count
    precision = precision_of(equation)

    def by_path(values: Array) -> Array:
        return values.astype(precision, copy=False).reshape(paths, -1, *values.shape[1:]).swapaxes(0, 1)

    dW = scaled_increments(equation, by_path(steps.dW), stretch)
    return dW, scaled_areas(equation, by_path(steps.areas), stretch) if solver.area_modes > 1 else None


def cells_needed(solvers: Iterable[Solver]) -> int:
    """How many cells a path needs from time 0 to T, so that it resolves each solver's steps and Fourier terms."""
    most = 1
    for solver in solvers:
        cells = solver.count
        while solver.scheme in METHODS and resolved_terms(cells, solver.count) < max(4 * solver.D, _LEAST_TERMS):
            cells *= 2
        most = max(most, cells)
    return most


@dataclass(frozen=True, eq=False)
class Distances:
    """The squared distances at the final time, for each pair of solvers and each path."""

    pairs: tuple[Pair, ...]
    squares: Array
    """Shape (pairs, paths). It is NaN for a pair with a solver that failed."""
    sizes: Array
    """The squared norm of the finest solver's X, on each path."""
    failure: str = ""
    """Why a solver failed, if one did."""

    def __add__(self, other: "Distances") -> "Distances":
        squares = np.hstack([self.squares, other.squares])
        return Distances(self.pairs, squares, np.hstack([self.sizes, other.sizes]), self.failure or other.failure)

    def __getitem__(self, pair: Pair) -> Array:
        return self.squares[self.pairs.index(pair)]

    @property
    def paths(self) -> int:
        return len(self.sizes)


@dataclass(frozen=True)
class Comparison:
    """A job that measures `Distances`. Each count of steps must be the smallest count times a power of 2."""

    equation: Equation
    pairs: tuple[Pair, ...]
    seed: int
    paths_per_chunk: int
    chunks: int = 1
    cells: int = 0
    """How finely a path is resolved. The default, 0, takes as many cells as the solvers need."""
    needs_every_solver: bool = True
    """Whether to stop as soon as one solver fails. All distances are then NaN."""

    @property
    def paths(self) -> int:
        return self.paths_per_chunk * self.chunks

    def run(self, chunk: int, report: Report = no_report) -> Distances:
        equation = self.equation
        paths = self.paths_per_chunk
        try_functions(equation)
        solvers = sorted({solver for pair in self.pairs for solver in pair}, key=lambda each: (each.count, each))
        runs = {each: Run(equation, each.count, each.K, paths, euler=each.scheme == EULER) for each in solvers}
        failure = ""
        with np.errstate(all="ignore"):
            for path, share, share_done in self._pieces(solvers, chunk):
                for solver, steps in steps_for(runs, path, copies=paths * share):
                    try:
                        for _ in runs[solver].advance(*as_block(equation, solver, steps, paths)):
                            pass
                    except NotFinite as error:
                        failure = str(error)
                        del runs[solver]
                if not runs or (failure and self.needs_every_solver):
                    runs.clear()
                    break
                report(share_done)
        failed = np.full((paths, equation.d), np.nan)
        ends = {each: runs[each].X if each in runs else failed for each in solvers}
        squares = np.array([squared_norm(equation, ends[first] - ends[second]) for first, second in self.pairs])
        return Distances(self.pairs, squares, squared_norm(equation, ends[solvers[-1]]), failure)

    def _pieces(self, solvers: list[Solver], chunk: int) -> Iterator[tuple[FinePath, float, float]]:
        """All paths over one stretch of time after another. With each come its share of T, and the share so far."""
        coarsest = solvers[0].count
        finest = solvers[-1].count
        K = max(solver.K for solver in solvers)
        # For one step of the coarsest solver, on all paths:
        fine_steps = self.paths_per_chunk * finest // coarsest
        cells = self.paths_per_chunk * (self.cells or cells_needed(solvers)) // coarsest
        length = max(1, _BLOCK_SIZE // max(fine_steps * K * K, 2 * cells * K))
        rng = stream(self.seed, Purpose.PLAN, finest, chunk)
        precision = precision_of(self.equation)
        below_diagonal = np.tri(K, k=-1, dtype=bool)
        for first in range(0, coarsest, length):
            steps = min(length, coarsest - first)
            rise, bulge = single_normals(rng, (2, K, steps * cells)).astype(precision, copy=False)
            lower: Array = np.zeros((steps * fine_steps, K, K), precision)
            lower[:, below_diagonal] = single_normals(rng, (steps * fine_steps, K * (K - 1) // 2))
            yield FinePath.of(rise, bulge, lower), steps / coarsest, (first + steps) / coarsest
