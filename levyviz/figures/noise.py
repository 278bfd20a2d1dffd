"""The Q-Wiener noise: the eigenvalues of Q, kept and cut, and the field in space and time that the kept modes make."""

import math

import numpy as np

from ..core.bridge import sine_basis
from ..experiments import one_path
from ..experiments.jobs import Once
from ..plots.chart import Axis, Bars, Chart, GuideLine, Image, Layer
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, figure
from .shared.frames import round_up_scale
from .shared.shown_path import source_of, time_axis
from .shared.words import number, percent

_FEWEST_ROWS = 96
_DEVIATIONS_IN_THE_SCALE = 2.2
"""The field's steady colour scale ends at this many of its standard deviations, rounded up."""
_FORMULAS = {"power": r"\eta_j=j^{-\rho}", "exponential": r"\eta_j=e^{-\rho(j-1)}", "custom": r"Qe_j=\eta_je_j"}


def _chart(s: Settings) -> Chart:
    eta = s.Q.eta
    K = s.K
    edges = np.arange(len(eta) + 1) + 0.5
    lost = s.Q.cut_share(K)
    kept_share = percent(1 - lost) if s.Q.trace_class else ""
    lost_share = percent(lost) if s.Q.trace_class else ""
    layers: list[Layer] = [
        Bars("Kept", edges[: K + 1], eta[:K], Pen("violet", tint=0.4), kept_share),
        Bars("Cut", edges[K:], eta[K:], Pen("grey", width=1, tint=0.1), lost_share),
        GuideLine(f"K = {K}", Pen("text", "dotted", 1.5), x=K + 0.5),
    ]
    top = round_up_scale(float(eta[0]), anchor=1, down=10, up=10)
    ticks = (1, 3, 10, 30, 100) if len(eta) >= 10 else tuple(range(1, len(eta) + 1))
    x = Axis("mode j", log=True, limits=(0.7, edges[-1]), ticks=ticks)
    y = Axis("variance η", log=True, steady=(1e-6 * top, 2 * top))
    return Chart(x, y, tuple(layers)).unlisting(f"K = {K}")


def _caption(s: Settings) -> str:
    if s.view == "overview":
        share = percent(1 - s.Q.cut_share(s.K)) if s.Q.trace_class else "0%"
        variance = "its variance" if s.Q.trace_class else "its infinite variance"
        return f"The noise is a sum of Brownian motions, its modes. K = {s.K} modes hold {share} of {variance}."
    if not s.Q.trace_class:
        return f"Q is not trace class: its eigenvalues sum to infinity, so K = {s.K} modes hold no share of it."
    trace = s.kept.sum() + s.Q.cut_trace(s.K)
    if not s.Q.cut_trace(s.K):
        return f"K = {s.K} keeps every eigenvalue: nothing is cut from tr Q = {number(trace)}."
    return f"Cutting at K = {s.K} loses {percent(s.Q.cut_share(s.K))} of the total variance tr Q = {number(trace)}."


@figure("spectrum", "Noise modes", controls=("spectrum", "rho", "K", "fitted"))
def spectrum(s: Settings, fetch: Fetch) -> Drawing:
    return Drawing(_chart(s), _FORMULAS[s.spectrum], _caption(s), share=1 - s.Q.cut_share(s.K))


@figure("field", "The Q-Wiener field", controls=("spectrum", "rho", "K", "h", "seed", "fitted"), ghost=False)
def field(s: Settings, fetch: Fetch) -> Drawing:
    (modes,) = fetch(Once(one_path.modes_in_time, (source_of(s), s.K)))
    rows = max(_FEWEST_ROWS, 2 * s.K)  # Two rows for each half wave of the finest mode.
    places = (np.arange(rows) + 0.5) / rows
    W = sine_basis(s.K, places) * np.sqrt(s.kept * s.h) @ modes
    steady = _DEVIATIONS_IN_THE_SCALE * math.sqrt(round_up_scale(s.h * float(s.kept.sum()), anchor=0.4))
    image = Image("W", W, (0, s.h, 0, 1), float(np.abs(W).max()) if s.fitted else steady)
    shares = s.kept / s.kept.sum()
    caption = (
        f"Mode 1 carries {percent(shares[0])} of this field's variance, and the finest mode carries "
        f"{percent(shares[-1])}. A slower decay makes the field rougher in x."
    )
    chart = Chart(time_axis(s), Axis("place x", limits=(0, 1)), (image,))
    return Drawing(chart, r"W^K(s,x)=\sum_{j\le K}w^j(s)\,\sqrt2\sin j\pi x", caption)
