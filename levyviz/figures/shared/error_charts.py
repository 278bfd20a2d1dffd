"""What the charts of errors have in common: their axes, their frames and the pens of the paper's bounds."""

import numpy as np

from ...core.algorithms import Method
from ...core.checks import Array
from ...core.spectrum import pair_norms
from ...plots.chart import Axis, Basis, Chart, GuideLine, Layer, Line
from ...plots.look import Pen
from ...plots.zoom import Limits
from ...settings import Settings
from .frames import round_up_scale

ALGORITHM_1_BOUND_PEN = Pen("vermilion", "long", 1.2)
IN_K_PEN = Pen("violet", "long", 1.5)
IN_ETA_PEN = Pen("blue", "dashdot", 1.5)
MARK_PEN = Pen("grey", "dotted", 1.5)
"""For the line that marks a slider's value."""
_STEADY_RANGE = 500
"""A wide frame holds still while h N changes by this factor."""
_SMALLEST_UNIT_ERROR = 5e-5
"""Just below the most accurate method's error at the largest D."""
_FITTED_RANGE = 1e3
"""Fitted axes leave out what lies further than this factor from every measured point."""


def expected_basis(method: Method) -> Basis:
    """What a method's expected error rests on."""
    return "exact" if method.error.exact else "our estimate"


def K_ticks(largest: int) -> tuple[int, ...]:
    return (2, 5, 10, 20, 50, 100) if largest >= 10 else tuple(range(2, largest + 1))


def wide_frame(eta: Array, h: float, high: float = 0.45) -> Limits:
    """Limits that hold every method's error at every D. `high` is in units of h N, where no error passes 0.31."""
    top = round_up_scale(h * float(pair_norms(eta)[-1]), anchor=1.5, down=_STEADY_RANGE, up=8)
    return top / _STEADY_RANGE * _SMALLEST_UNIT_ERROR, top * high


def error_chart(s: Settings, x: Axis, label: str, layers: list[Layer], steady: Limits) -> tuple[Chart, str]:
    """A chart of errors, and a sentence if its frame hides a whole curve. Fitted axes follow the measured curves."""
    lines = [layer for layer in layers if isinstance(layer, Line | GuideLine)]
    heights = {line.name: np.ravel(line.y) for line in lines if line.y is not None}
    measured = np.concatenate([line.y for line in layers if isinstance(line, Line) and line.low is not None])
    every = np.concatenate(list(heights.values()))
    near = every[(every >= measured.min() / _FITTED_RANGE) & (every <= measured.max() * _FITTED_RANGE)]
    fitted = float(near.min()) / 1.5, float(near.max()) * 1.5
    low, high = fitted if s.fitted else steady
    outside = [f"“{name}”" for name, y in heights.items() if y.any() and (y.max() < low or y.min() > high)]
    note = f" Off the scale: {', '.join(outside)}." if outside else ""
    return Chart(x, Axis(label, log=True, limits=fitted, steady=steady), tuple(layers)), note


def chart_against_K(s: Settings, layers: list[Layer], steady: Limits) -> tuple[Chart, str]:
    x = Axis("modes K", log=True, limits=(2 / 1.08, s.max_K * 1.08), ticks=K_ticks(s.max_K))
    mark = GuideLine(f"K = {s.K}", MARK_PEN, x=s.K)
    return error_chart(s, x, f"RMS error at D = {s.D}", [*layers, mark], steady)
