"""Error bounds, and the D and the method that they call for."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .algorithms import METHODS, PAPER_METHODS, Method
from .checks import Array
from .spectrum import pair_norms

NORMS = ("frobenius", "max")


@dataclass(frozen=True)
class Modes:
    """All that the bounds need to know of Q_K. Each field is an array over the Ks asked for."""

    K: Array
    trace: Array
    largest: Array
    smallest: Array
    size: Array
    """N for the Frobenius norm; the largest sqrt(eta_i eta_j), i != j, for the max norm."""

    @classmethod
    def of(cls, eta: Array, K: ArrayLike, norm: str = "frobenius") -> "Modes":
        last = np.asarray(K) - 1
        largest = np.maximum.accumulate(eta)
        if norm == "frobenius":
            size = pair_norms(eta)
        else:
            size = np.maximum.accumulate(np.sqrt(eta) * np.sqrt(np.concatenate([[0.0], largest[:-1]])))
        return cls(last + 1.0, np.cumsum(eta)[last], largest[last], np.minimum.accumulate(eta)[last], size[last])


def pair_bound(method: Method, modes: Modes, h: Array | float, D: Array | float) -> Array:
    """The per-pair bound of Kastner and Rößler (arXiv:2201.08424), summed over the pairs."""
    return modes.size * h / math.pi * np.sqrt(method.constant(modes.K)) / D**method.order


def paper_bound_algorithm_1(modes: Modes, h: float, D: Array | float) -> Array:
    return math.sqrt(3) * modes.trace * h / (math.pi * np.sqrt(D))


def paper_bound_in_K(modes: Modes, h: float, D: Array | float) -> Array:
    return modes.largest * np.sqrt(5 * modes.K**2 * (modes.K - 1) / 12) * h / (math.pi * D)


def paper_bound_in_eta_min(modes: Modes, h: float, D: Array | float) -> Array:
    """With the constant corrected as docs/mathematics.md explains."""
    return modes.trace * np.sqrt(5 * modes.trace / 12) / np.sqrt(modes.smallest) * h / (math.pi * D)


def terms_by_bound(method: Method, modes: Modes, h: Array | float, tol: Array | float) -> Array:
    """The least D whose per-pair bound is at most `tol`, as floats: it can pass any integer type."""
    with np.errstate(over="ignore"):
        D = np.maximum(1, np.ceil((pair_bound(method, modes, h, 1.0) / tol) ** (1 / method.order)))
    # Rounding in the power can put the ceiling one off, either way.
    D = D + (pair_bound(method, modes, h, D) > tol)
    fewer = np.maximum(1, D - 1)
    return np.where(pair_bound(method, modes, h, fewer) <= tol, fewer, D)


def terms_by_paper(method: Method, modes: Modes, h: Array | float, tol: Array | float) -> Array:
    """The paper's rules for D, with tol standing for h**(gamma + 1/2).

    The paper has rules for its own two algorithms. Another method takes the rule of the one with
    its order, scaled by the ratio of their per-pair constants.
    """
    sibling = next(METHODS[name] for name in PAPER_METHODS if METHODS[name].order == method.order)
    demand = h / tol * np.sqrt(method.constant(modes.K) / sibling.constant(modes.K)) * np.ones_like(modes.K)
    if method.order == 1:
        demand = demand * np.minimum(modes.K * np.sqrt(modes.K - 1), 1 / np.sqrt(modes.smallest))
    return np.maximum(1, np.ceil(demand ** (1 / method.order) * (1 - 1e-12)))


def error_bound(eta: ArrayLike, h: float, D: int, *, method: str = "wiktorsson", norm: str = "frobenius") -> float:
    """An upper bound on the root-mean-square error of the areas with D terms.

    Parameters
    ----------
    eta : array_like, shape (K,)
        Eigenvalues of Q.
    h : float
        Step size.
    D : int
        Number of Fourier terms.
    method : {"kpw", "wiktorsson", "milstein", "mrongowius-roessler"}
    norm : {"frobenius", "max"}
        Bound the whole matrix's error, or the largest single entry's.

    Examples
    --------
    >>> round(error_bound([1, 1], 1.0, 3, method="kpw"), 4)
    0.3183
    """
    return float(pair_bound(_method(method), _modes(eta, norm), checks.positive("h", h), float(checks.whole("D", D))))


def terms_needed(eta: ArrayLike, h: float, tol: float, *, method: str = "wiktorsson", norm: str = "frobenius") -> int:
    """The least D with ``error_bound(eta, h, D, method=method, norm=norm) <= tol``.

    Examples
    --------
    >>> terms_needed([1, 1], 0.01, 0.001, method="kpw"), terms_needed([1, 1], 0.01, 0.001)
    (31, 5)
    """
    D = float(terms_by_bound(_method(method), _modes(eta, norm), checks.positive("h", h), checks.positive("tol", tol)))
    if math.isinf(D):
        raise ValueError(f"tol must be large enough for D to stay below 1e308, got {tol!r}")
    return int(D)


def cheapest_method(eta: ArrayLike, h: float, tol: float, *, norm: str = "frobenius") -> str:
    """The method that meets `tol` with the fewest normals. A tie goes to the smaller error bound.

    Examples
    --------
    >>> cheapest_method([1, 1], 0.01, 0.001)
    'mrongowius-roessler'
    """
    modes, h, tol = _modes(eta, norm), checks.positive("h", h), checks.positive("tol", tol)
    methods = list(METHODS.values())
    return methods[int(cheapest(methods, [terms_by_bound(m, modes, h, tol) for m in methods], modes))].name


def cheapest(methods: list[Method], terms: list[Array], modes: Modes) -> Array:
    """The index of the method that draws the fewest normals, given each one's D."""
    with np.errstate(over="ignore"):
        cost = [method.normals(modes.K, D) for method, D in zip(methods, terms, strict=True)]
    bound = [pair_bound(method, modes, 1.0, D) for method, D in zip(methods, terms, strict=True)]
    return np.lexsort((bound, cost), axis=0)[0]


def _method(name: str) -> Method:
    return METHODS[checks.one_of("method", name, METHODS)]


def _modes(eta: ArrayLike, norm: str) -> Modes:
    values = checks.eigenvalues(eta)
    return Modes.of(values, len(values), checks.one_of("norm", norm, NORMS))
