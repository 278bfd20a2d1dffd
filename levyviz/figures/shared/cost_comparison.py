"""Which method meets the current target with the fewest normals."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ...core import bounds
from ...core.algorithms import METHODS
from ...core.checks import Array
from ...settings import Controls, RuleName, Settings

COST_CONTROLS: Controls = ("spectrum", "rho", "K", "h", "methods", "target", "gamma", "tol", "norm")
BY_RULE = {"bounds": "by the guaranteed error", "expected": "by the expected error", "paper": "by the paper's rules"}


@dataclass(frozen=True)
class CostComparison:
    """`terms` and `normals` have a row for each method, and `winner` is an index into those."""

    terms: list[Array]
    normals: Array
    winner: Array


def tolerance(s: Settings, h: Any) -> Any:
    """The error that a step may make. Strong order gamma needs h**(gamma + 1/2)."""
    return h ** (s.gamma + 0.5) if s.target == "order" else s.tol


def compare_costs(s: Settings, modes: bounds.Modes, h: Array | float, trace_class: Array | bool) -> CostComparison:
    """Compare the methods of `s`, for its target and under its rule. The paper's rules depend on `trace_class`."""
    paper = bounds.Rule(bounds.pair_bound, partial(bounds.terms_by_paper, trace_class=trace_class))
    methods, rule = [METHODS[name] for name in s.method_names], paper if s.rule == "paper" else bounds.RULES[s.rule]
    winner, terms = rule.cheapest(methods, modes, h, tolerance(s, h))
    normals = np.array([method.normals(modes.K, D) for method, D in zip(methods, terms, strict=True)])
    return CostComparison(terms, normals, winner)


def order_one(rule: RuleName, modes: bounds.Modes, h: Array | float, trace_class: bool = True) -> CostComparison:
    """The paper's two algorithms at an error of h**1.5 a step, in the plain norm."""
    return compare_costs(Settings(rule=rule, methods="paper", target="order", gamma=1), modes, h, trace_class)
