"""A zoom, in fractions of a figure's unzoomed limits (its frame). So it still applies after a slider has moved."""

import math
from dataclasses import astuple, dataclass

Limits = tuple[float, float]

_NARROWEST = 1e-4
"""The smallest window, in frame lengths. That is less than one turn of the finest Fourier term."""
_LARGEST_EXPONENT = 305
"""A little inside the range of floating point, which ends near 10^308."""
_DIGITS_OF_A_WINDOW = 3
"""In a link, the ends of a window are rounded to a thousandth of its width or less."""
_MARGIN = 4.0
"""How far a zoom may reach past the frame, in frame lengths. A plot with equal scales shows more than its frame."""


@dataclass(frozen=True)
class Zoom:
    figure: str
    left: float = 0.0
    right: float = 1.0
    bottom: float = 0.0
    top: float = 1.0

    @classmethod
    def read(cls, text: str) -> "Zoom":
        figure, *sides = text.split(":")
        left, right, bottom, top = map(float, sides)
        for low, high in ((left, right), (bottom, top)):
            is_in_reach = low >= -_MARGIN and high <= 1 + _MARGIN
            is_wide_enough = low <= high - _NARROWEST / 2  # Half of it, since the ends were rounded.
            if not (is_in_reach and is_wide_enough):
                raise ValueError(text)
        return cls(figure, left, right, bottom, top)

    def __str__(self) -> str:
        figure, *sides = astuple(self)
        return ":".join([figure, *(str(side).removesuffix(".0") for side in sides)])

    def covers(self, other: "Zoom") -> bool:
        """Whether this window shows all of the other window."""
        covers_x = self.left <= other.left and self.right >= other.right
        covers_y = self.bottom <= other.bottom and self.top >= other.top
        return covers_x and covers_y

    def into(self, left: float, right: float, bottom: float, top: float, *, within: "Zoom") -> "Zoom":
        """A further zoom, given in fractions of this window. Its middle stays inside the window `within`."""
        x = _tidied(between((self.left, self.right), left, right), within=(within.left, within.right))
        y = _tidied(between((self.bottom, self.top), bottom, top), within=(within.bottom, within.top))
        return Zoom(self.figure, *x, *y)


def from_exponents(low: float, high: float) -> Limits:
    """The limits from 10**low to 10**high, kept within floating point."""
    return 10 ** max(low, -_LARGEST_EXPONENT), 10 ** min(high, _LARGEST_EXPONENT)


def between(limits: Limits, start: float, end: float, log: bool = False) -> Limits:
    """The stretch of an axis between two fractions of it."""
    if log:
        exponents = (math.log10(limits[0]), math.log10(limits[1]))
        return from_exponents(*between(exponents, start, end))
    span = limits[1] - limits[0]
    return limits[0] + start * span, limits[0] + end * span


def fractions_of(limits: Limits, stretch: Limits, log: bool = False) -> Limits:
    """The fractions of an axis at which a stretch starts and ends. This undoes `between`."""
    low, high = map(math.log10, limits) if log else limits
    start, end = map(math.log10, stretch) if log else stretch
    return (start - low) / (high - low), (end - low) / (high - low)


def _tidied(interval: Limits, within: Limits) -> Limits:
    """The interval, made neither too narrow nor too wide, with its middle `within` limits, and rounded for a link."""
    low, high = interval
    half = min(max(abs(high - low), _NARROWEST) / 2, _MARGIN)
    middle = min(max((low + high) / 2, within[0]), within[1])
    digits = _DIGITS_OF_A_WINDOW - math.floor(math.log10(2 * half))
    # Adding 0 turns a negative zero into 0.
    return round(middle - half, digits) + 0.0, round(middle + half, digits) + 0.0
