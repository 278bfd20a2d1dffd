"""The schemes' strong orders, with D held fixed or with D by the paper's rule."""

import numpy as np

from ..core.algorithms import PAPER_METHODS
from ..experiments.solvers import NO_AREAS, TermsRule
from ..plots.chart import Axis, Chart, Line
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, figure
from .shared import schemes

_SHORTEST = 4
"""With D fixed the curves bend, so their orders are fitted to this many of the shortest steps."""
_GUIDE = Line("Slopes ½ and 1", np.array([1, 9, 1]) / 72, np.array([3, 9, 1]) / 3000, Pen("text", width=1))


def _measure(s: Settings, fetch: Fetch, rule: TermsRule) -> tuple[dict[str, Line], int]:
    """The errors against h by scheme key, and the fewest paths behind any point."""
    problem = schemes.problem_of(s)
    results = schemes.measured_errors(problem, fetch, rule)
    lines = {}
    for scheme in schemes.schemes(s):
        ran = np.flatnonzero(results[scheme.key].count)[::-1]
        line = scheme.line(1 / np.array(problem.example.step_counts)[ran], results[scheme.key][ran])
        lines[scheme.key] = schemes.with_slope(line, "order", _SHORTEST if rule == "fixed" else None)
    return lines, int(results[NO_AREAS].count.min())


def _chart(lines: dict[str, Line]) -> Chart:
    layers = [*lines.values(), _GUIDE]
    x = Axis("step size h", log=True, ticks=(0.003, 0.01, 0.03, 0.1), steady=(0.0017, 0.145))
    return Chart(x, schemes.error_axis(layers), tuple(layers))


def _caption(s: Settings, lines: dict[str, Line], rule: TermsRule) -> str:
    if s.commutative:
        return f"The noise commutes, so the areas cancel: all Milstein schemes agree, with {lines[NO_AREAS].remark}."
    if rule == "fixed":
        terms, advice = schemes.D_in_words(s), "; try D = 1" if s.D > 1 else ""
        return f"With {terms}, fitted to the {_SHORTEST} shortest steps. Any fixed D ends at order ½{advice}."
    problem = schemes.problem_of(s)
    Ds = [list(problem.terms(name, "paper").values()) for name in PAPER_METHODS]
    first, second = (f"from {terms[0]} to {terms[-1]}" for terms in Ds)
    cut = any(len(terms) < len(problem.example.step_counts) for terms in Ds)
    stops = " A curve stops where D outgrows the reference." if cut else ""
    return f"By the paper's rule, D grows {first} for Algorithm 1, and {second} for Algorithm 2.{stops}"


@figure("fixed", "D held fixed", controls=("D", "trueareas", *schemes.SOLVER_CONTROLS))
def fixed_D(s: Settings, fetch: Fetch) -> Drawing:
    lines, paths = _measure(s, fetch, "fixed")
    notes = schemes.equation_notes(s)
    caption = f"{_caption(s, lines, 'fixed')} From {paths} or more paths.{notes}"
    formula = r"\text{Milstein}=\text{Euler}+\sum B_jB_iX\,I_{ij}"
    return Drawing(_chart(lines), formula, caption, used=f"Run with {schemes.D_in_words(s)}.{notes}", samples=paths)


@figure("rule", "Error against step size", controls=("trueareas", *schemes.SOLVER_CONTROLS))
def growing_D(s: Settings, fetch: Fetch) -> Drawing:
    lines, paths = _measure(s, fetch, "paper")
    notes = schemes.equation_notes(s)
    caption, used = _caption(s, lines, "paper") + notes, f"Run with D by the paper's rule.{notes}"
    return Drawing(_chart(lines), r"D_1\sim1/h,\quad D_2\sim1/\sqrt h", caption, used=used, samples=paths)
