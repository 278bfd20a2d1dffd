"""Euler's scheme, and Milstein's scheme without derivatives.

With the columns B_j of the diffusion, Milstein's step is

    X ← h φ(h A) f(X) + exp(h A) (X + Σ_j B_j(X) ΔW_j + s Σ_j [B_j(X + Σ_i B_i(X) I_ij / s) − B_j(X)]).

The last sum replaces Σ_ij B_j'(X) B_i(X) I_ij by differences. Euler's step leaves that sum out.

The factor φ(z) = (exp(z) − 1) / z keeps a steady state of the drift exactly, however stiff A is.
The number s is the standard deviation of the strongest mode at time T. It gives the shift the units of X, so that the
result does not depend on the units of time or of the noise.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ..core.algorithms import METHODS
from ..core.checks import Array
from .calls import diffusion_of, drift_of
from .equation import Equation, covariance_matrix, linear_flows

EULER = "euler"
NO_AREAS = "no areas"
TRUE_AREAS = "true areas"
"""The names of schemes. Milstein's scheme with a method's areas has that method's name."""

_SMALL_SYSTEM = 256
"""Up to this d K², numpy's overhead outweighs the arithmetic, so all K shifted states go into one call."""
_BLOWN_UP = 1e60
"""A solution of this size has blown up. Below it, the fourth powers that measure errors are still finite."""
_HUGE = 1e12
"""If a function fails at a state that is this many times larger than x0, the cause is the solution's growth."""


@dataclass(frozen=True, order=True)
class Solver:
    """A scheme with `count` steps and K modes. Only a method reads D."""

    scheme: str
    count: int
    K: int
    D: int = 0
    area_modes: int = 0
    """How many of the first modes get areas. The default, 0, stands for all K."""

    def __post_init__(self) -> None:
        modes = 1 if self.scheme in (EULER, NO_AREAS) else min(self.area_modes or self.K, self.K)
        object.__setattr__(self, "area_modes", modes)

    @property
    def normals(self) -> float:
        """How many normals it draws for one path: for the increments, and for a method's areas."""
        for_areas = METHODS[self.scheme].normals(self.area_modes, self.D) if self.scheme in METHODS else 0
        return float(self.count * (self.K + for_areas))

    def evaluations(self, equation: Equation) -> int:
        """How often it evaluates the diffusion for one path. With `by_column`, one evaluation gives one column."""
        at_X = self.K if equation.by_column else 1
        at_shifted_states = 0 if self.scheme == EULER and not equation.stratonovich else self.K
        return self.count * (at_X + at_shifted_states)


class NotFinite(ValueError):
    """A solution has blown up, or a function has returned NaN. Shorter steps may help."""


NoiseTerm = Callable[[Array, Array, Array | None], Array]
"""What the noise adds to X in one step, from X (paths, d), ΔW (paths, K) and the areas (paths, m, m), if any."""


class WithOwnNoiseTerm(Equation, ABC):
    """An equation that knows its exact Milstein term, and computes it faster than differences would."""

    precision = "float64"

    @abstractmethod
    def noise_term(self, h: float, K: int, *, euler: bool) -> NoiseTerm: ...


def precision_of(equation: Equation) -> str:
    return equation.precision if isinstance(equation, WithOwnNoiseTerm) else "float64"


