"""The schemes' errors at time 1 against the normals that they draw: whether areas repay their cost."""

from dataclasses import replace

import numpy as np

from ..core.algorithms import METHODS
from ..experiments.solvers import order_one_terms
from ..experiments.spde import acts_point_by_point, commutator_shares
from ..experiments.spde_errors import STEP_COUNTS, SpdeErrors, largest_D
from ..plots.chart import Axis, Chart, Line
from ..settings import Settings
from ..solving.scheme import EULER, NO_AREAS, TRUE_AREAS, Solver
from .figure import Button, Drawing, Fetch, figure
from .shared import schemes
from .shared.spde import SPDE_CONTROLS, K_at, equation_of, limit_notes, spde_axis, spde_schemes
from .shared.words import number

_FORMULA = r"(K+\text{normals for areas})/h"
_NORMALS = Axis("normals drawn up to time 1", log=True, steady=(6, 2e5))
_FIRST_MODES = schemes.Scheme("first modes", "Areas on the first modes", schemes.FIRST_MODES_PEN)
_MOST_STEPS_TIMES_K = 1024
"""On the nonlinear equation a method stops here. It has long passed the cost of the schemes without areas."""
_STEPS_WITHOUT_AREAS = (*STEP_COUNTS, 256)
"""Without areas there is time for one shorter step."""
_MISSING_SHARE = 3
"""The first modes may miss this multiple of h of the squared commutators. A share like h keeps the order 1, and
this factor makes the error from the missing areas about as large as that from h."""


def _at(line: Line, normals: float) -> tuple[float, ...]:
    """The error with its band, read off the straight pieces of the log-log plot."""
    columns = [column for column in (line.y, line.low, line.high) if column is not None]
    return tuple(float(np.exp(np.interp(np.log(normals), np.log(line.x), np.log(column)))) for column in columns)


def verdict(lines: dict[str, Line], areas: str = "areas") -> str:
    """Compares the best curve with areas to the curve without, at the largest cost that both have measured.

    `areas` is the subject of the sentence, unless the areas on the first modes are the best.
    """
    without = lines[NO_AREAS]
    with_areas = {key: line for key, line in lines.items() if key not in (EULER, NO_AREAS)}
    normals = min(without.x[-1], max((line.x[-1] for line in with_areas.values()), default=0))
    rivals = [key for key, line in with_areas.items() if line.x[0] <= normals <= line.x[-1]]
    if not rivals:
        return "No run with areas is as cheap as those without."
    best = min(rivals, key=lambda key: _at(lines[key], normals))
    error, low, high = _at(lines[best], normals)
    bare, bare_low, bare_high = _at(without, normals)
    subject = "areas on the first modes" if best == _FIRST_MODES.key else areas
    answer = "pay" if high < bare_low else "do not pay" if low > bare_high else "gain nothing clear"
    with_them = "with them" if best == _FIRST_MODES.key else f"with {lines[best].name}"
    return (
        f"At a cost of {number(int(normals))} normals, {subject} {answer}. The error is {number(error, 2)} {with_them} "
        f"and {number(bare, 2)} without areas."
    )


def _drawing(chart: Chart, caption: str, notes: str, paths: int, button: Button | None) -> Drawing:
    used = f"Run with the least D that keeps order 1, by the expected error.{notes}"
    return Drawing(chart, _FORMULA, caption + notes, used=used, samples=paths, button=button)


def _plan_button(problem: str) -> Button:
    return Button("What to run for a target error", {"view": "plan", "problem": problem})


