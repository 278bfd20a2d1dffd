"""The record that states a stochastic differential equation."""

import inspect
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import expm
from scipy.sparse import issparse
from scipy.special import exprel

from ..core import checks
from ..core.checks import Array
from ..core.covariance import Correlated, covariance


class Equation:
    """The equation ``dX = (A X + f(t, X)) dt + Σ_j B_j(t, X) dw_j``, for `solve`, `plan` and `Explorer`.

    X has d components, and the noise w is a Q-Wiener process with K modes. Both functions work on many paths at
    once: each row of X is the state of one path, and a row of the result may depend on that row alone.

    Parameters
    ----------
    drift : callable
        ``drift(t, X)`` gives f. It maps X of shape (paths, d) to shape (paths, d).
    diffusion : callable
        ``diffusion(t, X)`` gives the columns B_j. It maps X of shape (paths, d) to shape (paths, d, K).
    x0 : array_like, shape (d,)
        The state at time 0.
    eta : array_like, shape (K,) or (K, K)
        The eigenvalues of Q, or for correlated noise the covariance matrix Q itself. Put the most important modes
        first, because a solver with fewer modes keeps the first ones.
    T : float
        The final time.
    linear : array_like, shape (d,) or (d, d), optional
        The stiff linear part A, by its diagonal or as a matrix. The schemes apply ``exp(h A)`` exactly.
    stratonovich : bool
        Whether the equation is meant in Stratonovich's sense. The default is Itô's.
    weight : float or array_like, shape (d,)
        Errors are measured in the norm ``sqrt(sum(weight * x**2))``. On a grid, give the cell size to get the L² norm.
        A weight of 0 leaves a component out.
    by_column : bool
        If true, the call is ``diffusion(t, X, j)``, and it gives the column j alone, with shape (paths, d).
        The columns count from 0. With many modes, this makes a Milstein step about K/2 times cheaper.

    Examples
    --------
    Geometric Brownian motion, with one component and one mode:

    >>> growth = Equation(lambda t, X: 0.05 * X, lambda t, X: 0.2 * X[:, :, None], x0=[1.0], eta=[1.0])
    >>> growth.d, growth.K
    (1, 1)
    """

    def __init__(
        self,
        drift: Callable[[float, Array], ArrayLike],
        diffusion: Callable[..., ArrayLike],
        x0: ArrayLike,
        eta: ArrayLike,
        T: float = 1.0,
        *,
        linear: ArrayLike | None = None,
        stratonovich: bool = False,
        weight: ArrayLike = 1.0,
        by_column: bool = False,
    ) -> None:
        self.by_column = checks.switch("by_column", by_column)
        _check_arguments("drift", drift, ("t", "X"))
        if self.by_column:
            _check_arguments("diffusion", diffusion, ("t", "X", "j"), " Without j, leave out by_column=True.")
        else:
            _check_arguments("diffusion", diffusion, ("t", "X"), " For one column j a call, set by_column=True.")
        self.drift = drift
        self.diffusion = diffusion
        self.x0 = _read_only(_start(x0))
        self.d = len(self.x0)
        given_eta = np.atleast_1d(checks.number_array("eta", eta))
        self._Q = covariance(given_eta)
        self.K = self._Q.K
        self.eta = _read_only(checks.finite_array("eta", given_eta))
        self.T = checks.positive("T", T)
        self.linear = None if linear is None else _read_only(_linear_part(linear, self.d))
        self.stratonovich = checks.switch("stratonovich", stratonovich)
        self.weight = _read_only(_weights(weight, self.d))

    def __repr__(self) -> str:
        sense = "Stratonovich" if self.stratonovich else "Itô"
        return f"<{sense} Equation with d = {self.d}, K = {self.K} and T = {self.T:g}>"

    @cached_property
    def _root(self) -> Array:
        """The root of Q: the modes' standard deviations, or a lower triangular L with Q = L Lᵀ.

        L is triangular so that the first m modes depend on m independent Brownian motions only. It comes from a
        QR decomposition because Cholesky's fails for a singular Q.
        """
        Q = self._Q
        if isinstance(Q, Correlated):
            lower = np.linalg.qr(Q.factor.T).R.T
            return lower * np.where(lower.diagonal() < 0, -1, 1)
        return np.sqrt(Q.eigenvalues)


