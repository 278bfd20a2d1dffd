"""Stage 8: both algorithms and a Milstein step as programs, which are the files in assets/listings."""

from functools import cache

from ..resources import ASSETS
from ..settings import Settings
from .figure import Drawing, Fetch, Listing, figure

_MILSTEIN = r"\text{Milstein: }X\leftarrow X+fh+\sum_jB_j\Delta W_j+\sum_{i,j}B_j'B_i\,I_{ij}"
_TITLES = {
    "algorithm_1": "Algorithm 1",
    "milstein_step": "One Milstein step",
    "algorithm_2": "Algorithm 2",
    "solve": "Below the others: solve an SDE up to time 1",
}


@cache
def _listing(name: str) -> Listing:
    return Listing(_TITLES[name], (ASSETS / "listings" / f"{name}.py").read_text(encoding="utf-8"))


@figure("programs", "The programs", controls=("stage",), ghost=False)
def all_listings(s: Settings, fetch: Fetch) -> Drawing:
    caption = "Each algorithm takes the arrays dW and eta, with every eta above 0, and returns Itô's matrix I."
    return Drawing(None, _MILSTEIN, caption, listings=tuple(map(_listing, _TITLES)))


@figure("milstein", "A Milstein solver", controls=(), ghost=False)
def solver_listings(s: Settings, fetch: Fetch) -> Drawing:
    caption = "Put both programs below your algorithm_2. Together they solve the equation with the two shears."
    return Drawing(None, _MILSTEIN, caption, listings=(_listing("milstein_step"), _listing("solve")))
