"""A drawn path as the text of the link key `stroke`. assets/page/sketch/stroke.js writes this text.

The text is the number of points, a full stop, and four characters for each point, as in `2.gAgAkAiA`. Two characters
give x and two give y. Each character is a digit in base 64, from the URL-safe alphabet of RFC 4648. The number of
points shows whether a mail program has cut the link short.
"""

import math
import re
import string

import numpy as np

from ..core.checks import Array

MOST_POINTS = 200

_FEWEST_WRITTEN = 12
_SPACING = 0.09
"""About 20 pixels. This distance between points keeps a small loop, and loses the tremble of a hand."""
_DIGITS = string.ascii_uppercase + string.ascii_lowercase + string.digits + "-_"
_FORM = re.compile(r"(?P<count>[0-9]{1,3})\.(?P<digits>[A-Za-z0-9_-]+)")
_STEPS_IN_A_UNIT = 256
"""One step is about a pixel on a laptop."""
_ORIGIN = 2048
"""The middle of the 64² values that two digits can take. So coordinates run from -8 to nearly 8."""


def points_of(stroke: str) -> Array:
    """The points of a drawing, with shape (2, points). Raises ValueError if the text is not a whole drawing."""
    found = _FORM.fullmatch(stroke)
    if not found:
        raise ValueError(stroke)
    count = int(found["count"])
    if not 2 <= count <= MOST_POINTS or len(found["digits"]) != 4 * count:
        raise ValueError(stroke)
    digits = np.array([_DIGITS.index(digit) for digit in found["digits"]])
    steps = 64 * digits[0::2] + digits[1::2] - _ORIGIN
    return steps.reshape(count, 2).T / _STEPS_IN_A_UNIT


def text_of(points: Array) -> str:
    """The text for a path that was drawn through these points, with shape (2, n), in the explorer or in a program.

    The text keeps points at equal distances along the path, as the page's script does.
    """
    distances = np.append(0, np.cumsum(np.hypot(*np.diff(points))))
    count = int(np.clip(math.ceil(distances[-1] / _SPACING), _FEWEST_WRITTEN, MOST_POINTS))
    wanted = np.linspace(0, distances[-1], count)
    spaced = np.column_stack([np.interp(wanted, distances, coordinate) for coordinate in points])
    steps = np.clip(np.round(spaced.ravel() * _STEPS_IN_A_UNIT) + _ORIGIN, 0, 2 * _ORIGIN - 1).astype(int)
    return f"{count}." + "".join(_DIGITS[step // 64] + _DIGITS[step % 64] for step in steps)


def read(stroke: str) -> str:
    """The text itself, once it is checked. An empty text means that nothing has been drawn."""
    if stroke:
        points_of(stroke)
    return stroke
