"""A shortcut for linear equations: each step is a matrix, so numpy can take all steps at once.

Only its speed sets it apart from `solving`. It serves an equation only after it has checked its own conditions.
"""

from dataclasses import dataclass

import numpy as np

from ..core.checks import Array
from ..core.sampler import symmetric_integrals
from ..core.spectrum import area_scale
from ..solving.calls import drift_of
from ..solving.equation import Equation
from ..solving.scheme import Run

_TRIAL_STATES = 8


@dataclass(frozen=True)
class LinearSde:
    """dX = diag(drift) X dt + Σ_j B_j X dw_j, for times from 0 to 1."""

    drift: Array
    B: Array
    """Shape (K, d, d)."""
    start: Array
    eta: Array

    @classmethod
    def of(cls, equation: Equation) -> "LinearSde | None":
        """The equation's matrices, or None if the equation is not of this form, with the Euclidean norm."""
        rates = np.zeros(equation.d) if equation.linear is None else equation.linear
        is_plain = equation.T == 1 and not equation.stratonovich and (equation.weight == 1).all()
        if not is_plain or rates.ndim != 1 or equation.eta.ndim != 1:
            return None
        columns = Run(equation, 1, equation.K, paths=1).columns
        B = columns(0.0, np.eye(equation.d)).T.copy()
        rng = np.random.default_rng(0)
        for t in (0.0, rng.random()):
            X = rng.standard_normal((_TRIAL_STATES, equation.d)) * np.logspace(-2, 2, _TRIAL_STATES)[:, None]
            if drift_of(equation)(t, X).any() or not np.allclose(columns(t, X), np.einsum("kde,pe->pdk", B, X)):
                return None
        return cls(rates, B, equation.x0, equation.eta)

    @property
    def has_mirror_symmetry(self) -> bool:
        """Whether changing the sign of any component of X gives the same equation, with some of the w_j reflected."""
        for signs in 1 - 2 * np.eye(len(self.start)):
            mirrored = signs[:, None] * self.B * signs
            is_same = (mirrored == self.B).all(axis=(1, 2))
            is_reflected = (mirrored == -self.B).all(axis=(1, 2))
            if not (is_same | is_reflected).all():
                return False
        return True

    @property
    def swappable(self) -> bool:
        """Whether exchanging X's two components gives the same equation, with two equal modes at most exchanged."""
        if self.B.shape != (2, 2, 2) or self.drift[0] != self.drift[1] or self.eta[0] != self.eta[1]:
            return False
        swapped = self.B[:, ::-1, ::-1]
        return np.array_equal(swapped, self.B) or np.array_equal(swapped, self.B[::-1])


def commutator(B: Array) -> Array:
    """B₂B₁ - B₁B₂."""
    return B[1] @ B[0] - B[0] @ B[1]


def first_order(equation: LinearSde, dW: Array) -> Array:
    """The sum of B_j ΔW_j for each step, flattened. `dW` is for Q = I."""
    return (dW * np.sqrt(equation.eta)) @ equation.B.reshape(len(equation.B), -1)


def second_order(equation: LinearSde, dW: Array, areas: Array, h: float) -> Array:
    """The sum of B_j B_i I_ij for each step, flattened. `dW` and `areas` are for Q = I."""
    B = equation.B
    eta = equation.eta
    I = symmetric_integrals(dW * np.sqrt(eta), eta * h) + areas * area_scale(eta, 1.0)
    # I_ij = ∫ w_i dw_j goes with B_j B_i. The paper's introduction has the indices transposed.
    return I.reshape(len(dW), -1) @ (B[None, :] @ B[:, None]).reshape(len(B) ** 2, -1)


def with_drift(equation: LinearSde, flat: Array, h: float) -> Array:
    """Flattened steps as matrices. The drift is integrated exactly, as a factor exp(h drift)."""
    d = len(equation.start)
    return (np.repeat(np.exp(equation.drift * h), d) * flat).reshape(*flat.shape[:-1], d, d)


def step_matrices(equation: LinearSde, dW: Array, areas: Array | None) -> Array:
    """The matrices that advance X by each step of (0, 1): Euler's if `areas` is None, and otherwise Milstein's."""
    h = 1 / len(dW)
    flat = np.eye(len(equation.start)).ravel() + first_order(equation, dW)
    if areas is not None:
        flat += second_order(equation, dW, areas, h)
    return with_drift(equation, flat, h)


def compose(matrices: Array, count: int) -> Array:
    """Multiply neighbouring steps together until `count` are left."""
    while len(matrices) > count:
        matrices = matrices[1::2] @ matrices[::2]
    return matrices


def trajectory(equation: LinearSde, matrices: Array) -> Array:
    """X at the start and after each step."""
    products = matrices.copy()
    span = 1
    while span < len(products):
        products[span:] = products[span:] @ products[:-span]
        span *= 2
    return np.vstack([equation.start, products @ equation.start])
