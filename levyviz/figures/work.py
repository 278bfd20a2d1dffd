"""The schemes' errors at time 1 against the normals that they draw: whether areas repay their cost."""

from dataclasses import replace

import numpy as np

from ..core.algorithms import METHODS
from ..experiments.solvers import EULER, NO_AREAS, Solver, order_one_terms
from ..experiments.spde_errors import STEP_COUNTS, SpdeErrors, largest_D
from ..plots.chart import Axis, Chart, Line
from ..settings import Settings
from .figure import Drawing, Fetch, figure
from .shared import schemes
from .shared.spde import SPDE_CONTROLS, K_at, equation_of, limit_notes, spde_axis, spde_schemes
from .shared.words import number

_FORMULA = r"(K+\text{normals for areas})/h"
_NORMALS = Axis("normals drawn up to time 1", log=True, steady=(6, 2e5))
_MOST_STEPS_TIMES_K = 1024
"""On the nonlinear equation a method stops here. It has long passed the cost of the schemes without areas."""


def _at(line: Line, normals: float) -> tuple[float, ...]:
    """The error with its band, read off the straight pieces of the log-log plot."""
    columns = [column for column in (line.y, line.low, line.high) if column is not None]
    return tuple(float(np.exp(np.interp(np.log(normals), np.log(line.x), np.log(column)))) for column in columns)


def verdict(lines: dict[str, Line]) -> str:
    """Compares the schemes at the largest cost that is measured without areas."""
    normals = lines[NO_AREAS].x[-1]
    rivals = [line for key, line in lines.items() if key in METHODS and line.x[0] <= normals <= line.x[-1]]
    if not rivals:
        return "No run with areas is as cheap as those without."
    best = min(rivals, key=lambda line: _at(line, normals))
    (error, low, high), (bare, bare_low, bare_high) = _at(best, normals), _at(lines[NO_AREAS], normals)
    answer = "Areas pay" if high < bare_low else "Areas do not pay" if low > bare_high else "Areas gain nothing clear"
    return (
        f"{answer}: with {number(int(normals))} normals the error is {number(error, 2)} for {best.name}, "
        f"{number(bare, 2)} without areas and {number(_at(lines[EULER], normals)[0], 2)} for Euler."
    )


def _drawing(lines: dict[str, Line], y: Axis, paths: int, notes: str) -> Drawing:
    caption = f"{verdict(lines)} D follows the expected error. Normals are not the whole cost.{notes}"
    used = f"Run with D by the expected error.{notes}"
    return Drawing(Chart(_NORMALS, y, tuple(lines.values())), _FORMULA, caption, used=used, samples=paths)


@figure("work", "Is it worth it?", controls=schemes.SOLVER_CONTROLS)
def for_sde(s: Settings, fetch: Fetch) -> Drawing:
    problem = schemes.problem_of(s)
    results, K = schemes.measured_errors(problem, fetch, "expected"), len(problem.equation.eta)
    lines = {}
    for scheme in schemes.schemes(replace(s, trueareas=False)):
        counts = problem.example.step_counts
        terms = problem.terms(scheme.key, "expected") if scheme.key in METHODS else dict.fromkeys(counts, 0)
        normals = np.array([Solver(scheme.key, count, K, D).normals for count, D in terms.items()])
        errors = results[scheme.key][[counts.index(count) for count in terms]]
        lines[scheme.key] = schemes.with_slope(scheme.line(normals, errors), "slope")
    y = schemes.error_axis(list(lines.values()))
    return _drawing(lines, y, int(results[NO_AREAS].count.min()), schemes.equation_notes(s))


def _spde_solvers(s: Settings, scheme: str) -> list[Solver]:
    """The solvers behind one curve, from the cheapest on. Without areas there is time for a shorter step."""
    eta, Ks = np.array(equation_of(s).eta), {n: K_at(s, n) for n in (*STEP_COUNTS, 256)}
    if scheme not in METHODS:
        return [Solver(scheme, count, K) for count, K in Ks.items()]
    solvers = (Solver(scheme, n, Ks[n], order_one_terms(scheme, eta[: Ks[n]], n, "expected")) for n in STEP_COUNTS)
    return [each for each in solvers if largest_D(each.count) >= each.D and each.count * each.K <= _MOST_STEPS_TIMES_K]


@figure("work", "Is it worth it?", controls=("tied", *SPDE_CONTROLS))
def for_spde(s: Settings, fetch: Fetch) -> Drawing:
    every = {each: _spde_solvers(s, each.key) for each in spde_schemes(replace(s, trueareas=False))}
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
        notes += " A fixed K sets a floor."
    notes += "".join(f" {scheme.label}'s D outgrows the reference." for scheme in every if len(every[scheme]) < 3)
    return _drawing(lines, spde_axis(s, list(lines.values())), distances.paths, notes)
