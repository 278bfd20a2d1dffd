"""Areas over their exact density: the frame of that picture, and a few areas as a dot plot."""

import numpy as np

from ...core import laws
from ...core.checks import Array
from ...plots.chart import Axis, Chart, Dots, Layer, Line
from ...plots.look import Pen
from ...settings import Settings
from .shown_path import framed_area_scale, pair_scale
from .words import sub

_BIN = 0.2
"""A column's width, in unit areas."""
_FULL = 40
"""With this many dots the dot plot fills the density. More dots move closer together."""


def exact_density(s: Settings, v2: float | None = None) -> Line:
    x = 6 * np.sqrt(laws.variance(v2)) * np.linspace(-1, 1, 201)
    return Line("Exact", pair_scale(s) * x, laws.density(x, v2) / pair_scale(s), Pen("text", width=1.5))


def density_chart(s: Settings, exact: Line, layers: list[Layer], peak: float) -> Chart:
    """The layers on axes of area and density. `peak` is the highest density among them.

    The steady frame keeps the areas' axis still. The density's axis has to follow the peak, so it carries no numbers.
    """
    top, height = framed_area_scale(pair_scale(s)), float(exact.y.max())
    reach, steady = (exact.x[-1], 3 * top) if s.logdensity else (0.65 * exact.x[-1], 1.25 * top)
    x = Axis(f"area A{sub(s.i, s.j)}", limits=(-reach, reach), steady=(-steady, steady))
    if s.logdensity:
        y = Axis("density", log=True, limits=(1e-4 * peak, 1.5 * peak), steady=(1e-4 / top, 50 / top))
    elif s.fitted:
        y = Axis("density", limits=(0, 1.06 * peak))
    else:
        y = Axis("density", limits=(0, max(1.45 * height, 1.03 * peak)), ticks=(0,), tick_labels=("0",))
    return Chart(x, y, tuple(layers))


def dot_plot(s: Settings, areas: Array, v2: float | None = None) -> Chart:
    """Unit areas, in the order drawn, stacked in columns. `v2` is V_i² + V_j², if the increment is given."""
    scale, exact = pair_scale(s), exact_density(s, v2)
    columns = np.round(areas / _BIN)
    below = np.array([np.count_nonzero(columns[:n] == column) for n, column in enumerate(columns)])
    x, y = scale * _BIN * columns, (below + 0.5) / (max(len(areas), _FULL) * _BIN * scale)
    size = 11 if len(areas) <= 80 else 7
    layers: list[Layer] = [
        exact,
        Dots("Earlier paths", x[:-1], y[:-1], Pen("grey", marker="circle", size=size)),
        Dots("Newest path", x[-1:], y[-1:], Pen("violet", marker="circle", size=size + 3)),
    ]
    return density_chart(s, exact, layers, max(exact.y.max(), 1.05 * y.max(initial=0)))
