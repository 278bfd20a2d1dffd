"""What a plot shows. One record feeds the live plot, the notebook, the slide and the CSV file."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np

from ..core.checks import Array
from .look import Pen
from .zoom import Limits, Zoom, between, fractions_of, from_exponents

Basis = Literal["", "measured", "exact", "theorem", "our estimate", "our constant"]
"""What a curve rests on. The legend says so. "our constant" is a theorem's rate with a constant of ours."""

FULL_SHADE = 127
"""`Image.shades` runs from minus this number to plus this number, so that each shade fits in one signed byte."""
_X_MARGIN = 0.02
_Y_MARGIN = 0.05
"""The room round the data on an axis that follows the data, as a share of the data's range."""


@dataclass(frozen=True)
class Axis:
    label: str
    log: bool = False
    limits: Limits | None = None
    """With None, the limits follow the data."""
    ticks: tuple[float, ...] | None = None
    steady: Limits | None = None
    """Limits that stay put while a slider moves. They replace `limits`, unless the user fits the axes to the data."""
    tick_labels: tuple[str, ...] = ()
    """Texts to show in place of the numbers at `ticks`."""


@dataclass(frozen=True, eq=False)
class Line:
    """A curve, with an optional band from `low` to `high`."""

    name: str
    x: Array
    y: Array
    pen: Pen
    low: Array | None = None
    high: Array | None = None
    remark: str = ""
    """Follows the name in the legend."""
    basis: Basis = ""
    slope: float | None = None
    """The slope of a straight line fitted on log-log axes."""

    @classmethod
    def through(cls, name: str, points: Array, pen: Pen) -> "Line":
        """A curve in the plane. `points` has the shape (2, n)."""
        return cls(name, points[0], points[1], pen)


@dataclass(frozen=True, eq=False)
class Bars:
    """A histogram, drawn as a tinted outline."""

    name: str
    edges: Array
    y: Array
    pen: Pen
    remark: str = ""

    @property
    def x(self) -> Array:
        return (self.edges[:-1] + self.edges[1:]) / 2


@dataclass(frozen=True, eq=False)
class Dots:
    name: str
    x: Array
    y: Array
    pen: Pen

    @classmethod
    def at(cls, name: str, points: Array, pen: Pen) -> "Dots":
        """Points in the plane. `points` has the shape (2, n)."""
        return cls(name, points[0], points[1], pen)


@dataclass(frozen=True, eq=False)
class GuideLine:
    """A line across the plot, at `x` or at `y`."""

    name: str
    pen: Pen
    x: float | None = None
    y: float | None = None
    basis: Basis = ""


@dataclass(frozen=True, eq=False)
class Cells:
    """Rectangles of one colour. Each stands for the point (x, y) and carries a value."""

    name: str
    x: Array
    y: Array
    value: Array
    sides: tuple[Array, Array, Array, Array]
    """Left, right, bottom, top."""
    pen: Pen
    unit: str = ""
    """What the values count, on a map. Without a unit the cells are bars, and a value is its bar's length."""


@dataclass(frozen=True, eq=False)
class Image:
    """Signed values on a regular grid. Row 0 lies at `bottom`; colours saturate at ±`limit`."""

    name: str
    values: Array
    sides: tuple[float, float, float, float]
    """Left, right, bottom, top."""
    limit: float
    emphasis: float = 1.0
    """Colour follows |value| ** emphasis."""
    signs: tuple[str, str] | None = None
    """What negative and positive mean, for a legend without numbers."""
    description: str = ""
    """If given, it stands beside the colour scale in place of the name."""

    @property
    def label(self) -> str:
        return self.description or self.name

    def shades(self) -> Array:
        """Positions on the colour scale, from -FULL_SHADE to FULL_SHADE."""
        strength = np.minimum(np.abs(self.values) / self.limit, 1) ** self.emphasis
        return (FULL_SHADE * np.sign(self.values).astype(float) * strength).round().astype(np.int8)

    def centres(self) -> tuple[Array, Array]:
        left, right, bottom, top = self.sides
        rows, columns = self.values.shape
        return (
            left + (np.arange(columns) + 0.5) * (right - left) / columns,
            bottom + (np.arange(rows) + 0.5) * (top - bottom) / rows,
        )


Layer = Line | Bars | Dots | GuideLine | Cells | Image


