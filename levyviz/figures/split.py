"""The theory of one step: the error from cutting Q at K, beside the error from cutting the series at D."""

import math
from dataclasses import replace

import numpy as np

from ..core.algorithms import METHODS, PAPER_METHODS
from ..plots.chart import Basis, Chart, GuideLine, Layer, Line
from ..plots.look import Pen, method_pen
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, figure
from .shared.cost_comparison import TO_THE_PLAN
from .shared.error_charts import chart_against_K, wide_frame
from .shared.many_modes import NOT_COVERED, OUT_OF_RANGE, in_range, in_theorems_norm, tail_at_worst
from .shared.measured import AgainstK, against_K, banded
from .shared.step_error import ONE_STEP_ONLY, StepError, errors_from_K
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


def _larger_part(first: StepError, second: StepError) -> str:
    """For Algorithm 1 and Algorithm 2."""
    if first.larger == second.larger:
        return f"The larger error comes from {first.larger}."
    return f"The larger error comes from {first.larger} with Algorithm 1, and from {second.larger} with Algorithm 2."


def _left_by_K(s: Settings, error: float) -> str:
    if error == 0:
        return "no error" if s.Q.cut_trace(s.K) == 0 else "next to no error"
    return f"an error of {'at most ' if tail_at_worst(s) else ''}{number(error)}"


def _caption(s: Settings, weighted: Settings, errors: dict[str, AgainstK]) -> str:
    from_K = errors_from_K(weighted, np.array([s.K])).item()
    first, second = (StepError(from_K, errors[name].at(s.K)) for name in PAPER_METHODS)
    norm = f"our example with α = {s.alpha:g}" if s.alpha else "the plain matrix norm"
    if math.isinf(from_K):
        return f"Q is not trace class. In {norm}, any K leaves an infinite error, so only the part from D is drawn."
    sentences = [
        f"In {norm}, K = {s.K} leaves {_left_by_K(s, from_K)} in one step.",
        f"D = {s.D} leaves {number(first.from_D)} with Algorithm 1 and {number(second.from_D)} with Algorithm 2.",
        _larger_part(first, second),
        ONE_STEP_ONLY,
    ]
    if not s.Q.trace_class:
        sentences.append(NOT_COVERED)
    return " ".join(sentences)


@figure("split", "The errors from K and from D", controls=("idea", "alpha", "budget", *_CONTROLS))
def K_or_D(s: Settings, fetch: Fetch) -> Drawing:
    weighted = in_theorems_norm(s)
    if not in_range(weighted):
        return Drawing(None, _FORMULA, OUT_OF_RANGE)
    errors = against_K(s, fetch, weighted.Q.eta)
    chart, note = _chart(s, weighted, errors)
    return Drawing(chart, _FORMULA, _caption(s, weighted, errors) + note, button=TO_THE_PLAN)


@figure("split", K_or_D.title, controls=_CONTROLS)
def in_cost_view(s: Settings, fetch: Fetch) -> Drawing:
    """In the Frobenius norm, whatever α is."""
    return K_or_D.draw(replace(s, alpha=0.0), fetch)
