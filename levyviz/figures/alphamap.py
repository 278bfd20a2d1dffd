"""The cheaper algorithm over the decay ρ and the exponent α, when K is tied to h."""

from functools import cache
from typing import Any

import numpy as np

from ..plots.chart import Axis, Cells, Chart, Dots, Layer, Line
from ..plots.look import Pen, method_pen
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, Figure
from .shared.many_modes import far_modes, stacked
from .shared.tied_modes import border, modes_needed, order_one
from .shared.winner_maps import HERE_PEN, cells, edges, nearest

_STEP = 1e-4
"""The slider's smallest. At large steps D is 1 or 2, and rounding it hides the borders."""
_DECAYS = np.arange(6, 26) / 5
_ALPHAS = np.arange(2, 41) / 20

_OUTCOMES = {
    (0, 0): ("Algorithm 1", method_pen("kpw")),
    (1, 1): ("Algorithm 2", method_pen("wiktorsson")),
    (1, 0): ("Disputed", Pen("pale")),
}
"""By the winner's index under the expected error, and under the paper's rules. The fourth pair does not occur."""


@cache
def _regions() -> tuple[Cells, ...]:
    """A cell's value is the number of normals that the winner by the expected error draws."""
    laws = [Settings(spectrum="power", rho=rho) for rho in _DECAYS]
    modes = stacked([far_modes(law, modes_needed(law, _STEP, _ALPHAS)) for law in laws])
    expected, paper = order_one("expected", modes, _STEP), order_one("paper", modes, _STEP)
    regions = []
    for outcome, (name, pen) in _OUTCOMES.items():
        inside = (expected.winner == outcome[0]) & (paper.winner == outcome[1])
        regions.append(cells(name, _DECAYS, _ALPHAS, inside.T, expected.normals.min(axis=0).T, pen))
    return tuple(regions)


def _chart(s: Settings) -> Chart:
    x, y = edges(_DECAYS, False), edges(_ALPHAS, False)
    rho = np.union1d(x, _DECAYS)
    layers: list[Layer] = [
        *_regions(),
        Line("Border, expected", rho, border("expected", rho), Pen("text", width=2.5), basis="our estimate"),
        Line("Border, paper's rules", rho, border("paper", rho), Pen("text", "dashed", 2.5), basis="our estimate"),
    ]
    if s.spectrum == "power":
        layers.append(Dots("You are here", np.array([s.rho]), np.array([s.alpha]), HERE_PEN))
    return Chart(Axis("decay ρ", limits=(1, x[-1])), Axis("exponent α", limits=(0, y[-1])), tuple(layers))


def _limit(s: Settings) -> str:
    if s.spectrum != "power":
        return "The map is for a power law."
    if s.rho <= 1 or s.alpha == 0:
        return "The theorems need ρ > 1 and α > 0, so you are off the map."
    expected, paper = (np.sign(np.round(s.alpha - border(rule, s.rho), 9)) for rule in ("expected", "paper"))
    if expected * paper == 0:
        return "You are on a border, where constants decide."
    if expected != paper:
        return "You are between them: the paper's rules pick Algorithm 1, yet 2 is expected to be cheaper."
    return "You are above both." if paper > 0 else "You are below both."


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    caption = f"The colours are for h = {_STEP:g}. As h → 0, Algorithm 2 wins above each rule's border. {_limit(s)}"
    return Drawing(_chart(s), r"\alpha>1/\rho\ \text{or}\ \min(1,3/\rho)", caption, hint="Click to move.")


def _click(s: Settings, x: float, y: float) -> dict[str, Any]:
    return {"spectrum": "power", "rho": nearest(_DECAYS, x, False), "alpha": nearest(_ALPHAS, y, False), "h": _STEP}


_CONTROLS: Controls = ("idea", "spectrum", "rho", "alpha")
FIGURE = Figure("alphamap", "The winner over ρ and α", _draw, _CONTROLS, _click, ghost=False)
