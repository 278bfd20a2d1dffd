"""What the plots that leave the page have in common: the notebook's and the slides'."""

from .chart import Axis, Chart, Limits
from .legend import LegendEntry, entries


def legend(chart: Chart) -> dict[str, LegendEntry]:
    """The entries of the curves on show, by name."""
    return {entry.name: entry for entry in entries(chart) if not entry.hidden}


def wording(entry: LegendEntry) -> str:
    return f"{entry.text} ({entry.basis})" if entry.basis else entry.text


def ticks(axis: Axis) -> list[tuple[float, str]]:
    """The axis's own ticks with their labels, if it has any."""
    places = axis.ticks or ()
    return list(zip(places, axis.tick_labels or [f"{tick:g}".replace("-", "−") for tick in places], strict=True))


def window(chart: Chart, widest: float) -> tuple[Limits, Limits]:
    """The chart's limits. Under equal scales, one axis grows until width over height is from 1 to `widest`."""
    x, y = chart.limits
    if not chart.equal:
        return x, y
    shape = abs((x[1] - x[0]) / (y[1] - y[0]))
    if shape < 1:
        return _stretched(x, 1 / shape), y
    return (x, _stretched(y, shape / widest)) if shape > widest else (x, y)


def _stretched(limits: Limits, factor: float) -> Limits:
    middle, half = (limits[0] + limits[1]) / 2, (limits[1] - limits[0]) / 2
    return middle - factor * half, middle + factor * half