@dataclass(frozen=True, eq=False)
class Chart:
    x: Axis
    y: Axis
    layers: tuple[Layer, ...]
    ghosts: tuple[Layer, ...] = ()
    """The layers for the pinned settings. They are drawn faintly, behind the others."""
    equal: bool = False
    """Whether a unit is as long on both axes. The plot then shows more than the limits of one."""
    hidden: frozenset[str] = frozenset()
    """The names of the layers that only the legend shows."""
    unlisted: frozenset[str] = frozenset()
    """The names that the legend leaves out. A layer that is also hidden appears only in exported data."""

    @property
    def image(self) -> Image | None:
        return next((layer for layer in self.layers if isinstance(layer, Image)), None)

    @cached_property
    def limits(self) -> tuple[Limits, Limits]:
        if self.x.limits and self.y.limits:
            return self.x.limits, self.y.limits
        layers = self.layers + self.ghosts
        extents = [_extent(layer) for layer in layers]
        x_limits = self.x.limits or _padded([x for x, _ in extents], self.x.log, _X_MARGIN)
        y_limits = self.y.limits or _padded([y for _, y in extents], self.y.log, _Y_MARGIN)
        return x_limits, y_limits

    def labelled_layers(self) -> list[tuple[str, Layer]]:
        return [(layer.name, layer) for layer in self.layers]

    def labelled_ghosts(self) -> list[tuple[str, Layer]]:
        return [(f"Pinned: {layer.name}", layer) for layer in self.ghosts]

    def steadied(self) -> "Chart":
        """This chart with its steady limits, on each axis that has them."""
        x = replace(self.x, limits=self.x.steady or self.x.limits)
        y = replace(self.y, limits=self.y.steady or self.y.limits)
        return replace(self, x=x, y=y)

    def with_ghost(self, pinned: "Chart") -> "Chart":
        """This chart with the curves of another behind it, on axes that hold both."""
        ghosts = tuple(layer for layer in pinned.layers if isinstance(layer, Line | Bars | Dots))
        return replace(self, x=_widened(self.x, pinned.x), y=_widened(self.y, pinned.y), ghosts=ghosts)

    def slug_of(self, name: str) -> str:
        """Like `slug`, but it tells "D = 4" from "D = 16" where a chart has both: they are d-4 and d-16."""
        is_shared = any(layer.name != name and slug(layer.name) == slug(name) for layer in self.layers)
        return slug(name.replace(" = ", " ") if is_shared else name)

    def hiding(self, slugs: Collection[str]) -> "Chart":
        """This chart with the layers hidden that have one of these slugs."""
        names = {layer.name for layer in self.layers if slug(layer.name) in slugs or self.slug_of(layer.name) in slugs}
        return replace(self, hidden=self.hidden | names)

    def unlisting(self, *names: str) -> "Chart":
        """This chart without these names in its legend."""
        return replace(self, unlisted=self.unlisted | set(names))

    def as_zoom_into(self, frame: "Chart", figure: str) -> Zoom:
        """This chart's limits, in fractions of the limits of `frame`."""
        x = fractions_of(frame.limits[0], self.limits[0], self.x.log)
        y = fractions_of(frame.limits[1], self.limits[1], self.y.log)
        return Zoom(figure, *x, *y)

    def zoomed(self, zoom: Zoom, frame: "Chart") -> "Chart":
        """This chart in the window that `zoom` marks in the limits of `frame`."""
        x_limits, y_limits = frame.limits
        x = Axis(self.x.label, self.x.log, between(x_limits, zoom.left, zoom.right, self.x.log))
        y = Axis(self.y.label, self.y.log, between(y_limits, zoom.bottom, zoom.top, self.y.log))
        return replace(self, x=x, y=y)


@lru_cache(maxsize=1024)
def slug(name: str) -> str:
    """A layer's name as links and lessons write it: "Algorithm 2" is algorithm-2.

    A value or a serial number is no part of it: "K = 10" is k, and "Other paths #2" is other-paths.
    """
    plain = unicodedata.normalize("NFKC", re.split(" = | #", name)[0]).lower()
    return "-".join(re.findall(r"[^\W_]+", plain))


def _widened(axis: Axis, other: Axis) -> Axis:
    if axis.limits is None or other.limits is None or axis.limits == other.limits:
        return axis
    ends = (*axis.limits, *other.limits)
    return Axis(axis.label, axis.log, (min(ends), max(ends)), None if axis.tick_labels else axis.ticks)


def _extent(layer: Layer) -> tuple[Array, Array]:
    """The values that the two axes must hold for this layer. NaN stands for no value."""
    match layer:
        case GuideLine():
            return np.array([layer.x], dtype=float), np.array([layer.y], dtype=float)
        case Image() | Cells():
            return np.ravel(layer.sides[:2]), np.ravel(layer.sides[2:])
        case Bars():
            return layer.edges, layer.y
        case _:
            return layer.x, layer.y


def _padded(parts: list[Array], log: bool, margin: float) -> Limits:
    values = np.concatenate([np.empty(0), *parts])
    values = values[np.isfinite(values)]
    if log:
        values = np.log10(values[values > 0])
    if not values.size:
        values = np.array([0.0, 1.0])
    low = float(values.min())
    high = float(values.max())
    pad = margin * (high - low)
    if not pad:  # All values are equal, but an axis needs a length.
        pad = 0.5 if log else abs(high) or 1.0
    return from_exponents(low - pad, high + pad) if log else (low - pad, high + pad)
