"""Maps of the cheapest method for one step: over K and h, over K and ρ, and over ρ and α when K is tied to h."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np

from ..core.algorithms import METHODS
from ..core.bounds import Modes
from ..core.checks import Array
from ..plots.chart import Axis, Cells, Chart, Dots, Layer, Line
from ..plots.look import Pen, method_pen
from ..settings import MAX_K, Controls, RuleName, Settings, SpectrumName
from .figure import Drawing, Fetch, figure
from .shared.cost_comparison import (
    BY_RULE,
    COST_CONTROLS,
    CostComparison,
    compare_costs,
    order_one,
    stacked,
    step_sizes,
)
from .shared.error_charts import K_ticks
from .shared.many_modes import far_modes, modes_needed
from .shared.words import percent

_ALPHA_CONTROLS: Controls = ("idea", "spectrum", "rho", "alpha")
_HERE_PEN = Pen("text", marker="target", size=13)
_NORMALS_FORMULA = r"\text{normals}=2KD+\text{tail}"
_HINT = "Click to move there."


@dataclass(frozen=True)
class _Scale:
    """The values along one side of a map, each at the centre of its cells."""

    centres: Array
    log: bool = False

    @cached_property
    def edges(self) -> Array:
        """Halfway between the centres. The first and the last cell reach as far outwards as inwards."""
        if len(self.centres) == 1:
            return self.centres * np.array([0.8, 1.25])
        values = np.log(self.centres) if self.log else self.centres
        padded = np.pad(values, 1, mode="reflect", reflect_type="odd")
        middle = (padded[:-1] + padded[1:]) / 2
        return np.exp(middle) if self.log else middle

    def nearest(self, target: float) -> Any:
        return self.centres[np.searchsorted(self.edges[1:-1], target)].item()


_STEPS = _Scale(step_sizes(per_decade=6), log=True)
_DECAYS = _Scale(np.linspace(0, 5, 21))
_RHOS = _Scale(np.arange(6, 26) / 5)
"""The decays of the map over ρ and α. They start at 1.2, since the theorems need a trace class Q."""
_ALPHAS = _Scale(np.arange(2, 41) / 20)
_SMALL_H = 1e-4
"""The step of the map over ρ and α. At large steps D is 1 or 2, and rounding D hides the borders."""
_OUTCOMES = {
    (0, 0): ("Algorithm 1", method_pen("kpw")),
    (1, 1): ("Algorithm 2", method_pen("wiktorsson")),
    (1, 0): ("Disputed", Pen("pale")),
}
"""A region's name and pen. The key is the winner's index under the expected error, then under the paper's rules.

The fourth pair, (0, 1), does not occur.
"""


def _mode_counts(largest: int) -> _Scale:
    return _Scale(np.unique(np.geomspace(2, largest, 26).round().astype(int)), log=True)


def _cells(name: str, x: _Scale, y: _Scale, inside: Array, values: Array, pen: Pen) -> Cells:
    """The cells where `inside` holds. It and `values` have a row for each y and a column for each x."""
    row, column = np.nonzero(inside)
    sides = (x.edges[column], x.edges[column + 1], y.edges[row], y.edges[row + 1])
    return Cells(name, x.centres[column], y.centres[row], values[inside], sides, pen, unit="normals")


def _map_over_K(s: Settings, Ks: _Scale, y: _Scale, label: str, here: float | None, costs: CostComparison) -> Chart:
    """A map with K on the x axis. `label` and `here` are the y axis's name and its current value."""
    layers: list[Layer] = []
    for index, name in enumerate(s.method_names):
        won = costs.winner == index
        if won.any():
            layers.append(_cells(METHODS[name].label, Ks, y, won, costs.normals[index], method_pen(name)))
    if here is not None:
        layers.append(Dots("You are here", np.array([s.K]), np.array([here]), _HERE_PEN))
    x_axis = Axis("modes K", log=True, limits=(Ks.edges[0], Ks.edges[-1]), ticks=K_ticks(int(Ks.centres[-1])))
    return Chart(x_axis, Axis(label, log=y.log, limits=(y.edges[0], y.edges[-1])), tuple(layers))


def _step_caption(s: Settings, costs: CostComparison) -> str:
    wins = np.bincount(costs.winner.ravel())
    label = METHODS[s.method_names[wins.argmax()]].label
    share = percent(wins.max() / wins.sum())
    return f"For one step's integrals, {label} is cheapest {BY_RULE[s.rule]} in {share} of the cells."


def _click_step(s: Settings, x: float, y: float) -> dict[str, Any]:
    return {"K": _mode_counts(s.max_K).nearest(x), "h": _STEPS.nearest(y)}


@figure("stepmap", "The winner over K and h", controls=(*COST_CONTROLS, "rule"), click=_click_step, ghost=False)
def over_step(s: Settings, fetch: Fetch) -> Drawing:
    Ks = _mode_counts(s.max_K)
    costs = compare_costs(s, Modes.of(s.Q.eta, Ks.centres, s.norm), _STEPS.centres[:, None], s.Q.trace_class)
    chart = _map_over_K(s, Ks, _STEPS, "step size h", s.h, costs)
    return Drawing(chart, _NORMALS_FORMULA, _step_caption(s, costs), hint=_HINT)


