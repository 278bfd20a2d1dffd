"""The areas of all pairs of modes, on one path."""

import math
from typing import Any

import numpy as np

from ..core.checks import Array
from ..core.spectrum import area_scale
from ..experiments import one_path
from ..experiments.jobs import Once
from ..plots.chart import Axis, Chart, Image, Line
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, Figure
from .shared.words import count, number, sub


def _image(s: Settings, areas: Array) -> Image:
    peak = float(np.abs(areas).max())
    # Under fast decay most areas are tiny. Bend the colour scale until the median one still shows.
    median = max(float(np.median(np.abs(areas[np.triu_indices(s.K, 1)]))) / peak, 1e-300)
    emphasis = min(0.5, math.log(0.2) / math.log(min(median, 0.5)))
    return Image("Area", areas, (0.5, s.K + 0.5, 0.5, s.K + 0.5), peak, emphasis)


def _chart(s: Settings, image: Image) -> Chart:
    edge, half = s.K + 0.5, max(0.5, s.K / 50)
    outline = half * np.array([[-1, 1, 1, -1, -1], [-1, -1, 1, 1, -1]]) + [[s.j], [s.i]]
    stride = next(stride for stride in (1, 2, 5, 10, 20) if s.K <= 6 * stride)
    ticks = tuple(range(stride, s.K + 1, stride))
    layers = (image, Line("Chosen pair", outline[0], outline[1], Pen("text", width=2)))
    return Chart(
        Axis("mode j", limits=(0.5, edge), ticks=ticks), Axis("mode i", limits=(edge, 0.5), ticks=ticks), layers
    )


def _caption(s: Settings, image: Image) -> str:
    row, column = np.unravel_index(np.argmax(image.values), image.values.shape)
    return (
        f"K = {s.K} modes make {count(s.K * (s.K - 1) // 2, 'distinct area')}. On this path the largest is "
        f"A{sub(int(row) + 1, int(column) + 1)} = {number(image.values[row, column])}. "
        f"Colour follows the size to the power {image.emphasis:.2g}."
    )


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    (unit,) = fetch(Once(one_path.reference_areas, (s.seed, s.K)))
    image = _image(s, area_scale(s.kept, s.h) * unit)
    hint = "Click a cell to choose the pair (i, j)."
    return Drawing(_chart(s, image), r"A_{ji}=-A_{ij}", _caption(s, image), hint=hint)


def _click(s: Settings, x: float, y: float) -> dict[str, Any]:
    i, j = round(y), round(x)
    return {"i": i, "j": j} if i != j and min(i, j) >= 1 and max(i, j) <= s.K else {}


_CONTROLS = ("spectrum", "rho", "K", "h", "seed", "pair")
FIGURE = Figure("matrix", "All pairs of modes", _draw, _CONTROLS, _click, ghost=False)
