"""Predicts the error of any solver from a pilot's measurements, and finds the cheapest solver for a target.

This is our own estimate, not a theorem. docs/plan.md explains it.
"""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Literal, NamedTuple

import numpy as np

from ..core.algorithms import METHODS, PAPER_METHODS
from ..core.checks import Array
from .scheme import EULER, NO_AREAS, Solver

Strategy = Literal["euler", "no areas", "all pairs", "cheapest"]
"""Which solvers a search may choose from. Each strategy takes its own best steps, K, D and method."""

TERMS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64)
"""The values of D that the search tries."""
STEP_COUNTS = np.concatenate([np.arange(1, 10), *(np.arange(10, 100) * 10**power for power in range(14))])
"""The counts of steps that the search tries: all those with two significant digits, up to 10¹⁵."""
_UNIT_AREA = 0.5
"""The root mean square of one area at h = 1 and Q = I."""


class ErrorParts(NamedTuple):
    """The four parts of a root-mean-square error. They add in squares."""

    from_h: float
    """From the step size. It stays even with all modes and the true areas."""
    from_K: float
    """From the modes that are left out."""
    from_missing_areas: float
    """From the pairs of modes that get no area."""
    from_D: float
    """From the Fourier terms that the areas lack."""

    @property
    def total(self) -> float:
        return float(np.linalg.norm(self))


@dataclass(frozen=True, eq=False)
class ErrorModel:
    """Mean squares of errors, as a pilot measured them. Those that fall like h are given for a single step, h = T."""

    step_error: dict[int, float]
    """By the count of steps: the error of Milstein's scheme with all modes and the true areas."""
    order: float
    """The order at which that error falls past the largest count."""
    euler_error: float
    """What Euler's scheme adds to the error of Milstein's scheme without areas. It falls like h."""
    mode_error: dict[int, float]
    """By K: the error from keeping K modes."""
    area_error: dict[int, float]
    """By m: the error from having areas on the first m modes only. It falls like h."""
    fewest_steps: int
    """The search takes no fewer steps, because the pilot says too little about them."""

    def predict(self, solver: Solver) -> ErrorParts:
        count = solver.count
        by_euler, from_K, missing, from_D = self._squares(solver)
        from_h = float(self._step_squares(np.array(count))) + by_euler / count
        return ErrorParts(from_h**0.5, from_K**0.5, (missing / count) ** 0.5, (from_D / count) ** 0.5)

    def cheapest(self, tol: float, strategy: Strategy = "cheapest") -> Solver | None:
        """The solver with the fewest normals whose predicted error is at most `tol`, if there is one."""
        candidates, constant, like_h, normals = self._candidates[strategy]
        counts = STEP_COUNTS[self.fewest_steps <= STEP_COUNTS]
        from_h = self._step_squares(counts)
        # A bisection for all candidates at once. It finds the first count that meets the target.
        low = np.zeros(len(candidates), dtype=int)
        high = np.full(len(candidates), len(counts) - 1)
        while (low < high).any():
            middle = (low + high) // 2
            is_enough = from_h[middle] + constant + like_h / counts[middle] <= tol**2
            high = np.where(is_enough, middle, high)
            low = np.where(is_enough, low, middle + 1)
        is_enough = from_h[high] + constant + like_h / counts[high] <= tol**2
        if not is_enough.any():
            return None
        best = int(np.where(is_enough, normals * counts[high], np.inf).argmin())
        return replace(candidates[best], count=int(counts[high[best]]))

    def _step_squares(self, counts: Array) -> Array:
        """Between the pilot's counts the error follows their measurements. Beyond them it follows the order."""
        measured_counts = np.array(list(self.step_error))
        errors = np.sqrt(list(self.step_error.values()))
        nearest = np.clip(counts, measured_counts[0], measured_counts[-1])
        constants = errors * measured_counts**self.order
        constant = np.interp(np.log(nearest), np.log(measured_counts), constants)
        return (constant / counts**self.order) ** 2

    def _squares(self, solver: Solver) -> tuple[float, float, float, float]:
        """The squares of Euler's own error and of the last three parts, for a single step."""
        m = solver.area_modes
        missing = self.area_error[m] - self.area_error[solver.K]
        from_D = 0.0
        if solver.scheme in METHODS:
            from_D = (self.area_error[1] - self.area_error[m]) * share_missed(solver.scheme, m, solver.D)
        return self.euler_error * (solver.scheme == EULER), self.mode_error[solver.K], missing, from_D

    @cached_property
    def _candidates(self) -> dict[Strategy, tuple[list[Solver], Array, Array, Array]]:
        """Each strategy's solvers with one step, their constant squared errors, those like h, and their normals."""
        ladder = list(self.mode_error)
        euler = [Solver(EULER, 1, K) for K in ladder]
        no_areas = [Solver(NO_AREAS, 1, K) for K in ladder]
        with_areas = [
            Solver(method, 1, K, D, m)
            for K in ladder
            for m in ladder[1 : ladder.index(K) + 1]
            for method in PAPER_METHODS
            for D in TERMS
        ]
        # A tie goes to the first solver, so the simplest ones come first.
        strategies: dict[Strategy, list[Solver]] = {
            "euler": euler,
            "no areas": no_areas,
            "all pairs": [solver for solver in with_areas if solver.area_modes == solver.K] or no_areas,
            "cheapest": euler + no_areas + with_areas,
        }
        tables = {}
        for strategy, solvers in strategies.items():
            by_euler, from_K, missing, from_D = np.array([self._squares(solver) for solver in solvers]).T
            normals = np.array([solver.normals for solver in solvers])
            tables[strategy] = (solvers, from_K, by_euler + missing + from_D, normals)
        return tables


@cache
def share_missed(method: str, modes: int, D: int) -> float:
    """A method's expected squared error for one area, as a share of the area's own mean square."""
    law = METHODS[method].error
    return float(law.constant(np.array(modes)) * law.decay(D) / _UNIT_AREA) ** 2
