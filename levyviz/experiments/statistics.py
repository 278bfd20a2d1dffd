"""What the experiments keep of their samples, and the estimates that follow from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import stdtrit

from ..core.checks import Array

_SAMPLES_PER_COEFFICIENT = 5
"""With fewer samples for each of its coefficients, a regression would fit the noise."""
_SAMPLES_FOR_A_BAND = 10
"""Fewer samples say too little about their own spread."""
_WIDENING = 4
"""On a logarithmic axis, a band's upper half grows by this many times the mean square's relative standard error.

It is fitted to the solvers' errors, where Student's t alone covered as little as 91%.
"""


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

    @classmethod
    def stacked(cls, parts: Sequence["Moments"]) -> "Moments":
        return cls(*np.stack([(part.count, part.squares, part.fourths) for part in parts], axis=1))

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

    def rms_interval(self) -> tuple[Array, Array]:
        """A 95% confidence interval: Student's t on a logarithmic scale, widened above. NaN for a few samples.

        Squared errors have a long tail. A sample that misses it understates both their mean and its standard error.
        docs/measuring.md says how often the interval holds the true value.
        """
        relative = np.where(self.count < _SAMPLES_FOR_A_BAND, np.nan, self.mean_square_stderr / self.mean_square)
        spread = stdtrit(self.count - 1, 0.975) * relative / 2
        return self.rms * np.exp(-spread), self.rms * np.exp(spread * (1 + _WIDENING * relative))


@dataclass(frozen=True)
class Controlled:
    """Squared errors beside control variates: quantities of the same samples whose mean is known to be 0.

    A regression on the controls takes out the share of the noise that they explain.
    """

    products: Array
    """The sums over the samples of v vᵀ, for v = (1, the controls, the square)."""

    @classmethod
    def of(cls, samples: Array) -> "Controlled":
        """From rows of controls and a last row of squares, with the samples on the last axis."""
        v = np.concatenate([np.ones_like(samples[..., :1, :]), samples], axis=-2)
        return cls(v @ v.mT)

    def __add__(self, other: "Controlled") -> "Controlled":
        return Controlled(self.products + other.products)

    @property
    def count(self) -> int:
        return int(self.products.flat[0])

    def estimate(self) -> tuple[Array, Array]:
        """The root mean square and its standard error. Until there are enough samples for a fit, the plain ones."""
        # In a regression's usual names, X holds a column of ones and the controls, and y holds the squares.
        XX = self.products[..., :-1, :-1]
        Xy = self.products[..., :-1, -1]
        yy = self.products[..., -1, -1]
        if self.count < _SAMPLES_PER_COEFFICIENT * XX.shape[-1]:
            plain = Moments(XX[..., 0, 0], Xy[..., 0], yy)
            return plain.rms, plain.rms_stderr
        inverse = np.linalg.inv(XX)
        fit = np.vecdot(inverse, Xy[..., None, :])
        residual = (yy - np.vecdot(fit, Xy)) / (self.count - XX.shape[-1])
        rms = np.sqrt(fit[..., 0])  # The intercept is the mean square where every control has its true mean, 0.
        return rms, np.sqrt(residual * inverse[..., 0, 0]) / (2 * rms)


def fitted_slope(x: Array, y: Array) -> float:
    """The least-squares slope on log-log axes."""
    u = np.log(x) - np.log(x).mean()
    return float(u @ np.log(y) / (u @ u))
