"""What each method costs for the current target: by two rules side by side in a table, and as measured."""

from dataclasses import replace

import numpy as np

from ..core.algorithms import METHODS
from ..core.bounds import Modes, pair_bound, pair_error
from ..experiments.error import ErrorCurve
from ..plots.chart import Axis, Dots, GuideLine, Layer
from ..plots.look import Pen, method_pen
from ..settings import MAX_D, RuleName, Settings
from .figure import Button, Cell, Drawing, Fetch, Table, figure
from .shared.cost_comparison import BY_RULE, COST_CONTROLS, CostComparison, compare_costs, tolerance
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
        method, D = METHODS[name], int(chosen.terms[index])
        bound = float(pair_bound(method, modes, s.h, chosen.terms[index]))
        beside = int(other.terms[index]), int(other.normals[index])
        action = Button(f"D = {D}", {"D": D}) if D <= MAX_D else "—"
        rows.append((method.label, D, int(chosen.normals[index]), bound, *beside, action))
    title = _TITLES[_other_rule(s)]
    header = ("Method", "D", "Normals", "Error bound", f"{title} D", f"{title} normals", "Try it")
    groups = (("", ("Method",)), (_TITLES[s.rule], ("D", "Normals", "Bound")), (title, ("D", "Normals")))
    return Table(header, tuple(rows), int(chosen.winner), buttons=True, groups=groups)


def _goal(s: Settings) -> str:
    tol = number(tolerance(s, s.h))
    if s.target == "tol":
        return f"The tolerance is {tol}."
    if s.gamma == 0.5:
        return f"Strong order ½ would allow {tol} a step, but needs no areas at all."
    if s.gamma > 1:
        return f"Strong order {s.gamma:g} allows {tol} a step, and needs triple integrals too."
    return f"Strong order {s.gamma:g} allows an error of {tol} a step from D."


def _verdict(s: Settings, result: CostComparison) -> str:
    normals, best = [int(cost) for cost in result.normals], int(result.winner)
    labels = [METHODS[name].label for name in s.method_names]
    rival = min((index for index in range(len(normals)) if index != best), key=normals.__getitem__)
    if normals[rival] == normals[best]:
        return f"{labels[best]} ties with {labels[rival]} {BY_RULE[s.rule]}."
    return f"{labels[best]} wins {BY_RULE[s.rule]}, {number(normals[best])} normals to {number(normals[rival])}."


def _second_opinion(s: Settings, chosen: CostComparison, other: CostComparison) -> str:
    """A sentence on the other rule's winner. It is empty if both rules agree."""
    if other.normals[chosen.winner] == other.normals.min():
        return ""
    return f"But {BY_RULE[_other_rule(s)]}, {METHODS[s.method_names[other.winner]].label} is cheapest."


def _misses(s: Settings, modes: Modes, result: CostComparison) -> str:
    """A sentence on the methods for which the paper's rules ask for too few terms."""
    short = [
        METHODS[name].label
        for name, D in zip(s.method_names, result.terms, strict=True)
        if pair_error(METHODS[name], modes, s.h, D) > tolerance(s, s.h)
    ]
    if not short:
        return "Those rules drop constants, and guarantee nothing."
    who = "every method" if len(short) == len(s.method_names) else listed(short)
    return f"Those rules drop constants: expect {who} to miss the target."


def _caption(s: Settings, modes: Modes, chosen: CostComparison, other: CostComparison) -> str:
    sentences = [_goal(s), _verdict(s, chosen)]
    if s.rule == "paper":
        sentences.append(_misses(s, modes, chosen))
        if not s.Q.trace_class:
            sentences.append("Q is not trace class, so Algorithm 2 has the paper's rule for finitely many modes.")
        if s.methods == "all":
            sentences.append("The other methods' rules are ours.")
    else:
        sentences.append(_second_opinion(s, chosen, other))
    return " ".join(filter(None, sentences))


def _formula(s: Settings) -> str:
    if s.rule == "paper":
        factor = r"\min(K\sqrt{K-1},\eta_K^{-1/2})" if s.Q.trace_class else r"\sqrt{5K^2(K-1)/(24\pi^2)}"
        return r"D_1\ge\frac{h^2}{\varepsilon^2},\ D_2\ge\frac h\varepsilon" + factor
    error = "error bound" if s.rule == "bounds" else "expected error"
    return rf"\text{{{error}}}\le\varepsilon" + (r"=h^{\gamma+1/2}" if s.target == "order" else "")


@figure("table", "The cheapest method here", controls=(*COST_CONTROLS, "rule"))
def by_rules(s: Settings, fetch: Fetch) -> Drawing:
    modes = Modes.of(s.kept, s.K, s.norm)
    chosen, other = (
        compare_costs(replace(s, rule=rule), modes, s.h, s.Q.trace_class) for rule in (s.rule, _other_rule(s))
    )
    return Drawing(None, _formula(s), _caption(s, modes, chosen, other), _table(s, modes, chosen, other))


def _cheapest_point(s: Settings, curves: dict[str, ErrorCurve]) -> str:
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


@figure("cost", "Measured error against cost", controls=(*COST_CONTROLS, "D", "seed", "fitted"))
def measured(s: Settings, fetch: Fetch) -> Drawing:
    curves, paths = against_D(s, fetch)
    layers: list[Layer] = []
    here = []
    for name in s.method_names:
        method, curve = METHODS[name], curves[name]
        layers.append(banded(method.label, method.normals(s.K, curve.D), curve, method_pen(name)))
        here.append((float(method.normals(s.K, s.D)), at(curve.rms, s.D)))
    x, y = np.transpose(here)
    layers.append(Dots(f"D = {s.D}", x, y, Pen("text", marker="target", size=11)))
    if s.norm != "max":
        layers.append(GuideLine("Target", Pen("text", "dotted", 1.5), y=tolerance(s, s.h)))
    x_axis = Axis("normals drawn", log=True, steady=(3, 3e5))
    chart, note = error_chart(s, x_axis, "RMS error", layers, wide_frame(s.kept, s.h, high=1))
    return Drawing(chart, rf"D=1,2,4,\dots,{DS[-1]}", _cheapest_point(s, curves) + note, samples=paths)
