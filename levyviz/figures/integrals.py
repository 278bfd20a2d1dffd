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


def _round_the_diagonal(size: int) -> Array:
    """A staircase down one side of a matrix's diagonal cells, and back up their other side."""
    stairs = np.repeat(np.arange(size + 1), 2) + 0.5
    down = np.array([stairs[1:], stairs[:-1]])
    up = down[::-1, ::-1]
    return np.hstack([down, up])


def _chart(s: Settings, integrals: Array) -> Chart:
    modes = shown_modes(s, _MODES)
    index = np.array(modes) - 1
    edge = len(modes) + 0.5
    values = integrals[np.ix_(index, index)]
    # The anchor lies just above the variance of mode 1 at the default settings.
    steady = round_up_scale(s.deviation(1) ** 2, anchor=0.1 + 1e-12, down=10, up=10)
    limit = float(np.abs(values).max()) if s.fitted else steady
    layers = (
        Image("Integral", values, (0.5, edge, 0.5, edge), limit, emphasis=0.5),
        Line.through("Diagonal", _round_the_diagonal(len(modes)), Pen("violet", width=2.5)),
        outline("Chosen pair", modes.index(s.i), modes.index(s.j), Pen("text", width=2.5)),
        outline("Its mirror image", modes.index(s.j), modes.index(s.i), Pen("text", "dotted", 2.5)),
    )
    return grid([str(mode) for mode in modes], ("mode j", "mode i"), layers)


def _calculation(s: Settings, letter: str, dW: Array, areas: Array, integrals: Array) -> str:
    i = s.i - 1
    j = s.j - 1

    def entry(row: int, column: int, series: str, terms: str) -> str:
        name = f"{letter}_{{{pair(row + 1, column + 1)}}}"
        return formula((name, series), f"={terms}", f"={tex(integrals[row, column])}")

    half = dW[i] * dW[j] / 2
    square = f"{factor(dW[i])}^2"
    diagonal = rf"\tfrac12\times{square}" if s.stratonovich else rf"\tfrac12({square}-{tex(s.deviation(s.i) ** 2)})"
    entries = paragraphs(
        entry(i, j, "Chosen pair", written_sum(half, areas[i, j])),
        entry(j, i, "Its mirror image", written_sum(half, areas[j, i])),
        entry(i, i, "Diagonal", diagonal),
    )
    if s.brief:
        return entries
    return paragraphs(
        r"Itô's product rule fixes the sum $I_{ij}+I_{ji}$ from the increment, and the area is half the difference. "
        rf"So $A_{{ji}}=-A_{{ij}}$, and the {highlight('diagonal', 'Diagonal')} has no area. With $\delta_{{ij}}=1$ "
        r"on the diagonal and 0 off it, and with the variance $\sigma_i^2$ of $\Delta W_i$, both algorithms end with",
        formula(_ITO),
        r"Stratonovich's integrals $J_{ij}=\int_0^hw^i\circ dw^j$ follow the ordinary product rule, which has no "
        r"$\sigma_i^2$:",
        formula(_STRATONOVICH),
        "On this path, with Algorithm 2's area from stage 5:",
        entries,
    )


@figure("integrals", "From areas to integrals", controls=_CONTROLS, ghost=False)
def from_areas(s: Settings, fetch: Fetch) -> Drawing:
    (second,) = fetch(Once(one_path.second_algorithm, (s.seed, s.K, s.D)))
    variances = s.h * s.kept
    dW = np.sqrt(variances) * second.V
    areas = area_scale(s.kept, s.h) * (second.head + second.tail) / (2 * math.pi)
    integrals = symmetric_integrals(dW, np.zeros(s.K) if s.stratonovich else variances) + areas
    letter = "J" if s.stratonovich else "I"
    rule = _STRATONOVICH if s.stratonovich else _ITO
    entry = f"{letter}{sub(s.i, s.i)} = {number(integrals[s.i - 1, s.i - 1])}"
    diagonal = "Stratonovich's diagonal is never negative" if s.stratonovich else "Itô's diagonal has mean 0"
    caption = (
        f"{diagonal}, and here {entry}. The diagonal is exact at any D. "
        "Off the diagonal, Itô's and Stratonovich's integrals are equal."
    )
    return Drawing(_chart(s, integrals), rule, caption, calculation=_calculation(s, letter, dW, areas, integrals))
