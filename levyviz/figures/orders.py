"""The schemes' strong orders, with D held fixed or with D by the paper's rule."""

from dataclasses import dataclass, replace

import numpy as np

from ..core.algorithms import METHODS, PAPER_METHODS
from ..experiments.solvers import TermsRule
from ..plots.chart import Axis, Chart, Line
from ..plots.look import Pen
from ..settings import Settings
from ..solving.commuting import CommutingTest
from ..solving.scheme import EULER, NO_AREAS
from .figure import Drawing, Fetch, figure
from .shared import schemes
from .shared.frames import round_up_scale
from .shared.words import listed

_SHORTEST = 4
"""With D fixed the curves bend, so their orders are fitted to this many of the shortest steps."""
_GUIDE = Line("Slopes ½ and 1", np.array([1, 9, 1]) / 72, np.array([3, 9, 1]) / 3000, Pen("text", width=1))
_STEADY_STEPS = (0.0017, 0.145)


@dataclass(frozen=True)
class _Measured:
    lines: dict[str, Line]
    """The errors against h, by the scheme's key."""
    paths: int
    """The fewest paths behind any point."""
    commutes: bool
    notes: str


def _measure(s: Settings, fetch: Fetch, rule: TermsRule) -> _Measured:
    problem = schemes.problem_of(s)
    results = schemes.measured_errors(problem, fetch, rule)
    (commutes,) = fetch(CommutingTest(problem.equation, seed=0))
    step_sizes = 1 / np.array(problem.example.step_counts)
    lines = {}
    for scheme in schemes.schemes(s):
        shortest_first = schemes.plotted_points(results[scheme.key])[::-1]
        if len(shortest_first) > 1:
            line = scheme.line(step_sizes[shortest_first], results[scheme.key][shortest_first])
            lines[scheme.key] = schemes.with_slope(line, "order", _SHORTEST if rule == "fixed" else None)
    notes = schemes.equation_notes(s) + schemes.blow_up_note(results)
    return _Measured(lines, int(results[NO_AREAS].count.min()), commutes, notes)


def _guide(s: Settings, lines: dict[str, Line]) -> Line:
    """Two lines with the slopes ½ and 1, below the curves. Their usual place suits the linear equations."""
    if schemes.problem_of(s).linear:
        return _GUIDE
    lowest = min(float(np.interp(_GUIDE.x.max(), line.x, line.y)) for line in lines.values())
    # The guide moves only by powers of 2, so that it holds still while the estimates improve.
    top = round_up_scale(lowest / 6, anchor=_GUIDE.y.max(), down=2, up=2)
    return replace(_GUIDE, y=_GUIDE.y * top / _GUIDE.y.max())


def _chart(s: Settings, lines: dict[str, Line]) -> Chart | None:
    if not lines:
        return None
    longest = 1 / s.example.step_counts[0]
    steady = _STEADY_STEPS if s.example.step_counts[-1] >= 256 else (longest / 20, longest * 1.16)
    x = Axis(f"step size {schemes.step_name(s)}", log=True, ticks=(0.003, 0.01, 0.03, 0.1), steady=steady)
    layers = [*lines.values(), _guide(s, lines)]
    return Chart(x, schemes.error_axis(layers, steady=not s.equation), tuple(layers))


def _commuting_caption(lines: dict[str, Line]) -> str:
    if EULER in lines and np.allclose(lines[EULER].y, lines[NO_AREAS].y, rtol=1e-6, atol=0):
        return f"Milstein's extra term is 0 for this noise, so all schemes agree, with {lines[EULER].remark}."
    return f"The noise commutes, so the areas cancel. All Milstein schemes agree, with {lines[NO_AREAS].remark}."


def _fixed_caption(s: Settings) -> str:
    return (
        f"With {schemes.D_in_words(s)} for every h, both algorithms fall back to order ½, but perhaps only at shorter "
        f"steps than these. The orders are fitted to the {_SHORTEST} shortest steps."
    )


def _growing_caption(s: Settings) -> str:
    problem = schemes.problem_of(s)
    growth = []
    stopping = []
    for method in PAPER_METHODS:
        terms = list(problem.terms(method, "paper").values())
        if terms:
            growth.append(f"from {terms[0]} to {terms[-1]} for {METHODS[method].label}")
        if len(terms) < len(problem.example.step_counts):
            stopping.append(METHODS[method].label)
    caption = f"By the paper's rule, D grows as h shrinks: {listed(growth)}." if growth else ""
    if stopping:
        caption += f" The curve for {listed(stopping)} stops where it needs more terms than our reference path has."
    return caption.strip()


def _caption(measured: _Measured, otherwise: str) -> str:
    if NO_AREAS not in measured.lines:
        return schemes.NOTHING_TO_PLOT
    return (_commuting_caption(measured.lines) if measured.commutes else otherwise) + measured.notes


@figure("fixed", "D held fixed", controls=("D", "trueareas", *schemes.SOLVER_CONTROLS))
def fixed_D(s: Settings, fetch: Fetch) -> Drawing:
    measured = _measure(s, fetch, "fixed")
    return Drawing(
        _chart(s, measured.lines),
        r"\text{Milstein}=\text{Euler}+\sum B_jB_iX\,I_{ij}"
        if schemes.problem_of(s).linear
        else r"\text{Milstein}=\text{Euler}+\sum B_j'B_i\,I_{ij}",
        _caption(measured, _fixed_caption(s)),
        used=f"Run with {schemes.D_in_words(s)}, on {measured.paths} or more paths.{measured.notes}",
        samples=measured.paths,
    )


@figure("rule", "Error against step size", controls=("trueareas", *schemes.SOLVER_CONTROLS))
def growing_D(s: Settings, fetch: Fetch) -> Drawing:
    measured = _measure(s, fetch, "paper")
    return Drawing(
        _chart(s, measured.lines),
        r"D_1\sim1/h,\quad D_2\sim1/\sqrt h",
        _caption(measured, _growing_caption(s)),
        used=f"Run with D by the paper's rule.{measured.notes}",
        samples=measured.paths,
    )
