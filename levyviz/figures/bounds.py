"""Algorithm 2's error against K, under its bounds."""

import numpy as np

from ..core import bounds
from ..core.algorithms import METHODS
from ..core.checks import Array
from ..plots.chart import Chart, Layer, Line
from ..plots.look import Pen, method_pen
from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.bands import banded
from .shared.error_charts import IN_ETA_PEN, IN_K_PEN, chart_against_K, wide_frame
from .shared.measured import AgainstK, against_K
from .shared.words import number


def _bounds(s: Settings, K: Array | int) -> tuple[Array, Array, Array]:
    """In K, in the smallest eigenvalue, and per pair."""
    modes = bounds.Modes.of(s.Q.eta, K)
    per_pair = bounds.pair_bound(METHODS["wiktorsson"], modes, s.h, s.D)
    return bounds.paper_bound_in_K(modes, s.h, s.D), bounds.paper_bound_in_eta_min(modes, s.h, s.D), per_pair


def _chart(s: Settings, measured: AgainstK) -> tuple[Chart, str]:
    every = np.arange(2, s.max_K + 1)
    in_K, in_eta, per_pair = _bounds(s, every)
    layers: list[Layer] = [
        Line("Bound in K", every, in_K, IN_K_PEN),
        Line("Bound in smallest η", every, in_eta, IN_ETA_PEN),
        Line("Per-pair bound", every, per_pair, Pen("text", width=1.2)),
        banded("Algorithm 2", measured.K, measured.rms, measured.stderr, method_pen("wiktorsson")),
    ]
    return chart_against_K(s, layers, wide_frame(s.Q.eta, s.h, 30))


def _caption(s: Settings, measured: AgainstK) -> str:
    in_K, in_eta, per_pair = _bounds(s, s.K)
    better = "K" if in_K <= in_eta else "the smallest η"
    trade = "; for large K they trade places near ρ = 3" if s.spectrum == "power" else ""
    return (
        f"At K = {s.K} the paper's better bound is the one in {better}{trade}. Even the per-pair bound is "
        f"{number(float(per_pair) / measured.at(s.K), 2)} times the measured error."
    )


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    measured = against_K(s, fetch, s.Q.eta)["wiktorsson"]
    chart, note = _chart(s, measured)
    return Drawing(chart, r"K^{3/2}\ \text{against}\ \eta_K^{-1/2}", _caption(s, measured) + note)


_CONTROLS = ("spectrum", "rho", "K", "D", "h", "seed")
FIGURE = Figure("bounds", "Algorithm 2 under its bounds", _draw, _CONTROLS)
