from ..figures import bridge, error, histogram
from .view import View

VIEW = View(
    "overview",
    "Overview",
    "Two modes of a Wiener process trace a path in the plane; its **Lévy area** is the signed area between the path "
    "and its chord. Solvers of strong order 1 need that area, and both algorithms build it from D Fourier terms of "
    "the Brownian bridge.",
    (
        bridge.FIGURE,
        histogram.FIGURE,
        error.FIGURE,
    ),
    without=("linear", "given", "logdensity", "exact", "expected", "bounds", "floor", "uncoupled"),
)
