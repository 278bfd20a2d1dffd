"""Which method meets the current target with the fewest normals."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core import bounds
from ...core.algorithms import METHODS
from ...core.checks import Array
from ...settings import Settings


@dataclass(frozen=True)
class Contest:
    """`terms` and `normals` have a row for each method, and `winner` is an index into those."""

    modes: bounds.Modes
    terms: list[Array]
    normals: Array
    winner: Array


def tolerance(s: Settings, h: Any) -> Any:
    """The error that a step may make. Strong order gamma needs h**(gamma + 1/2)."""
    return h ** (s.gamma + 0.5) if s.target == "order" else s.tol


def contest(s: Settings, K: Array | int, h: Array | float) -> Contest:
    methods = [METHODS[name] for name in s.method_names]
    modes = bounds.Modes.of(s.Q.eta, K, s.norm)
    rule = bounds.terms_by_bound if s.rule == "bounds" else bounds.terms_by_paper
    terms = [rule(method, modes, h, tolerance(s, h)) for method in methods]
    normals = np.array([method.normals(modes.K, D) for method, D in zip(methods, terms, strict=True)])
    return Contest(modes, terms, normals, bounds.cheapest(methods, terms, modes))
