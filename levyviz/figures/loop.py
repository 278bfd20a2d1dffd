"""The noise goes once round a square, and the solution in the plane follows it.

The figure `loop` shows both on one pair of axes. The figures `square` and `response` give each its own axes.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.linalg import expm

from ..core.checks import Array
from ..experiments import planar
from ..experiments.equations import planar_sde
from ..experiments.linear import commutator
from ..plots.chart import Axis, Chart, Dots, Layer, Line
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, figure
from .shared.calculation import formula, highlight, matrix, paragraphs
from .shared.frames import round_up_scale
from .shared.words import number

_POINTS_A_SIDE = 16
_START = np.array([1.0, 2.0])
"""Not (1, 1): from there the commuting pair moves X along one line, and its loop would not show."""
_SMALLEST_SIDE = 0.025
"""The slider's first stop past 0. A side of 0 gets the frame of this side."""
_ROOM_FOR_MARKERS = 0.15
"""The margin of fitted axes, as a share of their range. It keeps the markers whole on a phone."""
_PREDICTION = "Area × commutator"
_NOISE_PEN = Pen("grey", "dashed", 2)
_START_PEN = Pen("text", marker="target", size=9)

_SDE = r"dX=B_1X\,dw^1+B_2X\,dw^2"
_WHY = (
    "The noises $w^1$ and $w^2$ run round a square, so their increment $\\Delta W$ is 0. Along one side $B_1$ pushes "
    "$X$, and along the next side $B_2$ does. The way back undoes the two pushes in the wrong order. That order "
    "matters unless $B_1B_2=B_2B_1$.",
    "A scheme that sees only $\\Delta W$ leaves $X$ where it was. Brownian noise encloses an area of about $h$ in "
    "every step of length $h$, so such a scheme misses a move like this one in every step.",
)
"""For when the figure has the page to itself."""


@dataclass(frozen=True)
class Loop:
    """`noise` and `moved` have shape (points, 2)."""

    noise: Array
    """The square's corners."""
    area: float
    moved: Array
    """X minus its start."""
    predicted: Array
    """The area times the commutator, applied to the start."""


def drive_round_square(B: Array, start: Array, side: float) -> Loop:
    """Solve dX = B₁X dw¹ + B₂X dw² exactly. A positive side runs anticlockwise, and a negative side clockwise."""
    legs = abs(side) * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
    if side < 0:
        legs = legs[:, ::-1]
    X = [start]
    for leg in legs:
        advance = expm(np.tensordot(leg, B, 1) / _POINTS_A_SIDE)
        for _ in range(_POINTS_A_SIDE):
            X.append(advance @ X[-1])
    area = side * abs(side)
    noise = np.vstack([np.zeros(2), np.cumsum(legs, axis=0)])
    return Loop(noise, area, np.array(X) - start, area * commutator(B) @ start)


def _matrices(commutative: bool) -> Array:
    return planar_sde(commutative=commutative).B


def _loop(s: Settings) -> Loop:
    return drive_round_square(_matrices(s.commutative), _START, s.loop)


@cache
def _loops_with_both_pairs_of_matrices(side: float) -> list[Loop]:
    return [drive_round_square(_matrices(commutative), _START, side) for commutative in (False, True)]


def _steady_box(s: Settings, points_of: Callable[[Loop], Array]) -> planar.Box:
    """A box that holds these points of every loop up to a rounded side, with either pair of matrices."""
    side = round_up_scale(max(abs(s.loop), _SMALLEST_SIDE), anchor=0.25, down=4, up=2)
    loops = _loops_with_both_pairs_of_matrices(math.copysign(side, s.loop))
    return planar.extent(np.vstack([points_of(loop) for loop in loops]).T)


def _arrowhead(loop: Loop) -> Array:
    """Its three points, with shape (2, 3). It stands on the square's right side, where the noise runs up or down."""
    arrow_x = 1 + 0.09 * np.array([-1, 0, 1])
    arrow_y = 0.3 + 0.09 * np.sign(loop.area) * np.array([-1, 1, -1])
    return loop.noise.max() * np.array([arrow_x, arrow_y])


def _noise_layers(loop: Loop) -> list[Layer]:
    return [
        Line.through("Noise", loop.noise.T, _NOISE_PEN),
        Line.through("Direction", _arrowhead(loop), Pen("grey", width=2)),
    ]


