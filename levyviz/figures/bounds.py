"""Algorithm 2's error against K, under its bounds."""

from dataclasses import dataclass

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
from .shared.measured import AgainstK, against_K
from .shared.words import number


@dataclass(frozen=True)
class _Bounds:
    in_K: Array
    in_eta: Array
    per_pair: Array


def _bounds(s: Settings, K: Array | int) -> _Bounds:
    modes = bounds.Modes.of(s.Q.eta, K)
    per_pair = bounds.pair_bound(METHODS["wiktorsson"], modes, s.h, s.D)
    return _Bounds(bounds.paper_bound_in_K(modes, s.h, s.D), bounds.paper_bound_in_eta_min(modes, s.h, s.D), per_pair)


def _chart(s: Settings, plain: AgainstK, weighted: AgainstK | None) -> tuple[Chart, str]:
    every = np.arange(2, s.max_K + 1)
    found = _bounds(s, every)
    layers: list[Layer] = [
        Line("Bound in K", every, found.in_K, IN_K_PEN, basis="theorem"),
        Line("Bound in smallest η", every, found.in_eta, IN_ETA_PEN, basis="our constant"),
        Line("Per-pair bound", every, found.per_pair, Pen("text", width=1.2), basis="theorem"),
        banded("Algorithm 2", plain.K, plain.rms, plain.stderr, method_pen("wiktorsson")),
    ]
    if weighted:
        layers.append(weighted_line(weighted))
    highest = float(min(found.in_K[-1], 1e4 * found.per_pair[-1]))
    return chart_against_K(s, layers, close_frame(lowest_error(s), highest, 5, 6000))


def _caption(s: Settings, plain: AgainstK) -> str:
    found = _bounds(s, s.K)
    better = "K" if found.in_K <= found.in_eta else "η"
    trade = "; for large K they trade places at ρ = 3" if s.spectrum == "power" else ""
    return (
        f"All three bound the plain error, though the paper argues for the one in η with the weighted coupling. "
        f"At K = {s.K} the one in {better} is the paper's lower{trade}. "
        "Even the per-pair bound, Kastner and Rößler's, is "
        f"{number(float(found.per_pair) / plain.at(s.K), 2)} times the plain error."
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
