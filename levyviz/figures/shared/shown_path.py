"""The path that the settings stand for, and the frames of its pictures."""

import math

import numpy as np

from ...core.checks import Array
from ...core.geometry import Box
from ...experiments.one_path import Source
from ...plots.chart import Axis, Chart
from ...settings import Settings
from .frames import round_up_scale

_MOST_UNEQUAL = 20
"""Past this ratio of two modes' sizes, equal scales would flatten their path to a line."""


def source_of(s: Settings) -> Source:
    return Source(s.seed, s.drawn, s.given and bool(s.drawn))


def deviations(s: Settings) -> Array:
    """σ_i and σ_j."""
    return np.array([s.deviation(s.i), s.deviation(s.j)])


def pair_scale(s: Settings) -> float:
    """σ_i σ_j, which turns the pair's unit area into the real one."""
    return s.deviation(s.i) * s.deviation(s.j)


def stretched(box: Box, scales: Array) -> Box:
    left, right, bottom, top = (np.array(box) * np.repeat(scales, 2)).tolist()
    return left, right, bottom, top


def has_equal_scales(s: Settings) -> bool:
    sigma = deviations(s)
    return bool(sigma.max() <= _MOST_UNEQUAL * sigma.min())


def scales_note(chart: Chart) -> str:
    return "" if chart.equal else " The two scales differ."


def framed_deviation(s: Settings, mode: int, anchor: float = 0.2) -> float:
    """The largest standard deviation of the mode's increment that the current frame serves. `anchor` is a variance."""
    return math.sqrt(round_up_scale(s.deviation(mode) ** 2, anchor))


def framed_area_scale(scale: float) -> float:
    """The largest h √(η_i η_j) that the current frame serves."""
    return round_up_scale(scale, 0.1)


def time_axis(s: Settings) -> Axis:
    """One step from end to end. Its marks are in units of h, so that they hold still."""
    if s.fitted:
        return Axis("time s", limits=(0, s.h))
    return Axis("time s", limits=(0, s.h), ticks=(0, s.h / 2, s.h), tick_labels=("0", "h/2", "h"))
