"""The normals that a step draws against h, when K grows as h shrinks."""

from dataclasses import dataclass

import numpy as np

from ..core.algorithms import METHODS, PAPER_METHODS
from ..core.checks import Array
from ..plots.chart import Axis, Chart, GuideLine, Layer, Line
from ..plots.look import Pen, method_pen
from ..settings import RuleName, Settings
from .figure import Drawing, Fetch, figure
from .shared.cost_comparison import order_one
from .shared.error_charts import MARK_PEN, expected_basis
from .shared.frames import round_up_scale
from .shared.many_modes import MOST_MODES, NOT_COVERED, far_modes, modes_needed
from .shared.step_error import modes_for_order_one
from .shared.words import number

_STEPS = np.array([float(f"{h:.2g}") for h in np.geomspace(1e-4, 1, 41)])
_RULES: tuple[RuleName, ...] = ("expected", "paper")
_FORMULA = r"\text{loss}\ \sqrt h\,\eta_K^\alpha\le h^{3/2},\ \text{so}\ \eta_K^\alpha\le h"


@dataclass(frozen=True)
class _Costs:
    """The rule's K and the normals drawn, at each step size for which the rule gives a K."""

    h: Array
    K: Array
    normals: dict[str, Array]
    """By rule, with a row for each algorithm."""


def _costs(s: Settings) -> _Costs:
    steps = np.union1d(_STEPS, [s.h])
    K = modes_needed(s, steps, s.alpha)
    h, K = steps[np.isfinite(K)], K[np.isfinite(K)]
    modes = far_modes(s, K)
    return _Costs(h, K, {rule: order_one(rule, modes, h, s.Q.trace_class).normals for rule in _RULES})


def _step_axis(costs: _Costs) -> Axis:
    Ks = {h: f"\nK = {number(int(K) if K < 1e5 else K, 2)}" for h, K in zip(costs.h, costs.K, strict=True)}
    ticks = tuple(_STEPS[::10].tolist())
    labels = tuple(f"{h:g}{Ks.get(h, '')}" for h in ticks)
    return Axis("step size h", log=True, limits=(_STEPS[0] / 1.6, 1.6), ticks=ticks, tick_labels=labels)


def _chart(s: Settings, costs: _Costs) -> Chart:
    layers: list[Layer] = []
    for name, expected, paper in zip(PAPER_METHODS, costs.normals["expected"], costs.normals["paper"], strict=True):
        method, pen = METHODS[name], method_pen(name)
        thick, thin = Pen(pen.ink, pen.dash, 3.5), Pen(pen.ink, pen.dash, 1.2)
        layers.append(Line(method.label, costs.h, expected, thick, basis=expected_basis(method)))
        layers.append(Line(f"{method.label}, paper's rule", costs.h, paper, thin, basis="theorem"))
    layers.append(Line("Modes K", costs.h, costs.K, Pen("violet", "dashdot", 2), basis="our estimate"))
    layers.append(GuideLine(f"h = {s.h:g}", MARK_PEN, x=s.h))
    most = max(normals.max() for normals in costs.normals.values())
    digits = max(9, round_up_scale(np.log10(2 * most), anchor=9, up=2))
    y = Axis("normals a step", log=True, steady=(1, 10.0 ** min(digits, 300)))
    in_data_alone = frozenset({"Modes K"})  # The plot has K under its ticks, since its heights are normals.
    return Chart(_step_axis(costs), y, tuple(layers), hidden=in_data_alone, unlisted=in_data_alone)


def _no_K(s: Settings) -> str:
    if s.spectrum == "custom":
        return f"At h = {s.h:g}, our rule asks for a smaller eigenvalue than any of yours. Raise h or α."
    if s.alpha * s.rho == 0:
        return "The cut modes' cost does not fall with K here, so our rule gives no K. Both α and ρ must be above 0."
    return f"At h = {s.h:g}, our rule asks for more than {number(MOST_MODES, 1)} modes. Raise α or ρ."


def _example(s: Settings, by_rule: int) -> str:
    """A sentence that compares the rule's K with what the example of idea 2 needs."""
    if not s.Q.trace_class:
        return f" {NOT_COVERED}"
    if not (K := modes_for_order_one(s)):
        return ""
    reason = "drops constants" if K > by_rule else "covers the worst case"
    return f" The rule {reason}: idea 2's example needs {'only ' if K < by_rule else ''}K = {K:,}."


def _caption(s: Settings, costs: _Costs) -> str:
    if s.h not in costs.h:
        return _no_K(s)
    here = int(np.searchsorted(costs.h, s.h))
    expected, paper = (costs.normals[rule][:, here] for rule in _RULES)
    K = int(costs.K[here])
    return (
        f"Our rule keeps the cut modes' loss small enough for order 1: K = {number(K)} at h = {s.h:g}. "
        f"Algorithm 2 then draws {number(expected[1] / expected[0], 2)} times Algorithm 1's normals by "
        f"the expected error (thick), and {number(paper[1] / paper[0], 2)} times by the paper's rules (thin)."
    ) + _example(s, K)


@figure("tied", "Cost with K tied to h", controls=("idea", "spectrum", "rho", "h", "alpha", "fitted"))
def cost_against_step(s: Settings, fetch: Fetch) -> Drawing:
    costs = _costs(s)
    chart = _chart(s, costs) if len(costs.h) > 1 else None  # One point makes no curve.
    return Drawing(chart, _FORMULA, _caption(s, costs))
