"""The measured error against D, beside the theory."""

import math
from dataclasses import replace

import numpy as np

from ..core import bounds
from ..core.algorithms import METHODS
from ..experiments.error import ErrorCurve
from ..experiments.pooled_error import UNCOUPLED
from ..experiments.statistics import fitted_slope
from ..plots.chart import Axis, Chart, GuideLine, Layer, Line
from ..plots.look import Pen, method_pen
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, figure
from .shared.error_charts import ALGORITHM_1_BOUND_PEN, IN_ETA_PEN, IN_K_PEN, MARK_PEN, error_chart, wide_frame
from .shared.many_modes import NOT_COVERED
from .shared.measured import DS, against_D, at, banded
from .shared.words import number, percent, signed

_FIT_FROM = 16
"""Slopes are fitted from this D on, where they have settled."""

_SWITCHES: Controls = ("exact", "expected", "bounds", "floor", "uncoupled", "fitted")
_X = Axis("Fourier terms D", log=True, ticks=DS[::2])


def _measured(name: str, curve: ErrorCurve, pen: Pen) -> Line:
    settled = curve.D >= _FIT_FROM
    slope = fitted_slope(curve.D[settled], curve.rms[settled])
    return replace(banded(name, curve.D, curve, pen), remark=f"slope {signed(slope)}", slope=slope)


def _overlays(s: Settings, curves: dict[str, ErrorCurve]) -> list[Layer]:
    Ds, modes = np.array(DS), bounds.Modes.of(s.kept, s.K)
    layers: list[Layer] = []
    if s.uncoupled:
        layers.append(_measured("Algorithm 2 uncoupled", curves[UNCOUPLED], Pen("grey", "solid", 2, "target")))
    if s.exact:
        exact = bounds.pair_error(METHODS["kpw"], modes, s.h, Ds)
        layers.append(Line("Algorithm 1, exact", Ds, exact, Pen("text", width=1.2), basis="exact"))
    if s.expected:
        expected = bounds.pair_error(METHODS["wiktorsson"], modes, s.h, Ds)
        layers.append(Line("Algorithm 2, expected", Ds, expected, Pen("text", "dashed", 1.5), basis="our estimate"))
    if s.bounds:
        first, in_K = bounds.paper_bound_algorithm_1(modes, s.h, Ds), bounds.paper_bound_in_K(modes, s.h, Ds)
        in_eta = bounds.paper_bound_in_eta_min(modes, s.h, Ds)
        layers += [
            Line("Algorithm 1 bound", Ds, first, ALGORITHM_1_BOUND_PEN, basis="theorem"),
            Line("Algorithm 2 bound in K", Ds, in_K, IN_K_PEN, basis="theorem"),
            Line("Algorithm 2 bound in smallest η", Ds, in_eta, IN_ETA_PEN, basis="our constant"),
        ]
    if s.floor and 0 < (floor := s.Q.cut_error(s.K, s.h)) < math.inf:
        layers.append(GuideLine("Floor from cutting Q", Pen("text", "dashdot", 2), y=floor, basis="exact"))
    return layers


def _chart(s: Settings, curves: dict[str, ErrorCurve]) -> tuple[Chart, str]:
    layers = [_measured(METHODS[name].label, curves[name], method_pen(name)) for name in s.method_names]
    mark, steady = GuideLine(f"D = {s.D}", MARK_PEN, x=s.D), wide_frame(s.kept, s.h)
    if s.view == "overview":
        return error_chart(s, _X, "RMS error", [*(replace(line, remark="") for line in layers), mark], steady)
    if s.bounds or s.floor:
        steady = wide_frame(s.kept, s.h, high=2.5)
    return error_chart(s, _X, "RMS error", [*layers, *_overlays(s, curves), mark], steady)


def _sampling(s: Settings, curves: dict[str, ErrorCurve], paths: int) -> str:
    width = max(1.96 * float(np.max(curves[name].stderr / curves[name].rms)) for name in s.method_names)
    bands = f", with 95% bands within ±{percent(width)}" if math.isfinite(width) else ""
    return f"From {paths:,} paths{bands}; slopes fitted for D ≥ {_FIT_FROM}."


def _bound_sentence(s: Settings, error: float) -> str:
    modes = bounds.Modes.of(s.kept, s.K)
    in_K, in_eta = bounds.paper_bound_in_K(modes, s.h, s.D), bounds.paper_bound_in_eta_min(modes, s.h, s.D)
    return (
        f"The better bound for Algorithm 2 is {number(float(min(in_K, in_eta)) / error, 2)} times its error. "
        "The one in smallest η has the paper's rate and our constant."
    ) + ("" if s.Q.trace_class else f" {NOT_COVERED}")


def _floor_sentence(s: Settings) -> str:
    floor = s.Q.cut_error(s.K, s.h)
    if math.isinf(floor):
        return "Q is not trace class, so the floor from cutting it is infinite."
    if floor == 0:
        return "No eigenvalue is cut, so there is no floor."
    return (
        f"Cutting Q at K = {s.K} adds an error of {number(floor)} to I that no D removes. A solver loses those "
        "modes from ΔW too, which costs more at short steps: see “Infinite dimensions”."
    )


def _caption(s: Settings, curves: dict[str, ErrorCurve], paths: int) -> str:
    first, second = at(curves["kpw"].rms, s.D), at(curves["wiktorsson"].rms, s.D)
    comparison = (
        f"At D = {s.D} the error is {'' if s.D in DS else 'about '}{number(first)} for Algorithm 1 and "
        f"{number(second)} for Algorithm 2, {number(first / second, 2)} times smaller."
    )
    if s.view == "overview":
        return comparison
    sentences = [comparison, _sampling(s, curves, paths)]
    if s.uncoupled:
        sentences.append(
            f"Uncoupled, Algorithm 2 looks {at(curves[UNCOUPLED].rms, s.D) / first:.2f} times worse than Algorithm 1: "
            "its tail belongs to another path, so the two tails' variances add."
        )
    if s.expected:
        expected = float(bounds.pair_error(METHODS["wiktorsson"], bounds.Modes.of(s.kept, s.K), s.h, s.D))
        sentences.append(f"Our estimate for Algorithm 2 is {expected / second:.2f} times its error.")
    if s.bounds:
        sentences.append(_bound_sentence(s, second))
    if s.floor:
        sentences.append(_floor_sentence(s))
    return " ".join(sentences)


@figure("error", "Error against D", controls=("spectrum", "rho", "K", "D", "h", "seed", "methods", *_SWITCHES))
def against_terms(s: Settings, fetch: Fetch) -> Drawing:
    curves, paths = against_D(s, fetch)
    (chart, note), caption = _chart(s, curves), _caption(s, curves, paths)
    if s.view == "overview":
        return Drawing(chart, r"1/\sqrt D\ \text{against}\ 1/D", caption, samples=paths)
    return Drawing(chart, r"(\mathbb{E}\,\|I-I^{(D)}\|_F^2)^{1/2}", caption + note, samples=paths)
