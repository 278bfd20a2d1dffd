"""The noise goes once round a square, and the solution in the plane follows it."""

import numpy as np

from ..core.checks import Array
from ..experiments.equations import planar_sde
from ..experiments.loop import Loop, commutator, drive_round_square
from ..plots.chart import Axis, Chart, Dots, Line
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.frames import rung
from .shared.words import number
from .shared.working import formula, lights, matrix, paragraphs

_START = np.array([1.0, 2.0])
"""Not (1, 1): from there the commuting pair moves X along one line, and its loop would not show."""

_SDE = r"dX=B_1X\,dw^1+B_2X\,dw^2"


def _chart(s: Settings, loop: Loop) -> Chart:
    moved, predicted = loop.moved.T, np.column_stack([np.zeros(2), loop.predicted])
    layers = (
        Line("Noise", loop.noise[:, 0], loop.noise[:, 1], Pen("grey", "dashed", 2)),
        Line("Solution", moved[0], moved[1], Pen("violet", width=2.5)),
        Line("Area × commutator", predicted[0], predicted[1], Pen("amber", width=3.5)),
        Dots("Start", moved[0, :1], moved[1, :1], Pen("text", marker="target", size=9)),
        Dots("End", moved[0, -1:], moved[1, -1:], Pen("violet", marker="square", size=8)),
    )
    size = rung(max(abs(s.loop), 0.05), 0.6, 4, 1 / 0.6)
    x = Axis("change in X₁, and w¹", steady=(-0.25 * size, 1.05 * size))
    return Chart(x, Axis("in X₂, and w²", steady=(-0.15 * size, 0.75 * size)), layers, equal=True)


def _working(B: Array) -> str:
    return paragraphs(
        formula((_SDE, "Solution")),
        formula(f"B_1={matrix(B[0])}", f"B_2={matrix(B[1])}"),
        f"A {lights('loop', 'Noise')} of area $A$ moves $X$ by about $A$ times the *commutator*:",
        formula((r"A\,(B_2B_1-B_1B_2)X", "Area × commutator"), f"=A{matrix(commutator(B))}X"),
    )


def _vector(values: Array) -> str:
    return f"({number(values[0], 2)}, {number(values[1], 2)})"


def _caption(s: Settings, loop: Loop) -> str:
    if not s.loop:
        return "With no loop nothing moves. Give it a size."
    if s.commutative:
        return f"ΔW = 0 and A = {number(loop.area)}. The matrices commute, so X comes back to (1, 2) exactly."
    return (
        f"ΔW = 0, yet X moves from (1, 2) by {_vector(loop.moved[-1])}. "
        f"The area A = {number(loop.area, 2)} predicts {_vector(loop.predicted)}."
    )


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    B = planar_sde(commutative=s.commutative).B
    loop = drive_round_square(B, _START, s.loop / 2)
    return Drawing(_chart(s, loop), _SDE, _caption(s, loop), working=_working(B))


FIGURE = Figure("loop", "The noise goes round a loop", _draw, ("loop", "commutative", "fitted"))
