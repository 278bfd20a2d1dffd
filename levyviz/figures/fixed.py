"""The schemes' strong orders with D held fixed."""

from ..settings import Controls, Settings
from .figure import Drawing, Fetch, Figure
from .shared.schemes import SHORTEST, Orders, caps, commuting, held, orders


def _caption(s: Settings, result: Orders) -> str:
    if s.commutative:
        return commuting(result)
    advice = "; try D = 1" if s.D > 1 else ""
    return f"With {held(s)}, fitted to the {SHORTEST} shortest steps. Any fixed D ends at order ½{advice}."


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    result = orders(s, fetch, "fixed")
    caption = f"{_caption(s, result)} From {result.paths} or more paths.{caps(s)}"
    formula = r"\text{Milstein}=\text{Euler}+\sum B_jB_iX\,I_{ij}"
    return Drawing(result.chart, formula, caption, used=f"Run with {held(s)}.{caps(s)}", samples=result.paths)


_CONTROLS: Controls = ("spectrum", "rho", "K", "D", "seed", "methods", "problem", "commutative", "fitted")
FIGURE = Figure("fixed", "D held fixed", _draw, _CONTROLS)
