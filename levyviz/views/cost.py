from ..figures import bounds, cost, decaymap, split, stepmap, table
from .view import View

VIEW = View(
    "cost",
    "Which algorithm?",
    "Algorithm 2 needs fewer terms, but draws K(K−1)/2 more normals for its tail. Here K is fixed, and the target "
    "limits **the error from D alone**. “Infinite dimensions” adds the error from cutting Q at K.",
    (table.FIGURE, cost.FIGURE, stepmap.FIGURE, decaymap.FIGURE),
    extra_figures=(bounds.COST_VIEW_FIGURE, split.COST_VIEW_FIGURE),
)