def covariance_matrix(equation: Equation, K: int) -> Array:
    """Q for the first K modes, as a matrix."""
    eta = equation.eta
    return np.diag(eta[:K]) if eta.ndim == 1 else eta[:K, :K]


def scaled_increments(equation: Equation, V: Array, h: float) -> Array:
    """The increments of the equation's first modes over a time h, from increments for Q = I and h = 1."""
    K = V.shape[-1]
    root = (equation._root * h**0.5).astype(V.dtype)
    return V * root[:K] if root.ndim == 1 else V @ root[:K, :K].T


def scaled_areas(equation: Equation, areas: Array, h: float) -> Array:
    """The areas of the equation's first modes over a time h, from areas for Q = I and h = 1."""
    m = areas.shape[-1]
    root = (equation._root * h**0.5).astype(areas.dtype)
    if root.ndim == 1:
        return areas * np.outer(root[:m], root[:m])
    return root[:m, :m] @ areas @ root[:m, :m].T


def squared_norm(equation: Equation, X: Array) -> Array:
    """The square of the equation's norm, over the last axis."""
    return np.square(X, dtype=float) @ equation.weight


class LinearFlows(NamedTuple):
    """exp(h A), and φ(h A) with φ(z) = (exp(z) − 1) / z. Each is a diagonal, or a transposed matrix."""

    exp: Array
    phi: Array


@lru_cache(maxsize=16)  # A pilot starts many runs with the same few step sizes.
def linear_flows(equation: Equation, h: float, precision: str) -> LinearFlows | None:
    A = equation.linear
    if A is None:
        return None
    if A.ndim == 1:
        return LinearFlows(np.exp(h * A).astype(precision), exprel(h * A).astype(precision))
    # The exponential of this block matrix has both results in its upper half. It needs no inverse of A.
    d = equation.d
    blocks = expm(np.block([[h * A.T, np.eye(d)], [np.zeros((d, 2 * d))]]))
    return LinearFlows(blocks[:d, :d].astype(precision, order="C"), blocks[:d, d:].astype(precision, order="C"))


def checked(equation: object) -> Equation:
    if not isinstance(equation, Equation):
        raise ValueError(f"equation must be a levyviz.Equation, got {checks.shown(equation)}")
    return equation


def _check_arguments(name: str, function: object, arguments: tuple[str, ...], advice: str = "") -> None:
    wanted = f"{name} must be a function that takes ({', '.join(arguments)})"
    if not callable(function):
        raise ValueError(f"{wanted}, got {checks.shown(function)}")
    try:
        signature = inspect.signature(function)
    except ValueError:  # Some compiled functions do not tell their arguments.
        return
    try:
        signature.bind(*arguments)
    except TypeError:
        raise ValueError(f"{wanted}, but it takes {signature}.{advice}") from None


def _read_only(array: Array) -> Array:
    """A copy, so that a later change to the caller's array does not change the equation."""
    copy = array.copy()
    copy.flags.writeable = False
    return copy


def _start(x0: ArrayLike) -> Array:
    start = np.atleast_1d(checks.finite_array("x0", x0))
    if start.ndim != 1 or start.size == 0:
        raise ValueError(f"x0 must have shape (d,) with d >= 1, got shape {start.shape}. All paths start from it")
    return start


def _linear_part(linear: ArrayLike, d: int) -> Array:
    A = checks.finite_array("linear", linear.toarray() if issparse(linear) else linear)  # type: ignore[union-attr]
    if A.shape not in ((), (d,), (d, d)):
        raise ValueError(f"linear must have shape ({d},) or ({d}, {d}) to match x0, got shape {A.shape}")
    return A if A.ndim else np.full(d, A)


def _weights(weight: ArrayLike, d: int) -> Array:
    weights = checks.finite_array("weight", weight)
    if weights.shape not in ((), (d,)):
        raise ValueError(f"weight must be a number or have shape ({d},) to match x0, got shape {weights.shape}")
    if weights.min() < 0 or weights.max() == 0:
        raise ValueError("weight must hold numbers >= 0, and at least one that is > 0")
    return np.broadcast_to(weights, (d,))
