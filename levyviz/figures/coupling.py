"""Stage 6: the true tail against Algorithm 2's, with the same normals and with fresh ones."""

import math

import numpy as np

from ..core.algorithms import tail_weight
from ..core.checks import Array
from ..experiments import one_path
from ..experiments.jobs import Once
from ..experiments.tails import CouplingExperiment, TailPairs
from ..plots.chart import Axis, Chart, Dots, Line
from ..plots.look import Pen, method_pen
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, Table, figure
from .shared.calculation import formula, highlight, pair, paragraphs, tex, written_sum

_CONTROLS: Controls = ("stage", "K", "D", "seed", "pair", "play")
_DOTS = 250
_MISS = r"T-\hat T=\sqrt{c_D}\,(\sqrt{\Sigma^{(D)}}-\sqrt{\Sigma_\infty})\,G"


def _chart(tails: TailPairs, own: Array) -> Chart:
    reach = max(3.5, 1.1 * float(np.abs(own).max()))
    true, ends = tails.true[:_DOTS], np.array([-reach, reach])
    layers = (
        Line("Diagonal", ends, ends, Pen("text", "dotted", 1.5)),
        Dots("Independent", true, tails.independent[:_DOTS], Pen("grey", marker="target", size=4)),
        Dots("Coupled", true, tails.coupled[:_DOTS], Pen(method_pen("wiktorsson").ink, marker="circle", size=3.5)),
        Dots("This path", own[:1], own[1:], Pen("amber", marker="diamond", size=15)),
    )
    x, y = (Axis(label, limits=(-reach, reach)) for label in ("true tail", "Algorithm 2's tail"))
    return Chart(x, y, layers, equal=True)


def _table(tails: TailPairs) -> Table:
    rows = (
        (name, math.sqrt(np.mean(drawn**2)), math.sqrt(np.mean((drawn - tails.true) ** 2)))
        for name, drawn in (("Coupled", tails.coupled), ("Independent", tails.independent))
    )
    return Table(("Root mean square", "Size", "Miss"), tuple(rows))


def _calculation(s: Settings, true: float, tail: float) -> str:
    ij = pair(s.i, s.j)
    return paragraphs(
        "An error needs truth and approximation on one path. Given $V$ and the $Z_r$, the true tail is normal, so "
        r"it is $T=\sqrt{c_D}\sqrt{\Sigma^{(D)}}\,G$ for a standard normal $G$. "
        rf"{highlight('*Coupling*', 'Coupled')} hands Algorithm 2 this very $G$:",
        formula((_MISS, "Coupled")),
        formula((rf"T_{{{ij}}}-\hat T_{{{ij}}}", "This path"), f"={written_sum(true, -tail)}", f"={tex(true - tail)}"),
        r"**Why it gains an order.** The factor $\sqrt{c_D}$ is about $1/\sqrt D$, as for Algorithm 1. But the roots "
        r"differ by only about $1/\sqrt D$ too, so the error shrinks like $1/D$.",
        r"**Why this is no cheating.** The path's $G$ is independent of $V$ and of the first $D$ terms, just "
        f"like an {highlight('independent', 'Independent')} draw, so both give the same law. A simulation needs no "
        "more: it has no given path to match, and whatever it draws is the coupled draw of some Brownian path.",
    )


@figure("coupling", "The true tail and Algorithm 2's", controls=_CONTROLS, ghost=False)
def two_tails(s: Settings, fetch: Fetch) -> Drawing:
    tails, second = fetch(CouplingExperiment(s.K, s.D, s.seed), Once(one_path.second_algorithm, (s.seed, s.K, s.D)))
    true, tail = second.true_tail[s.i - 1, s.j - 1], second.tail[s.i - 1, s.j - 1]
    chart = _chart(tails, np.array([true, tail]) / math.sqrt(6 * tail_weight(s.D)))
    caption = (
        f"In units of the true tail's size, so Algorithm 1 misses by 1. Measured on {len(tails.true):,} tails at "
        f"D = {s.D} and K = {s.K}."
    )
    return Drawing(
        chart, _MISS, caption, _table(tails), samples=len(tails.true), calculation=_calculation(s, true, tail)
    )
