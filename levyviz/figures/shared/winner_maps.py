"""Maps of the cheapest method."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from ...core.algorithms import METHODS
from ...core.checks import Array
from ...plots.chart import Axis, Cells, Chart, Dots, Layer
from ...plots.look import Pen, method_pen
from ...settings import Settings
from ..figure import Drawing
from .cost_comparison import BY_RULE, CostComparison
from .error_charts import K_ticks
from .words import listed, percent

HERE_PEN = Pen("text", marker="target", size=13)


@lru_cache(maxsize=4)
def mode_counts(largest: int) -> Array:
    return np.unique(np.geomspace(2, largest, 26).round().astype(int))


def edges(centres: Array, log: bool) -> Array:
    if len(centres) == 1:
        return centres * np.array([0.8, 1.25])
    values = np.log(centres) if log else centres
    padded = np.concatenate([[2 * values[0] - values[1]], values, [2 * values[-1] - values[-2]]])
    middle = (padded[:-1] + padded[1:]) / 2
    return np.exp(middle) if log else middle


def nearest(values: Array, target: float, log: bool) -> Any:
    return values[np.clip(np.searchsorted(edges(values, log), target) - 1, 0, len(values) - 1)].item()


def cells(
    name: str, xs: Array, ys: Array, inside: Array, values: Array, pen: Pen, log: tuple[bool, bool] = (False, False)
) -> Cells:
    """The cells where `inside` holds. It and `values` have a row for each of `ys` and a column for each of `xs`."""
    x_edges, y_edges = edges(xs, log[0]), edges(ys, log[1])
    row, column = np.nonzero(inside)
    sides = (x_edges[column], x_edges[column + 1], y_edges[row], y_edges[row + 1])
    return Cells(name, xs[column], ys[row], values[inside], sides, pen)


def winner_map(s: Settings, Ks: Array, ys: Array, y_axis: Axis, here: float | None, result: CostComparison) -> Drawing:
    """A map of the cheapest method, with K on the x axis. `result` has a row for each of `ys`."""
    layers: list[Layer] = []
    shares = []
    for index, name in enumerate(s.method_names):
        if (won := result.winner == index).any():
            label = METHODS[name].label
            layers.append(cells(label, Ks, ys, won, result.normals[index], method_pen(name), (True, y_axis.log)))
            shares.append(f"{label} in {percent(won.mean())}")
    if here is not None:
        layers.append(Dots("You are here", np.array([s.K]), np.array([here]), HERE_PEN))
    x_edges, y_edges = edges(Ks, True), edges(ys, y_axis.log)
    x_axis = Axis("modes K", True, (x_edges[0], x_edges[-1]), K_ticks(int(Ks[-1])))
    return Drawing(
        Chart(x_axis, replace(y_axis, limits=(y_edges[0], y_edges[-1])), tuple(layers)),
        r"\text{normals}=2KD+\text{tail}",
        f"Cheapest {BY_RULE[s.rule]}: {listed(shares)} of the cells.",
        hint="Click to move there.",
    )
