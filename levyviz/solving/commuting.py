"""Tests whether an equation's noise commutes, which means that B_j' B_i = B_i' B_j for all pairs of modes."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import chain

import numpy as np

from ..core.algorithms import antisymmetrise
from ..core.checks import Array
from ..core.streams import Purpose, stream
from .calls import try_functions
from .equation import Equation, scaled_areas
from .noise import drawn_noise
from .progress import Report, no_report
from .scheme import NO_AREAS, NotFinite, Run, Solver

_TESTED_TIMES = 16
_PATHS = 8
_SHIFT = 1e-4
"""The central differences shift X by this share of a real step's shift. Their error is then about 1e-8."""
_NEGLIGIBLE = 1e-5
"""The noise commutes if areas move X by less than this share of what general integrals of the same size do."""


@dataclass(frozen=True)
class CommutingTest:
    """A job that tells whether the noise commutes at the states that a short run with `count` steps visits.

    The result is False if that run blows up, because nothing is known then, and to allow for areas is always safe.
    """

    equation: Equation
    seed: int
    count: int = _TESTED_TIMES
    chunks = 1

    def run(self, chunk: int, report: Report = no_report) -> bool:
        equation = self.equation
        try_functions(equation)
        rng = stream(self.seed, Purpose.PLAN)
        h = equation.T / self.count
        run = Run(equation, self.count, equation.K, _PATHS)
        noise = drawn_noise(equation, Solver(NO_AREAS, self.count, equation.K), _PATHS, self.seed)
        with np.errstate(all="ignore"), suppress(NotFinite):
            for X in chain.from_iterable(run.advance(*block) for block in noise):
                if run.steps_done % max(1, self.count // _TESTED_TIMES):
                    continue
                t = run.steps_done * h
                general = scaled_areas(equation, rng.standard_normal((_PATHS, equation.K, equation.K)), _SHIFT * h)
                by_areas = _milstein_term(run, t, X, antisymmetrise(general))
                if not by_areas <= _NEGLIGIBLE * _milstein_term(run, t, X, general):
                    return False
            return True
        return False


def _milstein_term(run: Run, t: float, X: Array, I: Array) -> float:
    """The size of Σ_ij B_j' B_i I_ij over all paths, by central differences."""
    shifts = run.columns(t, X) @ I
    total = np.zeros(X.shape)
    for j in range(I.shape[-1]):
        ahead = run.column(t, X + shifts[:, :, j], j).copy()
        total += ahead - run.column(t, X - shifts[:, :, j], j)
    return float(np.linalg.norm(total)) / 2
