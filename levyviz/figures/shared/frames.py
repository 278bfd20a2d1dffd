"""Frames that hold still while the marks move.

A frame is a function of the settings alone, so a link gives one picture. It moves in a few large steps, and is
found from formulas and never from samples, which would make it flicker.
"""

import math

_ROUND_OFF = 1e-9
"""Keeps a size that lies exactly on a step from being rounded up to the next step."""


def round_up_scale(size: float, *, anchor: float, down: float = 16, up: float = 5) -> float:
    """`size` rounded up to `anchor` times a whole power of `up` (above the anchor) or of `down` (below it).

    Anchor it a little above the size at the default settings. The steps above are shorter than those below, so that a
    larger step h does not look smaller than the default one.
    """
    ratio = up if size > anchor else down
    power = math.ceil(math.log(size / anchor, ratio) - _ROUND_OFF)
    return anchor * float(ratio) ** power