def _solution_layers(loop: Loop, origin: Array, t: float = 1.0) -> list[Layer]:
    """The solution until the share t of the step. The plot shows its start at `origin`."""
    solution = planar.until((origin + loop.moved).T, t)
    prediction = np.column_stack([origin, origin + loop.predicted])
    return [
        Line.through("Solution", solution, Pen("violet", width=2.5)),
        Line.through(_PREDICTION, prediction, Pen("amber", width=3.5)),
        Dots.at("Start", solution[:, :1], _START_PEN),
        Dots.at("End", solution[:, -1:], Pen("violet", marker="square", size=8)),
    ]


def _calculation(s: Settings) -> str:
    B = _matrices(s.commutative)
    return paragraphs(
        formula((_SDE, "Solution")),
        formula(f"B_1={matrix(B[0])},", f"B_2={matrix(B[1])}"),
        f"A small {highlight('loop', 'Noise')} of area $A$ moves $X$ by about $A$ times the *commutator*:",
        formula((r"A\,(B_2B_1-B_1B_2)X", _PREDICTION), f"=A{matrix(commutator(B))}X"),
        *(_WHY if s.figures == ("loop",) and not s.commutative else ()),
    )


def _caption(s: Settings, loop: Loop) -> str:
    if not s.loop:
        return "With no loop, nothing moves. Give the loop a side."
    if s.commutative:
        return f"ΔW = 0 and A = {number(loop.area)}. The matrices commute, so X comes back to its start exactly."
    distance = float(np.linalg.norm(loop.moved[-1]))
    predicted = float(np.linalg.norm(loop.predicted))
    return (
        f"The noise returns to its start, yet X ends {number(distance, 2)} away from its own start. "
        f"The area A = {number(loop.area)} predicts a distance of {number(predicted, 2)}."
    )


@figure("loop", "The noise goes round a loop", controls=("loop", "commutative", "fitted"))
def square(s: Settings, fetch: Fetch) -> Drawing:
    loop = _loop(s)
    steady = _steady_box(s, lambda each: np.vstack([each.noise, each.moved]))
    x = Axis("X₁ − 1 and w¹", steady=steady[:2])
    y = Axis("X₂ − 2 and w²", steady=steady[2:])
    layers = (*_noise_layers(loop), *_solution_layers(loop, origin=np.zeros(2)))
    chart = Chart(x, y, layers, equal=True).unlisting("Direction", "Start", "End")
    return Drawing(chart, _SDE, _caption(s, loop), calculation=_calculation(s))


@figure("square", "The noise", controls=("loop", "t", "fitted"))
def noise_alone(s: Settings, fetch: Fetch) -> Drawing:
    loop = _loop(s)
    times_of_the_corners = np.linspace(0, 1, len(loop.noise))
    now = np.array([[np.interp(s.t, times_of_the_corners, coordinate)] for coordinate in loop.noise.T])
    layers = _noise_layers(loop)
    layers.append(Dots.at("Start", loop.noise[:1].T, _START_PEN))
    if s.t < 1:
        layers.append(Dots.at("Now", now, Pen("text", marker="circle", size=11)))
    steady = _steady_box(s, lambda each: np.vstack([each.noise, _arrowhead(each).T]))
    fitted = planar.extent(loop.noise.T, margin=_ROOM_FOR_MARKERS) if s.loop else steady
    x = Axis("noise w¹", limits=fitted[:2], steady=steady[:2])
    y = Axis("noise w²", limits=fitted[2:], steady=steady[2:])
    chart = Chart(x, y, tuple(layers), equal=True).unlisting("Direction", "Now")
    caption = f"The noise ends where it started, so ΔW = 0. The loop has the signed area A = {number(loop.area)}."
    return Drawing(chart, "", caption)


def _places_of_X(loop: Loop) -> Array:
    return _START + np.vstack([loop.moved, loop.predicted])


@figure("response", "The solution X", controls=("loop", "commutative", "t", "fitted"))
def solution_alone(s: Settings, fetch: Fetch) -> Drawing:
    loop = _loop(s)
    steady = _steady_box(s, _places_of_X)
    # Fitted axes hold the whole solution too, so that they stay still while time runs.
    fitted = planar.extent(_places_of_X(loop).T, margin=_ROOM_FOR_MARKERS) if s.loop else steady
    x = Axis("X₁", limits=fitted[:2], steady=steady[:2])
    y = Axis("X₂", limits=fitted[2:], steady=steady[2:])
    chart = Chart(x, y, tuple(_solution_layers(loop, _START, s.t)), equal=True).unlisting("End")
    return Drawing(chart, _SDE, _caption(s, loop))
