from ..figures import alphamap, bounds, budget, convergence, growth, heat, profile, split, tied, work
from .view import View

_IDEAS = (
    (growth.FIGURE, bounds.FIGURE),
    (split.FIGURE, budget.FIGURE),
    (tied.FIGURE, alphamap.FIGURE),
    (heat.FIGURE, profile.FIGURE, convergence.FIGURE, work.SPDE_FIGURE),
)

VIEW = View(
    "infinite",
    "Infinite dimensions",
    "The paper's noise has infinitely many modes, and a simulation keeps K of them. From idea 2 on, **α says how "
    "weakly the noise coefficient responds to high modes**: in our example, mode j counts with the weight "
    "$\\eta_j^\\alpha$.",
    tuple(figure for idea in _IDEAS for figure in idea),
    pick=lambda s: _IDEAS[s.idea - 1],
    without=("trueareas",),
)
