"""The Error view: the measured error against D, beside the theory."""

import math

import numpy as np

from ..core import bounds, laws
from ..core.algorithms import METHODS
from ..core.checks import Array
from ..core.error import UNCOUPLED, ErrorCurve, ErrorExperiment, default_samples, fitted_slope
from ..core.spectrum import pair_norms
from ..core.streams import entropy
from ..plots.chart import Axis, Chart, Layer, Line, Rule
from ..plots.look import Pen, method_pen
from ..settings import Settings
from .base import Drawing, Fetch, Figure, View
from .words import number, percent, signed

DS = tuple(2**power for power in range(11))
FIT_FROM = 16
"""Slopes are fitted from this D on, where they have settled."""

BOUND_IN_K = ("Algorithm 2 bound in K", bounds.paper_bound_in_K, Pen("violet", "long", 1.5))
BOUND_IN_ETA = ("Algorithm 2 bound in smallest η", bounds.paper_bound_in_eta_min, Pen("amber", "dashdot", 1.5))
_PAPER_BOUNDS = (
    ("Algorithm 1 bound", bounds.paper_bound_algorithm_1, Pen("vermilion", "long", 1.2)),
    BOUND_IN_K,
    BOUND_IN_ETA,
)


def experiment(s: Settings, K: int) -> ErrorExperiment:
    """It depends on neither the spectrum, h nor D, so those sliders never resample."""
    return ErrorExperiment(K, DS, (*s.method_names, UNCOUPLED), default_samples(K), entropy(s.seed))


def at(values: Array, D: int) -> float:
    """A curve over DS at any D, by interpolation on log-log axes."""
    return math.exp(np.interp(math.log(D), np.log(DS), np.log(values)))


def banded(name: str, x: Array, rms: Array, stderr: Array, pen: Pen, remark: str = "") -> Line:
    """A measured curve with its 95% confidence band."""
    spread = np.exp(1.96 * stderr / rms)
    return Line(name, x, rms, pen, rms / spread, rms * spread, remark)


def in_focus(x: Axis, label: str, layers: list[Layer]) -> tuple[Chart, str]:
    """A chart whose axis stays within three decades of the measured curves, and a sentence if that hides something."""
    measured = np.concatenate([line.y for line in layers if isinstance(line, Line) and line.low is not None])
    every = np.concatenate(
        [np.ravel(layer.y) for layer in layers if isinstance(layer, Line | Rule) and layer.y is not None]
    )
    near = every[(every >= measured.min() / 1e3) & (every <= measured.max() * 1e3)]
    note = " Some of the theory lies off the scale." if len(near) < np.count_nonzero(every) else ""
    return Chart(x, Axis(label, True, (float(near.min()) / 1.5, float(near.max()) * 1.5)), tuple(layers)), note


def _measured(name: str, curve: ErrorCurve, pen: Pen) -> Line:
    settled = curve.D >= FIT_FROM
    slope = fitted_slope(curve.D[settled], curve.rms[settled])
    return banded(name, curve.D, curve.rms, curve.stderr, pen, f"slope {signed(slope)}")


def draw_error(s: Settings, fetch: Fetch) -> Drawing:
    job = experiment(s, s.K)
    (sums,) = fetch(job)
    curves = {name: job.curve(sums[name], s.kept, s.h) for name in sums}
    layers: list[Layer] = [_measured(METHODS[name].label, curves[name], method_pen(name)) for name in s.method_names]
    first, second = at(curves["kpw"].rms, s.D), at(curves["wiktorsson"].rms, s.D)
    caption = (
        f"At D = {s.D} the error is {'about ' * (s.D not in DS)}{number(first)} for Algorithm 1 and {number(second)} "
        f"for Algorithm 2, {number(first / second, 2)} times smaller."
    )
    if s.view != "overview":
        width = max(1.96 * float(np.max(curves[name].stderr / curves[name].rms)) for name in s.method_names)
        caption += f" From {int(sums['kpw'][0, 0]):,} paths; slopes fitted for D ≥ {FIT_FROM}."
        caption += f" The 95% bands are within ±{percent(width)}." if math.isfinite(width) else ""
        overlays, remarks = _overlays(s, curves)
        layers += overlays
        caption = " ".join([caption, *remarks])
    layers.append(Rule(f"D = {s.D}", Pen("grey", "dotted", 1.5), x=s.D))
    chart, note = in_focus(Axis("Fourier terms D", log=True, ticks=DS[::2]), "RMS error", layers)
    return Drawing(chart, r"(\mathbb{E}\,\|A-A^{(D)}\|_F^2)^{1/2}", caption + note)


def _overlays(s: Settings, curves: dict[str, ErrorCurve]) -> tuple[list[Layer], list[str]]:
    Ds = np.array(DS)
    layers: list[Layer] = []
    remarks = []
    if s.uncoupled:
        layers.append(_measured("Algorithm 2 uncoupled", curves[UNCOUPLED], Pen("grey", "solid", 2, "target")))
        ratio = at(curves[UNCOUPLED].rms, s.D) / at(curves["kpw"].rms, s.D)
        remarks.append(
            f"Uncoupled, Algorithm 2 looks {ratio:.2f} times worse than Algorithm 1: its tail then belongs to another "
            "path, so it adds its variance to the true tail's instead of cancelling it."
        )
    if s.exact:
        exact = s.h * pair_norms(s.kept)[-1] * np.array([laws.algorithm_1_error(D) for D in DS])
        layers.append(Line("Algorithm 1, exact", Ds, exact, Pen("text", width=1.2)))
    if s.bounds:
        modes = bounds.Modes.of(s.kept, s.K)
        layers += [Line(name, Ds, bound(modes, s.h, Ds), pen) for name, bound, pen in _PAPER_BOUNDS]
        best = min(float(bound(modes, s.h, s.D)) for _, bound, _ in (BOUND_IN_K, BOUND_IN_ETA))
        ratio = best / at(curves["wiktorsson"].rms, s.D)
        remarks.append(f"The paper's better bound for Algorithm 2 is {number(ratio, 2)} times the measured error.")
    if s.floor:
        floor = s.Q.cut_error(s.K, s.h)
        if math.isinf(floor):
            remarks.append("Q is not trace class, so the floor from cutting it is infinite.")
        elif floor == 0:
            remarks.append("No eigenvalue is cut, so there is no floor.")
        else:
            layers.append(Rule("Floor from cutting Q", Pen("text", "dashdot", 2), y=floor))
            remarks.append(f"Cutting Q at K = {s.K} adds an error of {number(floor)} that no D removes.")
    return layers, remarks


ERROR = Figure("error", "Error against D", draw_error)

VIEW = View(
    "error",
    "Error",
    "Each sample compares an algorithm with a far longer series **on the same path**. On these log-log axes, "
    "slope −1/2 means that four times the terms halve the error; slope −1, that twice the terms do.",
    (ERROR,),
    ("exact", "bounds", "floor", "uncoupled"),
)
