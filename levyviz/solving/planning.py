"""The public planner: a pilot, a search, and a second run that checks the prediction."""

import math
import time
from dataclasses import replace
from functools import partial, reduce
from operator import add
from typing import Any

from ..core import checks
from ..core.checks import Array
from ..core.streams import Seed, entropy
from .commuting import CommutingTest
from .comparison import Comparison, cells_needed
from .equation import Equation, checked
from .error_model import STEP_COUNTS, Strategy
from .pilot import ORDER_ONE, Pilot, paths_for, relative_uncertainty, run_pilot
from .plan_record import Check, Cost, Plan
from .progress import progress_bar
from .scheme import TRUE_AREAS, Solver

AGREEMENT = (0.7, 1.3)
"""The prediction holds if the measured error over the predicted one lies in this range."""
MOST_UNCERTAINTY = 0.2
"""A larger relative standard error means that one path alone carries roughly a third of the squared error."""
REFERENCE_FACTOR = 8
"""The reference of a check has at least this many times the steps of the run that it checks."""
_MOST_CHECKED_STEPS = 256
"""A plan with more steps is checked with this many, or with as many as the pilot's base run needed."""
_MOST_CHECKED_CELLS = 2**15
"""A large D needs a finely resolved path, so its check takes fewer steps."""
_FEWEST_REFERENCE_STEPS = 512
"""So the reference sees changes in time that are too quick for the pilot. With this many steps, a check takes as many
paths as the pilot. With more steps it takes fewer."""
_FEWEST_CHECKED_PATHS = 48
_COMPARED: dict[str, Strategy] = {
    "plan": "cheapest",
    "all pairs": "all pairs",
    "no areas": "no areas",
    "euler": "euler",
}


def plan(equation: Equation, tol: float, *, rng: Seed = None, progress: bool = True) -> Plan:
    """Find the run of `solve` that meets a target error with the fewest random numbers.

    A short pilot measures how the error depends on the step size, the modes and the areas. A search then chooses the
    steps, K, the modes with areas, D and the method. A second run on new paths checks the prediction.
    The result is an estimate. The method is levyviz's own idea, not a theorem: docs/plan.md describes it.

    Parameters
    ----------
    equation : Equation
    tol : float
        The target for the root-mean-square error of X at the final time, in the equation's norm. This is the strong
        error: the distance from the true solution on the same Brownian path, with all the equation's modes.
    rng : int or numpy.random.Generator, optional
    progress : bool
        Whether a call that takes more than two seconds shows a progress bar.

    Returns
    -------
    Plan
        Print it to read the answer, or pass it to `solve`. It has the fields ``steps``, ``K``, ``area_modes``, ``D``
        and ``method``, the predicted ``error`` and its four ``parts``, ``commutes``, ``costs``, ``check`` and
        ``warnings``.

    Warns
    -----
    UserWarning
        If the equation is too stiff, too chaotic or too heavy-tailed for the prediction.

    References
    ----------
    C. Leonhard and A. Rößler, Iterated Stochastic Integrals in Infinite Dimensions: Approximation and Error
    Estimates, arXiv:1709.06961, for the two algorithms that the plan chooses from.

    Examples
    --------
    >>> from levyviz import Equation, solve
    >>> growth = Equation(lambda t, X: 0.05 * X, lambda t, X: 0.2 * X[:, :, None], x0=[1.0], eta=[1.0])
    >>> best = plan(growth, 1e-4, rng=0)
    >>> best.method, best.commutes
    ('no areas', True)
    >>> solve(growth, best, paths=1000, times=[1], rng=0).X.shape
    (1000, 1, 1)
    """
    equation = checked(equation)
    tol = checks.positive("tol", tol)
    seed = entropy(rng)
    run_job = partial(_run_to_end, shown=checks.switch("progress", progress), started=time.monotonic())
    pilot = run_pilot(equation, seed, partial(run_job, title="plan: pilot"))
    solvers = {name: pilot.model.cheapest(tol, strategy) for name, strategy in _COMPARED.items()}
    best = solvers["plan"]
    if best is None or tol < pilot.round_off:
        limit = "round-off" if tol < pilot.round_off else f"{STEP_COUNTS[-1]:.0e} steps"
        raise ValueError(" ".join([f"tol = {tol:g} is out of reach within {limit}: raise tol.", *pilot_doubts(pilot)]))

    job = _check_of(equation, pilot, best, seed + 1)
    distances = run_job(job, title="plan: check")
    tested = job.pairs[0][0]
    squares = distances.squares[0]
    check = Check(tested.count, job.paths, math.sqrt(squares.mean()), pilot.model.predict(tested).total)
    doubts = pilot_doubts(pilot)
    if distances.failure:
        doubts.append(f"The second run failed. {distances.failure}")
    else:
        doubts += check_doubts(pilot, squares, check.predicted)
    for doubt in doubts:
        checks.warn(doubt)
    return Plan(
        steps=best.count,
        K=best.K,
        area_modes=best.area_modes,
        D=best.D,
        method=best.scheme,
        tol=tol,
        parts=pilot.model.predict(best),
        commutes=pilot.commutes,
        costs={
            name: Cost(solver.count, round(solver.normals), solver.evaluations(equation))
            for name, solver in solvers.items()
            if solver
        },
        check=check,
        warnings=tuple(doubts),
        made_for=repr(equation),
    )


