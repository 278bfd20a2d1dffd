from ..figures import histogram, matrix, path
from .view import View

VIEW = View(
    "areas",
    "Areas",
    "Algorithm 1 takes the area of the smooth D-term path. Algorithm 2 adds a normal draw for the small loops "
    "that this path leaves out.",
    (
        path.FIGURE,
        histogram.FIGURE,
        matrix.FIGURE,
    ),
    without=("halves",),
)
