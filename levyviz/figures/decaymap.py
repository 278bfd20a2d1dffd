"""The cheapest method over K and the decay ρ."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from ..core.bounds import Modes
from ..plots.chart import Axis
from ..settings import MAX_K, Controls, Settings, SpectrumName
from .figure import Drawing, Fetch, Figure
from .shared.cost_comparison import compare_costs
from .shared.many_modes import stacked
from .shared.winner_maps import mode_counts, nearest, winner_map

_DECAYS = np.linspace(0, 5, 21)


def _family(s: Settings) -> SpectrumName:
    """A user's own eigenvalues have no ρ, so the power law stands in for them."""
    return "power" if s.spectrum == "custom" else s.spectrum


@lru_cache(maxsize=4)
def _modes(spectrum: SpectrumName, norm: str) -> Modes:
    """The sums over the modes, with a row for each decay and a column for each K."""
    spectra = (Settings(spectrum=spectrum, rho=rho).Q for rho in _DECAYS)
    return stacked([Modes.of(Q.eta, mode_counts(MAX_K), norm) for Q in spectra])


def _caption(s: Settings) -> str:
    if s.spectrum == "custom":
        return "Your eigenvalues have no ρ, so this map is for the power law."
    if s.rule == "paper":
        return "The paper's rules see ρ only through the smallest η kept, and only if Q is trace class."
    return (
        "At a fixed K, ρ acts only through the areas' size N: smaller ones need fewer terms, so the tail weighs more."
    )


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    trace_class = _DECAYS[:, None] > (1 if _family(s) == "power" else 0)
    result = compare_costs(s, _modes(_family(s), s.norm), s.h, trace_class)
    here = None if s.spectrum == "custom" else s.rho
    return replace(winner_map(s, mode_counts(MAX_K), _DECAYS, Axis("decay ρ"), here, result), caption=_caption(s))


def _click(s: Settings, x: float, y: float) -> dict[str, Any]:
    return {"spectrum": _family(s), "K": nearest(mode_counts(MAX_K), x, True), "rho": nearest(_DECAYS, y, False)}


_CONTROLS: Controls = ("spectrum", "rho", "K", "h", "methods", "target", "gamma", "tol", "rule", "norm")
FIGURE = Figure("decaymap", "The winner over K and ρ", _draw, _CONTROLS, _click, ghost=False)
