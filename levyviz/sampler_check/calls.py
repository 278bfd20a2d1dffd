"""Calls the sampler, and makes the checks that need no statistics."""

import traceback
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..core import checks
from ..core.checks import Array
from ..core.spectrum import area_scale

StepSampler = Callable[[Array, float, Array], ArrayLike]

Check = Literal[
    "the calls", "the shape of I", "I + I.T", "fresh draws", "the mean", "the variances", "the covariances",
    "the scaling in h", "the scaling in eta", "the law's shape",
]  # fmt: skip


class Fault(Exception):
    """A failed check: what was found, its likely cause, and the number of the lesson that explains it."""

    def __init__(self, check: Check, found: str, cause: str, lesson: int) -> None:
        super().__init__(check, found, cause, lesson)
        self.check, self.found, self.cause, self.lesson = check, found, cause, lesson


@dataclass(frozen=True, eq=False)
class Case:
    """The arguments of many equal calls."""

    V: Array
    h: float
    eta: Array

    @property
    def dW(self) -> Array:
        return self.V * np.sqrt(self.h * self.eta)

    def __str__(self) -> str:
        return f"h = {self.h:g} and eta = {self.eta.tolist()}"


def make_cases(rng: np.random.Generator) -> list[Case]:
    """One V with h = 1 and Q = I, with another h, and with another Q too. Then a V near 0, where A is least normal."""
    V = rng.permutation([1.5, 1, 2, 0.5]) * rng.choice([-1, 1], size=4)
    return [
        Case(V, h=1.0, eta=np.ones(4)),
        Case(V, h=0.0625, eta=np.ones(4)),
        Case(V, h=0.0625, eta=np.array([4, 1, 0.25, 0.04])),
        Case(V / 10, h=1.0, eta=np.ones(4)),
    ]


TWO_MODES = Case(np.array([0.7, -1.3]), h=0.25, eta=np.array([2, 0.5]))
"""Shows whether the sampler takes K from its arguments."""


def draw_areas(sampler: StepSampler, case: Case, calls: int) -> Array:
    """The sampler's areas above the diagonal, scaled to h = 1 and Q = I, with a row for each call."""
    K, dW = len(case.V), case.dW
    I = np.empty((calls, K, K))
    for call in range(calls):
        try:
            result = sampler(dW.copy(), case.h, case.eta.copy())
        except Exception as error:
            raise _raised(error, case) from None
        I[call] = _as_matrix(result, K)
    if not np.all(np.abs(I) < 1e30):
        cause = "a division by 0, or the root of a negative number"
        raise Fault("the calls", f"It returned NaN, infinity or a huge number at {case}", cause, lesson=11)
    _check_symmetric_part(I, case)
    areas = ((I - I.mT) / 2 / area_scale(case.eta, case.h))[:, *np.triu_indices(K, 1)]
    if np.abs(areas).max() < 1e-12:
        raise Fault("fresh draws", "All areas are 0", "the areas A are not added to I", lesson=6)
    if (repeats := calls - len({row.tobytes() for row in areas})) > calls / 100:
        cause = "the same draws in each call. Create the random generator once, outside the sampler"
        raise Fault("fresh draws", f"{repeats:,} of {calls:,} calls repeated an earlier result", cause, lesson=11)
    return areas


def _raised(error: Exception, case: Case) -> Fault:
    """Names the error, and the last line that ran in the sampler's own file."""
    found = f"At {case} it raised {type(error).__name__}: {error}".rstrip(":. ")
    frames = traceback.extract_tb(error.__traceback__)[1:]
    if not frames:
        return Fault("the calls", found, "it does not take (dW, h, eta). Add other arguments in a lambda", lesson=11)
    last = [frame for frame in frames if frame.filename == frames[0].filename][-1]
    return Fault("the calls", found, f"line {last.lineno} of {Path(last.filename).name}, in {last.name}", lesson=11)


def _as_matrix(result: ArrayLike, K: int) -> Array:
    try:
        matrix = checks.number_array("I", result)
    except ValueError:
        matrix = np.empty(0)
    if matrix.shape == (K, K) and matrix.dtype.kind != "c":
        return matrix
    got = f"a tuple of {len(result)}" if isinstance(result, tuple) else checks.shown(result)
    cause = f"it must return I alone, as real numbers of shape ({K}, {K})"
    raise Fault("the shape of I", f"For a dW of shape ({K},) it returned {got}", cause, lesson=6)


def _check_symmetric_part(I: Array, case: Case) -> None:
    """I + Iᵀ is dW dWᵀ - hQ in every sample. What it is instead tells the mistake."""
    total, square, Q = I + I.mT, np.outer(case.dW, case.dW), np.diag(case.eta)
    tolerance = 1e-5 * (np.abs(I) + 10 * area_scale(case.eta, case.h))  # Single precision passes.

    def equals(matrix: Array | float) -> bool:
        return bool(np.all(np.abs(total - matrix) <= tolerance))

    if equals(square - case.h * Q):
        return
    found = f"At {case}, I + I.T is not outer(dW, dW) - h * diag(eta)"
    if not equals(total[0]):
        raise Fault("I + I.T", found, "A is not skew-symmetric. G[j, i] must be -G[i, j]", lesson=11)
    mistakes: dict[str, Array | float] = {
        "it returns areas, not I": 0.0,
        "it returns Stratonovich integrals, which lack the Ito correction": square,
        "the factor 1/2 is missing": 2 * (square - case.h * Q),
        "the Ito correction ignores eta": square - case.h * np.eye(len(Q)),
        "the Ito correction ignores h": square - Q,
        "the Ito correction on the diagonal is wrong": square + np.diag(np.diag(total[0] - square)),
    }
    other = "a slip in that formula. Note that dW comes already scaled by sqrt(eta * h)"
    cause = next((cause for cause, matrix in mistakes.items() if equals(matrix)), other)
    raise Fault("I + I.T", found, cause, lesson=6)
