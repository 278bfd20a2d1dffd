"""What one step's integrals cost by each method: by two rules side by side in a table, and as measured."""

from dataclasses import replace

import numpy as np

from ..core.algorithms import METHODS
from ..core.bounds import Modes, pair_bound, pair_error
from ..experiments.error import ErrorCurve
from ..plots.chart import Axis, Dots, GuideLine, Layer
from ..plots.look import Pen, method_pen
from ..settings import MAX_D, RuleName, Settings
from .figure import Button, Cell, Drawing, Fetch, Table, figure
from .shared.cost_comparison import BY_RULE, COST_CONTROLS, TO_THE_PLAN, CostComparison, compare_costs, tolerance
from .shared.error_charts import error_chart, wide_frame
from .shared.measured import DS, against_D, at, banded
from .shared.words import listed, number

_TITLES = {"bounds": "Guaranteed", "expected": "Expected", "paper": "The paper's rules"}


def _other_rule(s: Settings) -> RuleName:
    """The rule whose columns the table shows beside those of the chosen rule."""
    return "bounds" if s.rule == "expected" else "expected"


def _table(s: Settings, modes: Modes, chosen: CostComparison, other: CostComparison) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for index, name in enumerate(s.method_names):
        method = METHODS[name]
        D = int(chosen.terms[index])
        bound = float(pair_bound(method, modes, s.h, chosen.terms[index]))
        by_chosen_rule = (D, int(chosen.normals[index]), bound)
        by_other_rule = (int(other.terms[index]), int(other.normals[index]))
        action = Button(f"D = {D}", {"D": D}) if D <= MAX_D else "—"
        rows.append((method.label, *by_chosen_rule, *by_other_rule, action))
    title = _TITLES[_other_rule(s)]
    header = ("Method", "D", "Normals", "Error bound", f"{title} D", f"{title} normals", "Try it")
    groups = (("", ("Method",)), (_TITLES[s.rule], ("D", "Normals", "Bound")), (title, ("D", "Normals")))
    return Table(header, tuple(rows), int(chosen.winner), buttons=True, groups=groups)


def _goal(s: Settings) -> str:
    allowed = f"an error of {number(tolerance(s, s.h))} in one step's integrals"
    if s.target == "tol":
        return f"The tolerance allows {allowed}."
    if s.gamma == 0.5:
        return f"Strong order ½ would allow {allowed}, but that order needs no areas at all."
    if s.gamma > 1:
        return f"Strong order {s.gamma:g} allows {allowed}, and needs triple integrals too."
    return f"Strong order {s.gamma:g} allows {allowed}."


def _verdict(s: Settings, costs: CostComparison) -> str:
    """A sentence on the winner and the method that comes second."""
    normals = [int(count) for count in costs.normals]
    labels = [METHODS[name].label for name in s.method_names]
    best = int(costs.winner)
    others = [index for index in range(len(normals)) if index != best]
    second = min(others, key=lambda index: normals[index])
    if normals[second] == normals[best]:
        return f"{labels[best]} ties with {labels[second]} {BY_RULE[s.rule]}."
    return (
        f"{labels[best]} wins {BY_RULE[s.rule]}, with {number(normals[best])} normals against "
        f"{number(normals[second])}."
    )


def _second_opinion(s: Settings, chosen: CostComparison, other: CostComparison) -> str:
    """A sentence on the other rule's winner. It is empty if both rules agree."""
    if other.normals[chosen.winner] == other.normals.min():
        return ""
    return f"But {BY_RULE[_other_rule(s)]}, {METHODS[s.method_names[other.winner]].label} is cheapest."


def _misses(s: Settings, modes: Modes, costs: CostComparison) -> str:
    """A sentence on the methods for which the paper's rules ask for too few terms."""
    short = [
        METHODS[name].label
        for name, D in zip(s.method_names, costs.terms, strict=True)
        if pair_error(METHODS[name], modes, s.h, D) > tolerance(s, s.h)
    ]
    if not short:
        return "The rules leave out constants, so they guarantee nothing."
    who = "every method" if len(short) == len(s.method_names) else listed(short)
    return f"The rules leave out constants, so expect {who} to miss the target."


