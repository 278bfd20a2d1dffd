"""Euler and Milstein schemes for the test equations, and their solutions along one path."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..core.algorithms import METHODS
from ..core.bounds import Modes, terms_by_expected, terms_by_paper
from ..core.checks import Array
from ..core.sampler import symmetric_integrals
from ..core.spectrum import area_scale
from ..core.streams import Purpose, frozen_stream
from ..solving.finepath import FinePath, approximate_areas, resolved_terms
from .equations import EQUATIONS, Equation, Example, Sampling

MAX_SOLVER_D = 32
"""The largest fixed D: the shortest steps resolve 48 terms."""

EULER, NO_AREAS, TRUE_AREAS, REFERENCE = "euler", "no areas", "true areas", "reference"
"""The names of schemes. Milstein's scheme with a method's areas has that method's name."""

TermsRule = Literal["fixed", "paper", "expected"]
"""How a method gets its D: from the slider, or for order 1 by the paper's rule or by the expected error."""


@dataclass(frozen=True, order=True)
class Solver:
    """A scheme with `count` steps up to time 1, and K modes. Only a method reads D."""

    scheme: str
    count: int
    K: int
    D: int = 0

    @property
    def normals(self) -> float:
        """How many it draws in all: for the increments, and for a method's areas."""
        for_areas = METHODS[self.scheme].normals(self.K, self.D) if self.scheme in METHODS else 0
        return float(self.count * (self.K + for_areas))


def order_one_terms(method: str, eta: Array, count: int, rule: TermsRule) -> int:
    """The D that `rule` gives for an error of h**1.5 in each of `count` steps."""
    terms = terms_by_paper if rule == "paper" else terms_by_expected
    return int(terms(METHODS[method], Modes.of(eta, len(eta)), 1 / count, count**-1.5))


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
    products, span = matrices.copy(), 1
    while span < len(products):
        products[span:] = products[span:] @ products[:-span]
        span *= 2
    return np.vstack([equation.start, products @ equation.start])


@dataclass(frozen=True)
class Problem:
    """An equation, the methods to run on it, and the seed of its paths."""

    name: str
    """A key of EQUATIONS."""
    eta: tuple[float, ...] = ()
    commutative: bool = False
    D: int = 1
    methods: tuple[str, ...] = ()
    seed: int = 0

    @property
    def example(self) -> Example:
        return EQUATIONS[self.name]

    @property
    def equation(self) -> Equation:
        return self.example.build(np.array(self.eta), self.commutative)

    @property
    def sampling(self) -> Sampling:
        return self.example.commutative_sampling if self.commutative else self.example.sampling

    def terms(self, method: str, rule: TermsRule) -> dict[int, int]:
        """D by step count, as far as the drawn path resolves that many terms."""
        eta, counts = self.equation.eta, self.example.step_counts
        Ds = {n: self.D if rule == "fixed" else order_one_terms(method, eta, n, rule) for n in counts}
        return {n: D for n, D in Ds.items() if resolved_terms(self.example.cells, n) >= D}

    def path(self) -> FinePath:
        """The path that is drawn."""
        streams = [frozen_stream(self.seed, Purpose.SOLVER, 0, j) for j in range(len(self.equation.eta))]
        return FinePath.draw(streams, self.example.cells)

    def schemes(self, path: FinePath, count: int) -> Iterator[tuple[str, Array]]:
        """Each scheme's step matrices at the fixed D. A method's areas are its approximation for this very path."""
        equation, steps = self.equation, path.steps.merged(count)
        areas = {EULER: None, NO_AREAS: np.zeros_like(steps.areas), TRUE_AREAS: steps.areas}
        expansion = path.expansion(steps, path.terms_to_couple(count, self.D))
        areas |= {name: approximate_areas(steps, expansion, name, [self.D])[self.D] for name in self.methods}
        return ((name, step_matrices(equation, steps.dW, each)) for name, each in areas.items())


def trajectories(problem: Problem, count: int) -> dict[str, Array]:
    """X along the drawn path: the reference, and the fixed-D schemes with `count` steps."""
    equation, path = problem.equation, problem.path()
    reference = compose(step_matrices(equation, path.steps.dW, path.steps.areas), 512)
    schemes = [(REFERENCE, reference), *problem.schemes(path, count)]
    return {name: trajectory(equation, matrices) for name, matrices in schemes}
