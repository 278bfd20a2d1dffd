"""The paper's conclusion in one picture: by its rules for D, the cheaper algorithm depends on the decay of Q."""

from dataclasses import replace

import numpy as np

from ..core.algorithms import METHODS, PAPER_METHODS
from ..core.bounds import Modes
from ..core.checks import Array
from ..core.spectrum import power_law
from ..plots.chart import Axis, Chart, Dots, GuideLine, Layer, Line
from ..plots.look import Pen, method_pen
from ..settings import Settings
from .figure import Drawing, Fetch, figure
from .shared.cost_comparison import TO_THE_PLAN, order_one, stacked
from .shared.error_charts import MARK_PEN
from .shared.frames import round_up_scale
from .shared.words import number

_DECAYS = np.arange(21, 101) / 20
"""From just above 1, where the power law becomes trace class, to the end of the slider."""
_RULES = r"D_1=\frac1h,\quad D_2=\frac1{\sqrt h}\min(K\sqrt{K-1},\,\eta_K^{-1/2})"


def _normals(s: Settings, decays: Array) -> Array:
    """The normals that one step draws, with a row for each algorithm and a column for each decay."""
    modes = stacked([Modes.of(power_law(s.K, rho), s.K) for rho in decays])
    return order_one("paper", modes, s.h).normals


def _is_on_the_plot(s: Settings) -> bool:
    return s.spectrum == "power" and s.Q.trace_class


def _chart(s: Settings, decays: Array, normals: Array) -> Chart:
    layers: list[Layer] = []
    for name, curve in zip(PAPER_METHODS, normals, strict=True):
        pen = replace(method_pen(name), marker=None, width=3.5)
        layers.append(Line(METHODS[name].label, decays, curve, pen, basis="theorem"))
    if _is_on_the_plot(s):
        layers.append(GuideLine(f"ρ = {s.rho:g}", MARK_PEN, x=s.rho))
        here = decays == s.rho
        pen = Pen(method_pen("wiktorsson").ink, marker="circle", size=14)
        layers.append(Dots("Algorithm 2 at this ρ", decays[here], normals[1, here], pen))
    bottom = 1 / round_up_scale(1.1 / normals.min(), anchor=1 / 500, down=4, up=4)
    top = round_up_scale(1.1 * normals.max(), anchor=8000, down=4, up=4)
    x = Axis("decay ρ of the eigenvalues", limits=(1, 5.05), ticks=(1, 2, 3, 4, 5))
    return Chart(x, Axis("normals per step", log=True, steady=(bottom, top)), tuple(layers))


def _caption(s: Settings, decays: Array, normals: Array) -> str:
    if not _is_on_the_plot(s):
        return "This picture is for eigenvalues that fall like a power, with ρ > 1. Your Q is not among them."
    first, second = (int(count) for count in normals[:, np.searchsorted(decays, s.rho)])
    lead = f"At ρ = {s.rho:g}, by the paper's rules for strong order 1,"
    if first == second:
        return f"{lead} both algorithms draw {number(first)} normals for the areas of one step."
    winner, loser = ("Algorithm 1", "Algorithm 2") if first < second else ("Algorithm 2", "Algorithm 1")
    return (
        f"{lead} {winner} is cheaper. It draws {number(min(first, second))} normals for the areas of one step, "
        f"and {loser} draws {number(max(first, second))}."
    )


@figure("cheaper", "The cheaper algorithm depends on Q", controls=("spectrum", "rho", "K", "h", "fitted"))
def against_decay(s: Settings, fetch: Fetch) -> Drawing:
    decays = np.union1d(_DECAYS, [s.rho]) if _is_on_the_plot(s) else _DECAYS
    normals = _normals(s, decays)
    return Drawing(_chart(s, decays, normals), _RULES, _caption(s, decays, normals), button=TO_THE_PLAN)
