"""The areas of all pairs of modes, on one path."""

import sys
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
from .shared.words import count

_USUAL_EMPHASIS = 0.4
_FAINTEST_MEDIAN = 0.1
"""The median area gets at least this share of the strongest colour."""
_FRAME_SIZES = (4, 12, 36, MAX_K)
"""The steady frame has room for one of these numbers of modes."""
_MOST_TICKS = 6


def _image(s: Settings, areas: Array) -> Image:
    sizes = area_scale(s.kept, s.h)[np.triu_indices(s.K, 1)]
    limit = float(np.abs(areas).max()) if s.fitted else framed_area_scale(float(sizes.max()))
    # Under fast decay most areas are tiny. Bend the colour scale, in a few steps, until the median one still shows.
    median = max(float(np.median(sizes) / sizes.max()), sys.float_info.min)
    emphasis = _USUAL_EMPHASIS
    while median**emphasis < _FAINTEST_MEDIAN:
        emphasis /= 2
    return Image("Area", areas, (0.5, s.K + 0.5, 0.5, s.K + 0.5), limit, emphasis)


def _chart(s: Settings, image: Image) -> Chart:
    room = s.K if s.fitted else next(size for size in _FRAME_SIZES if size >= s.K)
    edge = room + 0.5
    half_outline = max(0.5, room / 50)  # Among many modes, an outline of one cell would be too small to find.
    outline = half_outline * np.array([[-1, 1, 1, -1, -1], [-1, -1, 1, 1, -1]]) + [[s.j], [s.i]]
    stride = next(stride for stride in (1, 2, 5, 10, 20) if room <= _MOST_TICKS * stride)
    ticks = tuple(range(stride, room + 1, stride))
    x = Axis("mode j", limits=(0.5, edge), ticks=ticks)
    y = Axis("mode i", limits=(edge, 0.5), ticks=ticks)
    return Chart(x, y, (image, Line.through("Chosen pair", outline, Pen("text", width=2))), equal=True)


def _click(s: Settings, x: float, y: float) -> dict[str, Any]:
    i = round(y)
    j = round(x)
    return {"i": i, "j": j} if i != j and min(i, j) >= 1 and max(i, j) <= s.K else {}


@figure("matrix", "All pairs of modes", controls=(*PATH_CONTROLS, "K", "fitted"), click=_click, ghost=False)
def all_pairs(s: Settings, fetch: Fetch) -> Drawing:
    (unit,) = fetch(Once(one_path.reference_areas, (source_of(s), s.K)))
    image = _image(s, area_scale(s.kept, s.h) * unit)
    hint = "Click a cell to choose the pair (i, j)."
    caption = (
        f"K = {s.K} modes make {count(s.K * (s.K - 1) // 2, 'distinct area')}. "
        f"Colour follows the size to the power {image.emphasis:.2g}."
    )
    return Drawing(_chart(s, image), r"A_{ji}=-A_{ij}", caption, hint=hint)
