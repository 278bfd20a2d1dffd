"""What more modes do to the error from D: for each algorithm, and for Algorithm 2 under its bounds."""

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
from .shared.error_charts import ALGORITHM_1_BOUND_PEN, IN_ETA_PEN, IN_K_PEN, chart_against_K
from .shared.frames import round_up_scale
from .shared.many_modes import NOT_COVERED
from .shared.measured import AgainstK, against_K, banded
from .shared.words import number

_CONTROLS: Controls = ("spectrum", "rho", "K", "D", "h", "seed", "fitted")
_WEIGHTED_PEN = replace(method_pen("wiktorsson"), dash="dotted", marker="target", size=8)
_LEVEL = 1.1
"""A curve has levelled off if doubling K multiplies it by less."""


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
    squares = np.cumsum([first**2, *(max(rise.mean_square, 0) for rise in rises.values())])
    spreads = [2 * first * start.stderr[0] / scale, *(rise.mean_square_stderr for rise in rises.values())]
    rms = np.sqrt(squares)
    return AgainstK(np.array(job.Ks), scale * rms, scale * np.hypot.accumulate(spreads) / (2 * rms))


def _close_frame(s: Settings, highest: float, *, anchor: float, span: float) -> Limits:
    """Tight limits for errors. At the default settings, `anchor` must exceed `highest`, and `span` highest / lowest."""
    lowest = float(pair_error(METHODS["mrongowius-roessler"], Modes.of(s.Q.eta, 2), s.h, s.D))  # Of any method or K.
    top = round_up_scale(highest, anchor=anchor, down=16)
    return top / 16 / round_up_scale(highest / lowest, anchor=span, down=10, up=10) / 1.3, top * 1.3


def _on_algorithm_1(s: Settings) -> str:
    if not s.Q.trace_class:
        return "Q is not trace class, so Algorithm 1's error grows without limit."
    if s.spectrum == "custom" and not s.tail:
        return f"Q has only {s.max_K} modes, so Algorithm 1's error stops there."
    half, whole = Modes.of(s.Q.eta, [(s.max_K + 1) // 2, s.max_K]).size
    if whole > _LEVEL * half:
        return f"Q is trace class, so Algorithm 1's error is bounded, though still rising at K = {s.max_K}."
    return "Q is trace class, so Algorithm 1's error levels off."


def _on_algorithm_2(plain: AgainstK, weighted: AgainstK) -> str:
    Ks = weighted.K
    if len(Ks) == 1:
        return "With two modes, Algorithm 2's two couplings agree."
    plain_rise, weighted_rise = (error.at(Ks[-1]) / error.at(Ks[-2]) for error in (plain, weighted))
    level = ", which levels off" if weighted_rise < _LEVEL and Ks[-1] == MAX_GROWTH_MODES else ""
    return (
        "Algorithm 2 misses the chance part of each correlation between pairs, and more modes bring more of those. "
        f"From K = {Ks[-2]} to {Ks[-1]} its error grows {plain_rise:.2f} times under the plain coupling, and "
        f"{weighted_rise:.2f} times under one weighted by Q{level}."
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
        highest = min(bound, 30 * highest)
    chart, note = chart_against_K(s, layers, _close_frame(s, highest, anchor=0.06, span=120))
    caption = f"Errors from D alone. {_on_algorithm_1(s)} {_on_algorithm_2(errors['wiktorsson'], weighted)}{note}"
    relation = "<" if s.Q.trace_class else "="
    return Drawing(chart, rf"\operatorname{{tr}}Q=\eta_1+\eta_2+\cdots{relation}\infty", caption)


def _bounds(s: Settings, K: Array | int) -> tuple[Array, Array, Array]:
    """The paper's bounds in K and in the smallest η, and the per-pair bound."""
    modes = Modes.of(s.Q.eta, K)
    per_pair = pair_bound(METHODS["wiktorsson"], modes, s.h, s.D)
    return paper_bound_in_K(modes, s.h, s.D), paper_bound_in_eta_min(modes, s.h, s.D), per_pair


def _bounds_caption(s: Settings, plain: AgainstK) -> str:
    in_K, in_eta, per_pair = _bounds(s, s.K)
    better = "K" if in_K <= in_eta else "η"
    trade = "; for large K they trade places at ρ = 3" if s.spectrum == "power" else ""
    lower = f"At K = {s.K} the one in {better} is the paper's lower{trade}." if s.Q.trace_class else NOT_COVERED
    return (
        f"All three bound the error under the plain coupling. {lower} Even the per-pair bound, Kastner and "
        f"Rößler's, is {number(float(per_pair) / plain.at(s.K), 2)} times that error."
    )


@figure("bounds", "Algorithm 2 under its bounds", controls=("idea", *_CONTROLS))
def under_bounds(s: Settings, fetch: Fetch) -> Drawing:
    plain, every = against_K(s, fetch, s.Q.eta)["wiktorsson"], np.arange(2, s.max_K + 1)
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
    highest = float(min(in_K[-1], 1e4 * per_pair[-1]))
    chart, note = chart_against_K(s, layers, _close_frame(s, highest, anchor=5, span=6000))
    return Drawing(chart, r"K^{3/2}\ \text{against}\ \eta_K^{-1/2}", _bounds_caption(s, plain) + note)


under_bounds_in_cost_view = replace(under_bounds, controls=_CONTROLS)
