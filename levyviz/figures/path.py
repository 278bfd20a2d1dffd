"""Two modes as a path in the plane, with its signed area shaded."""

from dataclasses import replace

import numpy as np

from ..core.algorithms import METHODS
from ..core.checks import Array
from ..experiments import one_path, planar
from ..experiments.jobs import Once
from ..plots.chart import Chart, Dots, Layer, Line
from ..plots.look import Pen
from ..plots.zoom import Limits
from ..settings import Controls, Settings
from .figure import Button, Cell, Drawing, Fetch, Table, figure
from .shared.shown_path import (
    PATH_CONTROLS,
    deviations,
    pair_scale,
    plane,
    scales_note,
    shading,
    source_of,
    stretched,
    visible_box,
)
from .shared.words import number, percent, sub

_CONTROLS: Controls = (*PATH_CONTROLS, "K", "D", "methods", "fitted", "play", "t", "drawn", "halves")
_TO_THE_SKETCH = Button("Draw a path", {"view": "areas", "figures": "sketch"})
_EARLIER = 9
"""How many of the paths drawn before stay in the picture, as D-term paths."""


def _earlier_paths(s: Settings) -> list[Layer]:
    source = source_of(s)
    layers: list[Layer] = []
    for n in range(max(1, s.drawn - _EARLIER), s.drawn):
        unit = one_path.curves(replace(source, drawn=n), (s.i, s.j), s.D, points=512, linear=True)
        x, y = deviations(s)[:, None] * unit
        layers.append(Line(f"Path {n}", x, y, Pen("grey", width=1.8 if s.D <= 8 else 1)))
        layers.append(Dots(f"Path {n}, end", x[-1:], y[-1:], Pen("grey", marker="square", size=8)))
    return layers


def _chens_triangle(s: Settings, path: Array) -> Line:
    """The chords of the step's two halves, and the chord of both. `path` runs until the share t of the step."""
    middle = round((path.shape[1] - 1) * 0.5 / max(s.t, 0.5))
    x, y = path[:, [0, middle, -1, 0]]
    return Line("Chen's triangle", x, y, Pen("amber", width=4))


def _layers(s: Settings, unit: planar.Trace) -> tuple[Layer, ...]:
    scales = deviations(s)
    fine = scales[:, None] * unit.fine
    partial = scales[:, None] * unit.partial.curve
    return (
        shading(unit.partial, scales, emphasis=0.5),
        *_earlier_paths(s),
        Line.through("Brownian path", fine, Pen("pale", width=0.7)),
        Line.through("D-term path", partial, Pen("violet", width=2.5 if s.D <= 64 else 1)),
        *([_chens_triangle(s, partial)] if s.halves else []),
        Line.through("Chord", partial[:, [0, -1]], Pen("text", "dotted", 2)),
        Dots.at("Start", fine[:, :1], Pen("text", marker="target", size=11)),
        Dots.at("End", partial[:, -1:], Pen("text", marker="square", size=9)),
    )


def _magnified(s: Settings, x: Limits, y: Limits, equal_scales: bool) -> tuple[Layer, ...]:
    window = visible_box(x, y, equal_scales=equal_scales)
    return _layers(s, planar.magnified(source_of(s), (s.i, s.j), s.D, s.t, stretched(window, 1 / deviations(s))))


def _steady_box(s: Settings) -> planar.Box:
    """A box for the whole path at any t and D, at σ = 1. While paths are drawn one by one, it holds most of them."""
    if not s.drawn:
        return planar.extent(planar.whole_path(source_of(s), (s.i, s.j)), margin=0.02)
    end = one_path.few_modes(source_of(s), s.i, s.j).V if s.given else np.zeros(2)
    # Paths that share their end stay near their chord. Free paths spread about twice as far.
    reach = 0.6 if s.given else 1.3
    return planar.extent(np.array([np.minimum(end, 0) - reach, np.maximum(end, 0) + reach]).T, margin=0)


def _chart(s: Settings) -> Chart:
    unit = planar.trace(source_of(s), (s.i, s.j), s.D, s.t)
    layers = _layers(s, unit)
    unlisted = {layer.name for layer in layers if layer.name.startswith("Path ")}
    if s.view == "overview":
        unlisted |= {"Start", "End", "Brownian path", "D-term path"}  # The pens are those of the bridge beside it.
    chart = plane(s, layers, fitted=unit.partial.box, steady=_steady_box(s), anchor=0.2)
    return replace(chart, unlisted=frozenset(unlisted))


def _true_area(s: Settings) -> float:
    return pair_scale(s) * one_path.pair_area(source_of(s), s.i, s.j)


def _table(s: Settings, fetch: Fetch) -> Table:
    (areas,) = fetch(Once(one_path.areas_by_method, (source_of(s), s.K, s.D, s.method_names)))
    scale = pair_scale(s)
    true = _true_area(s)
    rows: list[tuple[Cell, ...]] = [("Reference", true, None)]
    for name in s.method_names:
        value = scale * areas[name][s.i - 1, s.j - 1]
        rows.append((METHODS[name].label, value, value - true))
    return Table(("This path", f"Area A{sub(s.i, s.j)}", "Error"), tuple(rows))


def _caption(s: Settings, shaded: float) -> str:
    if s.t < 1:
        return f"After {percent(s.t)} of the step, the moving chord has swept out {number(shaded)}."
    if s.view == "overview":
        return (
            "Two modes' Fourier sums trace this path. Algorithm 1 returns the shaded area. "
            f"The true area is {number(_true_area(s))}."
        )
    coupled = "Algorithm 2's tail is" if s.methods == "paper" else "The others' tails are"
    return f"The shading adds up to Algorithm 1's value. {coupled} coupled: made from this path's later terms."


def _formula(s: Settings, shaded: float) -> str:
    if s.view == "overview" or s.t < 1:
        return rf"\text{{shaded {number(shaded)}}}"
    return r"A_{ij}=\frac12\int_0^h(w^i\,dw^j-w^j\,dw^i)"


@figure("path", "One path and its area", controls=_CONTROLS)
def with_its_area(s: Settings, fetch: Fetch) -> Drawing:
    shaded = pair_scale(s) * planar.swept_area(source_of(s), (s.i, s.j), s.D, s.t)
    table = None if s.view == "overview" else _table(s, fetch)
    chart = _chart(s)
    caption = _caption(s, shaded) + scales_note(chart)
    return Drawing(
        chart,
        _formula(s, shaded),
        caption,
        table,
        button=_TO_THE_SKETCH,
        magnify=lambda x, y: _magnified(s, x, y, chart.equal),
    )
