"""One term of the Fourier series of the path on show, as a motion in the plane. Here h = 1 and Q = I."""

import math
from dataclasses import dataclass

import numpy as np

from ..core import bridge
from ..core.checks import Array
from . import planar
from .one_path import Source, few_modes

_POINTS_A_TURN = 32
_POINTS_OF_THE_ELLIPSE = 96
_FEWEST_POINTS = 256


def wedge(x: Array, y: Array) -> float:
    """The signed area of the parallelogram that two vectors in the plane span."""
    return float(x[0] * y[1] - y[0] * x[1])


@dataclass(frozen=True)
class OneTerm:
    """The path s ↦ s `chord` + a (cos 2πrs - 1) + b sin 2πrs. With a `chord` of 0, it is the term alone."""

    r: int
    a: Array
    b: Array
    chord: Array

    @classmethod
    def of(cls, seed: int, i: int, j: int, r: int, *, alone: bool = False) -> "OneTerm":
        path = few_modes(Source(seed), i, j)
        a, b = bridge.coefficients(path, r)
        return cls(r, a[:, -1], b[:, -1], np.zeros(2) if alone else path.V)

    def _after(self, turns: Array) -> Array:
        angle = 2 * math.pi * turns
        return np.outer(self.a, np.cos(angle) - 1) + np.outer(self.b, np.sin(angle))

    @property
    def ellipse(self) -> Array:
        """One turn of the term alone, from the origin."""
        return self._after(np.linspace(0, 1, _POINTS_OF_THE_ELLIPSE + 1))

    def path(self, t: float = 1.0) -> Array:
        """The path until the time t, with shape (2, points)."""
        times = np.linspace(0, t, max(_FEWEST_POINTS, _POINTS_A_TURN * self.r) + 1)
        return np.outer(self.chord, times) + self._after(self.r * times)

    def shaded(self, t: float) -> planar.Shaded:
        """The path until the time t with its winding numbers, in a box that does not depend on t."""
        return planar.Shaded.of(self.path(t), planar.extent(self.path(), margin=0.02))

    def lever(self, t: float = 1.0) -> Array:
        """The corners of the parallelogram that the line from the chord to the ellipse's centre has swept out."""
        return np.column_stack([np.zeros(2), -self.a, t * self.chord - self.a, t * self.chord])

    def area(self, t: float) -> float:
        """The signed area between the path until the time t and the straight line back to its start.

        This is ½ ∫ w ∧ dw in closed form. After whole turns, it is that many ellipses plus the lever so far.
        """
        frequency = 2 * math.pi * self.r
        angle = frequency * t
        term = self.a * (math.cos(angle) - 1) + self.b * math.sin(angle)
        integral_of_term = self.a * (math.sin(angle) / frequency - t) + self.b * (1 - math.cos(angle)) / frequency
        from_turning = wedge(self.a, self.b) * (angle - math.sin(angle)) / 2
        from_the_chord = wedge(self.chord, t * term / 2 - integral_of_term)
        return from_turning + from_the_chord
