"""A measured curve as a line with its confidence band."""

import numpy as np

from ...core.checks import Array
from ...plots.chart import Line
from ...plots.look import Pen


def banded(
    name: str, x: Array, rms: Array, stderr: Array, pen: Pen, remark: str = "", slope: float | None = None
) -> Line:
    """A measured curve with its 95% confidence band."""
    spread = np.exp(1.96 * stderr / rms)
    return Line(name, x, rms, pen, rms / spread, rms * spread, remark, "measured", slope)
