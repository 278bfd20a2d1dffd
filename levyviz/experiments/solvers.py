"""An equation with the schemes to compare on it, and their solutions along the path that is drawn."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np

from ..core.algorithms import METHODS
from ..core.bounds import Modes, terms_by_expected, terms_by_paper
from ..core.checks import Array
from ..core.covariance import covariance
from ..core.streams import Purpose, frozen_stream
from ..solving.calls import try_functions
from ..solving.comparison import as_block, steps_for
from ..solving.equation import Equation, covariance_matrix
from ..solving.finepath import CELLS_PER_STEP, FinePath, Steps, resolved_terms
from ..solving.scheme import EULER, NO_AREAS, TRUE_AREAS, NotFinite, Run, Solver
from .equations import EQUATIONS, Example, Sampling, own_example
from .linear import LinearSde, compose, step_matrices, trajectory

MAX_SOLVER_D = 32
"""The largest fixed D. The drawn path of the SDE in the plane resolves 48 terms at its shortest step."""
REFERENCE = "reference"
_DRAWN_POINTS = 512
"""The reference is drawn with this many steps, although it is computed with more."""

TermsRule = Literal["fixed", "paper", "expected"]
"""How a method gets its D: from the slider, or for order 1 by the paper's rule or by the expected error."""


def order_one_terms(method: str, eta: Array, count: int, rule: TermsRule) -> int:
    """The D that `rule` gives for an error of h**1.5 in each of `count` steps."""
    terms = terms_by_paper if rule == "paper" else terms_by_expected
    return int(terms(METHODS[method], Modes.of(eta, len(eta)), 1 / count, count**-1.5))


@dataclass(frozen=True)
class Problem:
    """An equation, the methods to run on it, and the seed of its paths."""

    name: str
    """A key of EQUATIONS. The values of `eta`, `commutative` and `reach` go to that entry, if it takes them."""
    eta: tuple[float, ...] = ()
    commutative: bool = False
    D: int = 1
    methods: tuple[str, ...] = ()
    seed: int = 0
    reach: float = 0.0
    own: Equation | None = None
    """A user's equation, which replaces the named one."""
    K: int = 0
    """How many modes the schemes keep. 0 stands for all. The reference always has all."""
    area_modes: int = 0
    """How many of the first modes get areas. 0 stands for all that are kept."""

    @property
    def example(self) -> Example:
        return own_example(self.own) if self.own else EQUATIONS[self.name]

    @property
    def arguments(self) -> dict[str, Any]:
        """Those that the example's `build` takes."""
        offered = {"eta": self.eta, "commutative": self.commutative, "reach": self.reach}
        return {name: value for name, value in offered.items() if self.example.takes(name)}

    @property
    def equation(self) -> Equation:
        return self.own or _built(self.name, **self.arguments)

    @property
    def linear(self) -> LinearSde | None:
        """The equation's matrices, if the shortcut for linear equations can serve this problem."""
        return None if self.own or self.K or self.area_modes else _matrices(self.equation)

    @property
    def sampling(self) -> Sampling:
        return self.example.commutative_sampling if self.commutative else self.example.sampling

    @property
    def reference(self) -> Solver:
        return Solver(TRUE_AREAS, self.example.cells // CELLS_PER_STEP, self.equation.K)

    def solver(self, scheme: str, count: int, D: int = 0) -> Solver:
        return Solver(scheme, count, self.K or self.equation.K, D if scheme in METHODS else 0, self.area_modes)

    def terms(self, method: str, rule: TermsRule) -> dict[int, int]:
        """D by step count, as far as a path resolves that many terms."""
        counts = self.example.step_counts
        if rule == "fixed":
            Ds = dict.fromkeys(counts, self.D)
        else:
            eta = self._eigenvalues_with_areas(method)
            Ds = {count: order_one_terms(method, eta, count, rule) for count in counts}
        return {count: D for count, D in Ds.items() if resolved_terms(self.example.cells, count) >= D}

    def path(self) -> FinePath:
        """The path that is drawn."""
        streams = [frozen_stream(self.seed, Purpose.SOLVER, 0, j) for j in range(self.equation.K)]
        return FinePath.draw(streams, self.example.cells)

    def schemes(self, path: FinePath, count: int) -> Iterator[tuple[Solver, Steps]]:
        """Each scheme at the fixed D, with its noise. A method's areas are its approximation for this very path."""
        schemes = (EULER, NO_AREAS, TRUE_AREAS, *self.methods)
        return steps_for([self.solver(scheme, count, self.D) for scheme in schemes], path)

    def _eigenvalues_with_areas(self, method: str) -> Array:
        """The positive ones, scaled so that the largest is 1: the rules for D are made for that scale."""
        modes = self.solver(method, count=1).area_modes
        eta = covariance(covariance_matrix(self.equation, modes)).eigenvalues
        return eta[eta > 0] / eta.max() if eta.any() else np.ones(1)


@lru_cache(maxsize=256)  # Jobs are shared only if they hold the very same equation.
def _built(name: str, **arguments: Any) -> Equation:
    example = EQUATIONS[name]
    if example.fast:
        return example.fast(**arguments)
    if "eta" in arguments:
        arguments["eta"] = np.array(arguments["eta"])
    return example.build(**arguments)


@lru_cache(maxsize=256)
def _matrices(equation: Equation) -> LinearSde | None:
    with np.errstate(all="ignore"):  # The trial states may lie outside a nonlinear function's domain.
        return LinearSde.of(equation)


def solution_on(equation: Equation, solver: Solver, steps: Steps, paths: int = 1) -> Iterator[Array]:
    """X after each of the solver's steps, with shape (paths, d). The paths take the `steps` in turn."""
    run = Run(equation, solver.count, solver.K, paths, euler=solver.scheme == EULER)
    return run.advance(*as_block(equation, solver, steps, paths))


def trajectories(problem: Problem, count: int) -> dict[str, Array]:
    """X along the drawn path: the reference, and the fixed-D schemes with `count` steps.

    A scheme that blows up is left out.
    """
    path = problem.path()
    if linear := problem.linear:
        return _linear_trajectories(problem, linear, path, count)
    equation = problem.equation
    try_functions(equation)

    def along(solver: Solver, steps: Steps) -> Array:
        with np.errstate(all="ignore"):
            return np.vstack([equation.x0, *solution_on(equation, solver, steps)])

    found = {REFERENCE: along(problem.reference, path.steps)[:: problem.reference.count // _DRAWN_POINTS]}
    for solver, steps in problem.schemes(path, count):
        with suppress(NotFinite):
            found[solver.scheme] = along(solver, steps)
    return found


def _linear_trajectories(problem: Problem, equation: LinearSde, path: FinePath, count: int) -> dict[str, Array]:
    matrices = {REFERENCE: compose(step_matrices(equation, path.steps.dW, path.steps.areas), _DRAWN_POINTS)}
    for solver, steps in problem.schemes(path, count):
        areas = np.zeros((count, solver.K, solver.K)) if solver.scheme == NO_AREAS else steps.areas
        matrices[solver.scheme] = step_matrices(equation, steps.dW, None if solver.scheme == EULER else areas)
    return {name: trajectory(equation, each) for name, each in matrices.items()}
