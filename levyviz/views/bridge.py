"""The Bridge view: one mode as a Fourier series, and the modes as a field."""

import numpy as np

from ..core import bridge
from ..plots.chart import Axis, Chart, Dots, Image, Layer, Line, Rule
from ..plots.look import Pen
from ..settings import Settings
from .base import Drawing, Fetch, Figure, Once, Sums, View
from .words import count, number, percent

FINE, FOURIER = Pen("grey", width=1), Pen("violet", width=2.5)
_POINTS = 1024
_FIELD_TIMES = 128


def draw_bridge(s: Settings, fetch: Fetch) -> Drawing:
    path, scale = bridge.seeded_path(s.seed, [s.i]), s.deviation(s.i)
    fine, partial = (scale * bridge.reconstruct(path, D, _POINTS, linear=s.linear)[0] for D in (bridge.TERMS, s.D))
    time = np.linspace(0, s.h, _POINTS + 1)
    whole = "path" if s.linear else "bridge"
    pen = FOURIER if s.D <= 64 else Pen("violet", width=1)  # A thick line would bury the detail.
    layers: list[Layer] = [Line(f"Brownian {whole}", time, fine, FINE), Line("D-term sum", time, partial, pen)]
    if s.view != "overview":
        layers.insert(0, Line("Residual", time, fine - partial, Pen("amber", width=1)))
    if s.linear:
        layers.append(Line("Linear part", time[[0, -1]], fine[[0, -1]], Pen("text", "dotted", 1.5)))
    miss, size = (np.sqrt(np.mean((values / scale) ** 2)) for values in (fine - partial, fine))
    linear = r"\frac{s}{h}\Delta W+" if s.linear else ""
    return Drawing(
        Chart(Axis("time s", limits=(0, s.h)), Axis(f"mode {s.i}"), tuple(layers)),
        linear + r"\sum_{r\le D}[a_r(\cos\frac{2\pi rs}{h}-1)+b_r\sin\frac{2\pi rs}{h}]",
        f"With {count(s.D, 'term')}, pinned at both ends, the sum misses this {whole} by {number(miss * scale)} "
        f"(root mean square): {percent(miss / size)} of its size.",
    )


def draw_coefficients(s: Settings, fetch: Fetch) -> Drawing:
    r = np.arange(1, max(64, s.D + min(s.D, 256)) + 1)
    scale = s.deviation(s.i)
    a, b = (scale * np.abs(values[0]) for values in bridge.coefficients(bridge.seeded_path(s.seed, [s.i]), len(r)))
    envelope = 2 * scale * bridge.coefficient_deviation(r)
    size = 6 if s.D <= 64 else 3
    layers = (
        Dots(
            "Dropped", np.tile(r[s.D :], 2), np.concatenate([a[s.D :], b[s.D :]]), Pen("pale", "solid", 1, "circle", 3)
        ),
        Dots("|aᵣ|", r[: s.D], a[: s.D], Pen("violet", marker="circle", size=size)),
        Dots("|bᵣ|", r[: s.D], b[: s.D], Pen("amber", marker="triangle", size=size + 1)),
        Line("Envelope 2σᵣ", r[[0, -1]], envelope[[0, -1]], Pen("text", width=1.5)),
    )
    return Drawing(
        Chart(Axis("term r", log=True), Axis("size", log=True), layers),
        r"a_r,b_r\sim N(0,\sigma_r^2),\quad\sigma_r^2=\eta_ih/(2\pi^2r^2)",
        f"The coefficients shrink only like 1/r. Of these {2 * len(r):,}, "
        f"{percent(np.mean([a < envelope, b < envelope]))} lie under the envelope; theory says 95%.",
    )


def draw_spectrum(s: Settings, fetch: Fetch) -> Drawing:
    eta = s.Q.eta[: max(20, 2 * s.K)]
    j = np.arange(1, len(eta) + 1)
    size = 7 if len(eta) <= 50 else 4
    layers = (
        Dots("Kept", j[: s.K], eta[: s.K], Pen("violet", marker="circle", size=size)),
        Dots("Cut", j[s.K :], eta[s.K :], Pen("grey", marker="target", size=size)),
        Rule(f"K = {s.K}", Pen("text", "dotted", 1.5), x=s.K + 0.5),
    )
    if not s.Q.trace_class:
        caption = f"Q is not trace class: its eigenvalues sum to infinity, so K = {s.K} modes hold no share of it."
    elif not s.Q.cut_trace(s.K):
        caption = f"K = {s.K} keeps every eigenvalue: nothing is cut from tr Q = {number(s.kept.sum())}."
    else:
        trace = s.kept.sum() + s.Q.cut_trace(s.K)
        caption = (
            f"Cutting at K = {s.K} loses {percent(s.Q.cut_share(s.K))} of the total variance tr Q = {number(trace)}."
        )
    formula = {"power": r"\eta_j=j^{-\rho}", "exponential": r"\eta_j=e^{-\rho(j-1)}", "custom": r"Qe_j=\eta_je_j"}
    return Drawing(Chart(Axis("mode j"), Axis("eigenvalue η", log=True), layers), formula[s.spectrum], caption)


def _unit_modes(seed: int, K: int) -> Sums:
    """Each mode at the middle of each of the field's time slices."""
    path = bridge.seeded_path(seed, range(1, K + 1))
    return {"modes": bridge.reconstruct(path, bridge.TERMS, 2 * _FIELD_TIMES, linear=True)[:, 1::2].copy()}


def draw_field(s: Settings, fetch: Fetch) -> Drawing:
    (unit,) = fetch(Once(_unit_modes, (s.seed, s.K)))
    rows = max(96, 2 * s.K)
    field = bridge.sine_basis(s.K, (np.arange(rows) + 0.5) / rows) * np.sqrt(s.kept * s.h) @ unit["modes"]
    peak = float(np.abs(field).max())
    return Drawing(
        Chart(
            Axis("time s", limits=(0, s.h)), Axis("place x", limits=(0, 1)), (Image("W", field, (0, s.h, 0, 1), peak),)
        ),
        r"W^K(s,x)=\sum_{j\le K}w^j(s)\,\sqrt2\sin j\pi x",
        f"Mode 1 carries {percent(s.kept[0] / s.kept.sum())} of this field's variance and mode {s.K}, the finest, "
        f"{percent(s.kept[-1] / s.kept.sum())}. Slower decay makes it rougher in x.",
    )


BRIDGE = Figure("bridge", "Fourier bridge", draw_bridge)

VIEW = View(
    "bridge",
    "Bridge",
    "Take the straight line out of a Brownian path and a **bridge** is left: a Fourier series with independent "
    "normal coefficients. Q-Wiener noise has one such path for each mode.",
    (
        BRIDGE,
        Figure("coefficients", "Fourier coefficients", draw_coefficients),
        Figure("spectrum", "Eigenvalues of Q", draw_spectrum),
        Figure("field", "The Q-Wiener field", draw_field, ghost=False),
    ),
    ("play", "linear"),
)
