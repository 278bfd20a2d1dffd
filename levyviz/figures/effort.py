"""What each way of running costs for a target error: the predicted curves, and runs that test them."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..core.checks import Array
from ..plots.chart import Axis, Chart, Dots, GuideLine, Line
from ..plots.look import Pen
from ..plots.zoom import Limits
from ..settings import Settings
from ..solving.comparison import Comparison, Distances
from ..solving.equation import Equation
from ..solving.error_model import ErrorModel, Strategy
from ..solving.pilot import BASE_COUNTS, Pilot, paths_for
from ..solving.plan_record import whether_areas_pay
from ..solving.planning import REFERENCE_FACTOR, check_doubts
from ..solving.scheme import EULER, NO_AREAS, TRUE_AREAS, Solver
from .figure import Drawing, Fetch, Table, figure
from .shared.error_charts import MARK_PEN
from .shared.planned import PLAN_CONTROLS, pilot_of, planned_equation
from .shared.schemes import FIRST_MODES_PEN, WITHOUT_A_METHOD

_FORMULA = r"\text{steps}\times(K+\text{normals for areas})"
# The plan often coincides with another curve. It is wide and comes first, so that both stay visible.
_CURVES: dict[Strategy, tuple[str, Pen]] = {
    "cheapest": ("The plan", replace(FIRST_MODES_PEN, width=7)),
    "all pairs": ("Areas for all pairs", Pen("violet", "dashed", 2.5)),
    "no areas": WITHOUT_A_METHOD[NO_AREAS],
    "euler": WITHOUT_A_METHOD[EULER],
}
_DECADES = 3
_POINTS_IN_A_DECADE = 8
_CHUNKS = 4
_CHEAP_EQUATION = 1024
"""An equation whose pilot takes this many paths is cheap enough to be measured at shorter steps."""
_MEASURED_PATHS = (64, 256)
"""The fewest and the most."""


def _targets(model: ErrorModel, goal: float) -> Limits:
    """Three decades below Euler's error with the fewest steps, or as many as it takes to hold the goal."""
    coarsest = model.predict(Solver(EULER, model.fewest_steps, max(model.mode_error))).total or goal
    top = math.ceil(math.log10(coarsest) - 0.25)
    low = min(top - _DECADES, math.floor(math.log10(goal / 1.5)))
    high = max(top, math.ceil(math.log10(goal * 1.5)))
    return 10.0**low, 10.0**high


@lru_cache(maxsize=64)
def _curve(model: ErrorModel, strategy: Strategy, targets: Limits) -> dict[float, Solver]:
    """The strategy's cheapest solver for each target that it can reach."""
    points = round(math.log10(targets[1] / targets[0]) * _POINTS_IN_A_DECADE) + 1
    found = {target: model.cheapest(target, strategy) for target in np.geomspace(*targets, points).tolist()}
    return {target: solver for target, solver in found.items() if solver}


def _tested_solvers(equation: Equation, model: ErrorModel) -> dict[Strategy, list[Solver]]:
    """Three solvers from each curve, with steps that can share one path. They do not depend on the goal."""
    first = max(model.fewest_steps, BASE_COUNTS[0])
    is_cheap = paths_for(equation) >= _CHEAP_EQUATION and first == BASE_COUNTS[0]
    counts = [first * factor for factor in ((1, 4, 16) if is_cheap else (1, 2, 4))]
    all_modes = max(model.mode_error)
    largest = model.predict(Solver(EULER, first, all_modes)).total * 2
    smallest = model.predict(Solver(TRUE_AREAS, counts[-1], all_modes)).total / 2
    if smallest == 0:  # The schemes are exact, so there is nothing to measure.
        return {}
    tested = {}
    for strategy in _CURVES:
        on_curve = list(_curve(model, strategy, (smallest, largest)).values())
        if on_curve:
            tested[strategy] = [_nearest(on_curve, count) for count in counts]
    return tested


def _nearest(solvers: list[Solver], count: int) -> Solver:
    return replace(min(solvers, key=lambda solver: abs(math.log(solver.count / count))), count=count)


