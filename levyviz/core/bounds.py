"""Error bounds and expected errors, and the D and the method that they call for."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from .algorithms import METHODS, Method
from .checks import Array
from .spectrum import pair_norms

Norm = Literal["frobenius", "max"]
NORMS = get_args(Norm)

_BELOW_ROUND_OFF = 1 - 1e-12
"""A factor that keeps round-off from raising a whole number to the next one."""


@dataclass(frozen=True)
class Modes:
    """All that the bounds need to know of Q_K. Each field is an array over the Ks asked for."""

    K: Array
    trace: Array
    largest: Array
    smallest: Array
    size: Array
    """The factor that turns the error of one unit area into the error of the matrix.

    For the Frobenius norm it is N of `pair_norms`. For the max norm it is the largest √(eta_i eta_j) with i != j.
    """

    @classmethod
    def of(cls, eta: Array, K: ArrayLike, norm: str = "frobenius") -> "Modes":
        """The record for the first K of the eigenvalues `eta`. K may be an array."""
        last = np.asarray(K) - 1
        largest = np.maximum.accumulate(eta)
        if norm == "frobenius":
            size = pair_norms(eta)
        else:
            largest_before = np.concatenate([[0.0], largest[:-1]])
            size = np.maximum.accumulate(np.sqrt(eta) * np.sqrt(largest_before))
        return cls(
            K=last + 1.0,
            trace=np.cumsum(eta)[last],
            largest=largest[last],
            smallest=np.minimum.accumulate(eta)[last],
            size=size[last],
        )


Formula = Callable[[Method, Modes, Array | float, Array | float], Array]
"""Gives a method's error from h and D, or its D from h and a tolerance."""


def pair_bound(method: Method, modes: Modes, h: Array | float, D: Array | float) -> Array:
    """The per-pair bound of Kastner and Rößler (arXiv:2201.08424), summed over the pairs."""
    return modes.size * h / math.pi * np.sqrt(method.bound_constant(modes.K)) / D**method.order


def paper_bound_algorithm_1(modes: Modes, h: float, D: Array | float) -> Array:
    """Algorithm 1's bound, with the constant from the proof of Theorem 2.1."""
    return math.sqrt(3) * modes.trace * h / (math.pi * np.sqrt(D))


def paper_bound_in_K(modes: Modes, h: float, D: Array | float) -> Array:
    """Algorithm 2's bound, with the constant from the proof of Theorem 2.4."""
    return modes.largest * np.sqrt(5 * modes.K**2 * (modes.K - 1) / 12) * h / (math.pi * D)


def paper_bound_in_eta_min(modes: Modes, h: float, D: Array | float) -> Array:
    """Algorithm 2's bound of Theorem 2.6. The constant is ours: the per-pair bound with K <= tr Q / min eta."""
    return modes.trace * np.sqrt(5 * modes.trace / 12) / np.sqrt(modes.smallest) * h / (math.pi * D)


def pair_error(method: Method, modes: Modes, h: Array | float, D: Array | float) -> Array:
    """The expected root-mean-square error, in the norm that `modes` was made for."""
    return modes.size * h * method.error.constant(modes.K) * method.error.decay(D)


def terms_by_bound(method: Method, modes: Modes, h: Array | float, tol: Array | float) -> Array:
    """The least D whose per-pair bound is at most `tol`. It is a float, since it can overflow any integer type."""
    with np.errstate(over="ignore"):
        guess = (pair_bound(method, modes, h, 1.0) / tol) ** (1 / method.order)
    return _least_terms(lambda D: pair_bound(method, modes, h, D), guess, tol)


def terms_by_expected(method: Method, modes: Modes, h: Array | float, tol: Array | float) -> Array:
    """The least D whose expected error is at most `tol`, as floats."""
    scale = modes.size * h * method.error.constant(modes.K)
    with np.errstate(over="ignore"):
        guess = (scale / tol) ** (1 / method.order) - 0.5
    return _least_terms(lambda D: scale * method.error.decay(D), guess, tol)


def _least_terms(error: Callable[[Array], Array], guess: Array, tol: Array | float) -> Array:
    """The least D with error(D) <= tol, from a guess whose ceiling is at most one off, either way."""
    D = np.maximum(1, np.ceil(guess))
    D = D + (error(D) > tol)
    fewer = np.maximum(1, D - 1)
    return np.where(error(fewer) <= tol, fewer, D)


def terms_by_paper(
    method: Method, modes: Modes, h: Array | float, tol: Array | float, *, trace_class: Array | bool = True
) -> Array:
    """The paper's rules for D, with tol standing for h**(gamma + 1/2).

    The paper has rules for its own two algorithms. Another method takes Algorithm 1's if its order is below 1, and
    else Algorithm 2's, scaled by the ratio of their per-pair constants. Theorem 2.6 needs a trace class Q. Without
    one, Algorithm 2 has the rule of the paper's introduction.
    """
    sibling = METHODS["kpw" if method.order < 1 else "wiktorsson"]
    constants_ratio = np.sqrt(method.bound_constant(modes.K) / sibling.bound_constant(modes.K))
    demand = h / tol * constants_ratio * np.ones_like(modes.K)  # D**order must reach this.
    if method.order >= 1:
        in_K = modes.K * np.sqrt(modes.K - 1)
        by_theorems = np.minimum(in_K, 1 / np.sqrt(modes.smallest))
        by_introduction = math.sqrt(5 / 24) / math.pi * in_K
        demand = demand * np.where(trace_class, by_theorems, by_introduction)
    return np.maximum(1, np.ceil(demand ** (1 / method.order) * _BELOW_ROUND_OFF))


@dataclass(frozen=True)
class Rule:
    """A way to meet a tolerance: a formula for the error, and the least D at which it is small enough."""

    error: Formula
    terms: Formula

    def cheapest(
        self, methods: Sequence[Method], modes: Modes, h: Array | float, tol: Array | float
    ) -> tuple[Array, list[Array]]:
        """The index of the method that draws the fewest normals, and each method's D. The error breaks a tie."""
        terms = [self.terms(method, modes, h, tol) for method in methods]
        with np.errstate(over="ignore"):
            cost = [method.normals(modes.K, D) for method, D in zip(methods, terms, strict=True)]
        errors = [self.error(method, modes, 1.0, D) for method, D in zip(methods, terms, strict=True)]
        return np.lexsort((errors, cost), axis=0)[0], terms


RULES = {"bounds": Rule(pair_bound, terms_by_bound), "expected": Rule(pair_error, terms_by_expected)}
