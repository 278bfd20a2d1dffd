"""Algorithm 2's error against K, under its bounds."""

import numpy as np

from ..core import bounds
from ..core.algorithms import METHODS
from ..core.checks import Array
from ..plots.chart import Chart, Layer, Line
from ..plots.look import Pen, method_pen
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, Figure
from .shared.bands import banded
from .shared.couplings import weighted_against_K, weighted_line
from .shared.error_charts import IN_ETA_PEN, IN_K_PEN, chart_against_K, close_frame, lowest_error
from .shared.many_modes import NOT_COVERED
from .shared.measured import AgainstK, against_K
from .shared.words import number


def _bounds(s: Settings, K: Array | int) -> tuple[Array, Array, Array]:
    """The paper's bounds in K and in the smallest η, and the per-pair bound."""
    modes = bounds.Modes.of(s.Q.eta, K)
    per_pair = bounds.pair_bound(METHODS["wiktorsson"], modes, s.h, s.D)
    return bounds.paper_bound_in_K(modes, s.h, s.D), bounds.paper_bound_in_eta_min(modes, s.h, s.D), per_pair


def _chart(s: Settings, plain: AgainstK, weighted: AgainstK | None) -> tuple[Chart, str]:
    every = np.arange(2, s.max_K + 1)
    in_K, in_eta, per_pair = _bounds(s, every)
    layers: list[Layer] = [
        Line("Bound in K", every, in_K, IN_K_PEN, basis="theorem"),
        Line("Bound in smallest η", every, in_eta, IN_ETA_PEN, basis="our constant"),
        Line("Per-pair bound", every, per_pair, Pen("text", width=1.2), basis="theorem"),
        banded("Algorithm 2", plain.K, plain.rms, plain.stderr, method_pen("wiktorsson")),
    ]
    if weighted:
        layers.append(weighted_line(weighted))
    highest = float(min(in_K[-1], 1e4 * per_pair[-1]))
    return chart_against_K(s, layers, close_frame(lowest_error(s), highest, anchor=5, span=6000))


def _caption(s: Settings, plain: AgainstK) -> str:
    in_K, in_eta, per_pair = _bounds(s, s.K)
    better = "K" if in_K <= in_eta else "η"
    trade = "; for large K they trade places at ρ = 3" if s.spectrum == "power" else ""
    lower = f"At K = {s.K} the one in {better} is the paper's lower{trade}." if s.Q.trace_class else NOT_COVERED
    return (
        f"All three bound the error under the plain coupling. {lower} Even the per-pair bound, Kastner and "
        f"Rößler's, is {number(float(per_pair) / plain.at(s.K), 2)} times that error."
    )


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    plain = against_K(s, fetch, s.Q.eta)["wiktorsson"]
    weighted = weighted_against_K(s, fetch, plain) if s.view == "infinite" else None
    chart, note = _chart(s, plain, weighted)
    return Drawing(chart, r"K^{3/2}\ \text{against}\ \eta_K^{-1/2}", _caption(s, plain) + note)


_TITLE = "Algorithm 2 under its bounds"
_CONTROLS: Controls = ("spectrum", "rho", "K", "D", "h", "seed", "fitted")
FIGURE = Figure("bounds", _TITLE, _draw, ("idea", *_CONTROLS))
COST_VIEW_FIGURE = Figure("bounds", _TITLE, _draw, _CONTROLS)
