"""The solver's problem at the current settings, its schemes, and their measured errors."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...core.algorithms import METHODS
from ...core.checks import Array
from ...experiments.equations import EQUATIONS
from ...experiments.orders import EulerOrders, MilsteinOrders
from ...experiments.solvers import EULER, MAX_SOLVER_D, NO_AREAS, TRUE_AREAS, Problem, TermsRule
from ...experiments.statistics import Moments, fitted_slope
from ...plots.chart import Axis, Line
from ...plots.look import Pen, method_pen
from ...settings import Controls, Settings
from ..figure import Fetch
from .words import signed

SOLVER_CONTROLS: Controls = ("spectrum", "rho", "K", "seed", "methods", "problem", "commutative", "fitted")
"""The controls that act on every figure of a `Problem`."""
_ERRORS = (1.2e-4, 0.6)
"""One frame for all plots of the schemes' errors, so that they can be compared by eye."""
_WITHOUT_A_METHOD = {
    EULER: ("Euler", Pen("grey", "long", 2, "target")),
    NO_AREAS: ("Milstein, no areas", Pen("amber", "solid", 2, "target")),
    TRUE_AREAS: ("Milstein, true areas", Pen("violet", "solid", 2, "target")),
}


@dataclass(frozen=True)
class Scheme:
    key: str
    """EULER, NO_AREAS, TRUE_AREAS or a method's name."""
    label: str
    pen: Pen

    def line(self, x: Array, errors: Moments) -> Line:
        """Its measured errors, with their band."""
        return Line(self.label, x, errors.rms, self.pen, *errors.rms_interval(), basis="measured")


def first_eigenvalues(s: Settings, count: int) -> tuple[float, ...]:
    """They are scaled to η₁ = 1, which keeps a solver stable whatever eigenvalues the user gives."""
    return tuple((s.Q.eta[:count] / s.Q.eta[0]).tolist())


def scaling_note(s: Settings) -> str:
    return "" if s.Q.eta[0] == 1 else " Q is scaled to η₁ = 1."


def problem_of(s: Settings) -> Problem:
    eta = first_eigenvalues(s, min(s.K, EQUATIONS[s.problem].max_K))
    return Problem(s.problem, eta, s.commutative, min(s.D, MAX_SOLVER_D), s.method_names, s.seed)


def schemes(s: Settings) -> list[Scheme]:
    plain = [Scheme(key, *look) for key, look in _WITHOUT_A_METHOD.items() if s.trueareas or key != TRUE_AREAS]
    return plain + [Scheme(name, METHODS[name].label, method_pen(name)) for name in s.method_names]


def with_slope(line: Line, word: str, points: int | None = None) -> Line:
    """The line with the slope of its first points, or of all, which the legend gives after `word`."""
    slope = fitted_slope(line.x[:points], line.y[:points])
    return replace(line, remark=f"{word} {signed(slope)}", slope=slope)


def error_axis(lines: list[Line]) -> Axis:
    every = np.concatenate([line.y for line in lines])
    return Axis("RMS error", log=True, limits=(every.min() / 1.5, every.max() * 1.5), steady=_ERRORS)


def measured_errors(problem: Problem, fetch: Fetch, rule: TermsRule) -> dict[str, Moments]:
    """Each scheme's errors at each of the problem's step counts. The count of paths is 0 where it is not run."""
    euler, milstein = fetch(EulerOrders.of(problem), MilsteinOrders.of(problem, rule))
    return euler | milstein


def equation_notes(s: Settings) -> str:
    """Sentences on where the equation's K and Q differ from the settings."""
    max_K = EQUATIONS[s.problem].max_K
    if not max_K:
        return ""
    return (f" K is capped at {max_K}." if max_K < s.K else "") + scaling_note(s)


def nearest_count(s: Settings, step_counts: tuple[int, ...]) -> int:
    """The number of steps whose length is nearest to h."""
    return min(step_counts, key=lambda count: abs(math.log(count * s.h)))


def h_in_words(s: Settings, count: int) -> str:
    return f"h = 1/{count}" if 2 / 3 < count * s.h < 3 / 2 else f"h = 1/{count} (the nearest here)"


def D_in_words(s: Settings, largest: int = MAX_SOLVER_D) -> str:
    return f"D = {s.D}" if largest >= s.D else f"D capped at {largest}"
