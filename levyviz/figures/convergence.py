"""The schemes' errors on the nonlinear heat equation against h, and their parts from h, K and D."""

from dataclasses import replace

import numpy as np

from ..core.algorithms import METHODS
from ..experiments.spde import acts_point_by_point
from ..experiments.spde_errors import STEP_COUNTS, Distances, SpdeErrors, largest_D
from ..plots.chart import Axis, Chart, GuideLine
from ..plots.look import Pen
from ..settings import Settings
from ..solving.error_model import share_missed
from ..solving.scheme import NO_AREAS, TRUE_AREAS, Solver
from .figure import Drawing, Fetch, figure
from .shared.error_charts import MARK_PEN
from .shared.schemes import D_in_words, Scheme, h_in_words, nearest_count, with_slope
from .shared.spde import (
    SPDE_CONTROLS,
    K_at,
    alpha_of,
    equation_of,
    fixed_K,
    hides_error_from_K,
    limit_notes,
    spde_axis,
    spde_schemes,
)
from .shared.words import listed, number

_MOST_TERMS = largest_D(16)
"""The largest D that is run: the reference resolves it at three step sizes, enough for a curve."""
_FLOOR = Scheme(TRUE_AREAS, "Floor from K", Pen("text", "dashdot", 1.5))
_STEP_AXIS = Axis("step size h", log=True, ticks=(0.01, 0.03, 0.1), steady=(0.007, 0.28))


def _step_counts(D: int) -> tuple[int, ...]:
    """The step counts at which the reference resolves D terms."""
    return tuple(count for count in STEP_COUNTS if largest_D(count) >= D)


def _solvers(s: Settings, scheme: str) -> list[Solver]:
    """The solvers behind one curve, from the shortest step on."""
    D = min(s.D, _MOST_TERMS) if scheme in METHODS else 0
    return [Solver(scheme, count, K_at(s, count), D) for count in reversed(_step_counts(D))]


def _error_from_D(distances: Distances, solver: Solver) -> tuple[float, bool]:
    """Algorithm 2's error from D, and whether it is measured.

    That error comes from the terms past D. Once D passes half of the terms that the reference resolves, the
    measurement misses too many of them. Our estimate then stands in: the expected share of all that areas do.
    """
    exact = Solver(TRUE_AREAS, solver.count, solver.K)
    if 2 * solver.D <= largest_D(solver.count):
        return distances.rms(solver, exact), True
    from_all_areas = distances.rms(Solver(NO_AREAS, solver.count, solver.K), exact)
    return from_all_areas * share_missed(solver.scheme, solver.K, solver.D) ** 0.5, False


def _error_parts(s: Settings, distances: Distances, count: int) -> str:
    """The parts of Algorithm 2's error, and which of them is the largest."""
    reference = equation_of(s).reference
    K = fixed_K(s)
    cut = replace(reference, K=K)
    parts = {"h": distances.rms(Solver(TRUE_AREAS, count, K), cut)}
    if not hides_error_from_K(s, K):
        parts["K"] = distances.rms(cut, reference)
    words = [f"{number(error, 2)} from {name}" for name, error in parts.items()]
    if acts_point_by_point(s.reach):
        words.append("nothing from D, since the noise commutes")
    else:
        parts["D"], is_measured = _error_from_D(distances, Solver("wiktorsson", count, K, min(s.D, _MOST_TERMS)))
        words.append(f"{number(parts['D'], 2)} from D" + ("" if is_measured else " (our estimate)"))
    caption = f"At {h_in_words(s, count)}, Algorithm 2's error has these parts: {listed(words)}."
    if hides_error_from_K(s, K):
        return caption
    largest = max(parts, key=lambda name: parts[name])
    return f"{caption} So {'lower' if largest == 'h' else 'raise'} {largest} first."


def _tied_caption(s: Settings, count: int) -> str:
    first = K_at(s, STEP_COUNTS[0])
    last = K_at(s, STEP_COUNTS[-1])
    growth = f"K is always {first}"
    if first < last:
        growth = f"K grows from {first} to {last}, and is {K_at(s, count)} at {h_in_words(s, count)}"
    if s.Q.trace_class:
        return f"By our rule with this equation's α = {alpha_of(s):.2g}, {growth}. The algorithms keep their D."
    return f"Q is not trace class, so the theorems give no α and no rule for K. Here {growth}."


@figure("convergence", "Error against step size", controls=("D", "h", "tied", "trueareas", *SPDE_CONTROLS))
def against_step(s: Settings, fetch: Fetch) -> Drawing:
    equation = equation_of(s)
    counts = _step_counts(min(s.D, _MOST_TERMS))
    curves = {scheme: _solvers(s, scheme.key) for scheme in spde_schemes(s)}
    solvers = [solver for curve in curves.values() for solver in curve]
    cut = replace(equation.reference, K=fixed_K(s))
    if not s.tied:
        solvers += [*_solvers(s, TRUE_AREAS), cut]
    (distances,) = fetch(SpdeErrors.of(equation, solvers))
    lines = [
        scheme.line(np.array([1 / solver.count for solver in curve]), distances.errors(curve))
        for scheme, curve in curves.items()
    ]
    if s.tied:
        lines = [with_slope(line, "slope") for line in lines]
    elif distances.rms(cut, equation.reference):
        lines.append(_FLOOR.line(lines[0].x[[0, -1]], distances.errors([cut, cut])))
    count = nearest_count(s, counts)
    mark = GuideLine(f"h = 1/{count}", MARK_PEN, x=1 / count)
    chart = Chart(_STEP_AXIS, spde_axis(s, lines), (*lines, mark))
    notes = limit_notes(s, K_at(s, STEP_COUNTS[-1]))
    if counts != STEP_COUNTS:
        notes += f" With {D_in_words(s, _MOST_TERMS)}, two curves stop where our reference path has too few terms."
    caption = (_tied_caption(s, count) if s.tied else _error_parts(s, distances, count)) + notes
    formula = r"\eta_K^\alpha\le h" if s.tied else r"e^2\approx e_h^2+e_K^2+e_D^2"
    return Drawing(chart, formula, caption, used=notes.strip(), samples=distances.paths)
