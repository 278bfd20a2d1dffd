"""What the charts of errors have in common: their axes, and the pens of the paper's bounds."""

import numpy as np

from ...plots.chart import Axis, Chart, Layer, Line, Rule
from ...plots.look import Pen
from ...settings import Settings

IN_K_PEN, IN_ETA_PEN = Pen("violet", "long", 1.5), Pen("amber", "dashdot", 1.5)


def K_ticks(largest: int) -> tuple[int, ...]:
    return (2, 5, 10, 20, 50, 100) if largest >= 10 else tuple(range(2, largest + 1))


def in_focus(x: Axis, label: str, layers: list[Layer]) -> tuple[Chart, str]:
    """A chart whose axis stays within three decades of the measured curves, and a sentence if that hides something."""
    measured = np.concatenate([line.y for line in layers if isinstance(line, Line) and line.low is not None])
    every = np.concatenate(
        [np.ravel(layer.y) for layer in layers if isinstance(layer, Line | Rule) and layer.y is not None]
    )
    near = every[(every >= measured.min() / 1e3) & (every <= measured.max() * 1e3)]
    note = " Some of the theory lies off the scale." if len(near) < np.count_nonzero(every) else ""
    return Chart(x, Axis(label, True, (float(near.min()) / 1.5, float(near.max()) * 1.5)), tuple(layers)), note


def chart_against_K(s: Settings, layers: list[Layer]) -> tuple[Chart, str]:
    x = Axis("modes K", log=True, ticks=K_ticks(s.max_K))
    return in_focus(x, f"RMS error at D = {s.D}", [*layers, Rule(f"K = {s.K}", Pen("grey", "dotted", 1.5), x=s.K)])
