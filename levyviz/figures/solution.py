"""One solution of the test equation, by each scheme."""

from dataclasses import replace

import numpy as np

from ..core.checks import Array
from ..experiments.jobs import Once
from ..experiments.solvers import MAX_SOLVER_D, REFERENCE, Problem, trajectories
from ..plots.chart import Axis, Chart, Image, Line
from ..plots.look import Pen
from ..plots.zoom import Limits
from ..settings import Settings
from ..solving.equation import Equation, squared_norm
from ..solving.finepath import resolved_terms
from .figure import Button, Drawing, Fetch, Table, figure
from .shared.frames import round_up_scale
from .shared.schemes import (
    SOLVER_CONTROLS,
    D_in_words,
    Scheme,
    equation_notes,
    h_in_words,
    nearest_count,
    problem_of,
    schemes,
)
from .shared.words import listed, sub

_EFFECT_OF_K = Button("To see what K does: a nonlinear SPDE", {"view": "infinite", "idea": 4})
_MOST_MARKED_STEPS = 16
"""With more steps, the markers would hide the curves."""


def _frame(exact: Array, curves: list[Array]) -> Limits:
    """Limits that fit the reference, which no slider moves. They widen only if a scheme strays outside."""
    middle = float(exact.max() + exact.min()) / 2
    half = 0.6 * float(np.ptp(exact)) or 1.0
    farthest = max([half, *(float(np.abs(curve - middle).max()) for curve in curves)])
    radius = round_up_scale(farthest, anchor=half, up=1.5)
    return middle - radius, middle + radius


def _noisiest_component(equation: Equation, X: Array) -> int:
    """The component in which the schemes can be expected to differ most. The first one may have no noise at all."""
    roughness = np.sum(np.diff(X, n=2, axis=0) ** 2, axis=0)
    return int(np.argmax(equation.weight * roughness))


def _chart(problem: Problem, paths: dict[str, Array], shown: list[Scheme], steps: int) -> Chart:
    """An SPDE's reference over space and time, or else one component by each scheme."""
    T = problem.equation.T
    time = Axis("time t", limits=(0, T))
    exact = paths[REFERENCE]
    if in_space := problem.example.in_space:
        field = in_space(exact[1::2])
        image = Image("Reference X", field, (0, T, 0, 1), float(np.abs(field).max()))
        return Chart(time, Axis("place x", limits=(0, 1)), (image,))
    component = _noisiest_component(problem.equation, exact) if problem.own else 0
    label = f"X{sub(component + 1)}" if problem.own else problem.example.first_component
    lines = [Line("Reference", np.linspace(0, T, len(exact)), exact[:, component], Pen("pale", width=1.2))]
    for scheme in shown:
        pen = scheme.pen if steps <= _MOST_MARKED_STEPS else replace(scheme.pen, marker=None, width=1.5)
        lines.append(Line(scheme.label, np.linspace(0, T, steps + 1), paths[scheme.key][:, component], pen))
    frame = _frame(exact[:, component], [line.y for line in lines])
    return Chart(time, Axis(label, steady=frame), tuple(lines))


def _table(problem: Problem, paths: dict[str, Array], shown: list[Scheme]) -> Table:
    def error(scheme: Scheme) -> float:
        return float(np.sqrt(squared_norm(problem.equation, paths[scheme.key][-1] - paths[REFERENCE][-1])))

    rows = tuple((scheme.label, error(scheme)) for scheme in shown)
    return Table(("Scheme", f"Error at t = {problem.equation.T:g}"), rows)


@figure("solution", "One solution", controls=("D", "h", "trueareas", *SOLVER_CONTROLS), ghost=False)
def sample(s: Settings, fetch: Fetch) -> Drawing:
    problem = problem_of(s)
    example = problem.example
    steps = nearest_count(s, example.step_counts)
    most_terms = min(MAX_SOLVER_D, resolved_terms(example.cells, steps))
    (paths,) = fetch(Once(trajectories, (replace(problem, D=min(problem.D, most_terms)), steps)))
    shown = [scheme for scheme in schemes(s) if scheme.key in paths]
    used = f"This is one path, with {h_in_words(s, steps)} and {D_in_words(s, most_terms)}.{equation_notes(s)}"
    caption = f"{used} {(problem.commutative and example.commutative_description) or example.description}"
    if example.takes("eta"):
        caption += " The reference has the same K."
    if blown_up := [f"“{scheme.label}”" for scheme in schemes(s) if scheme not in shown]:
        caption += f" With such long steps, the solution blows up for {listed(blown_up)}."
    return Drawing(
        _chart(problem, paths, shown, steps),
        example.formula,
        caption,
        _table(problem, paths, shown),
        used=used,
        button=_EFFECT_OF_K if example.takes("eta") else None,
    )
