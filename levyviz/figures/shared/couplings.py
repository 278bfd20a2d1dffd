"""Algorithm 2's error against K under the weighted coupling."""

from dataclasses import replace

import numpy as np

from ...core.streams import entropy
from ...experiments.weighted_growth import MOST_MODES, WeightedGrowth
from ...plots.chart import Line
from ...plots.look import method_pen
from ...settings import Settings
from ..figure import Fetch
from .bands import banded
from .measured import AgainstK

_PEN = replace(method_pen("wiktorsson"), dash="dotted", marker="target", size=8)


def weighted_against_K(s: Settings, fetch: Fetch, plain: AgainstK) -> AgainstK:
    """Add the measured rises to the plain coupling's error at K = 2, where the two couplings agree."""
    start = AgainstK(plain.K[:1], plain.rms[:1], plain.stderr[:1])
    if s.max_K == 2:
        return start
    largest = s.Q.eta[0]
    job = WeightedGrowth(tuple(s.Q.eta[:MOST_MODES] / largest), s.D, entropy(s.seed))
    (rises,) = fetch(job)
    scale = s.h * largest
    first = start.rms[0] / scale
    squares = np.cumsum([first**2, *(max(rise.mean_square, 0) for rise in rises.values())])
    spreads = [2 * first * start.stderr[0] / scale, *(rise.mean_square_stderr for rise in rises.values())]
    rms = np.sqrt(squares)
    return AgainstK(np.array(job.Ks), scale * rms, scale * np.hypot.accumulate(spreads) / (2 * rms))


def weighted_line(weighted: AgainstK) -> Line:
    return banded("Algorithm 2, weighted", weighted.K, weighted.rms, weighted.stderr, _PEN)
