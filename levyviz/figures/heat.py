"""One solution of the nonlinear heat equation with K modes: over time, and at time 1 beside the reference."""

from dataclasses import replace

import numpy as np

from ..experiments.jobs import Once
from ..experiments.spde import POINTS, acts_point_by_point
from ..experiments.spde_errors import drawn_solution
from ..plots.chart import Axis, Chart, Image, Line
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, figure
from .shared.calculation import formula, paragraphs
from .shared.frames import round_up_scale
from .shared.spde import SPDE_CONTROLS, equation_of, fixed_K, hides_error_from_K, limit_notes
from .shared.words import number

_PLACE = Axis("place x", limits=(0, 1))
_DRIFT = r"dX=0.002\,\partial_x^2X\,dt"
_NOISE = r"+\tfrac12S[\sin(X)\,dW^K]"
_ROUND_OFF = 1e-6
"""A smaller difference is round-off in single precision."""
_CALCULATION = paragraphs(
    formula(_DRIFT, _NOISE),
    formula(r"(Sf)(x)=\frac1\ell\int_{x-\ell}^xf"),
    r"$X$ starts as $\sin\pi x$, and is 0 at both ends. $W^K$ has the modes $\sqrt2\sin j\pi x$.",
)


@figure("heat", "A nonlinear heat equation", controls=SPDE_CONTROLS, ghost=False)
def over_time(s: Settings, fetch: Fetch) -> Drawing:
    equation = equation_of(s)
    K = fixed_K(s)
    (X,) = fetch(Once(drawn_solution, (equation, replace(equation.reference, K=K))))
    largest = float(np.abs(X).max())
    limit = largest if s.fitted else round_up_scale(0.8 * largest, anchor=1.5, up=2)
    chart = Chart(Axis("time t", limits=(0, 1)), _PLACE, (Image("X", X[3::4].T, (0, 1, 0, 1), limit),))
    if acts_point_by_point(s.reach):
        noise = "Here S does nothing. The noise acts point by point, so it commutes."
    else:
        noise = f"The noise acts over a stretch ℓ = {s.reach:g} downstream, so it does not commute."
    notes = limit_notes(s, K)
    return Drawing(chart, _DRIFT + _NOISE, noise + notes, used=notes.strip(), calculation=_CALCULATION)


# It has no ghost, since a pinned difference would be magnified by another factor, and mislead.
@figure("profile", "What K modes lose", controls=SPDE_CONTROLS, ghost=False)
def at_the_end(s: Settings, fetch: Fetch) -> Drawing:
    equation = equation_of(s)
    K = fixed_K(s)
    jobs = (Once(drawn_solution, (equation, replace(equation.reference, K=modes))) for modes in (len(equation.eta), K))
    reference, cut = (X[-1] for X in fetch(*jobs))
    lines = [
        Line("Reference", POINTS, reference, Pen("pale", width=5), remark=f"{len(equation.eta)} modes"),
        Line("K modes", POINTS, cut, Pen("text", "dashdot", 1.5)),
    ]
    top = round_up_scale(1.1 * float(np.abs(reference).max()), anchor=2, down=2, up=2)
    lost = reference - cut
    largest = float(np.abs(lost).max())
    caption = f"Here {K} modes give the reference itself."
    if hides_error_from_K(s, K):
        caption += " Q has more modes, and this plot cannot show what those would add."
    if largest > _ROUND_OFF:
        factor = int(max(1, float(f"{top / 4 / largest:.0e}")))
        lines.append(Line(f"Difference × {factor}", POINTS, factor * lost, Pen("violet", width=1.5)))
        rms = number(float(np.sqrt(np.mean(lost**2))), 2)
        caption = f"On this path, {K} modes miss the reference by {rms} (RMS over x). The finer ripples are lost."
    low = min(line.y.min() for line in lines)
    high = max(line.y.max() for line in lines)
    y = Axis("X at time 1", steady=(-top if low < -0.4 * top else -0.4 * top, 2 * top if high > top else top))
    return Drawing(Chart(_PLACE, y, tuple(lines)), r"X(1,x)", caption)
