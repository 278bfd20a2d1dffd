"""Strong errors against the step size, for a linear equation with mirror symmetry: a shortcut for `orders`.

It averages each path with its mirror images, which gives narrow bands from few paths.
By Brownian scaling, one run of steps serves every step size: 512 steps are one path with h = 1/512, or 64 paths
with h = 1/8.
"""

import math
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from ..core.algorithms import METHODS
from ..core.checks import Array
from ..core.streams import Purpose, single_normals, stream
from ..solving.finepath import FinePath, approximate_areas, resolved_terms
from ..solving.scheme import EULER, NO_AREAS, TRUE_AREAS
from .linear import LinearSde, compose, first_order, second_order, with_drift
from .solvers import Problem, TermsRule
from .statistics import Moments

_CELL_BATCH = 128
"""A step's cells are a multiple of this, which keeps their Fourier transform fast."""
_MILSTEIN_SUBSTEPS = 16
"""The reference's error is then about a sixteenth of that of a Milstein scheme with true areas."""
_EULER_SUBSTEPS = 4
_EULER_STEPS = 128
"""The fewest steps that a chunk takes at each step size."""


def centred(equation: LinearSde, steps: Array, h: float) -> Array:
    """The steps with half of their drift moved before the noise, so that they share no error with a scheme's."""
    half = np.exp(equation.drift * h / 2)
    return steps * half / half[:, None]


def mirrored_squares(equation: LinearSde, schemes: Array, reference: Array, paths: int) -> Array:
    """Squared errors at time 1, averaged over each path's mirror images, with shape (schemes, paths).

    Reflecting or exchanging the modes of one step gives another Brownian path. The equations' symmetries tell what that
    does to the step's matrices, so the mean over all such images takes one pass: the products X_i Y_i of two solutions
    advance by the entrywise product of their step matrices.

    `schemes` has shape (images, schemes, steps, d, d), and `reference` (images, 1, steps, d, d). The first axis
    holds any mirror images that the symmetries do not give. The steps make up `paths` paths in turn.
    """

    def inner(A: Array, B: Array) -> Array:
        if equation.swappable:  # Then both components advance alike.
            growth = np.einsum("m...ij,m...ij->...", A, B) / (2 * len(A))
            return growth.reshape(len(growth), paths, -1).prod(axis=-1) * (equation.start @ equation.start)
        products = np.einsum("msnij,msnij->nsij", A, B)
        products /= len(A)
        return (compose(products, paths) @ equation.start**2).sum(axis=-1).T

    return inner(schemes, schemes) - 2 * inner(schemes, reference) + inner(reference, reference)


class SampledSteps:
    """`length` steps of `cells` cells. The reference takes `substeps` Milstein steps in each, with the true areas."""

    def __init__(self, problem: Problem, rng: np.random.Generator, *, length: int, substeps: int, cells: int) -> None:
        equation = problem.linear
        if equation is None or not equation.has_mirror_symmetry:
            raise ValueError("this shortcut needs a linear equation with mirror symmetry: use orders.order_jobs")
        self.equation = equation
        self._length = length
        self._substeps = substeps
        K = len(equation.eta)
        rise, bulge = single_normals(rng, (2, K, length * cells))
        self.path = FinePath.of(rise, bulge, np.tril(single_normals(rng, (length * substeps, K, K)), -1))
        fine = self.path.steps
        self.steps = fine.merged(length)
        self._linear = first_order(equation, self.steps.dW)
        self._fine_linear = first_order(equation, fine.dW)
        self._fine_quadratic = second_order(equation, fine.dW, fine.areas, 1 / (length * substeps))
        # The step with -w. Without commutative noise, a symmetry of the equation gives that image already.
        self._signs = np.array([1, -1] if problem.commutative else [1])[:, None, None, None]

    def milstein(self, areas: Array) -> Array:
        """What a Milstein scheme with these areas adds to each of Euler's steps."""
        return second_order(self.equation, self.steps.dW, areas, 1 / self._length)

    def errors(self, corrections: list[Array], count: int, paths: int) -> Moments:
        """Of Euler's scheme plus each of the `corrections`, on `paths` paths of `count` steps."""
        used = count * paths
        stretch = self._length / count
        fine = used * self._substeps
        schemes = self._matrices(self._linear[:used], np.array([part[:used] for part in corrections]), stretch, count)
        substeps = self._matrices(
            self._fine_linear[:fine], self._fine_quadratic[None, :fine], stretch, count * self._substeps
        )
        substeps = centred(self.equation, substeps, 1 / (count * self._substeps))
        reference = np.array([compose(image[0], used)[None] for image in substeps])
        return Moments.of(mirrored_squares(self.equation, schemes, reference, paths))

    def _matrices(self, linear: Array, quadratic: Array, stretch: float, count: int) -> Array:
        """The steps, once time is stretched so that `count` of them reach time 1."""
        flat = math.sqrt(stretch) * self._signs * linear + stretch * quadratic
        flat += np.eye(len(self.equation.start)).ravel()
        return with_drift(self.equation, flat, 1 / count)


