"""The public samplers: they check their arguments, and give the results their shape."""

import math

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .accuracy import Accuracy
from .checks import Array
from .covariance import covariance, identity
from .sampler import WORK_MATRICES, Kind, Sampler, integral_kind
from .streams import Purpose, Seed, entropy, stream


def increments(eta: ArrayLike, h: ArrayLike, *, size: int | tuple[int, ...] | None = None, rng: Seed = None) -> Array:
    """Draw increments of a Q-Wiener process: normal vectors with covariance ``h * Q``.

    `eta` holds Q's K eigenvalues, or is the matrix Q. The result has shape ``(*size, K)``.
    `h` may be an array that broadcasts to `size`; its shape is the default size.

    References
    ----------
    C. Leonhard and A. Rößler, Iterated Stochastic Integrals in Infinite Dimensions: Approximation and Error
    Estimates, arXiv:1709.06961. It defines the Q-Wiener process and its first K modes.

    Examples
    --------
    >>> increments([1, 0.25], 0.1, size=5, rng=0).shape
    (5, 2)
    >>> increments([[1, 0.6], [0.6, 1]], [0.1, 0.2, 0.7], size=(5, 3), rng=0).shape
    (5, 3, 2)
    """
    Q = covariance(eta)
    sizes = checks.step_sizes(h)
    batch = sizes.shape if size is None else checks.shape("size", size)
    shape = (*batch, Q.K)
    checks.fits_memory(math.prod(shape), f"increments of shape {shape}", "lower size")
    column = _column(sizes, batch, "size")
    V = stream(entropy(rng), Purpose.INCREMENTS).standard_normal((math.prod(batch), Q.K))
    return Q.increments(V, column).reshape(shape)


def levy_areas(
    dW: ArrayLike,
    h: ArrayLike,
    D: int | None = None,
    *,
    eta: ArrayLike | None = None,
    method: str = "wiktorsson",
    tol: float | None = None,
    norm: str = "frobenius",
    rule: str = "bounds",
    rng: Seed = None,
    workers: int | None = None,
) -> Array:
    """Draw the Lévy areas ``A[i, j] = (∫ w_i dw_j - ∫ w_j dw_i) / 2`` over a step, given its increment.

    Parameters
    ----------
    dW : array_like, shape (..., K)
        Increments, scaled by Q. The last axis holds the modes.
    h : float or array_like
        Step size. An array must broadcast to ``dW.shape[:-1]``; a tolerance then gives each step its own D.
    D : int, optional
        Number of Fourier terms. Give D or `tol`; with neither, the tolerance is ``h**1.5``.
    eta : array_like, shape (K,) or (K, K), optional
        Eigenvalues of Q, or for correlated noise the covariance matrix Q itself. The default is Q = I.
    method : {"kpw", "wiktorsson", "milstein", "mrongowius-roessler", "auto"}
        "kpw" is the paper's Algorithm 1 and "wiktorsson" its Algorithm 2.
        "auto" takes `cheapest_method` for the tolerance.
    tol : float, optional
        Largest root-mean-square error. It is absolute, in the units of A. D is then `terms_needed`.
    norm : {"frobenius", "max"}
        Hold the whole matrix's root-mean-square error to the tolerance, or that of each single entry.
    rule : {"bounds", "expected"}
        "bounds" meets the tolerance by `error_bound`, which guarantees it. "expected" meets it by `expected_error`,
        which takes fewer terms.
    rng : int or numpy.random.Generator, optional
        In a loop over steps, pass one generator: an integer gives the same draws each time.
    workers : int, optional
        The largest number of threads to use. The result does not depend on it.

    Returns
    -------
    ndarray, shape ``dW.shape + (K,)``
        Skew-symmetric in the last two axes.

    References
    ----------
    C. Leonhard and A. Rößler, Iterated Stochastic Integrals in Infinite Dimensions: Approximation and Error
    Estimates, arXiv:1709.06961. Its Algorithm 1 builds on the method of Kloeden, Platen and Wright, and its
    Algorithm 2 on that of Wiktorsson.

    Kastner and Rößler, arXiv:2201.08424. The tolerance rests on their bounds for all four methods.

    Examples
    --------
    >>> A = levy_areas([0.3, -0.1], 0.1, 8, rng=0)
    >>> bool(A[0, 1] == -A[1, 0])
    True
    """
    return _sample(dW, h, eta, Accuracy(D, method, tol, norm, rule), rng, workers, "areas")


def iterated_integrals(
    dW: ArrayLike,
    h: ArrayLike,
    D: int | None = None,
    *,
    eta: ArrayLike | None = None,
    method: str = "wiktorsson",
    stratonovich: bool = False,
    tol: float | None = None,
    norm: str = "frobenius",
    rule: str = "bounds",
    rng: Seed = None,
    workers: int | None = None,
) -> Array:
    """Draw the iterated integrals ``I[i, j] = ∫ w_i dw_j`` over a step, given its increment.

    They are ``(dW dWᵀ - h Q) / 2`` plus `levy_areas` with the same arguments.
    With ``stratonovich=True`` the Itô correction ``h Q`` is left out.

    References
    ----------
    C. Leonhard and A. Rößler, Iterated Stochastic Integrals in Infinite Dimensions: Approximation and Error
    Estimates, arXiv:1709.06961. See `levy_areas` for the sources of the methods.

    Examples
    --------
    >>> iterated_integrals([1, 2], 0.5, 4, eta=[1, 0.25], rng=0).diagonal().tolist()
    [0.25, 1.9375]
    """
    accuracy = Accuracy(D, method, tol, norm, rule)
    return _sample(dW, h, eta, accuracy, rng, workers, integral_kind(stratonovich))


def _sample(
    dW: ArrayLike, h: ArrayLike, eta: ArrayLike | None, accuracy: Accuracy, rng: Seed, workers: int | None, kind: Kind
) -> Array:
    sizes = checks.step_sizes(h)
    given = checks.finite_array("dW", dW)
    if given.ndim == 0 or given.shape[-1] == 0:
        raise ValueError(f"dW must have shape (..., K) with K >= 1, got shape {given.shape}")
    K = given.shape[-1]
    n = given.size // K
    checks.fits_memory((n + WORK_MATRICES) * K * K, f"dW of shape {given.shape}", "pass fewer samples or modes a call")
    Q = identity(K) if eta is None else covariance(eta)
    if Q.K != K:
        raise ValueError(f"eta must have one value for each of dW's K = {K} modes, or be K×K, got K = {Q.K}")
    column = _column(sizes, given.shape[:-1], "dW.shape[:-1]")
    rows = Q.checked(given.reshape(n, K), column)
    sampler = Sampler(Q, kind, workers)
    groups = accuracy.groups(Q, column)
    accuracy.check_step(K, column, groups)
    normals = sum(2 * K * group.D * group.size(n) for group in groups)
    checks.warn_if_long("lower D, or raise tol", normals=normals, operations=K * normals)
    return sampler.draw(rows, column, groups, entropy(rng)).reshape(*given.shape, K)


def _column(h: Array, batch: tuple[int, ...], whose: str) -> Array:
    """The step sizes with shape (n, 1), or (1, 1) if h is one number."""
    try:
        return (np.broadcast_to(h, batch) if h.ndim else h).reshape(-1, 1)
    except ValueError:
        raise ValueError(f"h must broadcast to {whose} = {batch}, got shape {h.shape}") from None
