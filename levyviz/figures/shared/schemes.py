"""The solver's problem at the current settings, its schemes, and the chart of their strong orders."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from ...core.algorithms import METHODS
from ...experiments.orders import EulerOrders, MilsteinOrders
from ...experiments.solvers import EULER, MAX_HEAT_K, MAX_SOLVER_D, NO_AREAS, Problem
from ...experiments.statistics import fitted_slope
from ...plots.chart import Axis, Chart, Line
from ...plots.look import Pen, method_pen
from ...settings import Settings
from ..figure import Fetch
from .bands import banded
from .words import signed

_ERRORS = (1.2e-4, 0.6)
"""One frame for both order plots at all settings, so that they can be compared by eye."""
SHORTEST = 4
"""With D fixed the curves bend, so their orders are fitted to this many of the shortest steps."""
_GUIDE = Line("Slopes ½ and 1", np.array([1, 9, 1]) / 72, np.array([3, 9, 1]) / 3000, Pen("text", width=1))


@dataclass(frozen=True)
class Scheme:
    key: str
    label: str
    pen: Pen


@dataclass(frozen=True)
class Orders:
    chart: Chart
    lines: dict[str, Line]
    """By scheme key."""
    paths: int
    """The fewest behind any point."""


def problem_of(s: Settings) -> Problem:
    eta = tuple((s.kept[:MAX_HEAT_K] / s.kept[0]).tolist()) if s.problem == "heat" else None
    return Problem(eta, s.commutative, min(s.D, MAX_SOLVER_D), s.method_names, s.seed)


def schemes(s: Settings, kind: str) -> list[Scheme]:
    """`kind` is "fixed" or "rule": how the methods get their D."""
    return [
        Scheme(EULER, "Euler", Pen("grey", "long", 2, "target")),
        Scheme(NO_AREAS, "Milstein, no areas", Pen("amber", "solid", 2, "target")),
        *(Scheme(f"{kind} {name}", METHODS[name].label, method_pen(name)) for name in s.method_names),
    ]


def orders(s: Settings, fetch: Fetch, kind: str) -> Orders:
    problem = problem_of(s)
    euler, milstein = fetch(EulerOrders.of(problem), MilsteinOrders.of(problem, kind))
    results = euler | milstein
    lines = {}
    for scheme in schemes(s, kind):
        ran = np.flatnonzero(results[scheme.key].count)[::-1]
        h, errors = 1 / np.array(problem.step_counts)[ran], results[scheme.key][ran]
        fitted = slice(SHORTEST if kind == "fixed" else None)
        slope = fitted_slope(h[fitted], errors.rms[fitted])
        order = f"order {signed(slope)}"
        stderr = errors.rms_stderr * stdtrit(errors.count - 1, 0.975) / 1.96  # Student's t, as the paths are few.
        lines[scheme.key] = banded(scheme.label, h, errors.rms, stderr, scheme.pen, order, slope)
    every = np.concatenate([line.y for line in (*lines.values(), _GUIDE)])
    y = Axis("RMS error", True, (every.min() / 1.5, every.max() * 1.5), steady=_ERRORS)
    x = Axis("step size h", True, ticks=(0.003, 0.01, 0.03, 0.1), steady=(0.0017, 0.145))
    return Orders(Chart(x, y, (*lines.values(), _GUIDE)), lines, int(results[NO_AREAS].count.min()))


def caps(s: Settings) -> str:
    """Where the heat equation departs from the sliders."""
    if s.problem == "sde":
        return ""
    notes = [f" K is capped at {MAX_HEAT_K}."] if s.K > MAX_HEAT_K else []
    if s.kept[0] != 1:
        notes.append(" Q is scaled to η₁ = 1.")
    return "".join(notes)


def held(s: Settings) -> str:
    return f"D = {s.D}" if s.D <= MAX_SOLVER_D else f"D capped at {MAX_SOLVER_D}"


def commuting(result: Orders) -> str:
    order = result.lines[NO_AREAS].remark
    return f"The noise commutes, so the areas cancel: all Milstein schemes agree, with {order}."
