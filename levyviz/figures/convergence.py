"""The schemes' errors on the nonlinear heat equation against h, and their parts from h, K and D."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.algorithms import METHODS, PAPER_METHODS
from ..experiments.solvers import TRUE_AREAS, Solver
from ..experiments.spde_errors import STEP_COUNTS, Distances, SpdeErrors, largest_D
from ..plots.chart import Axis, Chart, GuideLine
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, figure
from .shared.error_charts import MARK_PEN
from .shared.schemes import D_in_words, Scheme, h_in_words, nearest_count, with_slope
from .shared.spde import SPDE_CONTROLS, K_at, alpha_of, equation_of, fixed_K, limit_notes, spde_axis, spde_schemes
from .shared.step_error import step_error
from .shared.words import number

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


def _error_parts(s: Settings, distances: Distances, count: int) -> str:
    """The measured parts of the error, and whether idea 2's advice agrees with them."""
    reference, K, D = equation_of(s).reference, fixed_K(s), min(s.D, _MOST_TERMS)
    cut, exact = replace(reference, K=K), Solver(TRUE_AREAS, count, K)
    from_h, from_K = distances.rms(exact, cut), distances.rms(cut, reference)
    from_D = [distances.rms(Solver(name, count, K, D), exact) for name in PAPER_METHODS]
    here = replace(s, alpha=alpha_of(s), h=1 / count, K=K, D=D)
    advice = [step_error(here, name).to_raise for name in PAPER_METHODS]
    by_method = f"{number(from_D[1], 2)} from D ({number(from_D[0], 2)} with Algorithm 1)"
    sentences = [
        f"At {h_in_words(s, count)} the error has three parts: {number(from_h, 2)} from h, {number(from_K, 2)} from K, "
        f"and {by_method if s.reach else 'none from D, as the noise commutes'}."
    ]
    if from_K:
        larger = ["K" if from_K >= part else "D" for part in from_D]
        sentences.append(f"Here α = {here.alpha:.2g}: idea 2 {_verdict(advice, larger)}.")
    if from_h > max(from_K, *from_D):
        sentences.append("Lower h first.")
    return " ".join(sentences)


def _verdict(advice: Sequence[str], larger: Sequence[str]) -> str:
    """Each argument holds "K" or "D", for Algorithm 1 and then for Algorithm 2."""
    for name, advised, right in zip(PAPER_METHODS, advice, larger, strict=True):
        if advised != right:
            return f"says raise {advised} for {METHODS[name].label}, but {right} causes more error"
    first, second = advice
    return f"rightly says raise {first}" + ("" if first == second else f" for Algorithm 1, and {second} for 2")


def _tied_caption(s: Settings, count: int) -> str:
    first, here, last = (K_at(s, each) for each in (STEP_COUNTS[0], count, STEP_COUNTS[-1]))
    step = h_in_words(s, count)
    growth = f"grows from {first} to {last}, and is {here} at {step}" if first < last else f"is always {first}"
    return f"By our rule with this equation's α = {alpha_of(s):.2g}, K {growth}. The algorithms keep their D."


@figure("convergence", "Error against step size", controls=("D", "h", "tied", "trueareas", *SPDE_CONTROLS))
def against_step(s: Settings, fetch: Fetch) -> Drawing:
    equation, counts = equation_of(s), _step_counts(min(s.D, _MOST_TERMS))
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
        notes += f" With {D_in_words(s, _MOST_TERMS)}, two curves stop where D outgrows the reference."
    caption = (_tied_caption(s, count) if s.tied else _error_parts(s, distances, count)) + notes
    formula = r"\eta_K^\alpha\le h" if s.tied else r"e^2\approx e_h^2+e_K^2+e_D^2"
    return Drawing(chart, formula, caption, used=notes.strip(), samples=distances.paths)