class Run:
    """Paths of one equation that advance together, with `count` equal steps and the first K modes."""

    def __init__(self, equation: Equation, count: int, K: int, paths: int, *, euler: bool = False) -> None:
        self.X: Array = np.tile(equation.x0.astype(precision_of(equation)), (paths, 1))
        self.steps_done = 0
        self._equation = equation
        self._h = equation.T / count
        self._K = K
        self._euler = euler
        self._drift = drift_of(equation)
        self._diffusion = diffusion_of(equation)
        self._flows = linear_flows(equation, self._h, precision_of(equation))
        self._noise_scale = math.sqrt(equation.T * equation.eta.max()) or 1.0
        is_own = isinstance(equation, WithOwnNoiseTerm)
        self._own_term = equation.noise_term(self._h, K, euler=euler) if is_own else None  # type: ignore[attr-defined]

    def advance(self, dW: Array, areas: Array | None) -> Iterator[Array]:
        """Take some steps, and give X after each.

        `dW` has shape (steps, paths, K). `areas` has shape (steps, paths, m, m), for the first m modes. The areas of
        all other pairs count as 0. Both arrays are scaled by Q. Call this with numpy's warnings switched off.
        """
        noise_term = self._noise_terms(dW, areas)
        for n in range(len(dW)):
            t = self.steps_done * self._h
            by_drift = np.multiply(self._drift(t, self.X), self._h, dtype=self.X.dtype)
            X = self.X + noise_term(t, n)
            if self._flows is None:
                X += by_drift
            else:
                X = _applied(self._flows.exp, X)
                if by_drift.any():
                    X += _applied(self._flows.phi, by_drift)
            values = X.ravel("K")
            if not float(values @ values) < _BLOWN_UP**2:  # NaN fails this test too.
                raise NotFinite(self._cause_of_failure(t))
            self.X = X
            self.steps_done += 1
            yield X

    def _noise_terms(self, dW: Array, areas: Array | None) -> Callable[[float, int], Array]:
        """A function of the time and of n, which gives what the noise adds to X in the n-th of these steps."""
        equation = self._equation
        if own_term := self._own_term:
            return lambda t, n: own_term(self.X, dW[n], None if areas is None else areas[n])
        if self._euler and not equation.stratonovich:
            return lambda t, n: np.einsum("pdk,pk->pd", self.columns(t, self.X), dW[n])
        is_small = not equation.by_column and equation.d * equation.K**2 <= _SMALL_SYSTEM
        weights = self._weights(dW, areas, paths_last=is_small)
        term = self._term_in_one_call if is_small else self._term_by_column
        return lambda t, n: term(t, weights[n])

    def _weights(self, dW: Array, areas: Array | None, *, paths_last: bool) -> Array:
        """For each step and path, the K×(K + 1) matrix [I / s, ΔW − s].

        One product of B with it gives the K shifts Σ_i B_i I_ij / s, and Σ_j B_j (ΔW_j − s). With `paths_last`, the
        paths are neighbours in memory, which makes numpy several times faster on small matrices.
        """
        steps, paths, K = dW.shape
        if paths_last:
            weights = np.moveaxis(np.empty((steps, K, K + 1, paths)), -1, 1)
        else:
            weights = np.empty((steps, paths, K, K + 1))
        np.subtract(dW, self._noise_scale, out=weights[..., K])
        I = weights[..., :K]
        ito_correction = self._h / 2 * covariance_matrix(self._equation, K)
        if self._euler:  # The mean of Stratonovich's integrals turns the drift into that of Itô's form.
            I[...] = ito_correction
        else:
            np.multiply((dW / 2)[..., :, None], dW[..., None, :], out=I)
            if not self._equation.stratonovich:
                I -= ito_correction
            if areas is not None:
                m = areas.shape[-1]
                I[..., :m, :m] += areas
        I *= 1 / self._noise_scale
        return weights

    def _term_in_one_call(self, t: float, weights: Array) -> Array:
        """The arrays here are transposed, so that the paths are on their last axis."""
        paths, d = self.X.shape
        K = self._K
        B = self.columns(t, self.X).T.copy()
        products = np.einsum("idp,jip->djp", B, weights.T, out=np.empty((d, K + 1, paths)))
        shifted = products[:, :K] + self.X.T[:, None]
        at_shifted = self.columns(t, shifted.reshape(d, K * paths).T).T
        total = at_shifted[0, :, :paths]
        for j in range(1, K):
            total = total + at_shifted[j, :, j * paths : (j + 1) * paths]
        return (products[:, K] + self._noise_scale * total).T

    def _term_by_column(self, t: float, weights: Array) -> Array:
        products = weights.mT @ self.columns(t, self.X).mT
        total = np.zeros(self.X.shape)
        for j in range(self._K):
            total += self.column(t, self.X + products[:, j], j)
        return products[:, self._K] + self._noise_scale * total

    def columns(self, t: float, X: Array) -> Array:
        """The first K columns of the diffusion, with shape (paths, d, K)."""
        if not self._equation.by_column:
            return self._diffusion(t, X)[:, :, : self._K]
        B = np.empty((len(X), self._K, self._equation.d))
        for j in range(self._K):
            B[:, j] = self._diffusion(t, X, j)
        return B.mT

    def column(self, t: float, X: Array, j: int) -> Array:
        return self._diffusion(t, X, j) if self._equation.by_column else self._diffusion(t, X)[:, :, j]

    def _cause_of_failure(self, t: float) -> str:
        """Why the step from time t gave no finite result."""
        drift = self._drift(t, self.X).copy()
        B = self.columns(t, self.X)
        size = float(np.abs(self.X).max())
        is_huge = size > _HUGE * (1 + np.abs(self._equation.x0).max())
        is_finite = np.isfinite(drift).all() and np.isfinite(B).all()
        if is_huge or (is_finite and max(np.abs(drift).max(), np.abs(B).max()) > _HUGE * (1 + size)):
            by_drift = not self._h * np.abs(drift).max() < self._h**0.5 * np.abs(B).max()
            return (
                f"The solution blew up at t = {t:.6g}: the {'drift' if by_drift else 'diffusion'} drove |X| to "
                f"{size:.3g}, with steps of h = {self._h:.3g}. Take more steps, or move a stiff linear part of the "
                "drift to Equation(linear=...). If the true solution explodes, lower T."
            )
        for name, values in (("drift", drift), ("diffusion", B)):
            bad_paths = np.flatnonzero(~np.isfinite(values).reshape(len(values), -1).all(axis=1))
            if len(bad_paths):
                state = np.array2string(self.X[bad_paths[0]], precision=4, threshold=8)
                return f"{name} returned NaN or infinity at t = {t:.6g}, for X = {state}. {_DEFINE_EVERYWHERE}"
        return (
            f"diffusion returned NaN or infinity at t = {t:.6g}, for a state near X that Milstein's step uses in place "
            f"of a derivative. {_DEFINE_EVERYWHERE}"
        )


def _applied(operator: Array, X: Array) -> Array:
    """The operator, given as a diagonal or as a transposed matrix, applied to each row of X."""
    return X * operator if operator.ndim == 1 else X @ operator


_DEFINE_EVERYWHERE = (
    "A step can leave the region in which the true solution stays, so define the function there too: "
    "for example, write np.sqrt(np.maximum(v, 0))."
)
