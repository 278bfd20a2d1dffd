from ..figures import alphamap, bounds, budget, growth, split, tied
from .view import View

_IDEAS = ((growth.FIGURE, bounds.FIGURE), (split.FIGURE, budget.FIGURE), (tied.FIGURE, alphamap.FIGURE))

VIEW = View(
    "infinite",
    "Infinite dimensions",
    "The paper's noise has infinitely many modes, and a simulation keeps K of them. Ideas 2 and 3 add **α, how "
    "strongly the equation damps high modes**: in our example, the eigenvalue η gives the weight $\\eta^\\alpha$.",
    tuple(figure for idea in _IDEAS for figure in idea),
    pick=lambda s: _IDEAS[s.idea - 1],
)
