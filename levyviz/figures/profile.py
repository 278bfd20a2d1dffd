"""One solution of the nonlinear heat equation at time 1, with K modes and with all of the reference's."""

from dataclasses import replace

import numpy as np

from ..experiments.jobs import Once
from ..experiments.spde import POINTS
from ..experiments.spde_errors import drawn_solution
from ..plots.chart import Axis, Chart, Line
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.frames import round_up_scale
from .shared.spde_settings import CONTROLS, equation_of, fixed_K
from .shared.words import number


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    equation, K = equation_of(s), fixed_K(s)
    jobs = (Once(drawn_solution, (equation, replace(equation.reference, K=modes))) for modes in (len(equation.eta), K))
    reference, cut = (X[-1] for X in fetch(*jobs))
    lines = [
        Line("Reference", POINTS, reference, Pen("pale", width=5), remark=f"{len(equation.eta)} modes"),
        Line("K modes", POINTS, cut, Pen("text", "dashdot", 1.5)),
    ]
    top, lost = round_up_scale(1.1 * float(np.abs(reference).max()), 2, down=2, up=2), reference - cut
    caption = f"Here {K} modes give the reference itself."
    if (largest := float(np.abs(lost).max())) > 1e-6:  # Anything less is round-off in single precision.
        factor = int(max(1, float(f"{top / 4 / largest:.0e}")))
        lines.append(Line(f"Difference × {factor}", POINTS, factor * lost, Pen("violet", width=1.5)))
        rms = number(float(np.sqrt(np.mean(lost**2))), 2)
        caption = f"On this path, {K} modes miss the reference by {rms} (RMS over x). They lose its finer ripples."
    low, high = min(line.y.min() for line in lines), max(line.y.max() for line in lines)
    y = Axis("X at time 1", steady=(-top if low < -0.4 * top else -0.4 * top, 2 * top if high > top else top))
    return Drawing(Chart(Axis("place x", limits=(0, 1)), y, tuple(lines)), r"X(1,x)", caption)


# A pinned difference would be magnified by another factor, and mislead.
FIGURE = Figure("profile", "What K modes lose", _draw, CONTROLS, ghost=False)
