"""What more modes do to one step's error from D: for each algorithm, and for Algorithm 2 under its bounds."""

import math
from dataclasses import replace

import numpy as np

from ..core.algorithms import METHODS
from ..core.bounds import Modes, pair_bound, pair_error, paper_bound_in_eta_min, paper_bound_in_K
from ..core.checks import Array
from ..core.streams import entropy
from ..experiments.weighted import MAX_GROWTH_MODES, WeightedGrowth
from ..plots.chart import GuideLine, Layer, Line
from ..plots.look import Pen, method_pen
from ..plots.zoom import Limits
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, figure
from .shared.cost_comparison import TO_THE_PLAN
from .shared.error_charts import ALGORITHM_1_BOUND_PEN, IN_ETA_PEN, IN_K_PEN, chart_against_K
from .shared.frames import round_up_scale
from .shared.many_modes import NOT_COVERED
from .shared.measured import AgainstK, against_K, banded
from .shared.words import number

_CONTROLS: Controls = ("spectrum", "rho", "K", "D", "h", "seed", "fitted")
_WEIGHTED_PEN = replace(method_pen("wiktorsson"), dash="dotted", marker="target", size=8)
_LEVEL = 1.1
"""A curve has levelled off if doubling K multiplies it by less than this."""
_MARGIN = 1.3
"""The factor of free room above and below the curves."""
_ROOM_FOR_THE_ANY_K_BOUND = 30
"""The frame grows to hold Algorithm 1's bound, but by no more than this factor, or the curves would look flat."""
_ROOM_FOR_THE_BOUND_IN_K = 1e4
"""The same, for the paper's bound in K above the per-pair bound."""


def _weighted_coupling(s: Settings, fetch: Fetch, plain: AgainstK) -> AgainstK:
    """Algorithm 2's error under the weighted coupling: that of the plain one at K = 2, plus measured rises."""
    start = AgainstK(plain.K[:1], plain.rms[:1], plain.stderr[:1])  # Here the two couplings agree.
    if s.max_K == 2:
        return start
    largest = s.Q.eta[0]
    job = WeightedGrowth(tuple(s.Q.eta[:MAX_GROWTH_MODES] / largest), s.D, entropy(s.seed))
    (rises,) = fetch(job)
    scale = s.h * largest
    first = start.rms[0] / scale
    parts = [first**2] + [max(rise.mean_square, 0) for rise in rises.values()]
    part_stderrs = [2 * first * start.stderr[0] / scale] + [rise.mean_square_stderr for rise in rises.values()]
    rms = np.sqrt(np.cumsum(parts))
    square_stderr = np.hypot.accumulate(part_stderrs)  # The parts are independent, so their variances add.
    return AgainstK(np.array(job.Ks), scale * rms, scale * square_stderr / (2 * rms))


def _close_frame(s: Settings, highest: float, *, anchor: float, span: float) -> Limits:
    """Tight limits for errors. At the default settings, `anchor` must exceed `highest`, and `span` highest / lowest."""
    most_accurate = METHODS["mrongowius-roessler"]
    lowest = float(pair_error(most_accurate, Modes.of(s.Q.eta, 2), s.h, s.D))
    slack = 16  # The top moves in steps of this factor, so `highest` can lie this far below it.
    top = round_up_scale(highest, anchor=anchor, down=slack)
    bottom = top / slack / round_up_scale(highest / lowest, anchor=span, down=10, up=10)
    return bottom / _MARGIN, top * _MARGIN


