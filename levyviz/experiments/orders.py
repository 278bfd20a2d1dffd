"""The schemes' strong errors at the final time, against the step size."""

from dataclasses import dataclass, replace

import numpy as np

from ..solving.comparison import Comparison
from ..solving.pilot import paths_for
from ..solving.scheme import EULER, NO_AREAS, TRUE_AREAS, NotFinite, Solver
from .jobs import Job
from .linear_orders import EulerOrders, MilsteinOrders
from .solvers import Problem, TermsRule
from .statistics import Moments

Errors = dict[str, Moments]
"""Each scheme's errors at each of the problem's step counts. The count of paths is 0 where the scheme is not run."""

_CHUNKS = 4
_PATHS_IN_A_CHUNK = (16, 64)
"""The fewest and the most. The limits keep a chunk to roughly half a second."""


def order_jobs(problem: Problem, rule: TermsRule) -> tuple[Job[Errors], ...]:
    """The jobs that measure all schemes between them. The shortcut serves only where its conditions hold."""
    problem = problem if rule == "fixed" else replace(problem, D=1)  # Under the other rules, all D share one job.
    if (linear := problem.linear) and linear.has_mirror_symmetry:
        return EulerOrders.of(problem), MilsteinOrders(problem, rule)
    return (Orders(problem, rule),)


@dataclass(frozen=True)
class Orders:
    """Runs every scheme and the reference on the same paths. It serves any equation."""

    problem: Problem
    rule: TermsRule
    chunks = _CHUNKS

    def run(self, chunk: int) -> Errors:
        problem = self.problem
        counts = problem.example.step_counts
        terms = dict.fromkeys((EULER, NO_AREAS, TRUE_AREAS), dict.fromkeys(counts, 0))
        terms |= {method: problem.terms(method, self.rule) for method in problem.methods}
        solvers = {(name, count): problem.solver(name, count, D) for name in terms for count, D in terms[name].items()}
        pairs = tuple((solver, problem.reference) for solver in solvers.values())
        paths = int(np.clip(paths_for(problem.equation) // _CHUNKS, *_PATHS_IN_A_CHUNK))
        comparison = Comparison(
            problem.equation, pairs, problem.seed, paths, cells=problem.example.cells, needs_every_solver=False
        )
        distances = comparison.run(chunk)
        if np.isnan(distances.squares).all():
            raise NotFinite(distances.failure)

        def errors(solver: Solver | None) -> Moments:
            """They are NaN for a solver that blew up."""
            return Moments.of(distances[solver, problem.reference] if solver else np.empty(0))

        return {name: Moments.stacked([errors(solvers.get((name, count))) for count in counts]) for name in terms}
