"""Stage 6: the true tail against Algorithm 2's tail, with the same normals and with fresh ones."""

import math

import numpy as np

from ..core.algorithms import tail_weight
from ..experiments import one_path
from ..experiments.jobs import Once
from ..experiments.tails import CouplingExperiment, TailPairs
from ..plots.chart import Axis, Chart, Dots, Line
from ..plots.look import Pen, method_pen
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, Table, figure
from .shared.calculation import factor, formula, highlight, pair, paragraphs, tex, written_sum
from .shared.shown_path import is_hidden

_CONTROLS: Controls = ("stage", "K", "D", "seed", "pair", "play")
_DOTS = 250
_REACH = 3.5
"""Half the length of both axes, in typical tails."""
_MISS = r"T-\hat T=\sqrt{c_D}\,(\sqrt{\Sigma^{(D)}}-\sqrt{\Sigma_\infty})\,G"


def _typical_tail(D: int) -> float:
    """The root-mean-square size of the true tail. It is the unit of both axes."""
    return math.sqrt(6 * tail_weight(D))


def _chart(tails: TailPairs, true: float, drawn: float) -> Chart:
    """`true` and `drawn` are the two tails of the path on show, in the plot's units."""
    reach = max(_REACH, 1.1 * abs(true), 1.1 * abs(drawn))
    ends = np.array([-reach, reach])
    coupled_pen = Pen(method_pen("wiktorsson").ink, marker="circle", size=4.5)
    layers = (
        Line("Diagonal", ends, ends, Pen("text", "dotted", 1.5), remark="no miss"),
        Dots("Independent", tails.true[:_DOTS], tails.independent[:_DOTS], Pen("grey", marker="target", size=4.5)),
        Dots("Coupled", tails.true[:_DOTS], tails.coupled[:_DOTS], coupled_pen),
        Dots("This path", np.array([true]), np.array([drawn]), Pen("amber", marker="diamond", size=18)),
    )
    x = Axis("true tail", limits=(-reach, reach))
    y = Axis("Algorithm 2's tail", limits=(-reach, reach))
    return Chart(x, y, layers, equal=True)


def _root_mean_square(values: np.ndarray) -> float:
    return math.sqrt(np.mean(values**2))


def _table(s: Settings, tails: TailPairs) -> Table:
    """The independent tails get a row only while their dots are shown."""
    rows = tuple(
        (name, _root_mean_square(drawn), _root_mean_square(drawn - tails.true))
        for name, drawn in (("Coupled", tails.coupled), ("Independent", tails.independent))
        if name == "Coupled" or not is_hidden(s, "coupling", name)
    )
    return Table(("Root mean square", "Size", "Miss"), rows)


def _live_formulas(s: Settings, true: float, drawn: float, G: float) -> str:
    """The two tails of the path on show, in the plot's units.

    With two modes there is one pair, and each tail is a spread (a standard deviation) times the one normal G.
    """
    true_parts = [f"={tex(true)}"]
    drawn_parts = [f"={tex(drawn)}"]
    if s.K == 2:
        true_parts[:0] = [r"=\text{its own spread}\times G", rf"={tex(true / G)}\times{factor(G)}"]
        drawn_parts[:0] = [r"=\text{typical spread}\times\text{same }G", rf"={tex(drawn / G)}\times{factor(G)}"]
    return paragraphs(
        formula((r"\text{True tail}", "This path"), *true_parts),
        formula((r"\text{Algorithm 2}", "This path"), *drawn_parts),
        formula((r"\text{Miss}", "This path"), f"={written_sum(true, -drawn)}", f"={tex(true - drawn)}"),
    )


def _explanation(s: Settings, true: float, drawn: float) -> str:
    ij = pair(s.i, s.j)
    return paragraphs(
        "To measure an error, we need the truth and the approximation on one path. Given $V$ and the $Z_r$, the true "
        r"tail is normal. So it can be written as $T=\sqrt{c_D}\sqrt{\Sigma^{(D)}}\,G$, with standard normals $G$. "
        f"We give Algorithm 2 that same $G$. This is called {highlight('*coupling*', 'Coupled')}. The only "
        "difference left is the covariance:",
        formula((_MISS, "Coupled")),
        formula(
            (rf"T_{{{ij}}}-\hat T_{{{ij}}}", "This path"), f"={written_sum(true, -drawn)}", f"={tex(true - drawn)}"
        ),
        r"**Why Algorithm 2 gains an order.** The factor $\sqrt{c_D}$ is about $1/\sqrt D$, as for Algorithm 1. The "
        r"two roots differ by about $1/\sqrt D$ too. So the error shrinks like $1/D$.",
        "**Why coupling is not cheating.** The path's $G$ is independent of $V$ and of the first $D$ terms, and so is "
        f"a fresh, {highlight('independent', 'Independent')} $G$. Both give the areas the same law. A simulation has "
        "no given path to match, and any $G$ that it draws is the coupled $G$ of some Brownian path.",
    )


@figure("coupling", "The true tail and Algorithm 2's", controls=_CONTROLS, ghost=False)
def two_tails(s: Settings, fetch: Fetch) -> Drawing:
    tails, second = fetch(CouplingExperiment(s.K, s.D, s.seed), Once(one_path.second_algorithm, (s.seed, s.K, s.D)))
    entry = (s.i - 1, s.j - 1)
    true = second.true_tail[entry]
    drawn = second.tail[entry]
    unit = _typical_tail(s.D)
    if s.brief:
        calculation = _live_formulas(s, true / unit, drawn / unit, second.G[entry])
    else:
        calculation = _explanation(s, true, drawn)
    caption = (
        "The unit is the typical size of the true tail, so Algorithm 1, which drops the tail, misses by 1. "
        f"The table is measured on {len(tails.true):,} tails."
    )
    chart = _chart(tails, true / unit, drawn / unit)
    return Drawing(chart, _MISS, caption, _table(s, tails), samples=len(tails.true), calculation=calculation)
