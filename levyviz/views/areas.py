"""The Areas view: one path's areas, and the law of an area."""

import math
from typing import Any

import numpy as np

from ..core import bridge, laws
from ..core.algorithms import METHODS
from ..core.coupling import coupled_tails
from ..core.geometry import winding_numbers
from ..core.histogram import HistogramExperiment
from ..core.spectrum import area_scale
from ..plots.chart import Axis, Bars, Chart, Dots, Image, Layer, Line, Rule
from ..plots.look import Pen, method_pen
from ..settings import Settings
from .base import Cell, Drawing, Fetch, Figure, Once, Sums, Table, View
from .words import number, percent, sub

_PIXELS = 256
_DENSITY = r"\mathrm{sech}\,\pi x,\ x=A/(h\,\eta_i^{1/2}\eta_j^{1/2})"
_GIVEN_VARIANCE = r"\mathrm{Var}=\frac1{12}(1+\frac{\Delta W_i^2}{h\eta_i}+\frac{\Delta W_j^2}{h\eta_j})"


def _unit_reference(seed: int, K: int) -> Sums:
    path = bridge.seeded_path(seed, range(1, K + 1))
    return {"areas": path.head(bridge.TERMS) + path.rest_area}


def _unit_approximations(seed: int, K: int, D: int, methods: tuple[str, ...]) -> Sums:
    path = bridge.seeded_path(seed, range(1, K + 1))
    head, (tails,) = path.head(D), coupled_tails(path, [D], methods)
    return {name: head + tails.of(name) for name in methods}


def _unit_loop(seed: int, i: int, j: int, D: int) -> Sums:
    path = bridge.seeded_path(seed, [i, j])
    fine = bridge.reconstruct(path, bridge.TERMS, 2048, linear=True)
    partial = bridge.reconstruct(path, D, min(max(16 * D, 512), 4096), linear=True)
    both = np.hstack([fine, partial])
    low, high = both.min(axis=1), both.max(axis=1)
    left, bottom = low - 0.04 * (high - low)
    right, top = high + 0.04 * (high - low)
    winding = winding_numbers(partial[0], partial[1], (left, right, bottom, top), _PIXELS).astype(np.int8)
    return {"fine": fine, "partial": partial, "box": np.array([left, right, bottom, top]), "winding": winding}


def draw_path(s: Settings, fetch: Fetch) -> Drawing:
    loop, reference, approximations = fetch(
        Once(_unit_loop, (s.seed, s.i, s.j, s.D)),
        Once(_unit_reference, (s.seed, s.K)),
        Once(_unit_approximations, (s.seed, s.K, s.D, s.method_names)),
    )
    scales = np.array([s.deviation(s.i), s.deviation(s.j)])
    fine, partial = (scales[:, None] * loop[name] for name in ("fine", "partial"))
    left, right, bottom, top = (loop["box"] * np.repeat(scales, 2)).tolist()
    layers = (
        Image("Winding number", loop["winding"], (left, right, bottom, top), 4, 0.5),
        Line("Brownian path", fine[0], fine[1], Pen("pale", width=0.7)),
        Line("D-term path", partial[0], partial[1], Pen("violet", width=2.5 if s.D <= 64 else 1)),
        Line("Chord", fine[0, [0, -1]], fine[1, [0, -1]], Pen("text", "dotted", 2)),
        Dots("Start", fine[0, :1], fine[1, :1], Pen("text", marker="target", size=11)),
        Dots("End", fine[0, -1:], fine[1, -1:], Pen("text", marker="square", size=9)),
    )
    pair, scale = (s.i - 1, s.j - 1), float(scales.prod())
    true = scale * reference["areas"][pair]
    values = {name: scale * areas[pair] for name, areas in approximations.items()}
    rows: list[tuple[Cell, ...]] = [("Reference", true, None)]
    rows += [(METHODS[name].label, value, value - true) for name, value in values.items()]
    return Drawing(
        Chart(Axis(f"mode {s.i}", limits=(left, right)), Axis(f"mode {s.j}", limits=(bottom, top)), layers),
        r"A_{ij}=\frac12\int_0^h(w^i\,dw^j-w^j\,dw^i)",
        f"Anticlockwise loops count plus, clockwise ones minus. The shading adds up to {number(values['kpw'])}, "
        f"which is Algorithm 1's value at D = {s.D}. On one path, more terms can do worse.",
        Table(("This path", f"Area A{sub(s.i, s.j)}", "Error"), tuple(rows)),
    )


