from ..figures import bridge, error, histogram, path, spectrum
from .view import View

VIEW = View(
    "overview",
    "Overview",
    "Two Brownian motions trace a path in the plane. Its **Lévy area** is the signed area between the path and its "
    "chord. Accurate solvers need it, and Leonhard and Rößler's paper compares two algorithms that simulate it.",
    (spectrum.FIGURE, bridge.FIGURE, path.FIGURE, histogram.FIGURE, error.FIGURE),
    without=("linear", "given", "logdensity", "exact", "expected", "bounds", "floor", "uncoupled", "halves"),
)
