"""The areas of all pairs of modes, on one path."""

from typing import Any

import numpy as np

from ..core.checks import Array
from ..core.spectrum import area_scale
from ..experiments import one_path
from ..experiments.jobs import Once
from ..plots.chart import Axis, Chart, Image, Line
from ..plots.look import Pen
from ..settings import MAX_K, Settings
from .figure import Drawing, Fetch, figure
from .shared.shown_path import PATH_CONTROLS, framed_area_scale, source_of
from .shared.words import count, number, sub


def _image(s: Settings, areas: Array) -> Image:
    sizes = area_scale(s.kept, s.h)[np.triu_indices(s.K, 1)]
    limit = float(np.abs(areas).max()) if s.fitted else framed_area_scale(float(sizes.max()))
    # Under fast decay most areas are tiny. Bend the colour scale, in a few steps, until the median one still shows.
    median, emphasis = max(float(np.median(sizes) / sizes.max()), 1e-300), 0.4
    while median**emphasis < 0.1:
        emphasis /= 2
    return Image("Area", areas, (0.5, s.K + 0.5, 0.5, s.K + 0.5), limit, emphasis)


def _chart(s: Settings, image: Image) -> Chart:
    room = s.K if s.fitted else next(room for room in (4, 12, 36, MAX_K) if room >= s.K)
    edge, half = room + 0.5, max(0.5, room / 50)
    outline = half * np.array([[-1, 1, 1, -1, -1], [-1, -1, 1, 1, -1]]) + [[s.j], [s.i]]
    stride = next(stride for stride in (1, 2, 5, 10, 20) if room <= 6 * stride)
    ticks = tuple(range(stride, room + 1, stride))
    x, y = Axis("mode j", limits=(0.5, edge), ticks=ticks), Axis("mode i", limits=(edge, 0.5), ticks=ticks)
    return Chart(x, y, (image, Line("Chosen pair", outline[0], outline[1], Pen("text", width=2))), equal=True)


def _click(s: Settings, x: float, y: float) -> dict[str, Any]:
    i, j = round(y), round(x)
    return {"i": i, "j": j} if i != j and min(i, j) >= 1 and max(i, j) <= s.K else {}


@figure("matrix", "All pairs of modes", controls=(*PATH_CONTROLS, "K", "fitted"), click=_click, ghost=False)
def all_pairs(s: Settings, fetch: Fetch) -> Drawing:
    (unit,) = fetch(Once(one_path.reference_areas, (source_of(s), s.K)))
    image = _image(s, area_scale(s.kept, s.h) * unit)
    hint = "Click a cell to choose the pair (i, j)."
    row, column = np.unravel_index(np.argmax(image.values), image.values.shape)
    caption = (
        f"K = {s.K} modes make {count(s.K * (s.K - 1) // 2, 'distinct area')}. On this path the largest is "
        f"A{sub(int(row) + 1, int(column) + 1)} = {number(image.values[row, column])}. "
        f"Colour follows the size to the power {image.emphasis:.2g}."
    )
    return Drawing(_chart(s, image), r"A_{ji}=-A_{ij}", caption, hint=hint)
