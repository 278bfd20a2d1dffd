"""The public sampler: it checks arguments, splits the work into chunks and scales the unit kernels."""

import math

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .advice import RULES, cheapest_method, terms_needed
from .algorithms import METHODS, Draws, Method, outer, series, skew
from .bounds import NORMS
from .checks import Array
from .spectrum import area_scale
from .streams import Purpose, Seed, entropy, stream
from .threads import run_chunks

CHUNK = 2**17
"""Numbers in one chunk: few enough to stay in a core's cache. A seed's results depend on it."""


def increments(eta: ArrayLike, h: float, *, size: int | None = None, rng: Seed = None) -> Array:
    """Draw increments of a Q-Wiener process: mode j is normal with variance ``eta[j] * h``.

    Returns shape (K,), or (size, K).

    Examples
    --------
    >>> increments([1, 0.25], 0.1, size=5, rng=0).shape
    (5, 2)
    """
    values, h = checks.eigenvalues(eta), checks.positive("h", h)
    shape = values.shape if size is None else (checks.whole("size", size, 0), len(values))
    checks.fits_memory(math.prod(shape), f"increments of shape {shape}", "lower size")
    dW = stream(entropy(rng), Purpose.INCREMENTS).standard_normal(shape)
    dW *= np.sqrt(values) * math.sqrt(h)
    return dW


def levy_areas(
    dW: ArrayLike,
    h: float,
    D: int | None = None,
    *,
    eta: ArrayLike | None = None,
    method: str = "wiktorsson",
    tol: float | None = None,
    norm: str = "frobenius",
    rng: Seed = None,
    workers: int | None = None,
    rule: str = "bounds",
) -> Array:
    """Draw the Lévy areas ``A[i, j] = (∫ w_i dw_j - ∫ w_j dw_i) / 2`` over a step, given its increment.

    Parameters
    ----------
    dW : array_like, shape (..., K)
        Increments, scaled by Q. The last axis holds the modes.
    h : float
        Step size.
    D : int, optional
        Number of Fourier terms. Give D or `tol`; with neither, the tolerance is ``h**1.5``.
    eta : array_like, shape (K,), optional
        Eigenvalues of Q. The default is Q = I.
    method : {"kpw", "wiktorsson", "milstein", "mrongowius-roessler", "auto"}
        "kpw" is the paper's Algorithm 1 and "wiktorsson" its Algorithm 2.
        "auto" takes `cheapest_method` for the tolerance.
    tol : float, optional
        Largest root-mean-square error, in the norm `norm`. D is then `terms_needed`.
    norm : {"frobenius", "max"}
    rng : int or numpy.random.Generator, optional
        In a loop over steps, pass one generator: an integer gives the same draws each time.
    workers : int, optional
        Most threads to use. The result does not depend on it.

    Returns
    -------
    ndarray, shape ``dW.shape + (K,)``
        Skew-symmetric in the last two axes.

    Examples
    --------
    >>> A = levy_areas([0.3, -0.1], 0.1, 8, rng=0)
    >>> bool(A[0, 1] == -A[1, 0])
    True
    """
    return _sample(dW, h, D, eta, method, tol, norm, rule, rng, workers, symmetric_part=None)


def iterated_integrals(
    dW: ArrayLike,
    h: float,
    D: int | None = None,
    *,
    eta: ArrayLike | None = None,
    method: str = "wiktorsson",
    stratonovich: bool = False,
    tol: float | None = None,
    norm: str = "frobenius",
    rng: Seed = None,
    workers: int | None = None,
    rule: str = "bounds",
) -> Array:
    """Draw the iterated integrals ``I[i, j] = ∫ w_i dw_j`` over a step, given its increment.

    They are ``(dW dWᵀ - h diag(eta)) / 2`` plus `levy_areas` with the same arguments.
    With ``stratonovich=True`` the Itô correction ``h diag(eta)`` is left out.

    Examples
    --------
    >>> iterated_integrals([1, 2], 0.5, 4, eta=[1, 0.25], rng=0).diagonal().tolist()
    [0.25, 1.9375]
    """
    return _sample(dW, h, D, eta, method, tol, norm, rule, rng, workers, "stratonovich" if stratonovich else "ito")


def symmetric_integrals(dW: Array, correction: Array) -> Array:
    """(dW dWᵀ - diag(correction)) / 2: the part of the iterated integrals that the increment fixes."""
    half = outer(dW / 2, dW)
    half -= np.diag(correction / 2)
    return half