def _measure(s: Settings, fetch: Fetch, solvers: set[Solver]) -> Distances:
    """Each solver against a reference with all modes and the true areas, on paths that the pilot has not seen."""
    equation = planned_equation(s)
    reference = Solver(TRUE_AREAS, REFERENCE_FACTOR * max(solver.count for solver in solvers), equation.K)
    pairs = tuple((solver, reference) for solver in sorted(solvers))
    paths = int(np.clip(paths_for(equation), *_MEASURED_PATHS))
    (distances,) = fetch(Comparison(equation, pairs, s.seed + 1, paths // _CHUNKS, _CHUNKS, needs_every_solver=False))
    return distances


def _points(strategy: Strategy, squares: dict[Solver, Array]) -> Dots:
    """A curve's measured points, in its colour. The names of all such layers have one slug, so they hide together."""
    name, pen = _CURVES[strategy]
    is_plan = strategy == "cheapest"
    shown = [solver for solver, values in squares.items() if values.mean() > 0]
    errors = np.sqrt([squares[solver].mean() for solver in shown])
    normals = np.array([solver.normals for solver in shown])
    # The plan's rings are larger, so that they stay visible round the points of a curve that coincides with the plan.
    ring = Pen(pen.ink, marker="target", size=14 if is_plan else 8)
    return Dots("Measured" if is_plan else f"Measured #{name}", errors, normals, ring)


def _measured_points(s: Settings, fetch: Fetch, pilot: Pilot) -> tuple[list[Dots], str, int]:
    """The points, a sentence if they contradict the plan, and the number of paths behind them."""
    tested = _tested_solvers(planned_equation(s), pilot.model) if pilot.is_finished else {}
    if not tested:
        return [], "", pilot.paths
    distances = _measure(s, fetch, {solver for solvers in tested.values() for solver in solvers})
    squares = {solver: distances[solver, reference] for solver, reference in distances.pairs}
    points = [_points(strategy, {solver: squares[solver] for solver in tested[strategy]}) for strategy in tested]
    doubts = [f"A run that tests the curves failed. {distances.failure}"] if distances.failure else []
    if not doubts and distances.paths >= _MEASURED_PATHS[0]:
        finest = tested["cheapest"][-1]
        doubts = check_doubts(pilot, squares[finest], pilot.model.predict(finest).total)
    return points, "".join(f" {doubt}" for doubt in doubts), distances.paths


def _table(equation: Equation, best: dict[Strategy, Solver]) -> Table:
    rows = tuple(
        (_CURVES[strategy][0], solver.count, round(solver.normals), solver.evaluations(equation))
        for strategy, solver in best.items()
    )
    return Table(("At the target", "Steps", "Normals", "Diffusion calls"), rows, best=0)


@figure("effort", "What it costs", controls=PLAN_CONTROLS)
def against_target(s: Settings, fetch: Fetch) -> Drawing:
    pilot = pilot_of(s, fetch)
    model = pilot.model
    best = {strategy: solver for strategy in _CURVES if (solver := model.cheapest(s.goal, strategy))}
    if not best:
        return Drawing(None, _FORMULA, f"No run reaches an error of {s.goal:g}. Raise the target.")
    targets = _targets(model, s.goal)
    lines = []
    for strategy, (name, pen) in _CURVES.items():
        if curve := _curve(model, strategy, targets):
            normals = np.array([solver.normals for solver in curve.values()])
            lines.append(Line(name, np.array(list(curve)), normals, replace(pen, marker=None), basis="our estimate"))
    points, doubts, paths = _measured_points(s, fetch, pilot)
    most = max(line.y.max() for line in lines)
    x = Axis("target error", log=True, limits=targets)
    y = Axis("normals for one path", log=True, limits=(2, 10 ** math.ceil(math.log10(most) + 0.01)))
    unlisted = frozenset(each.name for each in points[1:])
    chart = Chart(x, y, (*lines, *points, GuideLine("Target", MARK_PEN, x=s.goal)), unlisted=unlisted)
    without_areas = best["no areas"].normals if "no areas" in best else None
    caption = whether_areas_pay(best["cheapest"], without_areas, commutes=pilot.commutes) + doubts
    used = f"The curves are our estimate. The points are runs on {paths:,} other paths." if points else ""
    return Drawing(chart, _FORMULA, caption, _table(planned_equation(s), best), used=used, samples=paths)