def _family(s: Settings) -> SpectrumName:
    """A user's own eigenvalues have no ρ, so the power law stands in for them."""
    return "power" if s.spectrum == "custom" else s.spectrum


@cache
def _modes_by_decay(spectrum: SpectrumName, norm: str) -> Modes:
    """The sums over the modes, with a row for each decay and a column for each K."""
    spectra = (Settings(spectrum=spectrum, rho=rho).Q for rho in _DECAYS.centres)
    return stacked([Modes.of(Q.eta, _mode_counts(MAX_K).centres, norm) for Q in spectra])


def _decay_caption(s: Settings) -> str:
    if s.spectrum == "custom":
        return "Your eigenvalues have no ρ, so this map is for the power law."
    if s.rule == "paper":
        return "The paper's rules for one step depend on ρ through the smallest eigenvalue kept, if Q is trace class."
    return (
        "Faster decay makes one step's areas smaller. Smaller areas need fewer terms, so the normals for the tail "
        "are a larger part of the cost."
    )


def _click_decay(s: Settings, x: float, y: float) -> dict[str, Any]:
    return {"spectrum": _family(s), "K": _mode_counts(MAX_K).nearest(x), "rho": _DECAYS.nearest(y)}


@figure("decaymap", "The winner over K and ρ", controls=(*COST_CONTROLS, "rule"), click=_click_decay, ghost=False)
def over_decay(s: Settings, fetch: Fetch) -> Drawing:
    trace_class = _DECAYS.centres[:, None] > (1 if _family(s) == "power" else 0)
    costs = compare_costs(s, _modes_by_decay(_family(s), s.norm), s.h, trace_class)
    here = None if s.spectrum == "custom" else s.rho
    chart = _map_over_K(s, _mode_counts(MAX_K), _DECAYS, "decay ρ", here, costs)
    return Drawing(chart, _NORMALS_FORMULA, _decay_caption(s), hint=_HINT)


def border(rule: RuleName, rho: Array | float) -> Array:
    """As h → 0 under a power law with rho > 1, Algorithm 2 draws fewer normals where alpha lies above this."""
    return np.minimum(1, 3 / np.asarray(rho)) if rule == "paper" else 1 / np.asarray(rho)


@cache
def _regions() -> tuple[Cells, ...]:
    """The cells over ρ and α. Each one's value is the number of normals that the winner by the expected error draws."""
    laws = [Settings(spectrum="power", rho=rho) for rho in _RHOS.centres]
    modes = stacked([far_modes(law, modes_needed(law, _SMALL_H, _ALPHAS.centres)) for law in laws])
    expected = order_one("expected", modes, _SMALL_H)
    paper = order_one("paper", modes, _SMALL_H)
    regions = []
    for (expected_winner, paper_winner), (name, pen) in _OUTCOMES.items():
        inside = (expected.winner == expected_winner) & (paper.winner == paper_winner)
        regions.append(_cells(name, _RHOS, _ALPHAS, inside.T, expected.normals.min(axis=0).T, pen))
    return tuple(regions)


def _side_of_border(s: Settings, rule: RuleName) -> float:
    """1 above the border, -1 below it, and 0 on it, up to round-off."""
    return float(np.sign(np.round(s.alpha - border(rule, s.rho), 9)))


def _where_you_are(s: Settings) -> str:
    if s.spectrum != "power":
        return "The map is for a power law."
    if s.rho <= 1 or s.alpha == 0:
        return "The theorems need ρ > 1 and α > 0, so you are off the map."
    expected = _side_of_border(s, "expected")
    paper = _side_of_border(s, "paper")
    if expected == 0 or paper == 0:
        return "You are on a border, where constants decide."
    if expected != paper:
        return "You are between the borders: the paper's rules pick Algorithm 1, and the expected error Algorithm 2."
    return "You are above both borders." if paper > 0 else "You are below both borders."


def _click_alpha(s: Settings, x: float, y: float) -> dict[str, Any]:
    return {"spectrum": "power", "rho": _RHOS.nearest(x), "alpha": _ALPHAS.nearest(y), "h": _SMALL_H}


@figure("alphamap", "The winner over ρ and α", controls=_ALPHA_CONTROLS, click=_click_alpha, ghost=False)
def over_alpha(s: Settings, fetch: Fetch) -> Drawing:
    rho = np.union1d(_RHOS.edges, _RHOS.centres)
    layers: list[Layer] = [
        *_regions(),
        Line("Border, expected", rho, border("expected", rho), Pen("text", width=2.5), basis="our estimate"),
        Line("Border, paper's rules", rho, border("paper", rho), Pen("text", "dashed", 2.5), basis="our estimate"),
    ]
    if s.spectrum == "power":
        layers.append(Dots("You are here", np.array([s.rho]), np.array([s.alpha]), _HERE_PEN))
    x = Axis("decay ρ", limits=(1, rho[-1]))
    y = Axis("exponent α", limits=(0, _ALPHAS.edges[-1]))
    caption = (
        f"The colours show the cheaper algorithm for one step of h = {_SMALL_H:g}. As the step shrinks, "
        f"Algorithm 2 wins above each rule's border. {_where_you_are(s)}"
    )
    formula = r"\alpha>1/\rho\ \text{or}\ \min(1,3/\rho)"
    return Drawing(Chart(x, y, tuple(layers)), formula, caption, hint=_HINT)
