"""Any path in the plane as its chord plus a Fourier series, and the area that Algorithm 1's formula gives it."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ..core import bridge
from ..core.checks import Array
from . import one_path, planar, stroke

_TIMES = np.linspace(0, 1, one_path.FINEST + 1)
_SHOWN_POINTS = 4096
"""Four points for each turn of the last term that the D slider reaches."""
_SHADING_MARGIN = 0.01
"""Gives the shading a width and a height even if the path is a straight line."""
_ROUND_OFF = 1e-12
"""An area or an error below this size is reported as 0."""
_EXAMPLE = (
    (-1.7, 0.2), (-1.5, -0.6), (-0.8, -1.05), (-0.1, -0.75), (-0.15, -0.15), (-0.75, -0.15),
    (-0.75, -0.7), (0.0, -1.0), (0.55, -0.4), (0.75, 0.6), (1.25, 1.05), (1.7, 0.45),
)  # fmt: skip
"""The points of the path that shows until the user draws. It has regions with the winding numbers 2, 1 and -1."""


@dataclass(frozen=True, eq=False)
class Sketch:
    """A path at evenly spaced times from 0 to 1. `points` has the shape (2, times)."""

    points: Array
    known_area: float | None = None
    """The signed area, for a path that has finer loops than `points` can show."""

    @property
    def chord(self) -> Array:
        return self.points[:, -1] - self.points[:, 0]

    @cached_property
    def _spectrum(self) -> Array:
        """Column r holds (a_r - i b_r) / 2 for the path less its chord."""
        without_chord = self.points - np.outer(self.chord, _TIMES)
        return np.fft.rfft(without_chord[:, :-1], norm="forward")

    @cached_property
    def _running_area(self) -> Array:
        """Entry D - 1 is the sum of the first D terms' shares. A share is r ellipses plus a lever."""
        a = 2 * self._spectrum[:, 1:].real
        b = -2 * self._spectrum[:, 1:].imag
        r = np.arange(1, a.shape[1] + 1)
        ellipses = r * math.pi * (a[0] * b[1] - b[0] * a[1])
        levers = self.chord[0] * a[1] - a[0] * self.chord[1]
        return np.cumsum(ellipses + levers)

    @property
    def area(self) -> float:
        """The signed area between the path and its chord."""
        return self.area_with(len(self._running_area)) if self.known_area is None else self.known_area

    def area_with(self, D: int) -> float:
        """Algorithm 1's value: the signed area of the Fourier path with D terms."""
        return _without_round_off(self._running_area[D - 1])

    def error_with(self, D: int) -> float:
        return _without_round_off(abs(self.area_with(D) - self.area))

    def fourier_path(self, D: int, intervals: int) -> Array:
        """The chord plus the first D terms. This path has the same two ends, as the path of Algorithm 1 does."""
        waves = np.fft.irfft(self._spectrum[:, : D + 1], intervals, norm="forward")
        waves = np.hstack([waves, waves[:, :1]]) - waves[:, :1]
        return self.points[:, :1] + np.outer(self.chord, np.linspace(0, 1, intervals + 1)) + waves

    @cached_property
    def _shaded(self) -> planar.Shaded:
        curve = self.points[:, :: one_path.FINEST // _SHOWN_POINTS]
        corners = np.column_stack([curve.min(axis=1) - _SHADING_MARGIN, curve.max(axis=1) + _SHADING_MARGIN])
        return planar.Shaded.of(curve, planar.extent(corners, margin=0))

    def curves(self, D: int, window: planar.Box | None = None) -> tuple[planar.Shaded, Array]:
        """The shaded path and its Fourier path, for a plot. They have all their detail inside the window of a zoom."""
        if window is None:
            return self._shaded, self.fourier_path(D, planar.points_for(D))
        fourier_path = self.fourier_path(D, one_path.FINEST)
        return planar.Shaded.inside(self.points, window), planar.thinned(fourier_path, window)


def _without_round_off(value: float) -> float:
    return float(value) if abs(value) > _ROUND_OFF else 0.0


@lru_cache(maxsize=8)  # Each holds 1.4 MB.
def drawn(text: str) -> Sketch:
    """A smooth curve through the points of a stroke, or through those of the example if the text is empty.

    The area does not depend on the speed along the curve, but the Fourier series does. The curve starts and ends at
    rest, as a hand does. Otherwise the series would need many terms for the jump in speed from the end to the start.
    """
    from scipy.interpolate import CubicSpline  # Slow to import, and only this figure needs it.

    points = stroke.points_of(text) if text else np.array(_EXAMPLE).T
    curve = CubicSpline(np.linspace(0, 1, points.shape[1]), points, axis=1)
    return Sketch(curve((1 - np.cos(math.pi * _TIMES)) / 2))


@lru_cache(maxsize=1)
def circle() -> Sketch:
    """The unit circle, anticlockwise."""
    angle = 2 * math.pi * _TIMES
    return Sketch(np.array([np.cos(angle), np.sin(angle)]))


@lru_cache(maxsize=1)
def figure_of_eight() -> Sketch:
    """Two loops of the same size that run in opposite directions."""
    angle = 2 * math.pi * _TIMES
    return Sketch(np.array([1.8 * np.cos(angle), np.sin(2 * angle)]))


@lru_cache(maxsize=4)  # Each holds 1.4 MB.
def brownian(seed: int) -> Sketch:
    """Modes 1 and 2 of the seed's path, with variance 1 at the end, moved to the middle of the plot."""
    source = one_path.Source(seed)
    points = bridge.reconstruct(one_path.few_modes(source, 1, 2), bridge.TERMS, one_path.FINEST, linear=True)
    middle = (points.min(axis=1) + points.max(axis=1)) / 2
    return Sketch(points - middle[:, None], one_path.pair_area(source, 1, 2))
