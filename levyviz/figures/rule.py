"""The schemes' strong orders with D by the paper's rule."""

from ..core.algorithms import PAPER_METHODS
from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.schemes import Orders, caps, commuting, orders, problem_of
from .shared.words import listed


def _caption(s: Settings, result: Orders) -> str:
    if s.commutative:
        return commuting(result)
    parts = []
    for name in PAPER_METHODS:
        Ds, line = list(problem_of(s).rule_terms(name).values()), result.lines[f"rule {name}"]
        parts.append(f"{line.name} has {line.remark} with D from {Ds[0]} to {Ds[-1]}")
    return f"{listed(parts)}. A curve stops where D outgrows the reference path."


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    result = orders(s, fetch, "rule")
    formula = r"D_1\sim1/h,\quad D_2\sim1/\sqrt h"
    return Drawing(result.chart, formula, _caption(s, result) + caps(s), used=f"Run with D by the rule.{caps(s)}")


_CONTROLS = ("spectrum", "rho", "K", "seed", "methods", "problem", "commutative")
FIGURE = Figure("rule", "D by the paper's rule", _draw, _CONTROLS)
