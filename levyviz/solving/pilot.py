"""The pilot: short runs on shared paths, each of which differs from a base run in one respect."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..core.checks import Array
from .commuting import CommutingTest
from .comparison import Comparison, Distances, Pair
from .equation import Equation, squared_norm
from .error_model import ErrorModel
from .scheme import EULER, NO_AREAS, TRUE_AREAS, NotFinite, Solver, precision_of

RunJob = Callable[[Any], Any]
"""Gives a job's result. For the dashboard, that may be the result of the job's first chunks only."""

BASE_COUNTS = (16, 64, 256, 1024, 4096)
"""The base run's steps. The pilot moves on to the next count while the error from h does not yet fall like h."""
_LAST_COUNT_IF_STABLE = 256
"""The larger counts take long, so the pilot tries them only if its runs blow up."""
_UNSTABLE = 10
"""A base run is unstable if its error is this many times the size of the solution, although both are finite."""
ORDER_ONE = (0.75, 1.5)
"""A measured order in this range counts as order 1. It is wide because the measurement is noisy."""
_LOWEST_ORDER = 0.5
"""A lower measured order means that the runs do not converge yet. To extrapolate with it would give absurd counts."""
_FEWEST_STEPS = 4
_REFINED = 8
"""The finest run has this many times the base run's steps."""
_REFERENCE_SHARE = 7 / 8
"""The squared distance to the finest run, as a share of the base run's squared error. It lies between (7/8)², if the
two runs' errors point the same way, and 63/64, if they are independent."""
_ROUNDINGS = 4
"""Each step adds about this many rounding errors, and the steps' errors add in squares."""
_WORK = 200_000
"""Paths times the numbers in one path's step. It keeps the pilot to a second or two."""
_FEWEST_PATHS = 64
_MOST_PATHS = 2048
_MOST_CHUNKS = 4
_FEWEST_PATHS_IN_A_CHUNK = 32
"""Chunks let the dashboard show a first estimate soon, but small chunks spend their time on numpy's overhead."""


@dataclass(frozen=True, eq=False)
class Pilot:
    """What the pilot found out."""

    model: ErrorModel
    commutes: bool
    measured_order: float
    """Of the error from h. It is NaN if that error is only round-off."""
    finest_count: int
    paths: int
    is_finished: bool
    """False while the dashboard still adds paths."""
    uncertainty: float
    """The relative standard error of the measured error from h or from the areas, whichever is less certain."""
    round_off: float
    """Errors below this are round-off."""

    @property
    def has_order_one(self) -> bool:
        return math.isnan(self.measured_order) or ORDER_ONE[0] <= self.measured_order <= ORDER_ONE[1]


