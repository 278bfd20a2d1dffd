"""Which method meets the target for one step's integrals with the fewest normals."""

from dataclasses import dataclass, fields
from functools import partial
from typing import Any

import numpy as np

from ...core import bounds
from ...core.algorithms import METHODS
from ...core.checks import Array
from ...settings import Controls, RuleName, Settings
from ..figure import Button

COST_CONTROLS: Controls = ("spectrum", "rho", "K", "h", "methods", "target", "gamma", "tol", "norm")
BY_RULE = {"bounds": "by the guaranteed error", "expected": "by the expected error", "paper": "by the paper's rules"}
TO_THE_PLAN = Button("For a real equation: Your plan", {"view": "plan"})
"""These figures know one step's integrals and no equation, so they cannot tell a solver what to run."""


@dataclass(frozen=True)
class CostComparison:
    """What each method needs to meet a target."""

    terms: list[Array]
    """The least D, for each method."""
    normals: Array
    """The normals that the areas of one step draw, with a row for each method."""
    winner: Array
    """The index of the method that draws the fewest normals."""


def tolerance(s: Settings, h: Any) -> Any:
    """The error that a step may make. Strong order gamma needs h**(gamma + 1/2)."""
    return h ** (s.gamma + 0.5) if s.target == "order" else s.tol


def _rule(name: RuleName, trace_class: Array | bool) -> bounds.Rule:
    if name == "paper":
        return bounds.Rule(bounds.pair_bound, partial(bounds.terms_by_paper, trace_class=trace_class))
    return bounds.RULES[name]


def compare_costs(s: Settings, modes: bounds.Modes, h: Array | float, trace_class: Array | bool) -> CostComparison:
    """Compare the methods of `s`, for its target and under its rule. The paper's rules depend on `trace_class`."""
    methods = [METHODS[name] for name in s.method_names]
    winner, terms = _rule(s.rule, trace_class).cheapest(methods, modes, h, tolerance(s, h))
    normals = np.array([method.normals(modes.K, D) for method, D in zip(methods, terms, strict=True)])
    return CostComparison(terms, normals, winner)


def order_one(rule: RuleName, modes: bounds.Modes, h: Array | float, trace_class: bool = True) -> CostComparison:
    """Compare the paper's two algorithms at an error of h**1.5 in each step, in the Frobenius norm."""
    return compare_costs(Settings(rule=rule, methods="paper", target="order", gamma=1), modes, h, trace_class)


def stacked(spectra: list[bounds.Modes]) -> bounds.Modes:
    """Several spectra as one record, so that they can be compared at once. Each field gains a first axis."""
    columns = {field.name: [getattr(modes, field.name) for modes in spectra] for field in fields(bounds.Modes)}
    return bounds.Modes(**{name: np.array(values) for name, values in columns.items()})


def step_sizes(per_decade: int) -> Array:
    """Step sizes over the four decades of the slider. They are rounded to two digits, so that they read well."""
    return np.array([float(f"{h:.2g}") for h in np.geomspace(1e-4, 1, 4 * per_decade + 1)])
