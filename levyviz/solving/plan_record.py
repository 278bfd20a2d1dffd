"""What `plan` returns, and how it reads in words."""

import textwrap
from dataclasses import dataclass
from typing import NamedTuple

from ..core.algorithms import METHODS
from .error_model import ErrorParts
from .scheme import EULER, NO_AREAS, Solver

CLEAR_SAVING = 1.25
"""A smaller ratio of two predicted costs is within the pilot's uncertainty."""
_LINE_WIDTH = 96


class Cost(NamedTuple):
    """What it takes to reach the target on one path."""

    steps: int
    normals: int
    evaluations: int
    """Of the diffusion. For an equation that is given by column, each evaluation gives one column."""


class Check(NamedTuple):
    """The second run: its root-mean-square error on new paths, and what the pilot predicted for it."""

    steps: int
    """The plan's own steps, or fewer if those would take long."""
    paths: int
    measured: float
    predicted: float


@dataclass(frozen=True, repr=False)
class Plan:
    """The cheapest run that is predicted to meet a target error. Print it to read it, or pass it to `solve`."""

    steps: int
    K: int
    area_modes: int
    """How many of the first modes get areas. It is 1 if there are no areas."""
    D: int
    """It is 0 if there are no areas."""
    method: str
    """"kpw", "wiktorsson", "no areas" or "euler"."""
    tol: float
    parts: ErrorParts
    """The predicted error's four parts: from_h, from_K, from_missing_areas and from_D."""
    commutes: bool
    costs: dict[str, Cost]
    """For "plan", "all pairs", "no areas" and "euler". A way that cannot reach the target is left out."""
    check: Check
    warnings: tuple[str, ...]
    """The reasons not to trust the plan. Usually there are none."""
    made_for: str
    """The equation's kind and sizes. `solve` refuses the plan for an equation that differs in those."""

    @property
    def error(self) -> float:
        """The predicted root-mean-square error at the final time."""
        return self.parts.total

    def __repr__(self) -> str:
        solver = Solver(self.method, self.steps, self.K, self.D, self.area_modes)
        without_areas = self.costs["no areas"].normals if "no areas" in self.costs else None
        opening = f"For an error of {self.tol:g}, take"
        if self.warnings:
            opening = f"So do not rely on this plan. For an error of {self.tol:g}, the pilot would suggest"
        paragraphs = [
            *(_filled(f"Warning: {warning}") for warning in self.warnings),
            _filled(f"{opening} {in_words(solver)}."),
            _filled(whether_areas_pay(solver, without_areas, commutes=self.commutes)),
            self._table_of_parts(),
            self._table_of_costs(),
            _filled(
                f"A second run with {self.check.steps:,} steps on {self.check.paths:,} new paths measured an error of "
                f"{self.check.measured:.2g}, where {self.check.predicted:.2g} was predicted. The plan is an estimate "
                "from a short pilot run. Its method is levyviz's own idea, not a theorem."
            ),
        ]
        return "\n\n".join(paragraphs)

    def _table_of_parts(self) -> str:
        labels = ("the step size", "modes left out", "areas left out", "Fourier terms left out")
        rows = [f"  from {label:<24}{part:.2g}" for label, part in zip(labels, self.parts, strict=True)]
        title = f"The predicted root-mean-square error is {self.error:.2g}. Its parts add in squares:"
        return "\n".join([title, *rows])

    def _table_of_costs(self) -> str:
        labels = {"plan": "this plan", "all pairs": "areas for all pairs", "no areas": "no areas", "euler": "Euler"}
        rows = [f"{'Cost of one path':<21}{'steps':>14}{'normals':>16}{'diffusion evaluations':>24}"]
        for name, cost in self.costs.items():
            rows.append(f"  {labels[name]:<19}{cost.steps:>14,}{cost.normals:>16,}{cost.evaluations:>24,}")
        return "\n".join(rows)


def in_words(solver: Solver) -> str:
    """A solver as the object of "take"."""
    steps = f"{solver.count:,} steps"
    modes = "1 mode" if solver.K == 1 else f"{solver.K} modes"
    if solver.scheme == EULER:
        return f"{steps} of Euler's scheme with {modes}"
    if solver.scheme == NO_AREAS:
        return f"{steps} of Milstein's scheme with {modes} and no areas"
    which = "areas" if solver.area_modes == solver.K else f"areas for the first {solver.area_modes} modes"
    algorithm = f"{METHODS[solver.scheme].label} with D = {solver.D}"
    return f"{steps} of Milstein's scheme with {modes}, and {which} from {algorithm}"


def whether_areas_pay(solver: Solver, normals_without_areas: float | None, *, commutes: bool) -> str:
    """Sentences on the noise and on the areas, for the planned solver."""
    if commutes:
        return "The noise commutes, so areas are not needed."
    if solver.area_modes == 1:
        return "The noise does not commute, but at this target areas do not pay: shorter steps are cheaper."
    if normals_without_areas is None:
        return "The noise does not commute, and without areas the target is out of reach."
    saving = normals_without_areas / solver.normals
    if saving < CLEAR_SAVING:
        return "The noise does not commute, but at this target areas save little."
    factor = f"{float(f'{saving:.2g}'):,g}"
    return f"The noise does not commute, and areas pay: a run without them needs {factor} times as many normals."


def _filled(text: str) -> str:
    return textwrap.fill(text, _LINE_WIDTH)