def paths_for(equation: Equation) -> int:
    """How many paths a pilot takes. A large system takes fewer, and its error averages over its components instead."""
    calls = 1 if equation.by_column else equation.K
    numbers = equation.K * (equation.d * calls + equation.K)
    paths = min(max(_WORK // numbers, _FEWEST_PATHS), _MOST_PATHS)
    return 2 ** int(math.log2(paths))


def ladder(K: int) -> list[int]:
    """The numbers of modes that the pilot tries: 1, 2, 3, 4, 6, 8, 12, 16 and so on, and K itself."""
    rungs = {1, K} | {factor * 2**power for factor in (2, 3) for power in range(K.bit_length())}
    return sorted(rung for rung in rungs if rung <= K)


def relative_uncertainty(squares: Array) -> float:
    """The standard error of a root mean square, as a share of it. It tends to 1/2 if one sample carries the sum."""
    if not squares.any():
        return 0.0
    shares = squares / squares.sum()
    return math.sqrt(max(float(shares @ shares) - 1 / len(shares), 0)) / 2


def run_pilot(equation: Equation, seed: int, run_job: RunJob) -> Pilot:
    """Raises NotFinite if the solution blows up even with the most steps."""
    paths = paths_for(equation)
    for count in BASE_COUNTS:
        commutes = run_job(CommutingTest(equation, seed, count))
        design = _Design(Solver(NO_AREAS if commutes else TRUE_AREAS, count, equation.K))
        chunks = min(_MOST_CHUNKS, paths // _FEWEST_PATHS_IN_A_CHUNK)
        job = Comparison(equation, design.pairs, seed, paths // chunks, chunks)
        distances = run_job(job)
        failure = distances.failure or _instability(equation, design, distances)
        if not failure:
            pilot = _evaluate(equation, design, distances, is_finished=distances.paths == job.paths)
            if pilot.has_order_one or not pilot.is_finished or count >= _LAST_COUNT_IF_STABLE:
                return pilot
        paths = max(paths // 2, _FEWEST_PATHS)
    raise NotFinite(f"The pilot failed even with {BASE_COUNTS[-1]:,} steps. {failure}")


@dataclass(frozen=True)
class _Design:
    """The pairs of runs that the pilot compares. The base run has all modes, and true areas unless they cancel."""

    base: Solver

    def refined(self, factor: int) -> Solver:
        return replace(self.base, count=factor * self.base.count)

    @property
    def with_finest(self) -> Pair:
        return self.base, self.refined(_REFINED)

    @property
    def halvings(self) -> dict[int, Pair]:
        return {factor * self.base.count: (self.refined(factor), self.refined(2 * factor)) for factor in (1, 2, 4)}

    @property
    def fewer_modes(self) -> dict[int, Pair]:
        """These runs have the shortest steps, since long steps damp the high modes of a stiff equation too much.

        Euler's scheme is enough, because both runs of a pair share its error.
        """
        all_modes = replace(self.refined(_REFINED), scheme=EULER)
        return {K: (replace(all_modes, K=K), all_modes) for K in ladder(self.base.K)}

    @property
    def fewer_areas(self) -> dict[int, Pair]:
        return {m: (self._with_areas_on(m), self.base) for m in ladder(self.base.K)}

    @property
    def euler(self) -> Pair:
        return replace(self.base, scheme=EULER), self._with_areas_on(1)

    @property
    def pairs(self) -> tuple[Pair, ...]:
        groups = (self.halvings, self.fewer_modes, self.fewer_areas)
        return (self.with_finest, self.euler, *(pair for group in groups for pair in group.values()))

    def _with_areas_on(self, m: int) -> Solver:
        return replace(self.base, scheme=NO_AREAS) if m == 1 else replace(self.base, area_modes=m)


def _instability(equation: Equation, design: _Design, distances: Distances) -> str:
    """A sentence if the base run has left the true solution far behind, and otherwise an empty text."""
    size = max(float(np.median(distances.sizes)), float(squared_norm(equation, equation.x0)))
    if np.median(distances[design.with_finest]) <= _UNSTABLE**2 * size or size == 0:
        return ""
    return "The drift is too stiff for such steps. Move its stiff linear part to Equation(linear=...), or lower T."


def _evaluate(equation: Equation, design: _Design, distances: Distances, *, is_finished: bool) -> Pilot:
    count = design.base.count
    one_rounding = float(np.finfo(precision_of(equation)).eps) * math.sqrt(distances.sizes.mean())
    round_off = _ROUNDINGS * math.sqrt(_REFINED * count) * one_rounding

    def mean_square(pair: Pair) -> float:
        mean = float(distances[pair].mean())
        return mean if mean > round_off**2 else 0.0

    def never_rising(errors: dict[int, float]) -> dict[int, float]:
        """Sampling noise must not make an error rise with more modes or more steps."""
        largest_from_here_on = np.maximum.accumulate(list(errors.values())[::-1])[::-1]
        return dict(zip(errors, largest_from_here_on.tolist(), strict=True))

    halvings = {steps: mean_square(pair) for steps, pair in design.halvings.items()}
    first, *_, last = halvings.values()
    measured_order = math.nan
    step_error = dict.fromkeys(halvings, 0.0)
    if first and last:
        # The step was halved twice between the two, and these are squares.
        measured_order = math.log2(first / last) / 4
        # One halving changes X by a fixed share of its error. The distance to the finest run tells that share.
        scale = mean_square(design.with_finest) / _REFERENCE_SHARE / first
        step_error = never_rising({steps: scale * change for steps, change in halvings.items()})
    model = ErrorModel(
        step_error=step_error,
        order=max(measured_order, _LOWEST_ORDER) if measured_order < ORDER_ONE[0] else 1.0,
        euler_error=count * mean_square(design.euler),
        mode_error=never_rising({K: mean_square(pair) for K, pair in design.fewer_modes.items()}),
        area_error=never_rising({m: count * mean_square(pair) for m, pair in design.fewer_areas.items()}),
        fewest_steps=_FEWEST_STEPS if count == BASE_COUNTS[0] else count,
    )
    main_pairs = [pair for pair in (design.with_finest, design.fewer_areas[1]) if mean_square(pair)]
    return Pilot(
        model,
        commutes=design.base.scheme == NO_AREAS,
        measured_order=measured_order,
        finest_count=_REFINED * count,
        paths=distances.paths,
        is_finished=is_finished,
        uncertainty=max((relative_uncertainty(distances[pair]) for pair in main_pairs), default=0.0),
        round_off=round_off,
    )
