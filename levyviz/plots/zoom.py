"""A zoom, in fractions of a figure's unzoomed limits (its frame). So it still applies after a slider has moved."""

import math
from dataclasses import astuple, dataclass

Limits = tuple[float, float]

_NARROWEST = 1e-4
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
            if not -_MARGIN <= low <= high - _NARROWEST / 2 <= high <= 1 + _MARGIN:
                raise ValueError(text)
        return cls(figure, left, right, bottom, top)

    def __str__(self) -> str:
        figure, *sides = astuple(self)
        return ":".join([figure, *(str(side).removesuffix(".0") for side in sides)])

    @property
    def whole(self) -> bool:
        """Whether all of the frame shows."""
        return max(self.left, self.bottom) <= 0 and min(self.right, self.top) >= 1

    def into(self, left: float, right: float, bottom: float, top: float) -> "Zoom":
        """A further zoom, given in fractions of this window."""
        x, y = between((self.left, self.right), left, right), between((self.bottom, self.top), bottom, top)
        return Zoom(self.figure, *_tidied(*x), *_tidied(*y))


def between(limits: Limits, start: float, end: float, log: bool = False) -> Limits:
    """The stretch of an axis between two fractions of it."""
    if log:
        low, high = between((math.log10(limits[0]), math.log10(limits[1])), start, end)
        return 10 ** max(low, -305), 10 ** min(high, 305)
    span = limits[1] - limits[0]
    return limits[0] + start * span, limits[0] + end * span


def _tidied(low: float, high: float) -> Limits:
    """The interval, made neither too narrow nor too wide, with its middle in the frame, and rounded for a link."""
    half = min(max(abs(high - low), _NARROWEST) / 2, _MARGIN)
    middle = min(max((low + high) / 2, 0.0), 1.0)
    digits = 3 - math.floor(math.log10(2 * half))
    return round(middle - half, digits) + 0.0, round(middle + half, digits) + 0.0
