"""One solution of the test equation, by each scheme."""

from dataclasses import replace

import numpy as np

from ..core.bridge import sine_basis
from ..core.checks import Array
from ..experiments.jobs import Once
from ..experiments.solvers import REFERENCE, trajectories
from ..plots.chart import Axis, Chart, Image, Line
from ..plots.look import Pen
from ..plots.zoom import Limits
from ..settings import Settings
from .figure import Button, Drawing, Fetch, Table, figure
from .shared.frames import round_up_scale
from .shared.schemes import SOLVER_CONTROLS, D_in_words, equation_notes, h_in_words, nearest_count, problem_of, schemes

_EFFECT_OF_K = Button("To see what K does: a nonlinear SPDE", {"view": "infinite", "idea": 4})
_TIME = Axis("time t", limits=(0, 1))


def _frame(exact: Array, curves: list[Array]) -> Limits:
    """Limits that fit the reference, which no slider moves. They widen only if a scheme strays outside."""
    middle, half = float(exact.max() + exact.min()) / 2, 0.6 * float(np.ptp(exact))
    radius = round_up_scale(max(half, *(float(np.abs(curve - middle).max()) for curve in curves)), anchor=half, up=1.5)
    return middle - radius, middle + radius


def _first_component_chart(s: Settings, paths: dict[str, Array], steps: int) -> Chart:
    exact = paths[REFERENCE]
    lines = [Line("Reference", np.linspace(0, 1, len(exact)), exact[:, 0], Pen("pale", width=1.2))]
    for scheme in schemes(s):
        pen = scheme.pen if steps <= 16 else replace(scheme.pen, marker=None, width=1.5)
        lines.append(Line(scheme.label, np.linspace(0, 1, steps + 1), paths[scheme.key][:, 0], pen))
    return Chart(_TIME, Axis("X₁", steady=_frame(exact[:, 0], [line.y for line in lines])), tuple(lines))


def _field_chart(exact: Array) -> Chart:
    field = sine_basis(exact.shape[1], (np.arange(96) + 0.5) / 96) @ exact[1::2].T
    image = Image("Reference X", field, (0, 1, 0, 1), float(np.abs(field).max()))
    return Chart(_TIME, Axis("place x", limits=(0, 1)), (image,))


@figure("solution", "One solution", controls=("D", "h", "trueareas", *SOLVER_CONTROLS), ghost=False)
def sample(s: Settings, fetch: Fetch) -> Drawing:
    problem = problem_of(s)
    example, steps = problem.example, nearest_count(s, problem.example.step_counts)
    (paths,) = fetch(Once(trajectories, (problem, steps)))
    chart = _field_chart(paths[REFERENCE]) if example.in_space else _first_component_chart(s, paths, steps)
    used = f"One path, with {h_in_words(s, steps)} and {D_in_words(s)}.{equation_notes(s)}"
    caption = f"{used} {problem.equation.description}"
    if example.max_K:
        caption += " The reference has the same K."
    button = _EFFECT_OF_K if example.max_K else None
    end = paths[REFERENCE][-1]
    rows = tuple((scheme.label, float(np.linalg.norm(paths[scheme.key][-1] - end))) for scheme in schemes(s))
    return Drawing(chart, example.formula, caption, Table(("Scheme", "Error at t = 1"), rows), used=used, button=button)
