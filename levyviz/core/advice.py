"""The public answers to "how large is the error?" and "which D and which method?"."""

import math

from numpy.typing import ArrayLike

from . import checks
from .algorithms import METHODS, Method
from .bounds import NORMS, RULES, Modes, Rule, pair_bound, pair_error
from .covariance import covariance


def error_bound(eta: ArrayLike, h: float, D: int, *, method: str = "wiktorsson", norm: str = "frobenius") -> float:
    """An upper bound on the root-mean-square error of the areas with D terms.

    Parameters
    ----------
    eta : array_like, shape (K,) or (K, K)
        Eigenvalues of Q, or the covariance matrix Q itself.
    h : float
        Step size.
    D : int
        Number of Fourier terms.
    method : {"kpw", "wiktorsson", "milstein", "mrongowius-roessler"}
    norm : {"frobenius", "max"}
        "frobenius" is the whole matrix's root-mean-square error. "max" is the largest of the entries'
        root-mean-square errors. That is not the error of a sample's worst entry, which can be several times
        as large.

    References
    ----------
    Kastner and Rößler, arXiv:2201.08424. The bound is their bound for one pair of modes, summed over the pairs.

    Examples
    --------
    >>> round(error_bound([1, 1], 1.0, 3, method="kpw"), 4)
    0.3183
    """
    return float(pair_bound(_method(method), _modes(eta, norm), checks.positive("h", h), float(checks.whole("D", D))))


def expected_error(eta: ArrayLike, h: float, D: int, *, method: str = "wiktorsson", norm: str = "frobenius") -> float:
    """The root-mean-square error to expect of the areas with D terms. The arguments are those of `error_bound`.

    It is exact for "kpw" and "milstein". For the other two it is levyviz's own first-order estimate of what
    `error_curve` measures, and no theorem. It errs on the high side: by a few percent once D >= K, and by
    more at smaller D. docs/mathematics.md gives the measurements.

    References
    ----------
    C. Leonhard and A. Rößler, Iterated Stochastic Integrals in Infinite Dimensions: Approximation and Error
    Estimates, arXiv:1709.06961. It gives the series whose cut-off terms make the error.

    Examples
    --------
    >>> round(expected_error([1, 1], 1.0, 16), 4)
    0.0069
    """
    return float(pair_error(_method(method), _modes(eta, norm), checks.positive("h", h), float(checks.whole("D", D))))


def terms_needed(
    eta: ArrayLike, h: float, tol: float, *, method: str = "wiktorsson", norm: str = "frobenius", rule: str = "bounds"
) -> int:
    """The least D whose `error_bound` is at most `tol`.

    With ``rule="expected"``, it is the least D whose `expected_error` is at most `tol`.

    References
    ----------
    Kastner and Rößler, arXiv:2201.08424. The rule "bounds" rests on their bound for one pair of modes.

    Examples
    --------
    >>> terms_needed([1, 1], 0.01, 0.001, method="kpw"), terms_needed([1, 1], 0.01, 0.001)
    (31, 5)
    >>> terms_needed([1, 1], 0.01, 0.001, rule="expected")
    1
    """
    h = checks.positive("h", h)
    tol = checks.positive("tol", tol)
    D = float(_rule(rule).terms(_method(method), _modes(eta, norm), h, tol))
    if math.isinf(D):
        raise ValueError(f"tol must be large enough for D to stay below 1e308, got {tol!r}")
    return int(D)


def cheapest_method(eta: ArrayLike, h: float, tol: float, *, norm: str = "frobenius", rule: str = "bounds") -> str:
    """The method that draws the fewest normals with its `terms_needed`. A tie goes to the smaller error.

    References
    ----------
    Kastner and Rößler, arXiv:2201.08424. The rule "bounds" rests on their bound for one pair of modes.

    Examples
    --------
    >>> cheapest_method([1, 1], 0.01, 0.001)
    'mrongowius-roessler'
    """
    modes = _modes(eta, norm)
    h = checks.positive("h", h)
    tol = checks.positive("tol", tol)
    winner, _ = _rule(rule).cheapest(list(METHODS.values()), modes, h, tol)
    return list(METHODS)[int(winner)]


def _method(name: str) -> Method:
    return METHODS[checks.one_of("method", name, METHODS)]


def _rule(name: str) -> Rule:
    return RULES[checks.one_of("rule", name, RULES)]


def _modes(eta: ArrayLike, norm: str) -> Modes:
    return covariance(eta).modes(checks.one_of("norm", norm, NORMS))
