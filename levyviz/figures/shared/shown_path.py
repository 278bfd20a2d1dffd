"""The path that the settings stand for, and the frames of its pictures."""

import math

from ...experiments.one_path import Source
from ...plots.chart import Axis
from ...settings import Settings
from .frames import rung


def source_of(s: Settings) -> Source:
    return Source(s.seed, s.drawn, s.given and bool(s.drawn))


def framed_deviation(s: Settings, mode: int, anchor: float = 0.2) -> float:
    """The largest standard deviation of the mode's increment that the current frame serves. `anchor` is a variance."""
    return math.sqrt(rung(s.deviation(mode) ** 2, anchor))


def framed_area_scale(scale: float) -> float:
    """The largest h √(η_i η_j) that the current frame serves."""
    return rung(scale, 0.1)


def time_axis(s: Settings) -> Axis:
    """One step from end to end. Its marks are in units of h, so that they hold still."""
    if s.fitted:
        return Axis("time s", limits=(0, s.h))
    return Axis("time s", limits=(0, s.h), ticks=(0, s.h / 2, s.h), tick_labels=("0", "h/2", "h"))
