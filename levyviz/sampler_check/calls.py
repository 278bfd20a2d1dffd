"""Calls the sampler, and checks that each call returns a matrix of finite numbers."""

import traceback
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core import checks
from ..core.checks import Array
from ..core.spectrum import area_scale
from .faults import SERIES_LESSON, SOLVER_LESSON, Cause, Fault

StepSampler = Callable[[Array, float, Array], ArrayLike]

_HUGE = 1e30
"""No integral of the cases comes near this. Below it, the statistics cannot overflow."""


@dataclass(frozen=True, eq=False)
class Case:
    """The arguments of many equal calls."""

    V: Array
    h: float
    eta: Array

    @property
    def dW(self) -> Array:
        return self.V * np.sqrt(self.h * self.eta)

    def above_diagonal(self, matrices: Array) -> Array:
        """The entries i < j of matrices of shape (n, K, K), scaled to h = 1 and Q = I."""
        rows, columns = np.triu_indices(len(self.V), 1)
        return (matrices / area_scale(self.eta, self.h))[:, rows, columns]

    def __str__(self) -> str:
        return f"h = {self.h:g} and eta = {self.eta.tolist()}"


class Cases(NamedTuple):
    """The cases whose areas are measured. The first three share one V, so their scaled areas have one law."""

    unit: Case
    other_h: Case
    other_eta: Case
    near_zero: Case
    """Near dW = 0 the terms in V vanish, and the areas are least like a normal variable."""


def make_cases(rng: np.random.Generator) -> Cases:
    V = rng.permutation([1.5, 1, 2, 0.5]) * rng.choice([-1, 1], size=4)
    # All eigenvalues lie far below 1. With some above and some below, a slip in a sum over the modes could cancel.
    eta = np.array([0.04, 0.2, 0.01, 0.1])
    return Cases(
        unit=Case(V, h=1.0, eta=np.ones(4)),
        other_h=Case(V, h=0.0625, eta=np.ones(4)),
        other_eta=Case(V, h=0.0625, eta=eta),
        near_zero=Case(V / 10, h=1.0, eta=np.ones(4)),
    )


TWO_MODES = Case(np.array([0.7, -1.3]), h=0.25, eta=np.array([2, 0.5]))
"""Shows whether the sampler takes K from its arguments."""


def draw_integrals(sampler: StepSampler, case: Case, calls: int) -> Array:
    """The sampler's results, with the shape (calls, K, K)."""
    K = len(case.V)
    dW = case.dW
    I = np.empty((calls, K, K))
    for call in range(calls):
        try:
            result = sampler(dW.copy(), case.h, case.eta.copy())
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # A student's sys.exit() must not end the program that marks the work.
            raise _raised(error, case) from None
        I[call] = _as_matrix(result, K)
    if not np.all(np.abs(I) < _HUGE):
        causes = [
            Cause("a division by 0, as when the sum starts at r = 0", SERIES_LESSON),
            Cause("the root of a negative number", SOLVER_LESSON),
            Cause("an array from np.empty is not filled in", SOLVER_LESSON),
        ]
        raise Fault("the calls", f"It returned NaN, infinity or a huge number at {case}", causes)
    return I


def _raised(error: BaseException, case: Case) -> Fault:
    """Names the error, and the last line that ran in the sampler's own file."""
    found = f"At {case} it raised {type(error).__name__}: {error}".rstrip(":. ")
    frames = traceback.extract_tb(error.__traceback__)[1:]
    if frames:
        last = [frame for frame in frames if frame.filename == frames[0].filename][-1]
        cause = f"line {last.lineno} of {Path(last.filename).name}, in {last.name}"
    else:
        cause = "it does not take (dW, h, eta). Add other arguments in a lambda"
    return Fault("the calls", found, [Cause(cause, SOLVER_LESSON)])


def _as_matrix(result: ArrayLike, K: int) -> Array:
    try:
        matrix = checks.number_array("I", result)
    except Exception:  # Other libraries' arrays raise errors of their own if numpy cannot read them.
        matrix = np.empty(0)
    if matrix.shape == (K, K) and matrix.dtype.kind != "c":
        return matrix
    got = f"a tuple of {len(result)}" if isinstance(result, tuple) else checks.shown(result)
    cause = Cause(f"it must return I alone, as real numbers of shape ({K}, {K})", SERIES_LESSON)
    raise Fault("the shape of I", f"For a dW of shape ({K},) it returned {got}", [cause])
