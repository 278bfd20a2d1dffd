"""The solver's problem at the current settings, its schemes, and their measured errors."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...core.algorithms import METHODS
from ...core.checks import Array
from ...experiments.orders import Errors, order_jobs
from ...experiments.solvers import MAX_SOLVER_D, Problem, TermsRule
from ...experiments.statistics import Moments, fitted_slope
from ...plots.chart import Axis, Line
from ...plots.look import Pen, method_pen
from ...settings import Controls, Settings
from ...solving.scheme import EULER, NO_AREAS, TRUE_AREAS
from ..figure import Fetch
from .words import signed

EQUATION_CONTROLS: Controls = ("spectrum", "rho", "reach", "seed", "problem", "commutative")
"""The controls that choose an equation and its paths."""
SOLVER_CONTROLS: Controls = (*EQUATION_CONTROLS, "K", "area_modes", "methods", "fitted")
"""The controls that act on every figure of a `Problem`."""
NOTHING_TO_PLOT = "There are no errors to plot: the schemes are exact for this equation, or they blow up."
FIRST_MODES_PEN = Pen("positive", "solid", 3.5, "diamond", 10)
"""For areas on the first modes, and for the plan, which uses them."""
_ERRORS = (1.2e-4, 0.6)
"""One frame for all plots of the schemes' errors, so that they can be compared by eye."""
# The curve for true areas is wide, so that it stays visible under a method that is just as accurate.
WITHOUT_A_METHOD = {
    EULER: ("Euler", Pen("grey", "long", 2, "target")),
    NO_AREAS: ("Milstein, no areas", Pen("amber", "solid", 2, "target")),
    TRUE_AREAS: ("Milstein, true areas", Pen("violet", "solid", 6, "target", 13)),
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


def equation_problem(s: Settings, modes: int) -> Problem:
    """The equation alone, with this many of Q's eigenvalues. A setting that it does not take is left at its default."""
    takes = s.example.takes
    eta = first_eigenvalues(s, modes) if takes("eta") else ()
    commutative = s.commutative and takes("commutative")
    reach = s.reach if takes("reach") else 0.0
    return Problem(s.problem, eta, commutative, seed=s.seed, reach=reach, own=s.equation)


def problem_of(s: Settings) -> Problem:
    problem = equation_problem(s, min(s.K, s.example.max_K))
    modes = problem.equation.K
    kept = min(s.K, modes) if s.equation else modes  # An equation of the menu is built with the modes that it needs.
    return replace(
        problem,
        D=min(s.D, MAX_SOLVER_D),
        methods=s.method_names,
        K=kept if kept < modes else 0,
        area_modes=s.area_modes if s.area_modes < kept else 0,
    )


def schemes(s: Settings) -> list[Scheme]:
    plain = [Scheme(key, *look) for key, look in WITHOUT_A_METHOD.items() if s.trueareas or key != TRUE_AREAS]
    return plain + [Scheme(name, METHODS[name].label, method_pen(name)) for name in s.method_names]


def with_slope(line: Line, word: str, points: int | None = None) -> Line:
    """The line with the slope of its first points, or of all, which the legend gives after `word`."""
    slope = fitted_slope(line.x[:points], line.y[:points])
    return replace(line, remark=f"{word} {signed(slope)}", slope=slope)


def error_axis(lines: list[Line], *, steady: bool = True) -> Axis:
    """Without `steady`, the frame follows the curves. That suits a user's equation, whose errors may have any size."""
    every = np.concatenate([line.y for line in lines])
    return Axis(
        "RMS error", log=True, limits=(every.min() / 1.5, every.max() * 1.5), steady=_ERRORS if steady else None
    )


def measured_errors(problem: Problem, fetch: Fetch, rule: TermsRule) -> Errors:
    return {name: errors for result in fetch(*order_jobs(problem, rule)) for name, errors in result.items()}


def plotted_points(errors: Moments) -> Array:
    """The indices of the errors that a logarithmic plot can show: the solver was run, did not blow up, and erred."""
    return np.flatnonzero(errors.squares > 0)


def blow_up_note(results: Errors) -> str:
    if any(np.isnan(errors.squares).any() for errors in results.values()):
        return " A point is missing where a scheme blows up."
    return ""


def equation_notes(s: Settings) -> str:
    """Sentences on where the equation's K, Q and areas differ from what the sliders suggest."""
    notes = ""
    if s.example.takes("eta"):
        notes = (f" K is capped at {s.example.max_K}." if s.example.max_K < s.K else "") + scaling_note(s)
    modes_with_areas = problem_of(s).area_modes
    if modes_with_areas == 1:
        notes += " No pair of modes gets an area."
    elif modes_with_areas:
        notes += f" Only the first {modes_with_areas} modes get areas."
    return notes


def step_name(s: Settings) -> str:
    """The step size as a share of the final time."""
    return "h/T" if s.equation and s.equation.T != 1 else "h"


def nearest_count(s: Settings, step_counts: tuple[int, ...]) -> int:
    """The number of steps whose length is nearest to h."""
    return min(step_counts, key=lambda count: abs(math.log(count * s.h)))


def h_in_words(s: Settings, count: int) -> str:
    is_near = 2 / 3 < count * s.h < 3 / 2
    return f"{step_name(s)} = 1/{count}" + ("" if is_near else " (the nearest here)")


def D_in_words(s: Settings, largest: int = MAX_SOLVER_D) -> str:
    return f"D = {s.D}" if largest >= s.D else f"D capped at {largest}"
