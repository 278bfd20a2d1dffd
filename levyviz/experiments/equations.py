"""The equations of the "Equation" menu. Each is a function that builds an `Equation`, and an entry in EQUATIONS.

Snippets show these functions as examples to copy. So they use only numpy and `Equation`.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..core.bridge import sine_basis
from ..core.checks import Array
from ..solving.equation import Equation
from .linear import LinearSde
from .spde import fast_equation, nonlinear_heat


def two_shears(commutative: bool) -> Equation:
    """dX = B₁X dw¹ + B₂X dw², with two shears that do not commute, or with a swap and a scaling that do."""
    shear = np.array([[0.0, 1.0], [0.0, 0.0]])
    B = np.array([0.5 * (shear + shear.T), 0.3 * np.eye(2)] if commutative else [0.8 * shear, 0.8 * shear.T])

    def drift(t: float, X: Array) -> Array:
        return np.zeros(X.shape)

    def diffusion(t: float, X: Array) -> Array:
        return (B @ X.T).T

    return Equation(drift, diffusion, x0=[1, 1], eta=[1, 1])


def linear_heat(eta: Array, commutative: bool) -> Equation:
    """dX = 0.01 ΔX dt + B(X) dW. The state holds the coefficients of the first K + 1 sine waves."""
    K = len(eta)
    modes = np.arange(K)
    waves = np.arange(1.0, K + 2)

    def drift(t: float, X: Array) -> Array:
        return np.zeros(X.shape)

    def diffusion(t: float, X: Array) -> Array:
        B = np.zeros((len(X), K + 1, K))
        if commutative:
            B[:, modes, modes] = X[:, :K] / 2
        else:
            B[:, modes + 1, modes] = X[:, :K]
        return B

    return Equation(drift, diffusion, x0=1 / waves, eta=eta, linear=-0.01 * (np.pi * waves) ** 2)


def heston() -> Equation:
    """Heston's model. X holds a price S and its variance v. Their noises have the correlation -1/2."""

    def drift(t: float, X: Array) -> Array:
        return np.array([0.05 * X[:, 0], 2 * (0.09 - X[:, 1])]).T

    def diffusion(t: float, X: Array) -> Array:
        volatility = np.sqrt(np.maximum(X[:, 1], 0))
        B = np.zeros((len(X), 2, 2))
        B[:, 0, 0] = volatility * X[:, 0]
        B[:, 1, 0] = 0.3 * -0.5 * volatility
        B[:, 1, 1] = 0.3 * 0.75**0.5 * volatility
        return B

    return Equation(drift, diffusion, x0=[1, 0.09], eta=[1, 1])


def double_well() -> Equation:
    """A particle in the plane. Its drift has two stable points, and its noise does not depend on its position."""

    def drift(t: float, X: Array) -> Array:
        x, y = X.T
        return np.array([x - x * x * x + y, -y]).T

    def diffusion(t: float, X: Array) -> Array:
        return np.broadcast_to(0.5 * np.eye(2), (len(X), 2, 2))

    return Equation(drift, diffusion, x0=[0, 0], eta=[1, 1])


@dataclass(frozen=True)
class Sampling:
    """How many paths measure the strong orders of a linear equation, by the shortcut in `orders`."""

    milstein_chunks: int = 16
    milstein_steps: int = 128
    """The fewest steps that a chunk takes at each step size. With long steps, they make up several paths."""
    euler_chunks: int = 20
    euler_paths: int = 8
    """In each chunk, at the shortest step."""


@dataclass(frozen=True)
class Example:
    """An entry of the "Equation" menu."""

    label: str
    formula: str
    """TeX."""
    build: Callable[..., Equation]
    """It may take any of `eta`, `commutative` and `reach`. The page then shows the controls for those."""
    description: str
    """A sentence for the caption."""
    commutative_description: str = ""
    """It replaces the description if the noise is set to commute."""
    first_component: str = "X₁"
    """The label of the solution's plot."""
    in_space: Callable[[Array], Array] | None = None
    """For an SPDE: from states (times, d) to the solution's values (places, times) on (0, 1)."""
    fast: Callable[..., Equation] | None = None
    """Builds the same equation with its own Milstein term. It takes `eta` as a tuple."""
    max_K: int = 8
    """How many of Q's eigenvalues the plots of solutions and orders take at most. Their cost grows like K⁴."""
    planned_K: int = 8
    """How many of Q's eigenvalues the plan takes. The plan chooses how many of them a run needs."""
    cells: int = 2**14
    """Of a path. The reference takes one step for every 8 cells."""
    step_counts: tuple[int, ...] = (8, 16, 32, 64, 128)
    sampling: Sampling = Sampling()
    commutative_sampling: Sampling = Sampling(milstein_steps=384)

    def takes(self, argument: str) -> bool:
        return argument in inspect.signature(self.build).parameters


EQUATIONS = {
    "sde": Example(
        "SDE in the plane",
        r"dX=B_1X\,dw^1+B_2X\,dw^2",
        two_shears,
        "X starts at (1, 1).",
        cells=2**16,
        step_counts=(8, 16, 32, 64, 128, 256, 512),
    ),
    "heat": Example(
        "Stochastic heat equation",
        r"dX=0.01\,\partial_x^2X\,dt+B(X)\,dW^K",
        linear_heat,
        "Noise mode j multiplies X's sine wave j, and feeds the product into wave j + 1.",
        "Noise mode j multiplies X's sine wave j, and feeds half of the product back into wave j.",
        in_space=lambda X: sine_basis(X.shape[1], (np.arange(96) + 0.5) / 96) @ X.T,
        cells=2**15,
        step_counts=(8, 16, 32, 64, 128, 256),
        sampling=Sampling(milstein_chunks=12, euler_paths=2),
        commutative_sampling=Sampling(milstein_chunks=12, euler_chunks=100, euler_paths=2),
    ),
    "heston": Example(
        "Heston's model",
        r"dS=0.05S\,dt+\sqrt v\,S\,dw^1,\ v\text{ random}",
        heston,
        "S is a price. Its variance v is random too, and both modes drive v.",
        first_component="price S",
    ),
    "well": Example(
        "Double well, additive noise",
        r"dX=f(X)\,dt+\tfrac12dW",
        double_well,
        "The drift f has two stable points. The noise is additive: it does not depend on X.",
    ),
    "spde": Example(
        "Nonlinear heat equation",
        r"dX=0.002\,\partial_x^2X\,dt+\tfrac12S[\sin(X)\,dW^K]",
        nonlinear_heat,
        "S takes the mean over a stretch of length ℓ, so the noise at one place acts on the places after it.",
        in_space=np.transpose,
        fast=fast_equation,
        planned_K=32,
        cells=2**12,
        step_counts=(4, 8, 16, 32, 64),
    ),
}
"""By the value of the link key `problem`. The first is the default."""


def own_example(equation: Equation) -> Example:
    """The entry for a user's own equation."""
    linear_part = "" if equation.linear is None else "AX+"
    product = r"\circ " if equation.stratonovich else r"\,"
    formula = rf"dX=({linear_part}f(t,X))\,dt+B(t,X){product}dW" if linear_part else rf"dX=f(t,X)\,dt+B(t,X){product}dW"
    return Example("Your equation", formula, lambda: equation, "The reference has all the equation's modes.")


def planar_sde(*, commutative: bool) -> LinearSde:
    """The matrices of the SDE in the plane."""
    matrices = LinearSde.of(two_shears(commutative))
    assert matrices is not None
    return matrices
