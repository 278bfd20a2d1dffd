"""The schemes' strong orders with D held fixed."""

from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.schemes import CONTROLS, SHORTEST, D_in_words, Orders, commutative_caption, departures, orders


def _caption(s: Settings, result: Orders) -> str:
    if s.commutative:
        return commutative_caption(result)
    advice = "; try D = 1" if s.D > 1 else ""
    return f"With {D_in_words(s)}, fitted to the {SHORTEST} shortest steps. Any fixed D ends at order ½{advice}."


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    result = orders(s, fetch, "fixed")
    caption = f"{_caption(s, result)} From {result.paths} or more paths.{departures(s)}"
    formula = r"\text{Milstein}=\text{Euler}+\sum B_jB_iX\,I_{ij}"
    used = f"Run with {D_in_words(s)}.{departures(s)}"
    return Drawing(result.chart, formula, caption, used=used, samples=result.paths)


FIGURE = Figure("fixed", "D held fixed", _draw, ("D", *CONTROLS))