def _on_algorithm_1(s: Settings) -> str:
    if not s.Q.trace_class:
        return "Q is not trace class, so Algorithm 1's error grows without limit."
    if s.spectrum == "custom" and not s.tail:
        return f"Q has only {s.max_K} modes, so Algorithm 1's error stops there."
    half, whole = Modes.of(s.Q.eta, [(s.max_K + 1) // 2, s.max_K]).size
    if whole > _LEVEL * half:
        return "Q is trace class, so Algorithm 1's error is bounded, but it is still rising at the last K."
    return "Q is trace class, so Algorithm 1's error levels off."


def _on_algorithm_2(plain: AgainstK, weighted: AgainstK) -> str:
    Ks = weighted.K
    if len(Ks) == 1:
        return "With two modes, Algorithm 2's two couplings agree."
    plain_rise = plain.at(Ks[-1]) / plain.at(Ks[-2])
    weighted_rise = weighted.at(Ks[-1]) / weighted.at(Ks[-2])
    level = ", which levels off" if weighted_rise < _LEVEL and Ks[-1] == MAX_GROWTH_MODES else ""
    return (
        f"From K = {Ks[-2]} to {Ks[-1]}, Algorithm 2's error grows {plain_rise:.2f} times under the plain coupling, "
        f"and {weighted_rise:.2f} times under the coupling weighted by Q{level}."
    )


@figure("growth", "Error as K grows", controls=("idea", "methods", *_CONTROLS))
def error_growth(s: Settings, fetch: Fetch) -> Drawing:
    errors = against_K(s, fetch, s.Q.eta)
    weighted = _weighted_coupling(s, fetch, errors["wiktorsson"])
    layers: list[Layer] = [banded(METHODS[name].label, each.K, each, method_pen(name)) for name, each in errors.items()]
    layers.insert(2, banded("Algorithm 2, weighted", weighted.K, weighted, _WEIGHTED_PEN))
    highest = float(pair_error(METHODS["kpw"], Modes.of(s.Q.eta, s.max_K), s.h, s.D))
    if s.Q.trace_class:
        bound = math.sqrt(3 / s.D) * s.Q.cut_trace(0) * s.h / math.pi  # The paper's, with the whole trace of Q.
        layers.append(GuideLine("Algorithm 1 bound, any K", ALGORITHM_1_BOUND_PEN, y=bound, basis="theorem"))
        highest = min(bound, _ROOM_FOR_THE_ANY_K_BOUND * highest)
    chart, note = chart_against_K(s, layers, _close_frame(s, highest, anchor=0.06, span=120))
    caption = (
        f"This is the error from D in one step's integrals. {_on_algorithm_1(s)} "
        f"{_on_algorithm_2(errors['wiktorsson'], weighted)}{note}"
    )
    relation = "<" if s.Q.trace_class else "="
    return Drawing(chart, rf"\operatorname{{tr}}Q=\eta_1+\eta_2+\cdots{relation}\infty", caption, button=TO_THE_PLAN)


def _bounds(s: Settings, K: Array | int) -> tuple[Array, Array, Array]:
    """The paper's bounds in K and in the smallest η, and the per-pair bound."""
    modes = Modes.of(s.Q.eta, K)
    per_pair = pair_bound(METHODS["wiktorsson"], modes, s.h, s.D)
    return paper_bound_in_K(modes, s.h, s.D), paper_bound_in_eta_min(modes, s.h, s.D), per_pair


def _bounds_caption(s: Settings, plain: AgainstK) -> str:
    in_K, in_eta, per_pair = _bounds(s, s.K)
    slack = number(float(per_pair) / plain.at(s.K), 2)
    caption = (
        f"The three bounds hold for one step's integrals under the plain coupling. At K = {s.K}, even Kastner and "
        f"Rößler's per-pair bound is {slack} times the measured error."
    )
    if not s.Q.trace_class:
        return f"{caption} {NOT_COVERED}"
    lower = "K" if in_K <= in_eta else "the smallest η"
    return f"{caption} Of the paper's two bounds, the bound in {lower} is lower here."


@figure("bounds", "Algorithm 2 under its bounds", controls=("idea", *_CONTROLS))
def under_bounds(s: Settings, fetch: Fetch) -> Drawing:
    plain = against_K(s, fetch, s.Q.eta)["wiktorsson"]
    every = np.arange(2, s.max_K + 1)
    in_K, in_eta, per_pair = _bounds(s, every)
    layers: list[Layer] = [
        Line("Bound in K", every, in_K, IN_K_PEN, basis="theorem"),
        Line("Bound in smallest η", every, in_eta, IN_ETA_PEN, basis="our constant"),
        Line("Per-pair bound", every, per_pair, Pen("text", width=1.2), basis="theorem"),
        banded("Algorithm 2", plain.K, plain, method_pen("wiktorsson")),
    ]
    if s.view == "infinite":
        weighted = _weighted_coupling(s, fetch, plain)
        layers.append(banded("Algorithm 2, weighted", weighted.K, weighted, _WEIGHTED_PEN))
    highest = float(min(in_K[-1], _ROOM_FOR_THE_BOUND_IN_K * per_pair[-1]))
    chart, note = chart_against_K(s, layers, _close_frame(s, highest, anchor=5, span=6000))
    return Drawing(chart, r"K^{3/2}\ \text{against}\ \eta_K^{-1/2}", _bounds_caption(s, plain) + note)


under_bounds_in_cost_view = replace(under_bounds, controls=_CONTROLS)
