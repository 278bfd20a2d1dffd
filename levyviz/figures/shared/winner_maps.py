"""Maps of the cheapest method, with K across."""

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
from .error_charts import K_ticks
from .words import listed, percent


@lru_cache(maxsize=4)
def mode_counts(largest: int) -> Array:
    return np.unique(np.geomspace(2, largest, 26).round().astype(int))


def _edges(centres: Array, log: bool) -> Array:
    if len(centres) == 1:
        return centres * np.array([0.8, 1.25])
    values = np.log(centres) if log else centres
    padded = np.concatenate([[2 * values[0] - values[1]], values, [2 * values[-1] - values[-2]]])
    middle = (padded[:-1] + padded[1:]) / 2
    return np.exp(middle) if log else middle


def nearest(values: Array, target: float, log: bool) -> Any:
    return values[np.clip(np.searchsorted(_edges(values, log), target) - 1, 0, len(values) - 1)].item()


def winner_map(
    s: Settings, Ks: Array, ys: Array, y_axis: Axis, here: float | None, normals: Array, winner: Array
) -> Drawing:
    """`winner` has a row for each of `ys` and a column for each of `Ks`."""
    x_edges, y_edges = _edges(Ks, True), _edges(ys, y_axis.log)
    layers: list[Layer] = []
    shares = []
    for index, name in enumerate(s.method_names):
        row, column = np.nonzero(winner == index)
        if len(row):
            sides = (x_edges[column], x_edges[column + 1], y_edges[row], y_edges[row + 1])
            label = METHODS[name].label
            layers.append(Cells(label, Ks[column], ys[row], normals[index, row, column], sides, method_pen(name)))
            shares.append(f"{label} in {percent(len(row) / winner.size)}")
    if here is not None:
        layers.append(Dots("You are here", np.array([s.K]), np.array([here]), Pen("text", marker="target", size=13)))
    x_axis = Axis("modes K", True, (x_edges[0], x_edges[-1]), K_ticks(int(Ks[-1])))
    frayed = " (rounding D up frays the border)" if len(shares) > 1 else ""
    return Drawing(
        Chart(x_axis, replace(y_axis, limits=(y_edges[0], y_edges[-1])), tuple(layers)),
        r"\text{normals}=2KD+\text{tail}",
        f"Cheapest: {listed(shares)} of the cells{frayed}.",
        hint="Click to move there.",
    )
