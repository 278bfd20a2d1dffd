"""One solution of the nonlinear heat equation over space and time, beside the equation itself."""

from dataclasses import replace

import numpy as np

from ..experiments.jobs import Once
from ..experiments.spde_errors import drawn_solution
from ..plots.chart import Axis, Chart, Image
from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.calculation import formula, paragraphs
from .shared.frames import round_up_scale
from .shared.spde_settings import CONTROLS, equation_of, fixed_K, limit_notes

_DRIFT, _NOISE = r"dX=0.002\,\partial_x^2X\,dt", r"+\tfrac12S[\sin(X)\,dW^K]"
_CALCULATION = paragraphs(
    formula(_DRIFT, _NOISE),
    formula(r"(Sf)(x)=\frac1\ell\int_{x-\ell}^xf"),
    r"$X$ starts as $\sin\pi x$, and is 0 at both ends. $W^K$ has the modes $\sqrt2\sin j\pi x$.",
)


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    equation, K = equation_of(s), fixed_K(s)
    (X,) = fetch(Once(drawn_solution, (equation, replace(equation.reference, K=K))))
    largest = float(np.abs(X).max())
    image = Image("X", X[3::4].T, (0, 1, 0, 1), largest if s.fitted else round_up_scale(0.8 * largest, 1.5, up=2))
    chart = Chart(Axis("time t", limits=(0, 1)), Axis("place x", limits=(0, 1)), (image,))
    if s.reach:
        noise = f"Noise acts over a stretch ℓ = {s.reach:g} downstream, so it does not commute."
    else:
        noise = "At ℓ = 0, S does nothing: noise acts point by point, and commutes."
    notes = limit_notes(s, K)
    return Drawing(chart, _DRIFT + _NOISE, noise + notes, used=notes.strip(), calculation=_CALCULATION)


FIGURE = Figure("heat", "A nonlinear heat equation", _draw, CONTROLS, ghost=False)
