"""How far the tails' actual covariance is from its mean, against D. This gap is Algorithm 2's only error."""

import numpy as np

from ..experiments import covariance_gap, one_path
from ..experiments.jobs import Once
from ..plots.chart import Axis, Chart, Dots, Line
from ..plots.look import Pen, method_pen
from ..settings import CONTROLS, MAX_D, Settings
from .figure import Drawing, Fetch, figure
from .shared.shown_path import with_other_paths
from .shared.words import percent

_MODES = (1, 2, 3, 4)
"""The figure `covariance` shows these modes too, unless the user chooses another pair."""
_OTHER_PATHS = 10
_D_TICKS = (1, 4, 16, 64, 256, 1024)
_GAP_TICKS = (1, 2, 5, 10, 20, 50, 100)


@figure("gap", "The gap in the covariance", controls=("D", "seed", "play"))
def against_terms(s: Settings, fetch: Fetch) -> Drawing:
    """The curves end at the current D, so that a lesson can ask how they go on."""
    (measured,) = fetch(Once(covariance_gap.gaps, (s.seed, _MODES, 1 + _OTHER_PATHS, MAX_D)))
    Ds = np.array([*(int(D) for D in CONTROLS["D"].stops if D < s.D), s.D])
    gaps = 100 * measured[:, Ds - 1]
    typical = 100 * covariance_gap.typical_gap(one_path.few_modes(one_path.Source(s.seed), *_MODES).V, Ds)
    now = percent(typical[-1] / 100)
    blue = method_pen("wiktorsson").ink
    layers = (
        Line("This path", Ds, gaps[0], Pen("violet", width=2)),
        Line("Typical gap", Ds, typical, Pen(blue, width=3.5), basis="exact"),
        Dots(f"Now = {now} at D = {s.D}", Ds[-1:], typical[-1:], Pen(blue, marker="circle", size=14)),
    )
    x = Axis("Fourier terms D", log=True, limits=(0.85, 1.15 * MAX_D), ticks=_D_TICKS)
    labels = tuple(f"{tick}%" for tick in _GAP_TICKS)
    y = Axis("gap, as a share of the mean", log=True, limits=(0.6, 100), ticks=_GAP_TICKS, tick_labels=labels)
    caption = (
        f"At D = {s.D}, the tails' actual covariance typically differs from its mean by {now}. "
        "Four times the terms halve this gap. The paths have four modes, and share one increment ΔW."
    )
    chart = with_other_paths(Chart(x, y, layers), Ds, gaps[1:])
    return Drawing(chart, r"\text{gap}\propto1/\sqrt D", caption)
