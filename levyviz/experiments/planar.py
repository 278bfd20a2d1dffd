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
class Shaded:
    """A curve in the plane, of shape (2, points), and how often it winds round each pixel when its chord closes it."""

    curve: Array
    box: Box
    winding: Array

    @classmethod
    def of(cls, curve: Array) -> "Shaded":
        box = extent(curve, margin=0.02)
        return cls(curve, box, _winding(curve, box))


@dataclass(frozen=True)
class Trace:
    """The reference path and the D-term path up to some time, and the winding numbers of the latter in `box`."""

    fine: Array
    partial: Array
    box: Box
    winding: Array


def _winding(curve: Array, box: Box, pixels: int = _PIXELS) -> Array:
    return winding_numbers(curve[0], curve[1], box, pixels).astype(np.int8)


def extent(points: Array, margin: float = 0.04) -> Box:
    """The box round points of shape (2, n), widened on each side by this share of its size."""
    low, high = points.min(axis=1), points.max(axis=1)
    room = margin * (high - low)
    (left, bottom), (right, top) = (low - room).tolist(), (high + room).tolist()
    return left, right, bottom, top


def whole_path(source: Source, pair: tuple[int, int]) -> Array:
    return curves(source, pair, bridge.TERMS, _POINTS, linear=True)


@lru_cache(maxsize=32)  # Each holds 170 kB or less.
def trace(source: Source, pair: tuple[int, int], D: int, t: float) -> Trace:
    """The two paths until the share t of the step, in a box that holds all of both."""
    fine, partial = whole_path(source, pair), curves(source, pair, D, min(max(16 * D, 512), 4096), linear=True)
    box = extent(np.hstack([fine, partial]))
    fine, partial = _until(fine, t), _until(partial, t)
    return Trace(fine, partial, box, _winding(partial, box))


def magnified(source: Source, pair: tuple[int, int], D: int, t: float, box: Box) -> Trace:
    """A `trace` for a zoom: it has enough points inside `box` to show every term of the reference."""
    path = few_modes(source, *pair)
    fine, partial = (_until(bridge.reconstruct(path, n, FINEST, linear=True), t) for n in (bridge.TERMS, D))
    return Trace(_thinned(fine, box), _thinned(partial, box), box, _winding(partial, box, 2 * _PIXELS))


def swept_area(source: Source, pair: tuple[int, int], D: int, t: float) -> float:
    """Between the D-term path and its chord, until the share t of the step. At t = 1 it is Algorithm 1's value."""
    path = few_modes(source, *pair)
    if t == 1:
        return float(path.head(D)[0, 1])
    return signed_area(*_until(bridge.reconstruct(path, D, max(64 * D, 2048), linear=True), t))


@dataclass(frozen=True)
class OneTerm:
    """The r-th term of the Fourier series, with its coefficients."""

    a: Array
    b: Array
    ellipse: Array
    """Once round, from the origin."""
    on_chord: Shaded
    """The chord plus this term."""


@lru_cache(maxsize=16)  # Each holds 100 kB.
def shaded_path(seed: int, i: int, j: int) -> Shaded:
    return Shaded.of(whole_path(Source(seed), (i, j)))


@lru_cache(maxsize=32)  # Each holds 100 kB or less.
def one_term(seed: int, i: int, j: int, r: int) -> OneTerm:
    path = few_modes(Source(seed), i, j)
    a, b = (values[:, -1] for values in bridge.coefficients(path, r))

    def term(turns: Array) -> Array:
        return np.outer(a, np.cos(2 * np.pi * turns) - 1) + np.outer(b, np.sin(2 * np.pi * turns))

    time = np.linspace(0, 1, max(256, 32 * r) + 1)
    return OneTerm(a, b, term(np.linspace(0, 1, 97)), Shaded.of(np.outer(path.V, time) + term(r * time)))


def _until(points: Array, t: float) -> Array:
    return points[:, : round(t * (points.shape[1] - 1)) + 1]


def _thinned(points: Array, box: Box) -> Array:
    """At most a few thousand points inside the box, and the usual ones outside it."""
    (x, y), index = points, np.arange(points.shape[1])
    inside = (box[0] <= x) & (x <= box[1]) & (box[2] <= y) & (y <= box[3])
    stride = 1 + np.count_nonzero(inside) // 8000
    return points[:, (inside & (index % stride == 0)) | (index % (FINEST // _POINTS) == 0) | (index == index[-1])]
