"""The view "Why it matters": what the areas do to a solver's strong order."""

import math
from dataclasses import replace

import numpy as np

from ..core.algorithms import METHODS
from ..core.bridge import sine_basis
from ..core.error import fitted_slope, root_mean_square
from ..core.solvers import EULER, MAX_D, MAX_HEAT_K, NO_AREAS, REFERENCE, OrderExperiment, Problem, Trajectories
from ..plots.chart import Axis, Chart, Image, Layer, Line
from ..plots.look import Pen, method_pen
from ..settings import Settings
from .base import Drawing, Fetch, Figure, Table, View
from .error import banded
from .words import count, listed, signed

_SHORTEST = 4
"""How many of the shortest steps show where a fixed D is heading."""


def _problem(s: Settings) -> Problem:
    eta = tuple((s.kept[:MAX_HEAT_K] / s.kept[0]).tolist()) if s.problem == "heat" else None
    return Problem(eta, s.commutative, min(s.D, MAX_D), s.method_names, s.seed)


def _caps(s: Settings) -> str:
    """Where the run departs from the sliders."""
    if s.problem == "sde":
        return " This SDE does not use ρ or K."
    capped = f" K is capped at {MAX_HEAT_K} here, for speed." * (s.K > MAX_HEAT_K)
    return capped + " Q is scaled so that its largest eigenvalue is 1." * bool(s.kept[0] != 1)


def _held(s: Settings) -> str:
    return f"D = {s.D}" if s.D <= MAX_D else f"D capped at {MAX_D}"


def _schemes(s: Settings, kind: str) -> list[tuple[str, str, Pen]]:
    """Each scheme's key, name and pen."""
    return [
        (EULER, "Euler", Pen("grey", "long", 2, "target")),
        (NO_AREAS, "Milstein, no areas", Pen("amber", "solid", 2, "target")),
        *((f"{kind} {name}", METHODS[name].label, method_pen(name)) for name in s.method_names),
    ]


def draw_solution(s: Settings, fetch: Fetch) -> Drawing:
    problem = _problem(s)
    steps = min(problem.step_counts, key=lambda n: abs(math.log(n * s.h)))
    (paths,) = fetch(Trajectories(problem, steps))
    exact, schemes = paths[REFERENCE], _schemes(s, "fixed")
    misses = tuple((name, float(np.linalg.norm(paths[key][-1] - exact[-1]))) for key, name, _ in schemes)
    caption = f"One path, with h = 1/{steps} and {_held(s)}.{_caps(s)}"
    time = Axis("time t", limits=(0, 1))
    if s.problem == "sde":
        layers: list[Layer] = [Line("Reference", np.linspace(0, 1, len(exact)), exact[:, 0], Pen("pale", width=1.2))]
        for key, name, pen in schemes:
            pen = pen if steps <= 16 else replace(pen, marker=None, width=1.5)
            layers.append(Line(name, np.linspace(0, 1, steps + 1), paths[key][:, 0], pen))
        chart, formula = Chart(time, Axis("first component of X"), tuple(layers)), r"dX=B_1X\,dw^1+B_2X\,dw^2"
    else:
        field = sine_basis(exact.shape[1], (np.arange(96) + 0.5) / 96) @ exact[1::2].T
        image = Image("Reference X", field, (0, 1, 0, 1), float(np.abs(field).max()))
        chart, formula = Chart(time, Axis("place x", limits=(0, 1)), (image,)), r"dX=0.01\,\Delta X\,dt+B(X)\,dW^K"
    return Drawing(chart, formula, caption, Table(("Scheme", "Error at t = 1"), misses), used=caption)


def _orders(s: Settings, fetch: Fetch, kind: str) -> tuple[Chart, dict[str, Line], int]:
    """The order plot, its curves by scheme, and the number of paths."""
    problem = _problem(s)
    (sums,) = fetch(OrderExperiment(problem))
    lines = {}
    for key, name, pen in _schemes(s, kind):
        ran = sums[key][0] > 0
        h = 1 / np.array(problem.step_counts)[ran][::-1]
        rms, stderr = root_mean_square(sums[key][:, ran][:, ::-1])
        lines[key] = banded(name, h, rms, stderr, pen, f"order {signed(fitted_slope(h, rms))}")
    # Both order plots get the same axes, so that they can be compared by eye.
    every = np.concatenate([np.sqrt(part[1, part[0] > 0] / part[0, part[0] > 0]) for part in sums.values()])
    y = Axis("RMS error at t = 1", True, (every.min() / 1.5, every.max() * 1.5))
    x = Axis("step size h", log=True, ticks=(0.003, 0.01, 0.03, 0.1))
    return Chart(x, y, tuple(lines.values())), lines, int(sums[EULER][0, 0])


def _commuting(lines: dict[str, Line]) -> str:
    return f"The noise commutes, so the areas cancel: every Milstein scheme is the same, with {lines[NO_AREAS].remark}."


def draw_fixed(s: Settings, fetch: Fetch) -> Drawing:
    chart, lines, paths = _orders(s, fetch, "fixed")
    ends = [lines[f"fixed {name}"] for name in ("kpw", "wiktorsson")]
    late = listed([f"{signed(fitted_slope(end.x[:_SHORTEST], end.y[:_SHORTEST]))} for {end.name}" for end in ends])
    caption = (
        f"With {_held(s)}, the {_SHORTEST} shortest steps give order {late}. Any fixed D falls to order 1/2 once h is "
        f"small enough{'; try D = 1' * (s.D > 1)}."
    )
    caption = f"{_commuting(lines) if s.commutative else caption} From {count(paths, 'path')}."
    formula = r"\text{Milstein}=\text{Euler}+\sum B_jB_iX\,I_{ij}"
    return Drawing(chart, formula, caption + _caps(s) * (s.problem == "heat"), used=f"Run with {_held(s)}.{_caps(s)}")


def draw_rule(s: Settings, fetch: Fetch) -> Drawing:
    chart, lines, _ = _orders(s, fetch, "rule")
    parts = []
    for name in ("kpw", "wiktorsson"):
        Ds, line = list(_problem(s).rule_terms(name).values()), lines[f"rule {name}"]
        parts.append(f"{line.name} has {line.remark} with D from {Ds[0]} to {Ds[-1]}")
    caption = f"{listed(parts)}. A curve stops where D outgrows the reference path."
    caption = (_commuting(lines) if s.commutative else caption) + _caps(s) * (s.problem == "heat")
    return Drawing(chart, r"D_1\sim1/h,\quad D_2\sim1/\sqrt h", caption, used=f"Run with D by the rule.{_caps(s)}")


VIEW = View(
    "solver",
    "Why it matters",
    "When the noise terms do not commute, the Milstein scheme reaches strong order 1 only with good Lévy areas. "
    "All schemes follow the same paths; “Algorithm 1” and “Algorithm 2” are Milstein with their areas.",
    (
        Figure("solution", "One solution", draw_solution, ghost=False),
        Figure("fixed", "D held fixed", draw_fixed),
        Figure("rule", "D by the paper's rule", draw_rule),
    ),
    ("problem", "commutative"),
)
