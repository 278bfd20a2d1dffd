"""Stage 8: both algorithms and a Milstein step as programs, which are the files in assets/listings."""

from functools import cache

from ..resources import ASSETS
from ..settings import Settings
from .figure import Drawing, Fetch, Figure, Listing

_TITLES = {
    "algorithm_1": "Algorithm 1",
    "milstein_step": "One Milstein step",
    "algorithm_2": "Algorithm 2",
    "solve": "Below those: solve an SDE up to time 1",
}
_MILSTEIN = r"\text{Milstein: }X\leftarrow X+fh+\sum_jB_j\Delta W_j+\sum_{i,j}B_j'B_i\,I_{ij}"
_CAPTION = "Each algorithm takes the arrays dW and eta, with every eta above 0, and returns Itô's matrix I."


@cache
def _listings() -> tuple[Listing, ...]:
    folder = ASSETS / "listings"
    return tuple(Listing(title, (folder / f"{name}.py").read_text(encoding="utf-8")) for name, title in _TITLES.items())


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    return Drawing(None, _MILSTEIN, _CAPTION, listings=_listings())


FIGURE = Figure("programs", "The programs", _draw, ("stage",), ghost=False)
