"""What is left of the increments when a solver rejects the large ones and draws again."""

import math

import numpy as np

from ..plots.chart import Axis, Chart, Line
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, figure
from .shared.words import number

_SHARE_KEPT = math.erf(1 / math.sqrt(2))
"""The solver keeps an increment that lies within one standard deviation of 0."""


@figure("rejected", "The increments of a step", controls=(), ghost=False)
def kept_increments(s: Settings, fetch: Fetch) -> Drawing:
    x = np.arange(-175, 176) / 50
    density = np.exp(-(x**2) / 2) / math.sqrt(2 * math.pi)
    is_kept = np.abs(x) <= 1
    kept_density = np.where(is_kept, density / _SHARE_KEPT, 0)
    variance = 1 - 2 * kept_density[is_kept][-1]  # Integrate x² times the density by parts.
    layers = (
        Line("All increments", x, density, Pen("text", width=2), basis="exact"),
        Line("Kept increments", x, kept_density, Pen("violet", width=3), basis="exact"),
    )
    chart = Chart(Axis("increment ΔW, in units of √h", limits=(x[0], x[-1])), Axis("density"), layers)
    caption = f"The kept increments have only {number(variance, 2)} times the variance that they should have."
    return Drawing(chart, r"\text{keep }\Delta W\text{ if }|\Delta W|\le\sqrt h", caption)
