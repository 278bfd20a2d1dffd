"""Monte Carlo measurement of the error against D, with the true area and its approximation on one path."""

import math
from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from ..core import checks
from ..core.algorithms import METHODS, Draws, skew
from ..core.checks import Array
from ..core.coupling import Expansion, coupled_tails, reference_terms
from ..core.covariance import covariance
from ..core.spectrum import pair_norms
from ..core.streams import Purpose, Seed, entropy, stream
from .statistics import Moments
from .weighted import MAX_MODES, default_paths, weighted_error

_FLOATS_A_CHUNK = 2**19
"""Paths are drawn in chunks of about 4 MB. Another size would change each seed's results."""


@dataclass(frozen=True)
class ErrorCurve:
    """The Frobenius root-mean-square error `rms` at each `D`, and its standard error `stderr`."""

    D: Array
    rms: Array
    stderr: Array


def default_samples(K: int) -> int:
    """Enough paths for a standard error under 1.5%.

    A path holds K(K-1)/2 pairs, so a large K needs few paths. The constants are a fit, and no formula.
    """
    return math.ceil(16 + 1500 / K + 22000 / (K - 0.7) ** 2)


def error_curve(
    eta: ArrayLike,
    h: float,
    Ds: ArrayLike,
    *,
    method: str = "wiktorsson",
    coupling: str = "plain",
    samples: int | None = None,
    rng: Seed = None,
) -> ErrorCurve:
    """Measure the Frobenius root-mean-square error of the areas at each D in `Ds`.

    Each sample is one path. The reference sums at least four times the largest D terms of its
    series, and the method gets the tail normals that this path defines.

    Parameters
    ----------
    eta : array_like, shape (K,) or (K, K)
        Eigenvalues of Q, or the covariance matrix Q itself.
    h : float
        Step size.
    Ds : array_like of int
        Numbers of Fourier terms, in any order.
    method : {"kpw", "wiktorsson", "milstein", "mrongowius-roessler"}
    coupling : {"plain", "weighted"}
        How the path defines the tail normals. "plain" ignores Q. "weighted" matches the large tails best. It is
        our reading of the proof of the paper's Theorem 2.6; the paper speaks of no coupling. It is for
        "wiktorsson" and K <= 40, and takes O(K⁶) a path.
    samples : int, optional
        Number of paths. The default gives a standard error of about 1.5% or less. With few paths `stderr` is
        itself too small: trust ``rms ± 2 * stderr`` as a 95% interval from 3,000 paths, or 100 if K >= 5.
    rng : int or numpy.random.Generator, optional

    Returns
    -------
    ErrorCurve
        With arrays ``D``, ``rms`` and ``stderr``, in the order of `Ds`.

    References
    ----------
    C. Leonhard and A. Rößler, Iterated Stochastic Integrals in Infinite Dimensions: Approximation and Error
    Estimates, arXiv:1709.06961. Its Corollaries 2.2 and 2.5 bound the error that this function measures.

    Examples
    --------
    >>> curve = error_curve([1, 0.25], 0.1, [4, 16], rng=0)
    >>> bool(curve.rms[1] < curve.rms[0] / 3)
    True
    """
    values = covariance(eta).eigenvalues
    K = len(values)
    h = checks.positive("h", h)
    checks.one_of("method", method, METHODS)
    terms = _checked_terms(Ds)
    weighted = _is_weighted(coupling, method, K)
    if samples is None:
        samples = default_paths(K) if weighted else default_samples(K)
    paths = checks.whole("samples", samples, low=2)
    root = entropy(rng)
    R = reference_terms(K, max(terms))
    what = f"one path for K = {K} and Ds up to {max(terms)}"
    checks.fits_memory(2 * _floats_per_path(K, R), what, "lower K or the largest D")
    if K == 1:  # One mode has no areas.
        return ErrorCurve(np.array(terms), np.zeros(len(terms)), np.zeros(len(terms)))
    if weighted:
        largest = values.max() or 1.0
        rms, stderr = weighted_error(values / largest, terms, R=R, paths=paths, root=root)
        scale = h * largest
        return ErrorCurve(np.array(terms), scale * rms, scale * stderr)
    errors = _unit_errors(K, terms, method, R=R, paths=paths, root=root)
    scale = h * pair_norms(values)[-1]  # By rotation invariance every pair has the same unit error.
    return ErrorCurve(np.array(terms), scale * errors.rms, scale * errors.rms_stderr)


def _checked_terms(Ds: ArrayLike) -> tuple[int, ...]:
    listed = checks.finite_array("Ds", Ds)
    if listed.ndim != 1 or listed.size == 0:
        raise ValueError(f"Ds must be a non-empty list of integers >= 1, got shape {listed.shape}")
    checks.fits_memory(8 * listed.size, f"the results for {listed.size:,} Ds", "give fewer")
    return tuple(checks.whole("each D in Ds", D) for D in listed.tolist())


def _is_weighted(coupling: str, method: str, K: int) -> bool:
    """Raises ValueError if the coupling is unknown, or cannot serve this method and K."""
    if checks.one_of("coupling", coupling, ("plain", "weighted")) == "plain":
        return False
    if method != "wiktorsson":
        raise ValueError(f"coupling='weighted' is for method='wiktorsson', got {method!r}")
    if K > MAX_MODES:
        raise ValueError(f"coupling='weighted' takes K <= {MAX_MODES} modes, as its cost grows like K⁶, got K = {K}")
    return True


def _floats_per_path(K: int, R: int) -> int:
    """Its U_r and Z_r, and the K×K matrices of the calculation."""
    return 2 * K * R + 16 * K**2


def _warn_if_long(K: int, Ds: tuple[int, ...], method: str, *, R: int, paths: int) -> None:
    eigendecomposition = 20 * K**3 if METHODS[method].uses_G else 0
    at_each_D = eigendecomposition + 1000 * K**2
    operations = paths * (4 * K**2 * R + len(set(Ds)) * at_each_D)
    remedy = "lower samples, K or the Ds, or use expected_error, which draws none"
    checks.warn_if_long(remedy, normals=paths * K * (2 * R + K + 1), operations=operations)


def _unit_errors(K: int, Ds: tuple[int, ...], method: str, *, R: int, paths: int, root: int) -> Moments:
    """The errors of one pair at h = 1 and Q = I, at each D, on paths of R terms."""
    _warn_if_long(K, Ds, method, R=R, paths=paths)
    size = max(1, _FLOATS_A_CHUNK // _floats_per_path(K, R))

    def measure(chunk: int) -> Moments:
        n = min(size, paths - chunk * size)
        rng = stream(root, Purpose.ERROR, chunk)
        V, psi = rng.standard_normal((2, n, K))
        G = skew(rng.standard_normal((2, n, K * (K - 1) // 2))[0], K)  # Drawing two keeps each seed's results.
        U, Z = rng.standard_normal((2, n, K, R))
        squares = {}
        for tails in coupled_tails(Expansion.closed(U, Z, Draws(V, psi, G)), Ds, [method]):
            miss = tails.true - tails.of(method)
            squares[tails.D] = np.einsum("nij,nij->n", miss, miss) / (K * (K - 1))
        return Moments.of(np.array([squares[D] for D in Ds]))

    return reduce(Moments.__add__, map(measure, range(math.ceil(paths / size))))
