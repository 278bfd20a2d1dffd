"""The measured error against the number of normals drawn."""

import numpy as np

from ..core.algorithms import METHODS
from ..experiments.error import ErrorCurve
from ..plots.chart import Axis, Chart, Dots, GuideLine, Layer
from ..plots.look import Pen, method_pen
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, Figure
from .shared.bands import banded
from .shared.cost_comparison import tolerance
from .shared.error_charts import in_focus, wide_frame
from .shared.measured import DS, against_D, at
from .shared.words import number


def _chart(s: Settings, curves: dict[str, ErrorCurve]) -> tuple[Chart, str]:
    layers: list[Layer] = []
    here = []
    for name in s.method_names:
        method, curve = METHODS[name], curves[name]
        layers.append(banded(method.label, method.normals(s.K, curve.D), curve.rms, curve.stderr, method_pen(name)))
        here.append((float(method.normals(s.K, s.D)), at(curve.rms, s.D)))
    x, y = np.transpose(here)
    layers.append(Dots(f"D = {s.D}", x, y, Pen("text", marker="target", size=11)))
    if s.norm != "max":
        layers.append(GuideLine("Target", Pen("text", "dotted", 1.5), y=tolerance(s, s.h)))
    x_axis = Axis("normals drawn", log=True, steady=(3, 3e5))
    return in_focus(s, x_axis, "RMS error", layers, wide_frame(s.kept, s.h, high=1))


def _caption(s: Settings, curves: dict[str, ErrorCurve]) -> str:
    if s.norm == "max":
        return "These errors are in the Frobenius norm, so the target for the largest entrywise RMS is not drawn."
    tol, enough = tolerance(s, s.h), {}
    for name in s.method_names:
        if (met := curves[name].rms <= tol).any():
            D = int(curves[name].D[met][0])
            enough[METHODS[name].label] = int(METHODS[name].normals(s.K, D)), D
    if not enough:
        return f"No method reaches the target {number(tol)} by D = {DS[-1]}."
    label, (normals, D) = min(enough.items(), key=lambda item: item[1])
    return f"The cheapest point under the target is {label} at D = {D}, with {normals:,} normals."


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    measured = against_D(s, fetch)
    chart, note = _chart(s, measured.curves)
    return Drawing(chart, rf"D=1,2,4,\dots,{DS[-1]}", _caption(s, measured.curves) + note, samples=measured.paths)


_CONTROLS: Controls = ("spectrum", "rho", "K", "D", "h", "seed", "methods", "target", "gamma", "tol", "norm", "fitted")
FIGURE = Figure("cost", "Measured error against cost", _draw, _CONTROLS)
