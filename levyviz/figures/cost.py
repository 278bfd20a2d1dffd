"""The measured error against the number of normals drawn."""

import numpy as np

from ..core.algorithms import METHODS
from ..experiments.error import ErrorCurve
from ..plots.chart import Axis, Chart, Dots, Layer, Rule
from ..plots.look import Pen, method_pen
from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.bands import banded
from .shared.contest import tolerance
from .shared.measured import DS, against_D, at
from .shared.words import number


def _chart(s: Settings, curves: dict[str, ErrorCurve]) -> Chart:
    layers: list[Layer] = []
    here = []
    for name in s.method_names:
        method, curve = METHODS[name], curves[name]
        layers.append(banded(method.label, method.normals(s.K, curve.D), curve.rms, curve.stderr, method_pen(name)))
        here.append((float(method.normals(s.K, s.D)), at(curve.rms, s.D)))
    x, y = np.transpose(here)
    layers.append(Dots(f"D = {s.D}", x, y, Pen("text", marker="target", size=11)))
    if s.norm != "max":
        layers.append(Rule("Target", Pen("text", "dotted", 1.5), y=tolerance(s, s.h)))
    return Chart(Axis("normals drawn", log=True), Axis("RMS error", log=True), tuple(layers))


def _caption(s: Settings, curves: dict[str, ErrorCurve]) -> str:
    if s.norm == "max":
        return "These errors are in the Frobenius norm, so the target for the largest entry is not drawn."
    tol, enough = tolerance(s, s.h), {}
    for name in s.method_names:
        if (met := curves[name].rms <= tol).any():
            D = int(curves[name].D[met][0])
            enough[METHODS[name].label] = int(METHODS[name].normals(s.K, D)), D
    if not enough:
        return f"No method reaches the target {number(tol)} by D = {DS[-1]}."
    label, (normals, D) = min(enough.items(), key=lambda item: item[1])
    return (
        f"Of the points measured, the cheapest under the target is {label} at D = {D}, with "
        f"{normals:,} normals. Bounds are cautious, so the table can ask for more."
    )


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    curves = against_D(s, fetch).curves
    return Drawing(_chart(s, curves), rf"D=1,2,4,\dots,{DS[-1]}", _caption(s, curves))


_CONTROLS = ("spectrum", "rho", "K", "D", "h", "seed", "methods", "target", "gamma", "tol", "norm")
FIGURE = Figure("cost", "Measured error against cost", _draw, _CONTROLS)
