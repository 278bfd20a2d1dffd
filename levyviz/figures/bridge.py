"""One mode's Brownian bridge, and the sum of its first D Fourier terms."""

from dataclasses import dataclass

import numpy as np

from ..core import bridge
from ..core.checks import Array
from ..plots.chart import Axis, Chart, Layer, Line
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.words import count, number, percent

_POINTS = 1024


@dataclass(frozen=True)
class _Curves:
    time: Array
    fine: Array
    partial: Array


def _curves(s: Settings) -> _Curves:
    path, scale = bridge.seeded_path(s.seed, [s.i]), s.deviation(s.i)
    fine, partial = (scale * bridge.reconstruct(path, D, _POINTS, linear=s.linear)[0] for D in (bridge.TERMS, s.D))
    return _Curves(np.linspace(0, s.h, _POINTS + 1), fine, partial)


def _whole(s: Settings) -> str:
    return "path" if s.linear else "bridge"


def _chart(s: Settings, curves: _Curves) -> Chart:
    time, fine, partial = curves.time, curves.fine, curves.partial
    layers: list[Layer] = [
        Line(f"Brownian {_whole(s)}", time, fine, Pen("grey", width=1)),
        Line("D-term sum", time, partial, Pen("violet", width=2.5 if s.D <= 64 else 1)),
    ]
    if s.view != "overview":
        layers.insert(0, Line("Residual", time, fine - partial, Pen("amber", width=1)))
    if s.linear:
        layers.append(Line("Linear part", time[[0, -1]], fine[[0, -1]], Pen("text", "dotted", 1.5)))
    return Chart(Axis("time s", limits=(0, s.h)), Axis(f"mode {s.i}"), tuple(layers))


def _caption(s: Settings, curves: _Curves) -> str:
    miss, size = (np.sqrt(np.mean(values**2)) for values in (curves.fine - curves.partial, curves.fine))
    return (
        f"With {count(s.D, 'term')}, pinned at both ends, the sum misses this {_whole(s)} by {number(miss)} "
        f"(root mean square): {percent(miss / size)} of its size."
    )


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    curves = _curves(s)
    linear = r"\frac{s}{h}\Delta W+" if s.linear else ""
    formula = linear + r"\sum_{r\le D}[a_r(\cos\frac{2\pi rs}{h}-1)+b_r\sin\frac{2\pi rs}{h}]"
    return Drawing(_chart(s, curves), formula, _caption(s, curves))


_CONTROLS = ("spectrum", "rho", "D", "h", "seed", "pair", "play", "linear")
FIGURE = Figure("bridge", "Fourier bridge", _draw, _CONTROLS)