def unit_areas(V: Array, D: int, method: Method, rng: np.random.Generator) -> Array:
    """Areas at h = 1, Q = I for increments V of shape (n, K)."""
    n, K = V.shape
    psi = rng.standard_normal((n, K)) if method.uses_psi else np.empty(0)
    G = skew(rng.standard_normal((n, K * (K - 1) // 2)), K) if method.uses_G else np.empty(0)
    areas = method.tail(D, Draws(V, psi, G))
    block = max(CHUNK // (2 * K), K)  # A long series is summed a block of terms at a time.
    for first in range(1, D + 1, block):
        U, Z = rng.standard_normal((2, n, min(block, D + 1 - first), K)).mT  # The layout that BLAS is fastest on.
        areas += series(V, U, Z, first)
    return areas


def _sample(
    dW: ArrayLike,
    h: float,
    D: int | None,
    eta: ArrayLike | None,
    method: str,
    tol: float | None,
    norm: str,
    rule: str,
    rng: Seed,
    workers: int | None,
    symmetric_part: str | None,
) -> Array:
    h = checks.positive("h", h)
    steps, values = _checked_increments(dW, eta)
    algorithm, terms = _choose(values, h, D, method, tol, norm, rule)
    threads = None if workers is None else checks.whole("workers", workers)
    K = len(values)
    rows = steps.reshape(-1, K)
    checks.fits_memory((len(rows) + 6) * K * K, f"dW of shape {steps.shape}", "pass fewer samples or modes a call")
    checks.fits_memory(2 * K * terms, f"the draws for D = {terms} at K = {K}", "lower D, or raise tol")

    root = entropy(rng)
    scale = area_scale(values, h)
    deviation = np.where(values > 0, np.sqrt(values) * math.sqrt(h), 1.0)
    out = np.empty((len(rows), K, K))
    size = max(1, CHUNK // (2 * K * terms + K * K))
    if size < len(rows):  # A call too short for threads runs faster in still smaller pieces.
        size = min(size, -(-len(rows) // 4))

    def fill(chunk: int) -> None:
        part = slice(chunk * size, (chunk + 1) * size)
        areas = unit_areas(rows[part] / deviation, terms, algorithm, stream(root, Purpose.AREAS, chunk))
        np.multiply(areas, scale, out=out[part])
        if symmetric_part:
            out[part] += symmetric_integrals(rows[part], h * values * (symmetric_part == "ito"))

    run_chunks(fill, -(-len(rows) // size), threads if K * K <= CHUNK else 1)  # BLAS threads a large K itself.
    return out.reshape((*steps.shape, K))


def _checked_increments(dW: ArrayLike, eta: ArrayLike | None) -> tuple[Array, Array]:
    steps = checks.finite_array("dW", dW)
    if steps.ndim == 0 or steps.shape[-1] == 0:
        raise ValueError(f"dW must have shape (..., K) with K >= 1, got shape {steps.shape}")
    K = steps.shape[-1]
    if eta is None:
        return steps, np.ones(K)
    values = checks.eigenvalues(eta)
    if len(values) != K:
        raise ValueError(f"eta must have one value for each of dW's K = {K} modes, got {len(values)}")
    for mode in np.flatnonzero(values == 0):
        if steps[..., mode].any():
            raise ValueError(f"dW must be 0 where eta is 0, and is not at index {mode}")
    return steps, values


def _choose(
    eta: Array, h: float, D: int | None, method: str, tol: float | None, norm: str, rule: str
) -> tuple[Method, int]:
    checks.one_of("method", method, [*METHODS, "auto"])
    checks.one_of("norm", norm, NORMS)
    checks.one_of("rule", rule, RULES)
    if D is not None:
        if tol is not None:
            raise ValueError("give D or tol, not both")
        if method == "auto":
            raise ValueError("method='auto' chooses D as well: give tol in place of D, or name a method")
        return METHODS[method], checks.whole("D", D)
    if tol is None and not 1e-200 < h < 1e200:
        raise ValueError(f"h must lie between 1e-200 and 1e200 to set the tolerance h**1.5, got {h!r}")
    tol = h**1.5 if tol is None else tol
    if method == "auto":
        method = cheapest_method(eta, h, tol, norm=norm, rule=rule)
    return METHODS[method], terms_needed(eta, h, tol, method=method, norm=norm, rule=rule)
