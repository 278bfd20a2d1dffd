from ..figures import bounds, cost, decaymap, split, stepmap, table
from .view import View

VIEW = View(
    "cost",
    "Which algorithm?",
    "Algorithm 2 needs fewer terms, but draws K(K−1)/2 more normals for its tail. "
    "The cheaper one depends on Q, h and the target. Scroll down for what K does to the error.",
    (
        table.FIGURE,
        cost.FIGURE,
        stepmap.FIGURE,
        decaymap.FIGURE,
        bounds.FIGURE,
        split.FIGURE,
    ),
)
