"""The cheapest method over K and the decay ρ."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..plots.chart import Axis
from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.contest import contest
from .shared.winner_maps import mode_counts, nearest, winner_map

_DECAYS = np.linspace(0, 5, 21)


def _family(s: Settings) -> Settings:
    """A user's own eigenvalues have no ρ, so the power law stands in for them."""
    return replace(s, spectrum="power") if s.spectrum == "custom" else s


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    own, family = s.spectrum == "custom", _family(s)
    Ks = mode_counts(family.max_K)
    rows = [contest(replace(family, rho=rho), Ks, s.h) for rho in _DECAYS]
    normals, winner = np.stack([row.normals for row in rows], 1), np.array([row.winner for row in rows])
    drawing = winner_map(s, Ks, _DECAYS, Axis("decay ρ"), None if own else s.rho, normals, winner)
    if own:
        return replace(drawing, caption=f"Your eigenvalues have no ρ, so this is the power law. {drawing.caption}")
    return drawing


def _click(s: Settings, x: float, y: float) -> dict[str, Any]:
    family = _family(s)
    K = nearest(mode_counts(family.max_K), x, True)
    return {"spectrum": family.spectrum, "K": K, "rho": nearest(_DECAYS, y, False)}


_CONTROLS = ("spectrum", "rho", "K", "h", "methods", "target", "gamma", "tol", "rule", "norm")
FIGURE = Figure("decaymap", "The winner over K and ρ", _draw, _CONTROLS, _click, ghost=False)
