"""The cheapest method over K and h."""

from typing import Any

import numpy as np

from ..core.bounds import Modes
from ..plots.chart import Axis
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, Figure
from .shared.cost_comparison import compare_costs
from .shared.winner_maps import mode_counts, nearest, winner_map

_STEPS = np.array([float(f"{h:.2g}") for h in np.geomspace(1e-4, 1, 25)])


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    Ks = mode_counts(s.max_K)
    result = compare_costs(s, Modes.of(s.Q.eta, Ks, s.norm), _STEPS[:, None], s.Q.trace_class)
    return winner_map(s, Ks, _STEPS, Axis("step size h", log=True), s.h, result)


def _click(s: Settings, x: float, y: float) -> dict[str, Any]:
    return {"K": nearest(mode_counts(s.max_K), x, True), "h": nearest(_STEPS, y, True)}


_CONTROLS: Controls = ("spectrum", "rho", "K", "h", "methods", "target", "gamma", "tol", "rule", "norm")
FIGURE = Figure("stepmap", "The winner over K and h", _draw, _CONTROLS, _click, ghost=False)
