"""The schemes' strong orders with D by the paper's rule."""

from ..core.algorithms import PAPER_METHODS
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, Figure
from .shared.schemes import Orders, caps, commuting, orders, problem_of


def _caption(s: Settings, result: Orders) -> str:
    if s.commutative:
        return commuting(result)
    problem = problem_of(s)
    Ds = [list(problem.rule_terms(name).values()) for name in PAPER_METHODS]
    first, second = (f"from {terms[0]} to {terms[-1]}" for terms in Ds)
    cut = any(len(terms) < len(problem.step_counts) for terms in Ds)
    stops = " A curve stops where D outgrows the reference." if cut else ""
    return f"D grows {first} for Algorithm 1, and {second} for Algorithm 2.{stops}"


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    result = orders(s, fetch, "rule")
    formula = r"D_1\sim1/h,\quad D_2\sim1/\sqrt h"
    used = f"Run with D by the rule.{caps(s)}"
    return Drawing(result.chart, formula, _caption(s, result) + caps(s), used=used, samples=result.paths)


_CONTROLS: Controls = ("spectrum", "rho", "K", "seed", "methods", "problem", "commutative", "fitted")
FIGURE = Figure("rule", "D by the paper's rule", _draw, _CONTROLS)
