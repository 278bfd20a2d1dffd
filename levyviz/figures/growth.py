"""What more modes do to each algorithm's error from D."""

import math

from ..core.algorithms import METHODS
from ..core.bounds import Modes
from ..core.expected import pair_error
from ..experiments.weighted_growth import MOST_MODES
from ..plots.chart import Chart, GuideLine, Layer
from ..plots.look import method_pen
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, Figure
from .shared.bands import banded
from .shared.couplings import weighted_against_K, weighted_line
from .shared.error_charts import ALGORITHM_1_BOUND_PEN, chart_against_K, close_frame, lowest_error
from .shared.measured import AgainstK, against_K

_LEVEL = 1.1
"""A curve has levelled off if doubling K multiplies it by less."""


def _chart(s: Settings, errors: dict[str, AgainstK], weighted: AgainstK) -> tuple[Chart, str]:
    layers: list[Layer] = [
        banded(METHODS[name].label, error.K, error.rms, error.stderr, method_pen(name))
        for name, error in errors.items()
    ]
    layers.insert(2, weighted_line(weighted))
    highest = float(pair_error(METHODS["kpw"], Modes.of(s.Q.eta, s.max_K), s.h, s.D))
    if s.Q.trace_class:
        bound = math.sqrt(3 / s.D) * s.Q.cut_trace(0) * s.h / math.pi  # The paper's, with the whole trace of Q.
        layers.append(GuideLine("Algorithm 1 bound, any K", ALGORITHM_1_BOUND_PEN, y=bound, basis="theorem"))
        highest = min(bound, 30 * highest)
    return chart_against_K(s, layers, close_frame(lowest_error(s), highest, anchor=0.06, span=120))


def _algorithm_1(s: Settings) -> str:
    if not s.Q.trace_class:
        return "Q is not trace class, so Algorithm 1's error grows without limit."
    if s.spectrum == "custom" and not s.tail:
        return f"Q has only {s.max_K} modes, so Algorithm 1's error stops there."
    half, whole = Modes.of(s.Q.eta, [(s.max_K + 1) // 2, s.max_K]).size
    if whole > _LEVEL * half:
        return f"Q is trace class, so Algorithm 1's error is bounded, though still rising at K = {s.max_K}."
    return "Q is trace class, so Algorithm 1's error levels off."


def _algorithm_2(plain: AgainstK, weighted: AgainstK) -> str:
    Ks = weighted.K
    if len(Ks) == 1:
        return "With two modes, Algorithm 2's two couplings agree."
    plain_rise, weighted_rise = (error.at(Ks[-1]) / error.at(Ks[-2]) for error in (plain, weighted))
    level = ", which levels off" if weighted_rise < _LEVEL and Ks[-1] == MOST_MODES else ""
    return (
        "Algorithm 2 misses the chance part of each correlation between pairs, and more modes bring more of those. "
        f"From K = {Ks[-2]} to {Ks[-1]} its error grows {plain_rise:.2f} times under the plain coupling, and "
        f"{weighted_rise:.2f} times under one weighted by Q{level}."
    )


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    errors = against_K(s, fetch, s.Q.eta)
    weighted = weighted_against_K(s, fetch, errors["wiktorsson"])
    chart, note = _chart(s, errors, weighted)
    caption = f"Errors from D alone. {_algorithm_1(s)} {_algorithm_2(errors['wiktorsson'], weighted)}{note}"
    relation = "<" if s.Q.trace_class else "="
    return Drawing(chart, rf"\operatorname{{tr}}Q=\eta_1+\eta_2+\cdots{relation}\infty", caption)


_CONTROLS: Controls = ("idea", "spectrum", "rho", "K", "D", "h", "seed", "methods", "fitted")
FIGURE = Figure("growth", "Error as K grows", _draw, _CONTROLS)
