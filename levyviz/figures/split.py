"""The error from cutting Q at K, beside that from cutting the series at D."""

import math

import numpy as np

from ..core.algorithms import METHODS
from ..plots.chart import Chart, Layer, Line
from ..plots.look import Pen, method_pen
from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.bands import banded
from .shared.error_charts import chart_against_K, wide_frame
from .shared.measured import AgainstK, against_K
from .shared.words import number


def _chart(s: Settings, errors: dict[str, AgainstK]) -> tuple[Chart, str]:
    Ks = errors["kpw"].K
    layers: list[Layer] = []
    if s.Q.trace_class:
        cut = np.array([s.Q.cut_error(K, s.h) for K in Ks])
        layers.append(Line("Total, Algorithm 2", Ks, np.hypot(cut, errors["wiktorsson"].rms), Pen("pale", width=6)))
        layers.append(Line("From K", Ks, cut, Pen("text", "dashdot", 2)))
    for name, error in errors.items():
        layers.append(banded(f"From D, {METHODS[name].label}", Ks, error.rms, error.stderr, method_pen(name)))
    return chart_against_K(s, layers, wide_frame(s.Q.eta, s.h, 30))


def _caption(s: Settings, errors: dict[str, AgainstK]) -> str:
    from_K, first, second = s.Q.cut_error(s.K, s.h), errors["kpw"].at(s.K), errors["wiktorsson"].at(s.K)
    if math.isinf(from_K):
        return "Q is not trace class: cutting it at any K leaves an infinite error, so only the part from D is drawn."
    advice = "raise K" if from_K >= first else "raise D"
    if second <= from_K < first:
        advice = "raise D for Algorithm 1, and K for Algorithm 2"
    limit = " K goes no higher here." if s.K == s.max_K and from_K >= second else ""
    return (
        f"K = {s.K} leaves an error of {number(from_K)}. D = {s.D} leaves {number(first)} with Algorithm 1 and "
        f"{number(second)} with Algorithm 2. So {advice}.{limit}"
    )


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    errors = against_K(s, fetch, s.Q.eta)
    chart, note = _chart(s, errors)
    return Drawing(chart, r"e^2=e_K^2+e_D^2", _caption(s, errors) + note)


_CONTROLS = ("spectrum", "rho", "K", "D", "h", "seed", "methods")
FIGURE = Figure("split", "Raise K, or raise D?", _draw, _CONTROLS)
