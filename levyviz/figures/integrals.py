"""Stage 7: from the areas to the iterated integrals, Itô's or Stratonovich's."""

import math

import numpy as np

from ..core.checks import Array
from ..core.sampler import symmetric_integrals
from ..core.spectrum import area_scale
from ..experiments import one_path
from ..experiments.jobs import Once
from ..plots.chart import Chart, Image, Line
from ..plots.look import Pen
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, figure
from .shared.calculation import factor, formula, highlight, pair, paragraphs, tex, written_sum
from .shared.frames import round_up_scale
from .shared.matrix_plot import grid, outline, shown_modes
from .shared.shown_path import STAGE_CONTROLS
from .shared.words import number, sub

_CONTROLS: Controls = (*STAGE_CONTROLS, "K", "D", "stratonovich", "fitted")
_MODES = 6
_ITO = r"I_{ij}=\tfrac12(\Delta W_i\Delta W_j-\sigma_i^2\delta_{ij})+A_{ij}"
_STRATONOVICH = r"J_{ij}=\tfrac12\Delta W_i\Delta W_j+A_{ij}"


def _chart(s: Settings, integrals: Array) -> Chart:
    modes = shown_modes(s, _MODES)
    index, edge = np.array(modes) - 1, len(modes) + 0.5
    values = integrals[np.ix_(index, index)]
    steady = round_up_scale(s.deviation(1) ** 2, anchor=0.1 + 1e-12, down=10, up=10)
    limit = float(np.abs(values).max()) if s.fitted else steady
    stairs = np.repeat(np.arange(len(modes) + 1), 2) + 0.5
    there_and_back = np.concatenate([stairs[1:], stairs[-2::-1]]), np.concatenate([stairs[:-1], stairs[:0:-1]])
    layers = (
        Image("Integral", values, (0.5, edge, 0.5, edge), limit, emphasis=0.5),
        Line("Diagonal", *there_and_back, Pen("violet", width=2.5)),
        outline("Chosen pair", modes.index(s.i), modes.index(s.j), Pen("text", width=2.5)),
        outline("Its mirror image", modes.index(s.j), modes.index(s.i), Pen("text", "dotted", 2.5)),
    )
    return grid([str(mode) for mode in modes], ("mode j", "mode i"), layers)


def _calculation(s: Settings, letter: str, dW: Array, areas: Array, integrals: Array) -> str:
    i, j = s.i - 1, s.j - 1
    half, square = dW[i] * dW[j] / 2, f"{factor(dW[i])}^2"
    diagonal = rf"\tfrac12\times{square}" if s.stratonovich else rf"\tfrac12({square}-{tex(s.deviation(s.i) ** 2)})"
    entries = (
        formula((f"{letter}_{{{pair(a + 1, b + 1)}}}", series), f"={sum_}", f"={tex(integrals[a, b])}")
        for a, b, series, sum_ in (
            (i, j, "Chosen pair", written_sum(half, areas[i, j])),
            (j, i, "Its mirror image", written_sum(half, areas[j, i])),
            (i, i, "Diagonal", diagonal),
        )
    )
    return paragraphs(
        r"Itô's product rule fixes the sum $I_{ij}+I_{ji}$ from the increment, and the area is half the difference. "
        rf"So $A_{{ji}}=-A_{{ij}}$, and the {highlight('diagonal', 'Diagonal')} has no area. With $\delta_{{ij}}=1$ "
        "on the diagonal and 0 off it, both algorithms end with",
        formula(_ITO),
        r"Stratonovich's integrals $J_{ij}=\int_0^hw^i\circ dw^j$ follow the ordinary product rule, which has no "
        r"$\sigma_i^2$:",
        formula(_STRATONOVICH),
        "On this path, with Algorithm 2's area from stage 5:",
        *entries,
    )


@figure("integrals", "From areas to integrals", controls=_CONTROLS, ghost=False)
def from_areas(s: Settings, fetch: Fetch) -> Drawing:
    (second,) = fetch(Once(one_path.second_algorithm, (s.seed, s.K, s.D)))
    variances = s.h * s.kept
    dW, areas = np.sqrt(variances) * second.V, area_scale(s.kept, s.h) * (second.head + second.tail) / (2 * math.pi)
    integrals = symmetric_integrals(dW, np.zeros(s.K) if s.stratonovich else variances) + areas
    letter, rule = ("J", _STRATONOVICH) if s.stratonovich else ("I", _ITO)
    entry = f"{letter}{sub(s.i, s.i)} = {number(integrals[s.i - 1, s.i - 1])}"
    diagonal = "Stratonovich's diagonal is never negative" if s.stratonovich else "Itô's diagonal has mean 0"
    caption = f"{diagonal}; here {entry}. It is exact at any D. Off the diagonal the two kinds agree."
    return Drawing(_chart(s, integrals), rule, caption, calculation=_calculation(s, letter, dW, areas, integrals))
