"""The ticks of an axis, and the limits of a plot whose shape is not fixed by the page."""

import math

import numpy as np

from .chart import Axis, Chart
from .zoom import Limits, between

_NEARLY_LINEAR = 0.8
"""A log axis of fewer decades than this gets evenly spaced ticks."""
_MOST_DECADES_WITH_TICKS = 5.5


def tick_positions(axis: Axis, limits: Limits) -> tuple[float, ...]:
    """An empty result leaves the ticks to the plotting library.

    A log axis always gets its ticks here. The library's own would crowd, or run out below three decades.
    """
    if axis.ticks or not axis.log:
        return axis.ticks or ()
    low, high = sorted(limits)
    decades = math.log10(high) - math.log10(low)
    ticks = _even_ticks(low, high) if decades < _NEARLY_LINEAR else _ticks_by_decade(low, high, decades)
    return tuple(tick for tick in ticks if low <= tick <= high)


def _even_ticks(low: float, high: float) -> list[float]:
    """Three ticks or more, at a step of 1, 2 or 5 times a power of ten."""
    unit = 10.0 ** math.floor(math.log10((high - low) / 3))
    longest_step = (high - low) / 2.99  # Not 3, so that round-off cannot rule out the unit itself.
    step = unit * max(multiple for multiple in (1, 2, 5) if multiple * unit <= longest_step)
    ticks = step * np.arange(math.floor(low / step), high / step + 1)
    return [float(f"{tick:.12g}") for tick in ticks]  # This removes round-off, as in 0.30000000000000004.


def _ticks_by_decade(low: float, high: float, decades: float) -> list[float]:
    """Powers of ten. A short axis gets ticks between them, and a long axis skips some of them."""
    multiples: tuple[int, ...]
    if decades > 2.5:
        multiples = (1,)
    elif decades > 1.5:
        multiples = (1, 3)
    else:
        multiples = (1, 2, 5)
    stride = math.ceil(decades / _MOST_DECADES_WITH_TICKS)
    first = stride * math.floor(math.log10(low) / stride)
    powers = range(first, math.ceil(math.log10(high)) + 1, stride)
    return [float(f"{multiple}e{power}") for power in powers for multiple in multiples]


def own_ticks(axis: Axis) -> list[tuple[float, str]]:
    """The ticks that the figure gave the axis, each with its label."""
    positions = axis.ticks or ()
    labels = axis.tick_labels or [f"{tick:g}".replace("-", "−") for tick in positions]
    return list(zip(positions, labels, strict=True))


def widened_limits(chart: Chart, widest: float) -> tuple[Limits, Limits]:
    """The chart's limits. Under equal scales, one axis grows until width over height is from 1 to `widest`."""
    x, y = chart.limits
    if not chart.equal:
        return x, y
    shape = abs((x[1] - x[0]) / (y[1] - y[0]))
    wider = max(0, 1 / shape - 1) / 2
    taller = max(0, shape / widest - 1) / 2
    return between(x, -wider, 1 + wider), between(y, -taller, 1 + taller)
