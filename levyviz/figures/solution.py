"""One solution of the test equation, by each scheme."""

import math
from dataclasses import replace

import numpy as np

from ..core.bridge import sine_basis
from ..core.checks import Array
from ..experiments.solvers import REFERENCE, Trajectories
from ..plots.chart import Axis, Chart, Image, Line
from ..plots.look import Pen
from ..plots.zoom import Limits
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, Figure, Table
from .shared.frames import round_up_scale
from .shared.schemes import caps, held, problem_of, schemes

_SDE, _HEAT = r"dX=B_1X\,dw^1+B_2X\,dw^2", r"dX=0.01\,\partial_x^2X\,dt+B(X)\,dW^K"
_TIME = Axis("time t", limits=(0, 1))


def _frame(exact: Array, curves: list[Array]) -> Limits:
    """Round the reference, which no slider moves. It widens by a step only if a scheme strays outside."""
    middle, half = float(exact.max() + exact.min()) / 2, 0.6 * float(np.ptp(exact))
    reach = round_up_scale(max(half, *(float(np.abs(curve - middle).max()) for curve in curves)), half, up=1.5)
    return middle - reach, middle + reach


def _planar_chart(s: Settings, paths: dict[str, Array], steps: int) -> Chart:
    exact = paths[REFERENCE]
    lines = [Line("Reference", np.linspace(0, 1, len(exact)), exact[:, 0], Pen("pale", width=1.2))]
    for scheme in schemes(s, "fixed"):
        pen = scheme.pen if steps <= 16 else replace(scheme.pen, marker=None, width=1.5)
        lines.append(Line(scheme.label, np.linspace(0, 1, steps + 1), paths[scheme.key][:, 0], pen))
    return Chart(_TIME, Axis("X₁", steady=_frame(exact[:, 0], [line.y for line in lines])), tuple(lines))


def _heat_chart(exact: Array) -> Chart:
    field = sine_basis(exact.shape[1], (np.arange(96) + 0.5) / 96) @ exact[1::2].T
    image = Image("Reference X", field, (0, 1, 0, 1), float(np.abs(field).max()))
    return Chart(_TIME, Axis("place x", limits=(0, 1)), (image,))


def _table(s: Settings, paths: dict[str, Array]) -> Table:
    end = paths[REFERENCE][-1]
    rows = ((scheme.label, float(np.linalg.norm(paths[scheme.key][-1] - end))) for scheme in schemes(s, "fixed"))
    return Table(("Scheme", "Error at t = 1"), tuple(rows))


def _equation(s: Settings) -> str:
    if s.problem == "sde":
        return "X starts at (1, 1)."
    target = "half of that back into wave j" if s.commutative else "that into wave j + 1"
    return f"Noise mode j multiplies X's sine wave j, and feeds {target}."


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    problem = problem_of(s)
    steps = min(problem.step_counts, key=lambda n: abs(math.log(n * s.h)))
    (paths,) = fetch(Trajectories(problem, steps))
    chart = _planar_chart(s, paths, steps) if s.problem == "sde" else _heat_chart(paths[REFERENCE])
    nearest = "" if 2 / 3 < steps * s.h < 3 / 2 else " (the nearest here)"
    used = f"One path, with h = 1/{steps}{nearest} and {held(s)}.{caps(s)}"
    return Drawing(chart, _SDE if s.problem == "sde" else _HEAT, f"{used} {_equation(s)}", _table(s, paths), used=used)


_CONTROLS: Controls = ("spectrum", "rho", "K", "D", "h", "seed", "methods", "problem", "commutative", "fitted")
FIGURE = Figure("solution", "One solution", _draw, _CONTROLS, ghost=False)
