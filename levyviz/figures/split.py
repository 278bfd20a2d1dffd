"""What cutting Q at K costs a solver and the double integral, beside what cutting the series at D costs."""

import math
from dataclasses import replace

import numpy as np

from ..core.algorithms import METHODS, PAPER_METHODS
from ..plots.chart import Basis, Chart, GuideLine, Layer, Line
from ..plots.look import Pen, method_pen
from ..settings import MAX_D, Controls, Settings
from .figure import Drawing, Fetch, figure
from .shared.error_charts import chart_against_K, wide_frame
from .shared.many_modes import NOT_COVERED, OUT_OF_RANGE, in_range, in_theorems_norm, tail_at_worst
from .shared.measured import AgainstK, against_K, banded
from .shared.step_error import StepError, errors_from_K
from .shared.words import number

_CONTROLS: Controls = ("spectrum", "rho", "K", "D", "h", "seed", "methods", "fitted")
_FORMULA = r"e^2=e_K^2+e_D^2"


def _theory(s: Settings, weighted: Settings) -> list[Layer]:
    """The budget, and the theorems' term h eta_(K+1)**alpha with a constant that makes it a bound here."""
    layers: list[Layer] = [GuideLine("Budget", Pen("text", "dotted", 1.5), y=s.budget)]
    Ks = np.arange(2, min(s.max_K + 1, len(s.Q.eta)))
    if s.Q.trace_class and s.alpha > 0 and len(Ks):
        constant = math.sqrt(s.Q.cut_trace(0)) * math.sqrt(weighted.Q.cut_trace(0))
        term = constant * s.h * s.Q.eta[Ks] ** s.alpha
        layers.insert(0, Line("Theorem's term from K", Ks, term, Pen("violet", "long", 1.5), basis="our constant"))
    return layers


def _chart(s: Settings, weighted: Settings, errors: dict[str, AgainstK]) -> tuple[Chart, str]:
    Ks = errors["kpw"].K
    layers: list[Layer] = []
    if weighted.Q.trace_class:
        cut = np.array([weighted.Q.cut_error(K, s.h) for K in Ks])
        total = np.hypot(cut, errors["wiktorsson"].rms)
        basis: Basis = "our estimate" if tail_at_worst(s) else "exact"
        layers += [
            Line("From K in a solver", Ks, errors_from_K(weighted, Ks), Pen("amber", width=3.5), basis=basis),
            Line("Total, Algorithm 2", Ks, total, Pen("pale", width=6), remark="in I alone", basis="measured"),
            Line("From K", Ks, cut, Pen("text", "dashdot", 2), remark="in I alone", basis=basis),
        ]
    for name, error in errors.items():
        layers.append(banded(f"From D, {METHODS[name].label}", Ks, error, method_pen(name)))
    if s.view == "infinite":
        layers += _theory(s, weighted)
    return chart_against_K(s, layers, wide_frame(weighted.Q.eta[: s.max_K], s.h, high=10))


def _advice(s: Settings, first: StepError, second: StepError) -> str:
    if second.to_raise == "D":
        return "So raise D. D goes no higher here." if s.D == MAX_D else "So raise D."
    advice = "So raise K." if first.to_raise == "K" else "So raise D for Algorithm 1, and K for Algorithm 2."
    return f"{advice} K goes no higher here." if s.K == s.max_K else advice


def _left_by_K(s: Settings, in_double_integral: float, in_solver: float) -> str:
    if in_solver == 0:
        return "no error" if s.Q.cut_trace(s.K) == 0 else "next to no error"
    double, solver = (("at most " if tail_at_worst(s) else "") + number(e) for e in (in_double_integral, in_solver))
    return f"{double} in the double integral I, but {solver} in a solver, whose ΔW lacks those modes too"


def _caption(s: Settings, weighted: Settings, errors: dict[str, AgainstK]) -> str:
    in_double_integral, in_solver = weighted.Q.cut_error(s.K, s.h), errors_from_K(weighted, np.array([s.K])).item()
    first, second = (StepError(in_solver, errors[name].at(s.K)) for name in PAPER_METHODS)
    norm = f"our example, with α = {s.alpha:g}" if s.alpha else "the plain matrix norm"
    if math.isinf(in_solver):
        return f"Q is not trace class. In {norm}, any K leaves an infinite error, so only the part from D is drawn."
    sentences = [
        f"In {norm}, K = {s.K} leaves {_left_by_K(s, in_double_integral, in_solver)}.",
        f"D = {s.D} leaves {number(first.from_D)} with Algorithm 1 and {number(second.from_D)} with Algorithm 2.",
        _advice(s, first, second),
        "Neither helps where the scheme's own error from h is larger.",
    ]
    if not s.Q.trace_class:
        sentences.append(NOT_COVERED)
    return " ".join(sentences)


@figure("split", "Raise K, or raise D?", controls=("idea", "alpha", "budget", *_CONTROLS))
def K_or_D(s: Settings, fetch: Fetch) -> Drawing:
    weighted = in_theorems_norm(s)
    if not in_range(weighted):
        return Drawing(None, _FORMULA, OUT_OF_RANGE)
    errors = against_K(s, fetch, weighted.Q.eta)
    chart, note = _chart(s, weighted, errors)
    return Drawing(chart, _FORMULA, _caption(s, weighted, errors) + note)


@figure("split", K_or_D.title, controls=_CONTROLS)
def in_cost_view(s: Settings, fetch: Fetch) -> Drawing:
    """In the Frobenius norm, whatever α is."""
    return K_or_D.draw(replace(s, alpha=0.0), fetch)