def _caption(s: Settings, modes: Modes, chosen: CostComparison, other: CostComparison) -> str:
    sentences = [_goal(s), _verdict(s, chosen)]
    if s.rule == "paper":
        sentences.append(_misses(s, modes, chosen))
        if not s.Q.trace_class:
            sentences.append("Q is not trace class, so Algorithm 2 has the paper's rule for finitely many modes.")
        if s.methods == "all":
            sentences.append("The rules for the other methods are ours.")
    else:
        sentences.append(_second_opinion(s, chosen, other))
    return " ".join(filter(None, sentences))


def _formula(s: Settings) -> str:
    if s.rule == "paper":
        factor = r"\min(K\sqrt{K-1},\eta_K^{-1/2})" if s.Q.trace_class else r"\sqrt{5K^2(K-1)/(24\pi^2)}"
        return r"D_1\ge\frac{h^2}{\varepsilon^2},\ D_2\ge\frac h\varepsilon" + factor
    error = "error bound" if s.rule == "bounds" else "expected error"
    return rf"\text{{{error}}}\le\varepsilon" + (r"=h^{\gamma+1/2}" if s.target == "order" else "")


@figure("table", "The cheapest method for one step", controls=(*COST_CONTROLS, "rule"))
def by_rules(s: Settings, fetch: Fetch) -> Drawing:
    modes = Modes.of(s.kept, s.K, s.norm)
    chosen = compare_costs(s, modes, s.h, s.Q.trace_class)
    other = compare_costs(replace(s, rule=_other_rule(s)), modes, s.h, s.Q.trace_class)
    caption = _caption(s, modes, chosen, other)
    return Drawing(None, _formula(s), caption, _table(s, modes, chosen, other), button=TO_THE_PLAN)


def _cheapest_point(s: Settings, curves: dict[str, ErrorCurve]) -> str:
    if s.norm == "max":
        return "These errors are in the Frobenius norm, so the target for the largest entrywise RMS is not drawn."
    target = tolerance(s, s.h)
    points = [
        (int(METHODS[name].normals(s.K, D)), int(D), METHODS[name].label)
        for name in s.method_names
        for D in curves[name].D[curves[name].rms <= target]
    ]
    if not points:
        return f"No method brings the error of one step's integrals down to {number(target)} by D = {DS[-1]}."
    normals, D, label = min(points, key=lambda point: point[0])
    return (
        f"For one step's integrals, the cheapest point under the target is {label} at D = {D}, "
        f"with {normals:,} normals."
    )


@figure("cost", "Measured error against cost", controls=(*COST_CONTROLS, "D", "seed", "fitted"))
def measured(s: Settings, fetch: Fetch) -> Drawing:
    curves, paths = against_D(s, fetch)
    layers: list[Layer] = []
    for name in s.method_names:
        normals = METHODS[name].normals(s.K, curves[name].D)
        layers.append(banded(METHODS[name].label, normals, curves[name], method_pen(name)))
    normals_here = np.array([float(METHODS[name].normals(s.K, s.D)) for name in s.method_names])
    errors_here = np.array([at(curves[name].rms, s.D) for name in s.method_names])
    layers.append(Dots(f"D = {s.D}", normals_here, errors_here, Pen("text", marker="target", size=11)))
    if s.norm != "max":
        layers.append(GuideLine("Target", Pen("text", "dotted", 1.5), y=tolerance(s, s.h)))
    x_axis = Axis("normals drawn", log=True, steady=(3, 3e5))
    chart, note = error_chart(s, x_axis, "RMS error", layers, wide_frame(s.kept, s.h, high=1))
    return Drawing(chart, rf"D=1,2,4,\dots,{DS[-1]}", _cheapest_point(s, curves) + note, samples=paths)
