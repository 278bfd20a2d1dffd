"""Stage 1: the increment, and the part of the iterated integral that it leaves open."""

import numpy as np

from ..core.checks import Array
from ..experiments import one_path, planar
from ..plots.chart import Chart, Dots, Line
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, figure
from .shared.calculation import factor, formula, highlight, pair, paragraphs, tex
from .shared.shown_path import SHADING, STAGE_CONTROLS, area_unit, deviations, plane, scales_note, shading
from .shared.words import number, sub


def _chart(s: Settings, unit: planar.Shaded) -> Chart:
    sigma = deviations(s)
    path = sigma[:, None] * unit.curve
    x, y = path[:, -1]
    layers = (
        shading(unit, sigma),
        Line("Brownian path", path[0], path[1], Pen("grey", width=0.7)),
        Line("Triangle", np.array([0, x, 0, 0]), np.array([0, y, y, 0]), Pen("amber", width=2.5)),
        Line("Chord", np.array([0, x]), np.array([0, y]), Pen("text", width=2.5)),
        Line("Increments", np.array([0, x, x]), np.array([0, 0, y]), Pen("violet", "dashed", 2.5)),
        Dots("End", np.array([x]), np.array([y]), Pen("text", marker="square", size=9)),
    )
    return plane(s, layers, fitted=unit.box, steady=unit.box)


def _calculation(s: Settings, V: Array) -> str:
    ij = pair(s.i, s.j)
    dW = deviations(s) * V
    draws = [
        formula(
            (rf"\Delta W_{{{mode}}}", "Increments"), rf"={tex(s.deviation(mode))}\times{factor(v)}", f"={tex(step)}"
        )
        for mode, v, step in zip((s.i, s.j), V, dW, strict=True)
    ]
    integral = formula(
        f"I_{{{ij}}}=",
        (rf"\tfrac12\Delta W_{{{s.i}}}\Delta W_{{{s.j}}}", "Triangle"),
        "+{}",
        (f"A_{{{ij}}}", SHADING),
        f"={tex(dW.prod() / 2)}+A_{{{ij}}}",
    )
    if s.brief:
        return paragraphs(*draws, integral)
    return paragraphs(
        f"The noise has $K={s.K}$ *modes* $w^1,\\dots,w^K$: independent Brownian motions that start at 0. "
        r"Mode $j$ has variance $\eta_j$ per unit of time (an eigenvalue of the noise's covariance $Q$). "
        r"Over a step of length $h$ the mode moves by its *increment* $\Delta W_j$. That is a standard normal $V_j$ "
        r"times the standard deviation $\sigma_j$:",
        formula(r"\Delta W_j=\sigma_jV_j,\quad", r"\sigma_j=\sqrt{\eta_jh}"),
        *draws,
        r"We want every Itô integral $I_{ij}=\int_0^hw^i\,dw^j$. For $i\ne j$ it is the signed area between the "
        f"{highlight('path', 'Brownian path')} and the vertical axis, and the straight {highlight('chord', 'Chord')} "
        "cuts that area in two:",
        integral,
        "The increment fixes the triangle, but not the *Lévy area* $A_{ij}$ between path and chord. "
        "The whole task is to draw that area at random, with the right law.",
    )


@figure("increment", "The increment", controls=(*STAGE_CONTROLS, "K", "fitted"), ghost=False)
def triangle_and_area(s: Settings, fetch: Fetch) -> Drawing:
    series = one_path.pair_series(s.seed, s.i, s.j)
    chart = _chart(s, planar.shaded_path(s.seed, s.i, s.j))
    caption = (
        "A point counts once for each turn of the path round it. On this path the shading adds up to "
        f"A{sub(s.i, s.j)} = {number(area_unit(s) * series.total)}.{scales_note(chart)}"
    )
    return Drawing(chart, r"\Delta W_j=\sqrt{\eta_jh}\,V_j", caption, calculation=_calculation(s, series.V))
