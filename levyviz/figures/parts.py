"""The plan for a target error, and the four parts of the error that it predicts."""

import numpy as np

from ..plots.chart import Axis, Cells, Chart, GuideLine
from ..plots.look import Ink, Pen
from ..settings import Settings
from ..solving.error_model import ErrorParts
from ..solving.plan_record import in_words
from ..solving.planning import pilot_doubts
from ..solving.scheme import Solver
from .figure import Cell, Drawing, Fetch, Table, figure
from .shared.planned import PLAN_CONTROLS, pilot_of, planned_equation
from .shared.schemes import scaling_note
from .shared.words import percent

_NAMES = ("From the step size", "From modes left out", "From areas left out", "From terms left out", "Total")
_HALF_HEIGHT = 0.33


def _chart(parts: ErrorParts, goal: float) -> Chart:
    """One bar for each part and one for the total, from top to bottom."""
    rows = np.arange(len(_NAMES), 0, -1.0)
    bars = []
    for name, row, error in zip(_NAMES, rows[:, None], np.array([*parts, parts.total])[:, None], strict=True):
        ink: Ink = "positive" if name == _NAMES[-1] else "grey"
        sides = (np.zeros(1), error, row - _HALF_HEIGHT, row + _HALF_HEIGHT)
        bars.append(Cells(name, error, row, error, sides, Pen(ink)))
    target = GuideLine("Target", Pen("text", "dashed", 2), x=goal)
    x = Axis("RMS error, our estimate", limits=(0, 1.15 * goal))
    y = Axis("", limits=(0.4, len(_NAMES) + 0.6), ticks=tuple(rows[::-1].tolist()), tick_labels=_NAMES[::-1])
    return Chart(x, y, (*bars, target), unlisted=frozenset(_NAMES))


def _table(solver: Solver) -> Table:
    areas: tuple[Cell, Cell] = (solver.area_modes, solver.D) if solver.area_modes > 1 else ("none", "—")
    row = ("The plan", solver.count, solver.K, *areas, round(solver.normals))
    return Table(("Run", "Steps", "Modes K", "Modes with areas", "Terms D", "Normals"), (row,))


def _notes_on_Q(s: Settings, solver: Solver) -> str:
    """The plan takes the equation's modes for the whole noise. That matters once it wants all of them."""
    if not s.example.takes("eta"):
        return ""
    modes = planned_equation(s).K
    if solver.K < modes or not s.Q.cut_trace(modes):
        return scaling_note(s)
    lost = f"{percent(s.Q.cut_share(modes))} of the trace of Q" if s.Q.trace_class else "an infinite trace"
    return f"{scaling_note(s)} This equation has only {modes} modes. The later ones, with {lost}, are not counted."


@figure("parts", "What to run", controls=PLAN_CONTROLS, ghost=False)
def of_the_error(s: Settings, fetch: Fetch) -> Drawing:
    pilot = pilot_of(s, fetch)
    doubts = "".join(f" {doubt}" for doubt in pilot_doubts(pilot)) if pilot.is_finished else ""
    solver = pilot.model.cheapest(s.goal)
    if solver is None:
        return Drawing(None, s.example.formula, f"No run reaches an error of {s.goal:g}. Raise the target.{doubts}")
    answer = f"For an error of {s.goal:g}, take {in_words(solver)}."
    notes = _notes_on_Q(s, solver)
    return Drawing(
        _chart(pilot.model.predict(solver), s.goal),
        s.example.formula,
        answer + notes + doubts,
        _table(solver),
        hint="The parts add in squares." + ("" if s.equation else " “Export” gives the code."),
        used=f"Our estimate, from a pilot run on {pilot.paths:,} paths.{notes}",
        samples=pilot.paths,
        is_answer=True,
    )
