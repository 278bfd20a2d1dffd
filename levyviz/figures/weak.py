"""The schemes' errors in a mean, against the step size. No sampling is needed, since the equation is linear."""

import numpy as np
from scipy.linalg import expm

from ..core.checks import Array
from ..experiments.equations import planar_sde
from ..experiments.linear import commutator
from ..plots.chart import Axis, Chart, Line
from ..settings import Settings
from ..solving.scheme import EULER, NO_AREAS, TRUE_AREAS
from .figure import Drawing, Fetch, figure
from .shared import schemes

GROWTH = 0.25
"""The equation in the plane gets the drift GROWTH·X here. Without a drift, Milstein's scheme with areas would give
this particular mean to order 2, which is not typical."""
_STEP_COUNTS = np.array([512, 256, 128, 64, 32, 16, 8])


def _moment_rate(B: Array) -> Array:
    """The rate at which the noise makes E[X ⊗ X] grow."""
    return np.sum([np.kron(matrix, matrix) for matrix in B], axis=0)


def _moment_step(B: Array, scheme: str, h: float) -> Array:
    """The matrix by which one step of the scheme multiplies E[X ⊗ X]."""
    noise = _moment_rate(B)
    step = (1 + GROWTH * h) ** 2 * np.eye(len(noise)) + h * noise
    if scheme != EULER:  # The iterated integrals are uncorrelated, and each has the variance h²/2.
        step += h**2 / 2 * noise @ noise
    if scheme == NO_AREAS:  # An area has the variance h²/4.
        step -= h**2 / 4 * np.kron(commutator(B), commutator(B))
    return step


def weak_error(scheme: str, steps: int) -> float:
    """The error in E|X|² at time 1, from X = (1, 1)."""
    B = planar_sde(commutative=False).B
    noise = _moment_rate(B)
    exact = np.exp(2 * GROWTH) * expm(noise)
    simulated = np.linalg.matrix_power(_moment_step(B, scheme, 1 / steps), steps)
    error_in_moments = (simulated - exact) @ np.ones(4)
    return abs(float(np.trace(error_in_moments.reshape(2, 2))))


@figure("weak", "The error in a mean", controls=(), ghost=False)
def in_a_mean(s: Settings, fetch: Fetch) -> Drawing:
    lines = []
    for scheme in schemes.schemes(Settings(trueareas=True)):
        if scheme.key in (EULER, NO_AREAS, TRUE_AREAS):
            errors = np.array([weak_error(scheme.key, int(steps)) for steps in _STEP_COUNTS])
            line = Line(scheme.label, 1 / _STEP_COUNTS, errors, scheme.pen, basis="exact")
            lines.append(schemes.with_slope(line, "order"))
    x = Axis("step size h", log=True, ticks=(0.003, 0.01, 0.03, 0.1))
    chart = Chart(x, Axis("error in the mean of |X|² at time 1", log=True), tuple(lines))
    caption = "The error in a mean falls like h for every scheme, so a plain estimate of a mean needs no areas."
    return Drawing(chart, r"dX=\tfrac14X\,dt+B_1X\,dw^1+B_2X\,dw^2", caption)
