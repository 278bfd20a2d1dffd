"""The signed area and the winding numbers of a planar path that its chord closes."""

import numpy as np

from .checks import Array

Box = tuple[float, float, float, float]
"""Left, right, bottom, top."""


def signed_area(x: Array, y: Array) -> float:
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def winding_numbers(x: Array, y: Array, box: Box, pixels: int) -> Array:
    """How often the closed path runs anticlockwise round each pixel centre of `box`.

    Row 0 is the bottom one. If the box holds the path, the sum over the pixels times a pixel's area is the signed area.
    """
    left, right, bottom, top = box
    u = (np.append(x, x[0]) - left) / (right - left) * pixels - 0.5
    v = (np.append(y, y[0]) - bottom) / (top - bottom) * pixels - 0.5
    # List every crossing of a segment with a row of pixel centres.
    level = np.ceil(np.clip(v, 0, pixels)).astype(int)
    rise = np.diff(level)
    count = np.abs(rise)
    segment = np.repeat(np.arange(len(rise)), count)
    row = np.minimum(level[:-1], level[1:])[segment] + np.arange(count.sum()) - (np.cumsum(count) - count)[segment]
    crossing = u[segment] + (row - v[segment]) / np.diff(v)[segment] * np.diff(u)[segment]
    # A pixel to the right of a downward crossing lies one turn further inside.
    jumps = np.zeros((pixels, pixels + 1), dtype=np.int16)
    np.add.at(jumps, (row, np.ceil(np.clip(crossing, 0, pixels)).astype(int)), -np.sign(rise)[segment])
    return np.cumsum(jumps[:, :-1], axis=1, dtype=np.int16)
