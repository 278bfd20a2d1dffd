"""Euler and Milstein schemes for the test equations, and their solutions along one path."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..core.algorithms import METHODS
from ..core.bounds import Modes, terms_by_paper
from ..core.checks import Array
from ..core.coupling import coupled_tails
from ..core.sampler import symmetric_integrals
from ..core.spectrum import area_scale
from ..core.streams import Purpose, frozen_stream
from .equations import Equation, heat_equation, planar_sde
from .finepath import FinePath, resolved_terms

MAX_SOLVER_D = 32
"""The largest fixed D: the shortest steps resolve 48 terms."""

MAX_HEAT_K = 8
"""The reference's cost grows like K⁴."""

EULER, NO_AREAS, REFERENCE = "euler", "no areas", "reference"


def first_order(equation: Equation, dW: Array) -> Array:
    """The sum of B_j ΔW_j for each step, flattened. `dW` is for Q = I."""
    return (dW * np.sqrt(equation.eta)) @ equation.B.reshape(len(equation.B), -1)


def second_order(equation: Equation, dW: Array, areas: Array, h: float) -> Array:
    """The sum of B_j B_i I_ij for each step, flattened. `dW` and `areas` are for Q = I."""
    B, eta = equation.B, equation.eta
    I = symmetric_integrals(dW * np.sqrt(eta), eta * h) + areas * area_scale(eta, 1.0)
    # I_ij = ∫ w_i dw_j goes with B_j B_i. The paper's introduction has the indices transposed.
    return I.reshape(len(dW), -1) @ (B[None, :] @ B[:, None]).reshape(len(B) ** 2, -1)


def with_drift(equation: Equation, flat: Array, h: float) -> Array:
    """Flattened steps as matrices. The drift is integrated exactly, as a factor exp(h drift)."""
    d = len(equation.start)
    return (np.repeat(np.exp(equation.drift * h), d) * flat).reshape(*flat.shape[:-1], d, d)


def step_matrices(equation: Equation, dW: Array, areas: Array | None) -> Array:
    """The matrices that advance X by each step of (0, 1): Euler's if `areas` is None, else Milstein's."""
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


def trajectory(equation: Equation, matrices: Array) -> Array:
    """X at the start and after each step."""
    products, reach = matrices.copy(), 1
    while reach < len(products):
        products[reach:] = products[reach:] @ products[:-reach]
        reach *= 2
    return np.vstack([equation.start, products @ equation.start])


@dataclass(frozen=True)
class Problem:
    """An equation, the schemes to run on it, and the seed of its paths.

    The schemes are EULER, NO_AREAS and, for each method, "fixed <method>" with D terms and
    "rule <method>" with the D of the paper's rule for order 1.
    """

    heat_eta: tuple[float, ...] | None
    """The heat equation's eigenvalues, or None for the planar SDE."""
    commutative: bool
    D: int
    methods: tuple[str, ...]
    seed: int

    @property
    def equation(self) -> Equation:
        if self.heat_eta is None:
            return planar_sde(commutative=self.commutative)
        return heat_equation(np.array(self.heat_eta), commutative=self.commutative)

    @property
    def cells(self) -> int:
        return 2**16 if self.heat_eta is None else 2**15

    @property
    def step_counts(self) -> tuple[int, ...]:
        return tuple(2**power for power in range(3, 10 if self.heat_eta is None else 9))

    def rule_terms(self, method: str) -> dict[int, int]:
        """The rule's D by step count, as far as the drawn path resolves that many terms."""
        eta, counts = self.equation.eta, np.array(self.step_counts)
        Ds = terms_by_paper(METHODS[method], Modes.of(eta, len(eta)), 1 / counts, counts**-1.5)
        return {n: int(D) for n, D in zip(self.step_counts, Ds, strict=True) if resolved_terms(self.cells, n) >= D}

    def path(self) -> FinePath:
        """The path that is drawn."""
        streams = [frozen_stream(self.seed, Purpose.SOLVER, 0, j) for j in range(len(self.equation.eta))]
        return FinePath.draw(streams, self.cells)

    def schemes(self, path: FinePath, count: int) -> Iterator[tuple[str, Array]]:
        """Each scheme's step matrices at the fixed D. A method's areas are its approximation for this very path."""
        equation, steps = self.equation, path.steps.merged(count)
        yield EULER, step_matrices(equation, steps.dW, None)
        yield NO_AREAS, step_matrices(equation, steps.dW, np.zeros_like(steps.areas))
        expansion = path.expansion(steps, min(resolved_terms(self.cells, count), max(4 * self.D, 32)))
        (tails,) = coupled_tails(expansion, [self.D], self.methods)
        for name in self.methods:
            yield (
                f"fixed {name}",
                step_matrices(equation, steps.dW, steps.areas + (tails.of(name) - tails.true) / count),
            )


@dataclass(frozen=True)
class Trajectories:
    """The reference and the fixed-D schemes along the drawn path."""

    problem: Problem
    count: int
    chunks = 1

    def run(self, chunk: int) -> dict[str, Array]:
        equation, path = self.problem.equation, self.problem.path()
        reference = compose(step_matrices(equation, path.steps.dW, path.steps.areas), 512)
        schemes = [(REFERENCE, reference), *self.problem.schemes(path, self.count)]
        return {name: trajectory(equation, matrices) for name, matrices in schemes}