def pilot_doubts(pilot: Pilot) -> list[str]:
    """The reasons that the pilot itself gives not to trust a prediction."""
    doubts = []
    if pilot.measured_order < ORDER_ONE[0]:
        order = pilot.measured_order
        falls = f"falls only with order {order:.1f}, and not 1" if order > 0.1 else "does not fall"
        doubts.append(
            f"Up to {pilot.finest_count:,} steps, the error {falls}. "
            "The equation may be too stiff or too chaotic, or a function may not be smooth, such as sqrt(v) at 0. "
            "Against stiffness, use Equation(linear=...) if you have not yet. Against chaos, lower T."
        )
    if pilot.uncertainty > MOST_UNCERTAINTY:
        doubts.append(
            f"A few of the pilot's {pilot.paths:,} paths carry most of the error. The equation is too heavy-tailed "
            "for a short pilot, and the true error may be much larger. Lower T, or solve for log X if X grows."
        )
    return doubts


def check_doubts(pilot: Pilot, squares: Array, predicted: float) -> list[str]:
    """A reason not to trust the prediction, if these squared errors of a run on new paths give one."""
    measured = math.sqrt(squares.mean())
    if max(measured, predicted) <= REFERENCE_FACTOR * pilot.round_off:
        return []
    # A disagreement within the run's own standard error says nothing against the prediction.
    allowance = math.exp(relative_uncertainty(squares))
    if AGREEMENT[0] * predicted / allowance <= measured <= AGREEMENT[1] * predicted * allowance:
        return []
    return [
        f"A second run measured an error of {measured:.2g}, where {predicted:.2g} was predicted. The equation may be "
        "too stiff, too chaotic or too heavy-tailed for the pilot. Compare runs with several step sizes yourself."
    ]


def _check_of(equation: Equation, pilot: Pilot, best: Solver, seed: int) -> Comparison:
    """The planned solver against a reference on the same paths. The reference has all modes and the true areas."""
    most_steps = max(_MOST_CHECKED_STEPS, 2 * pilot.model.fewest_steps)
    count = min(best.count, most_steps, _MOST_CHECKED_CELLS // cells_needed([replace(best, count=1)]))
    count = max(count, pilot.model.fewest_steps)
    reference_count = REFERENCE_FACTOR * count
    while reference_count < _FEWEST_REFERENCE_STEPS:
        reference_count *= 2
    pair = (replace(best, count=count), Solver(TRUE_AREAS, reference_count, equation.K))
    paths = max(paths_for(equation) * _FEWEST_REFERENCE_STEPS // reference_count, _FEWEST_CHECKED_PATHS)
    return Comparison(equation, (pair,), seed, paths)


def _run_to_end(job: Comparison | CommutingTest, *, title: str, shown: bool, started: float) -> Any:
    with progress_bar(title, shown=shown, started=started) as report:

        def report_on(chunk: int, share: float) -> None:
            report((chunk + share) / job.chunks)

        return reduce(add, (job.run(chunk, partial(report_on, chunk)) for chunk in range(job.chunks)))
