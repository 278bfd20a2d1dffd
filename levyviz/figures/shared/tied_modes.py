"""A solver of strong order 1 whose K grows as h shrinks, so that the modes it drops stay within that order."""

import numpy as np

from ...core.bounds import Modes
from ...core.checks import Array
from ...settings import RuleName, Settings
from .cost_comparison import CostComparison, compare_costs

MOST_MODES = 1e50
"""Keeps K² and the smallest eigenvalue within floating point."""


def modes_needed(s: Settings, h: Array | float, alpha: Array | float) -> Array:
    """The least K >= 2 with eta_K**alpha <= h, or infinity if there is none up to MOST_MODES.

    The cut modes then cost a solver at most a constant times h**1.5 a step.
    A finite list of eigenvalues never needs more than all of them.
    """
    if s.spectrum == "custom":
        too_large = s.Q.eta ** np.expand_dims(alpha, -1) > np.expand_dims(h, -1) * (1 + 1e-12)
        K = 1.0 + too_large.sum(axis=-1)
        return np.where(s.max_K >= K, np.maximum(K, 2), np.inf if s.tail else s.max_K)
    with np.errstate(over="ignore"):
        exponent = np.log(1 / np.asarray(h)) / np.maximum(alpha * s.rho, 1e-300)
        K = np.ceil((np.exp(exponent) if s.spectrum == "power" else 1 + exponent) * (1 - 1e-12))
    return np.where(K <= MOST_MODES, np.maximum(K, 2), np.inf)


def order_one(rule: RuleName, modes: Modes, h: Array | float, trace_class: bool = True) -> CostComparison:
    """The paper's two algorithms at an error of h**1.5 a step, in the plain norm."""
    return compare_costs(Settings(rule=rule, methods="paper", target="order", gamma=1), modes, h, trace_class)


def border(rule: RuleName, rho: Array | float) -> Array:
    """As h → 0 under a power law with rho > 1, Algorithm 2 draws fewer normals where alpha lies above this."""
    return np.minimum(1, 3 / np.asarray(rho)) if rule == "paper" else 1 / np.asarray(rho)
