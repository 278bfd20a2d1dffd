"""The figures that name the cheapest method: a table for the current setting, and maps round it."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from ..core import bounds
from ..core.algorithms import METHODS
from ..core.checks import Array
from ..plots.chart import Axis, Cells, Chart, Dots, Layer
from ..plots.look import Pen, method_pen
from ..settings import MAX_D, Settings
from .base import Button, Cell, Drawing, Fetch, Table
from .words import listed, number, percent

_STEPS = np.array([float(f"{h:.2g}") for h in np.geomspace(1e-4, 1, 25)])
_DECAYS = np.linspace(0, 5, 21)


def K_ticks(largest: int) -> tuple[int, ...]:
    return (2, 5, 10, 20, 50, 100) if largest >= 10 else tuple(range(2, largest + 1))


def tolerance(s: Settings, h: Any) -> Any:
    """The error that a step may make. Strong order gamma needs h**(gamma + 1/2)."""
    return h ** (s.gamma + 0.5) if s.target == "order" else s.tol


def _contest(s: Settings, K: Array | int, h: Array | float) -> tuple[bounds.Modes, list[Array], Array, Array]:
    """The modes, each method's D and normals, and the winner's index."""
    methods = [METHODS[name] for name in s.method_names]
    modes = bounds.Modes.of(s.Q.eta, K, s.norm)
    rule = bounds.terms_by_bound if s.rule == "bounds" else bounds.terms_by_paper
    terms = [rule(method, modes, h, tolerance(s, h)) for method in methods]
    normals = np.array([method.normals(modes.K, D) for method, D in zip(methods, terms, strict=True)])
    return modes, terms, normals, bounds.cheapest(methods, terms, modes)


def draw_table(s: Settings, fetch: Fetch) -> Drawing:
    modes, terms, normals, winner = _contest(s, s.K, s.h)
    methods, best, tol = [METHODS[name] for name in s.method_names], int(winner), tolerance(s, s.h)
    errors = [float(bounds.pair_bound(method, modes, s.h, D)) for method, D in zip(methods, terms, strict=True)]
    rows: list[tuple[Cell, ...]] = []
    for method, D, cost, error in zip(methods, map(int, terms), normals, errors, strict=True):
        action = Button(f"Set D = {D}", {"D": D}) if D <= MAX_D else "past the slider"
        rows.append((method.label, D, int(cost), error, action))
    rival = min((index for index in range(len(methods)) if index != best), key=lambda index: normals[index])
    goal = f"Strong order {s.gamma:g} allows an error of {number(tol)} a step" if s.target == "order" else ""
    caption = f"{goal or f'The tolerance is {number(tol)}'}. {methods[best].label} "
    if normals[rival] == normals[best]:
        caption += (
            f"ties with {methods[rival].label} at {number(int(normals[best]))} normals, and its bound is no larger."
        )
    else:
        caption += (
            f"wins: it draws {number(int(normals[best]))} normals, "
            f"where {methods[rival].label} draws {number(int(normals[rival]))}."
        )
    if s.rule == "paper":
        caption += " The paper's rules leave out constants, so the bound can pass the target."
        if s.methods == "all":
            caption += " The two other methods take the rule of their order, scaled by their error constant."
    if s.rule == "paper":
        formula = r"D_1\ge\frac{h^2}{\varepsilon^2},\ D_2\ge\frac h\varepsilon\min(K\sqrt{K-1},\eta_K^{-1/2})"
    else:
        formula = r"\text{error bound}\le\varepsilon" + r"=h^{\gamma+1/2}" * (s.target == "order")
    return Drawing(
        None,
        formula,
        caption,
        Table(("Method", "D", "Normals", "Error bound", "Try it"), tuple(rows), best, buttons=True),
    )


@lru_cache(maxsize=4)
def _mode_counts(largest: int) -> Array:
    return np.unique(np.geomspace(2, largest, 26).round().astype(int))


def _edges(centres: Array, log: bool) -> Array:
    if len(centres) == 1:
        return centres * np.array([0.8, 1.25])
    values = np.log(centres) if log else centres
    padded = np.concatenate([[2 * values[0] - values[1]], values, [2 * values[-1] - values[-2]]])
    middle = (padded[:-1] + padded[1:]) / 2
    return np.exp(middle) if log else middle


def _map(s: Settings, Ks: Array, ys: Array, y_axis: Axis, here: float | None, normals: Array, winner: Array) -> Drawing:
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
    return Drawing(
        Chart(x_axis, replace(y_axis, limits=(y_edges[0], y_edges[-1])), tuple(layers)),
        r"\text{normals}=2KD+\text{tail}",
        f"Cheapest: {listed(shares)} of the cells{' (rounding D up frays the border)' * (len(shares) > 1)}.",
        hint="Click to move there.",
    )


def draw_step_map(s: Settings, fetch: Fetch) -> Drawing:
    Ks = _mode_counts(s.max_K)
    _, _, normals, winner = _contest(s, Ks, _STEPS[:, None])
    return _map(s, Ks, _STEPS, Axis("step size h", log=True), s.h, normals, winner)


def draw_decay_map(s: Settings, fetch: Fetch) -> Drawing:
    own = s.spectrum == "custom"
    family = replace(s, spectrum="power") if own else s
    Ks = _mode_counts(family.max_K)
    _, _, normals, winner = zip(*(_contest(replace(family, rho=rho), Ks, s.h) for rho in _DECAYS), strict=True)
    drawing = _map(s, Ks, _DECAYS, Axis("decay ρ"), None if own else s.rho, np.stack(normals, 1), np.array(winner))
    return replace(drawing, caption="Your eigenvalues have no ρ, so this is the power law. " * own + drawing.caption)


def _nearest(values: Array, target: float, log: bool) -> Any:
    return values[np.clip(np.searchsorted(_edges(values, log), target) - 1, 0, len(values) - 1)].item()


def pick_step(s: Settings, x: float, y: float) -> dict[str, Any]:
    return {"K": _nearest(_mode_counts(s.max_K), x, True), "h": _nearest(_STEPS, y, True)}


def pick_decay(s: Settings, x: float, y: float) -> dict[str, Any]:
    family = replace(s, spectrum="power") if s.spectrum == "custom" else s
    K = _nearest(_mode_counts(family.max_K), x, True)
    return {"spectrum": family.spectrum, "K": K, "rho": _nearest(_DECAYS, y, False)}
