"""The solver's problem at the current settings, its schemes, and the chart of their strong orders."""

from dataclasses import dataclass

import numpy as np

from ...core.algorithms import METHODS
from ...experiments.solvers import EULER, MAX_D, MAX_HEAT_K, NO_AREAS, OrderExperiment, Problem
from ...experiments.statistics import fitted_slope
from ...plots.chart import Axis, Chart, Line
from ...plots.look import Pen, method_pen
from ...settings import Settings
from ..figure import Fetch
from .bands import banded
from .words import signed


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


def problem_of(s: Settings) -> Problem:
    eta = tuple((s.kept[:MAX_HEAT_K] / s.kept[0]).tolist()) if s.problem == "heat" else None
    return Problem(eta, s.commutative, min(s.D, MAX_D), s.method_names, s.seed)


def schemes(s: Settings, kind: str) -> list[Scheme]:
    """`kind` is "fixed" or "rule": how the methods get their D."""
    return [
        Scheme(EULER, "Euler", Pen("grey", "long", 2, "target")),
        Scheme(NO_AREAS, "Milstein, no areas", Pen("amber", "solid", 2, "target")),
        *(Scheme(f"{kind} {name}", METHODS[name].label, method_pen(name)) for name in s.method_names),
    ]


def orders(s: Settings, fetch: Fetch, kind: str) -> Orders:
    problem = problem_of(s)
    (results,) = fetch(OrderExperiment(problem))
    lines = {}
    for scheme in schemes(s, kind):
        ran = np.flatnonzero(results[scheme.key].count)[::-1]
        h, errors = 1 / np.array(problem.step_counts)[ran], results[scheme.key][ran]
        order = f"order {signed(fitted_slope(h, errors.rms))}"
        lines[scheme.key] = banded(scheme.label, h, errors.rms, errors.rms_stderr, scheme.pen, order)
    # Both order plots get the same axes, so that they can be compared by eye.
    every = np.concatenate([errors[errors.count > 0].rms for errors in results.values()])
    y = Axis("RMS error at t = 1", True, (every.min() / 1.5, every.max() * 1.5))
    x = Axis("step size h", log=True, ticks=(0.003, 0.01, 0.03, 0.1))
    return Orders(Chart(x, y, tuple(lines.values())), lines, int(results[EULER].count[0]))


def caps(s: Settings) -> str:
    """Where the heat equation departs from the sliders."""
    if s.problem == "sde":
        return ""
    capped = f" K is capped at {MAX_HEAT_K} here, for speed." if s.K > MAX_HEAT_K else ""
    return capped + (" Q is scaled so that its largest eigenvalue is 1." if s.kept[0] != 1 else "")


def held(s: Settings) -> str:
    return f"D = {s.D}" if s.D <= MAX_D else f"D capped at {MAX_D}"


def commuting(result: Orders) -> str:
    order = result.lines[NO_AREAS].remark
    return f"The noise commutes, so the areas cancel: every Milstein scheme is the same, with {order}."
