"""The normals that one step draws against h, when K grows as h shrinks."""

from dataclasses import dataclass

import numpy as np

from ..core.algorithms import METHODS, PAPER_METHODS
from ..core.checks import Array
from ..plots.chart import Axis, Chart, GuideLine, Layer, Line
from ..plots.look import Pen, method_pen
from ..settings import Settings
from .figure import Drawing, Fetch, figure
from .shared.cost_comparison import TO_THE_PLAN, order_one, step_sizes
from .shared.error_charts import MARK_PEN, expected_basis
from .shared.frames import round_up_scale
from .shared.many_modes import MOST_MODES, NOT_COVERED, far_modes, modes_needed
from .shared.words import number

_STEPS_A_DECADE = 10
_STEPS = step_sizes(_STEPS_A_DECADE)
_FORMULA = r"\text{loss}\ \sqrt h\,\eta_K^\alpha\le h^{3/2},\ \text{so}\ \eta_K^\alpha\le h"
_USUAL_DIGITS = 9
"""The steady frame reaches 10⁹ normals. For larger counts, its exponent doubles until they fit."""
_MOST_DIGITS = 300
"""Keeps the top of the frame within floating point."""


@dataclass(frozen=True)
class _Costs:
    """The rule's K and the normals drawn, at each step size for which the rule gives a K."""

    h: Array
    K: Array
    expected: Array
    """The normals when D follows the expected error, with a row for each algorithm."""
    paper: Array
    """The normals when D follows the paper's rules."""


def _costs(s: Settings) -> _Costs:
    steps = np.union1d(_STEPS, [s.h])
    needed = modes_needed(s, steps, s.alpha)
    h = steps[np.isfinite(needed)]
    K = needed[np.isfinite(needed)]
    modes = far_modes(s, K)
    expected = order_one("expected", modes, h, s.Q.trace_class)
    paper = order_one("paper", modes, h, s.Q.trace_class)
    return _Costs(h, K, expected.normals, paper.normals)


def _tick_label(costs: _Costs, h: float) -> str:
    """A step size, and under it the rule's K: in full up to five digits, and else as a power of ten."""
    if h not in costs.h:
        return f"{h:g}"
    K = costs.K[costs.h == h].item()
    return f"{h:g}\nK = {number(int(K) if K < 1e5 else K, 2)}"


def _step_axis(costs: _Costs) -> Axis:
    ticks = tuple(_STEPS[::_STEPS_A_DECADE].tolist())
    labels = tuple(_tick_label(costs, h) for h in ticks)
    return Axis("step size h", log=True, limits=(_STEPS[0] / 1.6, 1.6), ticks=ticks, tick_labels=labels)


def _normals_axis(costs: _Costs) -> Axis:
    most = max(costs.expected.max(), costs.paper.max())
    digits = round_up_scale(np.log10(2 * most), anchor=_USUAL_DIGITS, up=2)
    top = 10.0 ** float(np.clip(digits, _USUAL_DIGITS, _MOST_DIGITS))
    return Axis("normals per step", log=True, steady=(1, top))


def _chart(s: Settings, costs: _Costs) -> Chart:
    layers: list[Layer] = []
    for name, expected, paper in zip(PAPER_METHODS, costs.expected, costs.paper, strict=True):
        method = METHODS[name]
        pen = method_pen(name)
        thick = Pen(pen.ink, pen.dash, width=3.5)
        thin = Pen(pen.ink, pen.dash, width=1.2)
        layers.append(Line(method.label, costs.h, expected, thick, basis=expected_basis(method)))
        layers.append(Line(f"{method.label}, paper's rule", costs.h, paper, thin, basis="theorem"))
    # The increment draws one normal for each mode, so K has a place on an axis of normals.
    modes_pen = Pen("violet", "dashdot", 2)
    layers.append(Line("Modes K", costs.h, costs.K, modes_pen, remark="normals for ΔW", basis="our estimate"))
    layers.append(GuideLine(f"h = {s.h:g}", MARK_PEN, x=s.h))
    return Chart(_step_axis(costs), _normals_axis(costs), tuple(layers))


def _why_no_K(s: Settings) -> str:
    if s.spectrum == "custom":
        return f"At h = {s.h:g}, our rule asks for a smaller eigenvalue than any of yours. Raise h or α."
    if s.alpha * s.rho == 0:
        return "The cut modes' cost does not fall with K here, so our rule gives no K. Both α and ρ must be above 0."
    return f"At h = {s.h:g}, our rule asks for more than {number(MOST_MODES, 1)} modes. Raise α or ρ."


def _caption(s: Settings, costs: _Costs) -> str:
    if s.h not in costs.h:
        return _why_no_K(s)
    here = int(np.searchsorted(costs.h, s.h))
    by_expected = costs.expected[1, here] / costs.expected[0, here]
    by_paper = costs.paper[1, here] / costs.paper[0, here]
    caption = (
        f"At this h, our rule for strong order 1 keeps K = {number(int(costs.K[here]))} modes. For one step's "
        f"integrals, Algorithm 2 then draws {number(by_paper, 2)} times as many normals as Algorithm 1 by the paper's "
        f"rules (thin lines), and {number(by_expected, 2)} times as many by the expected error (thick lines)."
    )
    return caption if s.Q.trace_class else f"{caption} {NOT_COVERED}"


@figure("tied", "Cost with K tied to h", controls=("idea", "spectrum", "rho", "h", "alpha", "fitted"))
def cost_against_step(s: Settings, fetch: Fetch) -> Drawing:
    costs = _costs(s)
    chart = _chart(s, costs) if len(costs.h) > 1 else None  # One point makes no curve.
    return Drawing(chart, _FORMULA, _caption(s, costs), button=TO_THE_PLAN)
