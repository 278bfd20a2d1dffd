"""The schemes' strong orders with D held fixed."""

from ..core.algorithms import PAPER_METHODS
from ..experiments.statistics import fitted_slope
from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.schemes import Orders, caps, commuting, held, orders
from .shared.words import listed, signed

_SHORTEST = 4
"""How many of the shortest steps show where a fixed D is heading."""


def _caption(s: Settings, result: Orders) -> str:
    if s.commutative:
        return commuting(result)
    ends = [result.lines[f"fixed {name}"] for name in PAPER_METHODS]
    late = listed([signed(fitted_slope(end.x[:_SHORTEST], end.y[:_SHORTEST])) for end in ends])
    return f"With {held(s)}, the {_SHORTEST} shortest steps give the algorithms orders {late}. Any fixed D ends at 1/2."


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    result = orders(s, fetch, "fixed")
    caption = f"{_caption(s, result)} From {result.paths} or more paths, mirrored.{caps(s)}"
    formula = r"\text{Milstein}=\text{Euler}+\sum B_jB_iX\,I_{ij}"
    return Drawing(result.chart, formula, caption, used=f"Run with {held(s)}.{caps(s)}", samples=result.paths)


_CONTROLS = ("spectrum", "rho", "K", "D", "seed", "methods", "problem", "commutative", "fitted")
FIGURE = Figure("fixed", "D held fixed", _draw, _CONTROLS)
