"""Two modes of the path on show as a curve in the plane, at h = 1 and Q = I."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..core import bridge
from ..core.checks import Array
from .one_path import FINEST, Source, curves, few_modes

Box = tuple[float, float, float, float]
"""Left, right, bottom, top."""

_POINTS = 2048
"""Points in time for the reference path, unless the user zooms in."""
_PIXELS = 256
_MOST_POINTS_IN_A_ZOOM = 8000


def signed_area(x: Array, y: Array) -> float:
    """The signed area between a path and its chord."""
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def winding_numbers(x: Array, y: Array, box: Box, pixels: int) -> Array:
    """How often the path, closed by its chord, runs anticlockwise round each pixel centre of `box`.

    Row 0 is the bottom one. If the box holds the path, the sum over the pixels times a pixel's area is the signed area.
    """
    left, right, bottom, top = box
    u = (np.append(x, x[0]) - left) / (right - left) * pixels - 0.5
    v = (np.append(y, y[0]) - bottom) / (top - bottom) * pixels - 0.5
    # List every crossing of a segment with a row of pixel centres.
    level = np.ceil(np.clip(v, 0, pixels)).astype(int)
    rise = np.diff(level)
    count = np.abs(rise)
    segment = np.repeat(np.arange(len(rise)), count)
    lowest_row = np.minimum(level[:-1], level[1:])
    earlier_crossings = np.cumsum(count) - count
    row = lowest_row[segment] + np.arange(count.sum()) - earlier_crossings[segment]
    crossing = u[segment] + (row - v[segment]) / np.diff(v)[segment] * np.diff(u)[segment]
    # A pixel to the right of a downward crossing lies one turn further inside.
    jumps = np.zeros((pixels, pixels + 1), dtype=np.int16)
    column = np.ceil(np.clip(crossing, 0, pixels)).astype(int)
    np.add.at(jumps, (row, column), -np.sign(rise)[segment])
    return np.cumsum(jumps[:, :-1], axis=1, dtype=np.int16)


@dataclass(frozen=True)
class Shaded:
    """A curve of shape (2, points), and its winding numbers at the pixels of `box`."""

    curve: Array
    box: Box
    winding: Array

    @classmethod
    def of(cls, curve: Array, box: Box | None = None, pixels: int = _PIXELS) -> "Shaded":
        """Without a box, the shading gets a box that holds the curve."""
        box = box or extent(curve, margin=0.02)
        return cls(curve, box, winding_numbers(curve[0], curve[1], box, pixels).astype(np.int8))

    @classmethod
    def inside(cls, curve: Array, window: Box) -> "Shaded":
        """For a zoom: the shading fills the window, and the curve keeps its detail there."""
        return replace(cls.of(curve, window, 2 * _PIXELS), curve=thinned(curve, window))


class Trace(NamedTuple):
    """The reference path and the D-term path, up to some time."""

    fine: Array
    partial: Shaded


def extent(points: Array, margin: float = 0.04) -> Box:
    """The box round points of shape (2, n), widened on each side by this share of its size."""
    room = margin * np.ptp(points, axis=1)
    left, bottom = (points.min(axis=1) - room).tolist()
    right, top = (points.max(axis=1) + room).tolist()
    return left, right, bottom, top


def points_for(D: int) -> int:
    """How many points in time draw a path of D terms smoothly, as far as a screen can show it."""
    return min(max(16 * D, 512), 4096)


def whole_path(source: Source, pair: tuple[int, int]) -> Array:
    return curves(source, pair, bridge.TERMS, _POINTS, linear=True)


@lru_cache(maxsize=32)  # Each holds 170 kB or less.
def trace(source: Source, pair: tuple[int, int], D: int, t: float) -> Trace:
    """The two paths until the share t of the step, in a box that holds all of both."""
    fine = whole_path(source, pair)
    partial = curves(source, pair, D, points_for(D), linear=True)
    box = extent(np.hstack([fine, partial]))
    return Trace(until(fine, t), Shaded.of(until(partial, t), box))


def magnified(source: Source, pair: tuple[int, int], D: int, t: float, box: Box) -> Trace:
    """A `trace` for a zoom: it has enough points inside `box` to show every term of the reference."""
    path = few_modes(source, *pair)
    fine = until(bridge.reconstruct(path, bridge.TERMS, FINEST, linear=True), t)
    partial = until(bridge.reconstruct(path, D, FINEST, linear=True), t)
    return Trace(thinned(fine, box), Shaded.inside(partial, box))


def swept_area(source: Source, pair: tuple[int, int], D: int, t: float) -> float:
    """The area between the D-term path and its chord, until the share t of the step. At t = 1 it is Algorithm 1's."""
    path = few_modes(source, *pair)
    if t == 1:
        return float(path.head(D)[0, 1])
    points = max(64 * D, _POINTS)  # With 64 corners, a polygon misses less than 0.2% of an ellipse's area.
    return signed_area(*until(bridge.reconstruct(path, D, points, linear=True), t))


@lru_cache(maxsize=16)  # Each holds 100 kB.
def shaded_path(seed: int, i: int, j: int) -> Shaded:
    return Shaded.of(whole_path(Source(seed), (i, j)))


def until(points: Array, t: float) -> Array:
    """A curve at evenly spaced times, up to the share t of them."""
    return points[:, : round(t * (points.shape[1] - 1)) + 1]


def thinned(points: Array, box: Box) -> Array:
    """At most a few thousand points inside the box, and the usual ones outside it."""
    x, y = points
    left, right, bottom, top = box
    index = np.arange(len(x))
    inside = (left <= x) & (x <= right) & (bottom <= y) & (y <= top)
    stride = 1 + np.count_nonzero(inside) // _MOST_POINTS_IN_A_ZOOM
    is_detail = inside & (index % stride == 0)
    is_usual = (index % (FINEST // _POINTS) == 0) | (index == index[-1])
    return points[:, is_detail | is_usual]
