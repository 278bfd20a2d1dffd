"""What the experiments keep of their samples, and the estimates that follow from it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core.checks import Array


@dataclass(frozen=True)
class Moments:
    """How many samples there were, and the sums of their second and fourth powers. The fields share one shape."""

    count: Array
    squares: Array
    fourths: Array

    @classmethod
    def of(cls, squares: Array) -> "Moments":
        """From squared values, with the samples on the last axis."""
        total = squares.sum(axis=-1)
        return cls(np.full(np.shape(total), float(squares.shape[-1])), total, (squares**2).sum(axis=-1))

    def __add__(self, other: "Moments") -> "Moments":
        return Moments(self.count + other.count, self.squares + other.squares, self.fourths + other.fourths)

    def __getitem__(self, index: Any) -> "Moments":
        return Moments(self.count[index], self.squares[index], self.fourths[index])

    @property
    def mean_square(self) -> Array:
        return self.squares / self.count

    @property
    def mean_square_stderr(self) -> Array:
        """NaN for one sample."""
        with np.errstate(invalid="ignore", divide="ignore"):
            return np.sqrt(np.maximum(self.fourths / self.count - self.mean_square**2, 0) / (self.count - 1))

    @property
    def rms(self) -> Array:
        return np.sqrt(self.mean_square)

    @property
    def rms_stderr(self) -> Array:
        with np.errstate(invalid="ignore", divide="ignore"):
            return self.mean_square_stderr / (2 * self.rms)


def fitted_slope(x: Array, y: Array) -> float:
    """The least-squares slope on log-log axes."""
    u = np.log(x) - np.log(x).mean()
    return float(u @ np.log(y) / (u @ u))