@dataclass(frozen=True)
class MilsteinOrders:
    """The errors of NO_AREAS, TRUE_AREAS and the methods."""

    problem: Problem
    rule: TermsRule

    @property
    def chunks(self) -> int:
        return self.problem.sampling.milstein_chunks

    def run(self, chunk: int) -> dict[str, Moments]:
        """Each scheme's errors by step count, with a count of 0 where it is not run."""
        problem = self.problem
        counts = problem.example.step_counts
        # The paper's rule always counts, so that the rules "fixed" and "paper" follow the same paths.
        largest_D = max(
            D for name in METHODS for rule in ("paper", self.rule) for D in problem.terms(name, rule).values()
        )
        cells = _CELL_BATCH * math.ceil(largest_D / resolved_terms(_CELL_BATCH, steps=1))
        rng = stream(problem.seed, Purpose.SOLVER, chunk)
        sampled = SampledSteps(problem, rng, length=counts[-1], substeps=_MILSTEIN_SUBSTEPS, cells=cells)
        R = sampled.path.terms_to_couple(counts[-1], problem.D if self.rule == "fixed" else largest_D)
        expansion = sampled.path.expansion(sampled.steps, R)
        corrections = {
            NO_AREAS: dict.fromkeys(counts, sampled.milstein(np.zeros_like(sampled.steps.areas))),
            TRUE_AREAS: dict.fromkeys(counts, sampled.milstein(sampled.steps.areas)),
        }
        for name in problem.methods:
            terms = problem.terms(name, self.rule)
            areas = approximate_areas(sampled.steps, expansion, name, terms.values())
            by_D = {D: sampled.milstein(each) for D, each in areas.items()}
            corrections[name] = {count: by_D[D] for count, D in terms.items()}
        found: dict[str, list[Moments]] = defaultdict(list)
        for count in counts:
            running = [name for name in corrections if count in corrections[name]]
            paths = max(1, problem.sampling.milstein_steps // count)
            errors = sampled.errors([corrections[name][count] for name in running], count, paths)
            for name in corrections:
                found[name].append(errors[running.index(name)] if name in running else Moments.of(np.empty(0)))
        return {name: Moments.stacked(parts) for name, parts in found.items()}


@dataclass(frozen=True)
class EulerOrders:
    """Mirroring leaves more of Euler's noise, so it takes more paths. Its larger error needs only a rough reference."""

    problem: Problem

    @classmethod
    def of(cls, problem: Problem) -> "EulerOrders":
        return cls(replace(problem, D=1, methods=()))

    @property
    def chunks(self) -> int:
        return self.problem.sampling.euler_chunks

    def run(self, chunk: int) -> dict[str, Moments]:
        problem = self.problem
        counts = problem.example.step_counts
        paths = problem.sampling.euler_paths
        length = paths * counts[-1]
        rng = stream(problem.seed, Purpose.SOLVER, chunk, 0, 0)
        sampled = SampledSteps(problem, rng, length=length, substeps=_EULER_SUBSTEPS, cells=_EULER_SUBSTEPS)
        no_correction = np.zeros((length, len(sampled.equation.start) ** 2))
        errors = [sampled.errors([no_correction], count, max(paths, _EULER_STEPS // count))[0] for count in counts]
        return {EULER: Moments.stacked(errors)}
