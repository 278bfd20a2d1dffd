"""Two modes as a path in the plane, with its signed area shaded."""

import numpy as np

from ..core.algorithms import METHODS
from ..experiments import one_path
from ..experiments.jobs import Once
from ..plots.chart import Axis, Chart, Dots, Image, Line
from ..plots.look import Pen
from ..settings import Settings
from .figure import Cell, Drawing, Fetch, Figure, Table
from .shared.words import number, sub


def _chart(s: Settings, unit: one_path.PlanarPath) -> Chart:
    scales = np.array([s.deviation(s.i), s.deviation(s.j)])
    fine, partial = scales[:, None] * unit.fine, scales[:, None] * unit.partial
    left, right, bottom, top = (unit.box * np.repeat(scales, 2)).tolist()
    layers = (
        Image("Winding number", unit.winding, (left, right, bottom, top), 4, 0.5),
        Line("Brownian path", fine[0], fine[1], Pen("pale", width=0.7)),
        Line("D-term path", partial[0], partial[1], Pen("violet", width=2.5 if s.D <= 64 else 1)),
        Line("Chord", fine[0, [0, -1]], fine[1, [0, -1]], Pen("text", "dotted", 2)),
        Dots("Start", fine[0, :1], fine[1, :1], Pen("text", marker="target", size=11)),
        Dots("End", fine[0, -1:], fine[1, -1:], Pen("text", marker="square", size=9)),
    )
    return Chart(Axis(f"mode {s.i}", limits=(left, right)), Axis(f"mode {s.j}", limits=(bottom, top)), layers)


def _table(s: Settings, true: float, values: dict[str, float]) -> Table:
    rows: list[tuple[Cell, ...]] = [("Reference", true, None)]
    rows += [(METHODS[name].label, value, value - true) for name, value in values.items()]
    return Table(("This path", f"Area A{sub(s.i, s.j)}", "Error"), tuple(rows))


def _caption(s: Settings, shaded: float) -> str:
    return (
        f"Anticlockwise loops count plus, clockwise ones minus. The shading adds up to {number(shaded)}, "
        f"which is Algorithm 1's value at D = {s.D}. On one path, more terms can do worse."
    )


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    unit, reference, approximations = fetch(
        Once(one_path.planar_path, (s.seed, s.i, s.j, s.D)),
        Once(one_path.reference_areas, (s.seed, s.K)),
        Once(one_path.approximate_areas, (s.seed, s.K, s.D, s.method_names)),
    )
    pair, scale = (s.i - 1, s.j - 1), s.deviation(s.i) * s.deviation(s.j)
    values = {name: scale * areas[pair] for name, areas in approximations.items()}
    formula = r"A_{ij}=\frac12\int_0^h(w^i\,dw^j-w^j\,dw^i)"
    return Drawing(_chart(s, unit), formula, _caption(s, values["kpw"]), _table(s, scale * reference[pair], values))


_CONTROLS = ("spectrum", "rho", "K", "D", "h", "seed", "pair", "methods", "play")
FIGURE = Figure("path", "One path and its area", _draw, _CONTROLS)