@figure("work", "Is it worth it?", controls=schemes.SOLVER_CONTROLS)
def for_sde(s: Settings, fetch: Fetch) -> Drawing:
    problem = schemes.problem_of(s)
    results = schemes.measured_errors(problem, fetch, "expected")
    counts = problem.example.step_counts
    lines = {}
    for scheme in schemes.schemes(replace(s, trueareas=False)):
        terms = problem.terms(scheme.key, "expected") if scheme.key in METHODS else dict.fromkeys(counts, 0)
        points = schemes.plotted_points(results[scheme.key])
        normals = np.array([problem.solver(scheme.key, counts[n], terms[counts[n]]).normals for n in points])
        if len(points) > 1:
            lines[scheme.key] = schemes.with_slope(scheme.line(normals, results[scheme.key][points]), "slope")
    if NO_AREAS not in lines:
        return Drawing(None, _FORMULA, schemes.NOTHING_TO_PLOT)
    has_many_pairs = problem.solver(TRUE_AREAS, count=1).area_modes > 2 and not problem.area_modes
    caption = verdict(lines, "areas for all pairs of modes" if has_many_pairs else "areas")
    x = replace(_NORMALS, label=f"normals drawn up to time {problem.equation.T:g}")
    y = schemes.error_axis(list(lines.values()), steady=not s.equation)
    chart = Chart(replace(x, steady=None) if s.equation else x, y, tuple(lines.values()))
    notes = schemes.equation_notes(s) + schemes.blow_up_note(results)
    paths = int(results[NO_AREAS].count.min())
    return _drawing(chart, caption, notes, paths, None if s.equation else _plan_button(s.problem))


def _spde_solvers(s: Settings, scheme: str) -> list[Solver]:
    """The solvers behind one curve, from the cheapest on."""
    if scheme not in METHODS:
        return [Solver(scheme, count, K_at(s, count)) for count in _STEPS_WITHOUT_AREAS]
    solvers = [_order_one_solver(s, scheme, count, K_at(s, count)) for count in STEP_COUNTS]
    return [each for each in solvers if largest_D(each.count) >= each.D and each.count * each.K <= _MOST_STEPS_TIMES_K]


def _first_modes_solvers(s: Settings) -> list[Solver]:
    """Algorithm 2 for as few of the first modes as each step size needs. The rule is our own."""
    eta = np.array(equation_of(s).eta)
    solvers = []
    for count in STEP_COUNTS:
        missing = 1 - commutator_shares(eta[: K_at(s, count)], s.reach)
        modes = 1 + int(np.argmax(missing <= _MISSING_SHARE / count))
        solvers.append(_order_one_solver(s, "wiktorsson", count, max(modes, 2)))
    return [each for each in solvers if largest_D(each.count) >= each.D]


def _order_one_solver(s: Settings, method: str, count: int, area_modes: int) -> Solver:
    D = order_one_terms(method, np.array(equation_of(s).eta[:area_modes]), count, "expected")
    return Solver(method, count, K_at(s, count), D, area_modes)


@figure("work", "Is it worth it?", controls=("tied", *SPDE_CONTROLS))
def for_spde(s: Settings, fetch: Fetch) -> Drawing:
    every = {each: _spde_solvers(s, each.key) for each in spde_schemes(replace(s, trueareas=False))}
    if not acts_point_by_point(s.reach):
        every[_FIRST_MODES] = _first_modes_solvers(s)
    curves = {scheme: curve for scheme, curve in every.items() if curve}
    solvers = [solver for curve in curves.values() for solver in curve]
    equation = equation_of(s)
    (distances,) = fetch(SpdeErrors.of(equation, solvers))
    lines = {
        scheme.key: scheme.line(np.array([solver.normals for solver in curve]), distances.errors(curve))
        for scheme, curve in curves.items()
    }
    notes = limit_notes(s, max(solver.K for solver in solvers))
    if not s.tied and len(equation.eta) > s.K:
        notes += " A fixed K sets a floor, which hides what areas gain. Tie K to h to remove it."
    for scheme, curve in every.items():
        if len(curve) < 3:
            notes += f" “{scheme.label}” stops early, since it needs more terms than our reference path has."
    chart = _spde_chart(s, list(lines.values()))
    drawing = _drawing(chart, verdict(lines, "areas for all pairs"), notes, distances.paths, _plan_button("spde"))
    other_lines = [line for key, line in lines.items() if key != _FIRST_MODES.key]
    return replace(drawing, zoom_frame=_spde_chart(s, other_lines))


def _spde_chart(s: Settings, lines: list[Line]) -> Chart:
    return Chart(_NORMALS, spde_axis(s, lines), tuple(lines))
