"""The noise goes once round a square, and the solution in the plane follows it."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.linalg import expm

from ..core.checks import Array
from ..experiments import planar
from ..experiments.equations import planar_sde
from ..plots.chart import Axis, Chart, Dots, Line
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, figure
from .shared.calculation import formula, highlight, matrix, paragraphs
from .shared.frames import round_up_scale
from .shared.words import number

_POINTS_A_SIDE = 16
_START = np.array([1.0, 2.0])
"""Not (1, 1): from there the commuting pair moves X along one line, and its loop would not show."""

_SDE = r"dX=B_1X\,dw^1+B_2X\,dw^2"
_WHY = (
    "The noises $w^1$ and $w^2$ run round a square, so their increment $\\Delta W$ is 0. Along one side $B_1$ pushes "
    "$X$, along the next $B_2$. The way back undoes the two pushes in the wrong order, which matters unless "
    "$B_1B_2=B_2B_1$.",
    "A scheme that sees only $\\Delta W$ leaves $X$ where it was. Brownian noise encloses an area of about $h$ in "
    "every step of length $h$, so such a scheme misses a move like this one each time.",
)
"""For when the figure has the page to itself."""


@dataclass(frozen=True)
class Loop:
    """`noise` and `moved` have shape (points, 2)."""

    noise: Array
    area: float
    moved: Array
    """X minus its start."""
    predicted: Array
    """The area times the commutator, applied to the start."""


def drive_round_square(B: Array, start: Array, side: float) -> Loop:
    """Solve dX = B₁X dw¹ + B₂X dw² exactly. A positive side runs anticlockwise, a negative one clockwise."""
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


def commutator(B: Array) -> Array:
    """B₂B₁ - B₁B₂."""
    return B[1] @ B[0] - B[0] @ B[1]


@cache
def _frame(size: float) -> planar.Box:
    """A box that holds every loop up to this signed side, with either pair of matrices."""
    Bs = (planar_sde(commutative=commutative).B for commutative in (False, True))
    loops = [drive_round_square(B, _START, size) for B in Bs]
    return planar.extent(np.vstack([points for loop in loops for points in (loop.noise, loop.moved)]).T)


def _arrowhead(loop: Loop) -> Array:
    """Three points that show the loop's direction, on the square's far side, where the noise runs up or down."""
    side = loop.noise.max()
    return side * (np.array([[1], [0.3]]) + 0.09 * np.array([[-1, 0, 1], np.sign(loop.area) * np.array([-1, 1, -1])]))


def _chart(s: Settings, loop: Loop) -> Chart:
    moved, predicted = loop.moved.T, np.column_stack([np.zeros(2), loop.predicted])
    arrow = _arrowhead(loop)
    layers = (
        Line("Noise", loop.noise[:, 0], loop.noise[:, 1], Pen("grey", "dashed", 2)),
        Line("Direction", arrow[0], arrow[1], Pen("grey", width=2)),
        Line("Solution", moved[0], moved[1], Pen("violet", width=2.5)),
        Line("Area × commutator", predicted[0], predicted[1], Pen("amber", width=3.5)),
        Dots("Start", moved[0, :1], moved[1, :1], Pen("text", marker="target", size=9)),
        Dots("End", moved[0, -1:], moved[1, -1:], Pen("violet", marker="square", size=8)),
    )
    side = round_up_scale(max(abs(s.loop), 0.025), anchor=0.25, down=4, up=2)
    left, right, bottom, top = _frame(math.copysign(side, s.loop))
    x, y = Axis("X₁ − 1 and w¹", steady=(left, right)), Axis("X₂ − 2 and w²", steady=(bottom, top))
    return Chart(x, y, layers, equal=True, unlisted=frozenset({"Direction", "Start", "End"}))


def _calculation(s: Settings, B: Array) -> str:
    return paragraphs(
        formula((_SDE, "Solution")),
        formula(f"B_1={matrix(B[0])},", f"B_2={matrix(B[1])}"),
        f"A small {highlight('loop', 'Noise')} of area $A$ moves $X$ by about $A$ times the *commutator*:",
        formula((r"A\,(B_2B_1-B_1B_2)X", "Area × commutator"), f"=A{matrix(commutator(B))}X"),
        *(_WHY if s.figures == ("loop",) and not s.commutative else ()),
    )


def _vector(values: Array) -> str:
    return f"({number(values[0], 2)},\xa0{number(values[1], 2)})"


def _caption(s: Settings, loop: Loop) -> str:
    if not s.loop:
        return "With no loop nothing moves. Give it a side."
    if s.commutative:
        return f"ΔW = 0 and A = {number(loop.area)}. The matrices commute, so X comes back to its start exactly."
    return (
        f"ΔW = 0, yet X moves from (1, 2) by {_vector(loop.moved[-1])}. "
        f"The area A = {number(loop.area)} predicts {_vector(loop.predicted)}."
    )


@figure("loop", "The noise goes round a loop", controls=("loop", "commutative", "fitted"))
def square(s: Settings, fetch: Fetch) -> Drawing:
    B = planar_sde(commutative=s.commutative).B
    loop = drive_round_square(B, _START, s.loop)
    return Drawing(_chart(s, loop), _SDE, _caption(s, loop), calculation=_calculation(s, B))
