"""The schemes' strong orders with D by the paper's rule."""

from ..core.algorithms import PAPER_METHODS
from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.schemes import CONTROLS, Orders, commutative_caption, departures, orders, problem_of


def _caption(s: Settings, result: Orders) -> str:
    if s.commutative:
        return commutative_caption(result)
    problem = problem_of(s)
    Ds = [list(problem.terms(name, "paper").values()) for name in PAPER_METHODS]
    first, second = (f"from {terms[0]} to {terms[-1]}" for terms in Ds)
    cut = any(len(terms) < len(problem.example.step_counts) for terms in Ds)
    stops = " A curve stops where D outgrows the reference." if cut else ""
    return f"By the paper's rule, D grows {first} for Algorithm 1, and {second} for Algorithm 2.{stops}"


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    result = orders(s, fetch, "paper")
    formula = r"D_1\sim1/h,\quad D_2\sim1/\sqrt h"
    used = f"Run with D by the paper's rule.{departures(s)}"
    return Drawing(result.chart, formula, _caption(s, result) + departures(s), used=used, samples=result.paths)


FIGURE = Figure("rule", "Error against step size", _draw, CONTROLS)
