"""The views: settings in, charts with computed captions out. Nothing here knows of Panel."""

from . import areas, bridge, cost, error, solver
from .base import View

OVERVIEW = View(
    "overview",
    "Overview",
    "Two modes of a Wiener process trace a path in the plane; its **Lévy area** is the signed area between the path "
    "and its chord. Solvers of strong order 1 need that area, and both algorithms build it from D Fourier terms of "
    "the Brownian bridge.",
    (bridge.BRIDGE, areas.HISTOGRAM, error.ERROR),
    (),
)

VIEWS = {view.name: view for view in (OVERVIEW, bridge.VIEW, areas.VIEW, error.VIEW, cost.VIEW, solver.VIEW)}
