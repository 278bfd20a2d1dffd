"""Euler and Milstein schemes on one path, and their strong errors against the step size."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..core.algorithms import METHODS
from ..core.bounds import Modes, terms_by_paper
from ..core.checks import Array
from ..core.coupling import coupled_tails
from ..core.sampler import symmetric_integrals
from ..core.spectrum import area_scale
from ..core.streams import Purpose, frozen_stream, stream
from .equations import Equation, heat_equation, planar_sde
from .finepath import FinePath, Steps, resolved_terms
from .statistics import Moments

MAX_D = 32
"""The largest fixed D: the shortest steps resolve 48 terms."""

MAX_HEAT_K = 8
"""The reference's cost grows like K⁴."""

EULER, NO_AREAS, REFERENCE = "euler", "no areas", "reference"


def step_matrices(equation: Equation, dW: Array, areas: Array | None) -> Array:
    """The matrices that advance X by each step: Euler's if `areas` is None, else Milstein's.

    `dW` and `areas` are for Q = I. The drift is integrated exactly, as a factor exp(h drift).
    """
    count, K = dW.shape
    B, d = equation.B, len(equation.start)
    dW = dW * np.sqrt(equation.eta)
    flat = np.eye(d).ravel() + dW @ B.reshape(K, -1)
    if areas is not None:
        I = symmetric_integrals(dW, equation.eta / count) + areas * area_scale(equation.eta, 1.0)
        # I_ij = ∫ w_i dw_j goes with B_j B_i. The paper's introduction has the indices transposed.
        flat += I.reshape(count, -1) @ (B[None, :] @ B[:, None]).reshape(K * K, -1)
    return np.exp(equation.drift / count)[:, None] * flat.reshape(count, d, d)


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
        """The rule's D by step count, as far as the path resolves that many terms."""
        eta, counts = self.equation.eta, np.array(self.step_counts)
        Ds = terms_by_paper(METHODS[method], Modes.of(eta, len(eta)), 1 / counts, counts**-1.5)
        return {n: int(D) for n, D in zip(self.step_counts, Ds, strict=True) if resolved_terms(self.cells, n) >= D}

    def path(self, index: int) -> FinePath:
        """Path 0 is the one that is drawn."""
        source = stream if index else frozen_stream
        streams = [source(self.seed, Purpose.SOLVER, index, j) for j in range(len(self.equation.eta))]
        return FinePath.draw(streams, self.cells)

    def schemes(self, path: FinePath, steps: Steps, rules: dict[str, int]) -> Iterator[tuple[str, Array]]:
        """Each scheme's step matrices. A method's areas are its approximation for this very path."""
        equation, count = self.equation, len(steps.dW)
        yield EULER, step_matrices(equation, steps.dW, None)
        yield NO_AREAS, step_matrices(equation, steps.dW, np.zeros_like(steps.areas))
        wanted = [("fixed", name, self.D) for name in self.methods] + [("rule", *rule) for rule in rules.items()]
        Ds = [D for _, _, D in wanted]
        expansion = path.expansion(steps, min(resolved_terms(self.cells, count), max(4 * max(Ds), 32)))
        for tails in coupled_tails(expansion, Ds, self.methods):
            for kind, name, D in wanted:
                if D == tails.D:
                    areas = steps.areas + (tails.of(name) - tails.true) / count
                    yield f"{kind} {name}", step_matrices(equation, steps.dW, areas)


@dataclass(frozen=True)
class OrderExperiment:
    """Strong errors at time 1, one path a chunk."""

    problem: Problem

    @property
    def chunks(self) -> int:
        return 200 if self.problem.heat_eta is None else 100

    def run(self, chunk: int) -> dict[str, Moments]:
        """Each scheme's errors by step count, with a count of 0 where it is not run."""
        problem = self.problem
        equation, path = problem.equation, problem.path(chunk)
        steps = path.steps
        exact = compose(step_matrices(equation, steps.dW, steps.areas), 1)[0] @ equation.start
        rules = {name: problem.rule_terms(name) for name in problem.methods}
        sums: dict[str, Array] = {}
        for column, count in reversed(list(enumerate(problem.step_counts))):
            steps = steps.merged(count)
            for name, matrices in problem.schemes(
                path, steps, {m: Ds[count] for m, Ds in rules.items() if count in Ds}
            ):
                square = np.sum((compose(matrices, 1)[0] @ equation.start - exact) ** 2)
                sums.setdefault(name, np.zeros((3, len(problem.step_counts))))[:, column] = 1, square, square**2
        return {name: Moments(*rows) for name, rows in sums.items()}


@dataclass(frozen=True)
class Trajectories:
    """The reference and the fixed-D schemes along path 0."""

    problem: Problem
    count: int
    chunks = 1

    def run(self, chunk: int) -> dict[str, Array]:
        equation, path = self.problem.equation, self.problem.path(0)
        reference = compose(step_matrices(equation, path.steps.dW, path.steps.areas), 512)
        schemes = [(REFERENCE, reference), *self.problem.schemes(path, path.steps.merged(self.count), {})]
        return {name: trajectory(equation, matrices) for name, matrices in schemes}
