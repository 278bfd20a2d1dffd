"""The ticks of an axis, and the limits of a plot whose shape is not fixed by the page."""

import math

import numpy as np

from .chart import Axis, Chart
from .zoom import Limits, between


def tick_positions(axis: Axis, limits: Limits) -> tuple[float, ...]:
    """Empty leaves them to the plotting library, whose ticks on a log axis crowd or run out below three decades."""
    if axis.ticks or not axis.log:
        return axis.ticks or ()
    low, high = sorted(limits)
    decades = math.log10(high) - math.log10(low)
    if decades < 0.8:  # So short an axis is nearly linear.
        unit = 10.0 ** math.floor(math.log10((high - low) / 3))
        step = unit * max(multiple for multiple in (1, 2, 5) if multiple * unit <= (high - low) / 2.99)
        ticks = [float(f"{tick:.12g}") for tick in step * np.arange(math.floor(low / step), high / step + 1)]
    else:
        multiples = (1,) if decades > 2.5 else (1, 3) if decades > 1.5 else (1, 2, 5)
        stride = math.ceil(decades / 5.5)
        powers = range(stride * math.floor(math.log10(low) / stride), math.ceil(math.log10(high)) + 1, stride)
        ticks = [float(f"{multiple}e{power}") for power in powers for multiple in multiples]
    return tuple(tick for tick in ticks if low <= tick <= high)


def own_ticks(axis: Axis) -> list[tuple[float, str]]:
    """The ticks that the figure gave the axis, each with its label."""
    positions = axis.ticks or ()
    return list(zip(positions, axis.tick_labels or [f"{tick:g}".replace("-", "−") for tick in positions], strict=True))


def widened_limits(chart: Chart, widest: float) -> tuple[Limits, Limits]:
    """The chart's limits. Under equal scales, one axis grows until width over height is from 1 to `widest`."""
    x, y = chart.limits
    if not chart.equal:
        return x, y
    shape = abs((x[1] - x[0]) / (y[1] - y[0]))
    wider, taller = max(0, 1 / shape - 1) / 2, max(0, shape / widest - 1) / 2
    return between(x, -wider, 1 + wider), between(y, -taller, 1 + taller)
