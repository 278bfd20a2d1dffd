"""The eigenvalues of Q, kept and cut."""

import numpy as np

from ..plots.chart import Axis, Chart, Dots, Rule
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.words import number, percent

_FORMULAS = {"power": r"\eta_j=j^{-\rho}", "exponential": r"\eta_j=e^{-\rho(j-1)}", "custom": r"Qe_j=\eta_je_j"}


def _chart(s: Settings) -> Chart:
    eta = s.Q.eta[: max(20, 2 * s.K)]
    j = np.arange(1, len(eta) + 1)
    size = 7 if len(eta) <= 50 else 4
    layers = (
        Dots("Kept", j[: s.K], eta[: s.K], Pen("violet", marker="circle", size=size)),
        Dots("Cut", j[s.K :], eta[s.K :], Pen("grey", marker="target", size=size)),
        Rule(f"K = {s.K}", Pen("text", "dotted", 1.5), x=s.K + 0.5),
    )
    return Chart(Axis("mode j"), Axis("eigenvalue η", log=True), layers)


def _caption(s: Settings) -> str:
    if not s.Q.trace_class:
        return f"Q is not trace class: its eigenvalues sum to infinity, so K = {s.K} modes hold no share of it."
    trace = s.kept.sum() + s.Q.cut_trace(s.K)
    if not s.Q.cut_trace(s.K):
        return f"K = {s.K} keeps every eigenvalue: nothing is cut from tr Q = {number(trace)}."
    return f"Cutting at K = {s.K} loses {percent(s.Q.cut_share(s.K))} of the total variance tr Q = {number(trace)}."


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    return Drawing(_chart(s), _FORMULAS[s.spectrum], _caption(s))


_CONTROLS = ("spectrum", "rho", "K")
FIGURE = Figure("spectrum", "Eigenvalues of Q", _draw, _CONTROLS)
