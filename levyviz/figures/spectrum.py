"""The eigenvalues of Q, kept and cut."""

import numpy as np

from ..plots.chart import Axis, Bars, Chart, GuideLine, Layer
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.frames import round_up_scale
from .shared.words import number, percent

_FORMULAS = {"power": r"\eta_j=j^{-\rho}", "exponential": r"\eta_j=e^{-\rho(j-1)}", "custom": r"Qe_j=\eta_je_j"}


def _chart(s: Settings) -> Chart:
    eta, K = s.Q.eta, s.K
    edges = np.arange(len(eta) + 1) + 0.5
    lost = s.Q.cut_share(K)
    shares = (percent(1 - lost), percent(lost)) if s.Q.trace_class else ("", "")
    layers: list[Layer] = [
        Bars("Kept", edges[: K + 1], eta[:K], Pen("violet", tint=0.4), shares[0]),
        Bars("Cut", edges[K:], eta[K:], Pen("grey", width=1, tint=0.1), shares[1]),
        GuideLine(f"K = {K}", Pen("text", "dotted", 1.5), x=K + 0.5),
    ]
    top = round_up_scale(float(eta[0]), anchor=1, down=10, up=10)
    ticks = (1, 3, 10, 30, 100) if len(eta) >= 10 else tuple(range(1, len(eta) + 1))
    x = Axis("mode j", log=True, limits=(0.7, edges[-1]), ticks=ticks)
    y = Axis("variance η", log=True, steady=(1e-6 * top, 2 * top))
    return Chart(x, y, tuple(layers), unlisted=frozenset({f"K = {K}"}))


def _caption(s: Settings) -> str:
    if s.view == "overview":
        kept = f"keeps {percent(1 - s.Q.cut_share(s.K))}" if s.Q.trace_class else "keeps 0% of ∞"
        return f"The noise is a sum of Brownian motions, its modes, with variances set by Q. K = {s.K} {kept}."
    if not s.Q.trace_class:
        return f"Q is not trace class: its eigenvalues sum to infinity, so K = {s.K} modes hold no share of it."
    trace = s.kept.sum() + s.Q.cut_trace(s.K)
    if not s.Q.cut_trace(s.K):
        return f"K = {s.K} keeps every eigenvalue: nothing is cut from tr Q = {number(trace)}."
    return f"Cutting at K = {s.K} loses {percent(s.Q.cut_share(s.K))} of the total variance tr Q = {number(trace)}."


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    return Drawing(_chart(s), _FORMULAS[s.spectrum], _caption(s), share=1 - s.Q.cut_share(s.K))


FIGURE = Figure("spectrum", "Noise modes", _draw, ("spectrum", "rho", "K", "fitted"))
