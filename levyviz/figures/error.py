"""The measured error against D, beside the theory."""

import math

import numpy as np

from ..core import bounds, laws
from ..core.algorithms import METHODS
from ..core.spectrum import pair_norms
from ..experiments.error import UNCOUPLED, ErrorCurve
from ..experiments.statistics import fitted_slope
from ..plots.chart import Axis, Chart, Layer, Line, Rule
from ..plots.look import Pen, method_pen
from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.bands import banded
from .shared.error_charts import IN_ETA_PEN, IN_K_PEN, in_focus
from .shared.measured import DS, AgainstD, against_D, at
from .shared.words import number, percent, signed

FIT_FROM = 16
"""Slopes are fitted from this D on, where they have settled."""

_PAPER_BOUNDS = (
    ("Algorithm 1 bound", bounds.paper_bound_algorithm_1, Pen("vermilion", "long", 1.2)),
    ("Algorithm 2 bound in K", bounds.paper_bound_in_K, IN_K_PEN),
    ("Algorithm 2 bound in smallest η", bounds.paper_bound_in_eta_min, IN_ETA_PEN),
)


def _measured(name: str, curve: ErrorCurve, pen: Pen) -> Line:
    settled = curve.D >= FIT_FROM
    slope = fitted_slope(curve.D[settled], curve.rms[settled])
    return banded(name, curve.D, curve.rms, curve.stderr, pen, f"slope {signed(slope)}")


def _overlays(s: Settings, curves: dict[str, ErrorCurve]) -> list[Layer]:
    Ds = np.array(DS)
    layers: list[Layer] = []
    if s.uncoupled:
        layers.append(_measured("Algorithm 2 uncoupled", curves[UNCOUPLED], Pen("grey", "solid", 2, "target")))
    if s.exact:
        exact = s.h * pair_norms(s.kept)[-1] * np.array([laws.algorithm_1_error(D) for D in DS])
        layers.append(Line("Algorithm 1, exact", Ds, exact, Pen("text", width=1.2)))
    if s.bounds:
        modes = bounds.Modes.of(s.kept, s.K)
        layers += [Line(name, Ds, bound(modes, s.h, Ds), pen) for name, bound, pen in _PAPER_BOUNDS]
    if s.floor and 0 < (floor := s.Q.cut_error(s.K, s.h)) < math.inf:
        layers.append(Rule("Floor from cutting Q", Pen("text", "dashdot", 2), y=floor))
    return layers


def _chart(s: Settings, curves: dict[str, ErrorCurve]) -> tuple[Chart, str]:
    layers: list[Layer] = [_measured(METHODS[name].label, curves[name], method_pen(name)) for name in s.method_names]
    if s.view != "overview":
        layers += _overlays(s, curves)
    layers.append(Rule(f"D = {s.D}", Pen("grey", "dotted", 1.5), x=s.D))
    return in_focus(Axis("Fourier terms D", log=True, ticks=DS[::2]), "RMS error", layers)


def _floor_sentence(s: Settings) -> str:
    floor = s.Q.cut_error(s.K, s.h)
    if math.isinf(floor):
        return "Q is not trace class, so the floor from cutting it is infinite."
    if floor == 0:
        return "No eigenvalue is cut, so there is no floor."
    return f"Cutting Q at K = {s.K} adds an error of {number(floor)} that no D removes."


def _caption(s: Settings, measured: AgainstD) -> str:
    curves = measured.curves
    first, second = at(curves["kpw"].rms, s.D), at(curves["wiktorsson"].rms, s.D)
    about = "" if s.D in DS else "about "
    sentences = [
        f"At D = {s.D} the error is {about}{number(first)} for Algorithm 1 and {number(second)} "
        f"for Algorithm 2, {number(first / second, 2)} times smaller."
    ]
    if s.view == "overview":
        return sentences[0]
    sentences.append(f"From {measured.paths:,} paths; slopes fitted for D ≥ {FIT_FROM}.")
    width = max(1.96 * float(np.max(curves[name].stderr / curves[name].rms)) for name in s.method_names)
    if math.isfinite(width):
        sentences.append(f"The 95% bands are within ±{percent(width)}.")
    if s.uncoupled:
        sentences.append(
            f"Uncoupled, Algorithm 2 looks {at(curves[UNCOUPLED].rms, s.D) / first:.2f} times worse than Algorithm 1: "
            "its tail then belongs to another path, so it adds its variance to the true tail's instead of "
            "cancelling it."
        )
    if s.bounds:
        modes = bounds.Modes.of(s.kept, s.K)
        best = min(float(bound(modes, s.h, s.D)) for _, bound, _ in _PAPER_BOUNDS[1:])
        sentences.append(
            f"The paper's better bound for Algorithm 2 is {number(best / second, 2)} times the measured error."
        )
    if s.floor:
        sentences.append(_floor_sentence(s))
    return " ".join(sentences)


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    measured = against_D(s, fetch)
    chart, note = _chart(s, measured.curves)
    return Drawing(chart, r"(\mathbb{E}\,\|A-A^{(D)}\|_F^2)^{1/2}", _caption(s, measured) + note)


_CONTROLS = ("spectrum", "rho", "K", "D", "h", "seed", "methods", "exact", "bounds", "floor", "uncoupled")
FIGURE = Figure("error", "Error against D", _draw, _CONTROLS)