def draw_histogram(s: Settings, fetch: Fetch) -> Drawing:
    given, path = None, None
    if s.given or s.view != "overview":
        path = bridge.seeded_path(s.seed, [s.i, s.j])
        given = (float(path.V[0]), float(path.V[1])) if s.given else None
    job = HistogramExperiment(s.D, s.method_names, given, s.seed)
    (sums,) = fetch(job)
    scale = s.deviation(s.i) * s.deviation(s.j)
    x = np.linspace(job.edges[0], job.edges[-1], 201)
    exact = laws.density(x, job.v2) / scale
    bars = [
        Bars(METHODS[name].label, scale * job.edges, job.density(sums[name]) / scale, method_pen(name)) for name in sums
    ]
    layers: list[Layer] = [*bars, Line("Exact", scale * x, exact, Pen("text", width=1.5))]
    peak = max(exact.max(), *(bar.y.max() for bar in bars))
    reach = scale * job.edges[-1] * (1 if s.logdensity else 0.65)
    if path and s.view != "overview":
        own = scale * float((path.head(bridge.TERMS) + path.rest_area)[0, 1])
        layers.append(Rule("This path", Pen("violet", "dotted", 1.5), x=own))
        reach = max(reach, 1.05 * abs(own))
    y_limits = (1e-4 * peak, 1.5 * peak) if s.logdensity else (0, 1.06 * peak)

    variance = laws.variance(job.v2)
    theory = {name: laws.method_variance(METHODS[name], s.D, job.v2) for name in sums}
    measured = {name: job.variance(sums[name]) for name in sums}
    rows: list[tuple[Cell, ...]] = [("Exact law", None, None, variance)]
    rows += [(METHODS[name].label, *measured[name], theory[name]) for name in sums]
    samples = int(sums["kpw"][0])
    missed = percent(1 - theory["kpw"] / variance)
    caption = f"At D = {s.D} Algorithm 1 misses {missed} of the variance, and Algorithm 2 none. "
    caption += f"From {samples:,} samples{' given this ΔW' * s.given}"
    caption += "." if s.view == "overview" else f"; variances in units of h²η{sub(s.i)}η{sub(s.j)}."
    return Drawing(
        Chart(
            Axis(f"area A{sub(s.i, s.j)}", limits=(-reach, reach)),
            Axis("density", s.logdensity, y_limits),
            tuple(layers),
        ),
        _GIVEN_VARIANCE if s.given else _DENSITY,
        caption,
        None if s.view == "overview" else Table(("Variance", "Sample", "± s.e.", "Theory"), tuple(rows)),
    )


def draw_matrix(s: Settings, fetch: Fetch) -> Drawing:
    (reference,) = fetch(Once(_unit_reference, (s.seed, s.K)))
    areas = area_scale(s.kept, s.h) * reference["areas"]
    peak = float(np.abs(areas).max())
    row, column = np.unravel_index(np.argmax(areas), areas.shape)
    # Under fast decay most areas are tiny. Bend the colour scale until the median one still shows.
    median = max(float(np.median(np.abs(areas[np.triu_indices(s.K, 1)]))) / peak, 1e-300)
    emphasis = min(0.5, math.log(0.2) / math.log(min(median, 0.5)))
    edge, half = s.K + 0.5, max(0.5, s.K / 50)
    outline = half * np.array([[-1, 1, 1, -1, -1], [-1, -1, 1, 1, -1]]) + [[s.j], [s.i]]
    stride = next(stride for stride in (1, 2, 5, 10, 20) if s.K <= 6 * stride)
    ticks = tuple(range(stride, s.K + 1, stride))
    layers = (
        Image("Area", areas, (0.5, edge, 0.5, edge), peak, emphasis),
        Line("Chosen pair", outline[0], outline[1], Pen("text", width=2)),
    )
    return Drawing(
        Chart(Axis("mode j", limits=(0.5, edge), ticks=ticks), Axis("mode i", limits=(edge, 0.5), ticks=ticks), layers),
        r"A_{ji}=-A_{ij}",
        f"K = {s.K} modes make {s.K * (s.K - 1) // 2:,} distinct area{'s' * (s.K > 2)}. On this path the largest is "
        f"A{sub(int(row) + 1, int(column) + 1)} = {number(peak)}. Colour follows the size to the power {emphasis:.2g}.",
        hint="Click a cell to choose the pair (i, j).",
    )


def pick_pair(s: Settings, x: float, y: float) -> dict[str, Any]:
    i, j = round(y), round(x)
    return {"i": i, "j": j} if i != j and min(i, j) >= 1 and max(i, j) <= s.K else {}


HISTOGRAM = Figure("histogram", "Many sampled areas", draw_histogram)

VIEW = View(
    "areas",
    "Areas",
    "Algorithm 1 takes the area of the smooth D-term path. Algorithm 2 adds a normal draw for the small loops "
    "that this path leaves out.",
    (
        Figure("path", "One path and its area", draw_path),
        HISTOGRAM,
        Figure("matrix", "All pairs of modes", draw_matrix, pick_pair, ghost=False),
    ),
    ("play", "given", "logdensity"),
)
