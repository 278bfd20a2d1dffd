"""Two modes of the path on show as a curve in the plane, at h = 1 and Q = I."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..core import bridge
from ..core.checks import Array
from ..core.geometry import Box, signed_area, winding_numbers
from .one_path import FINEST, Source, curves, few_modes

_POINTS, _PIXELS = 2048, 256


@dataclass(frozen=True)
class Trace:
    """The curves up to some time, each of shape (2, points), and the winding numbers of `partial` in `box`."""

    fine: Array
    partial: Array
    box: Box
    winding: Array


def extent(points: Array, margin: float = 0.04) -> Box:
    low, high = points.min(axis=1), points.max(axis=1)
    room = margin * (high - low)
    (left, bottom), (right, top) = (low - room).tolist(), (high + room).tolist()
    return left, right, bottom, top


def whole_path(source: Source, pair: tuple[int, int]) -> Array:
    return curves(source, pair, bridge.TERMS, _POINTS, True)


@lru_cache(maxsize=32)  # Each holds 170 kB or less.
def trace(source: Source, pair: tuple[int, int], D: int, t: float) -> Trace:
    """Until the share t of the step."""
    fine, partial = whole_path(source, pair), curves(source, pair, D, min(max(16 * D, 512), 4096), True)
    box = extent(np.hstack([fine, partial]))
    fine, partial = _until(fine, t), _until(partial, t)
    return Trace(fine, partial, box, winding_numbers(partial[0], partial[1], box, _PIXELS).astype(np.int8))


def magnified(source: Source, pair: tuple[int, int], D: int, t: float, box: Box) -> Trace:
    """With every term of the reference resolved inside `box`."""
    path = few_modes(source, *pair)
    fine, partial = (_until(bridge.reconstruct(path, n, FINEST, linear=True), t) for n in (bridge.TERMS, D))
    winding = winding_numbers(partial[0], partial[1], box, 2 * _PIXELS).astype(np.int8)
    return Trace(_thinned(fine, box), _thinned(partial, box), box, winding)


def swept_area(source: Source, pair: tuple[int, int], D: int, t: float) -> float:
    """Between the D-term path and its chord, until the share t of the step. At t = 1 it is Algorithm 1's value."""
    path = few_modes(source, *pair)
    if t == 1:
        return float(path.head(D)[0, 1])
    return signed_area(*_until(bridge.reconstruct(path, D, max(64 * D, 2048), linear=True), t))


def _until(points: Array, t: float) -> Array:
    return points[:, : round(t * (points.shape[1] - 1)) + 1]


def _thinned(points: Array, box: Box) -> Array:
    """At most a few thousand points inside the box, and the usual ones outside it."""
    (x, y), index = points, np.arange(points.shape[1])
    inside = (box[0] <= x) & (x <= box[1]) & (box[2] <= y) & (y <= box[3])
    stride = 1 + np.count_nonzero(inside) // 8000
    return points[:, (inside & (index % stride == 0)) | (index % (FINEST // _POINTS) == 0) | (index == index[-1])]
