"""A plot's tables in few bytes. assets/page/connection/unpack.js reads them.

Each array becomes a piece, named by its content, and a page is sent only the pieces that it lacks. Short arrays stay
exact. Long curves and images are rounded relative to their own size, so a mere rescaling gives the same piece again.
"""

import base64
import hashlib
import json
import math
from typing import Any

import numpy as np

from ..core.checks import Array
from ..plots.chart import Axis, Chart, Limits
from ..plots.columns import Columns

MOST_EXACT_POINTS = 256
CURVE_LEVELS = 8192
"""A longer curve is rounded to this many levels of its range, and to more if the plot shows only a part of that."""
_MOST_LEVELS = 2**30
"""The difference of two levels must fit into 32 bits, with its sign."""
_SMALLEST_RANGE = 1e-300
"""The levels of a smaller range would underflow."""
_DROPPED_BITS = 36
"""An image's value loses this many of its 52 binary digits. The other 16 give the four digits that a hover shows."""
_NAME_BYTES = 6
"""A page holds a few hundred pieces, so two of them hardly ever get the same name."""


class Pieces(dict[str, bytes]):
    """Byte strings by a short hash of their content."""

    def add(self, content: bytes) -> str:
        name = base64.b64encode(hashlib.sha256(content).digest()[:_NAME_BYTES]).decode()
        self[name] = content
        return name

    def add_json(self, value: Any) -> str:
        return self.add(as_json(value))

    def add_table(self, table: Columns, chart: Chart) -> str:
        x_limits, y_limits = chart.limits
        packed: dict[str, Any] = {}
        for name, column in table.items():
            if name == "xs":
                packed[name] = self._curves(column, chart.x, x_limits)
            elif name == "ys":
                packed[name] = self._curves(column, chart.y, y_limits)
            elif name == "image":
                packed["shading"] = column
            elif column and isinstance(column[0], np.ndarray):
                packed[name] = [self._image(values) for values in column]
            elif column and not isinstance(column[0], str):
                packed[name] = self._exact(np.array(column))
            else:
                packed[name] = column
        return self.add_json(packed)

    def _exact(self, values: Array) -> dict[str, Any]:
        return {"coding": "exact", "piece": self.add(values.astype("<f8").tobytes())}

    def _curves(self, values: Array | list[Any], axis: Axis, limits: Limits) -> Any:
        """One coordinate of a curve, or nested lists of them."""
        if isinstance(values, list):
            return [self._curves(item, axis, limits) for item in values]
        if len(values) <= MOST_EXACT_POINTS or axis.log or not np.isfinite(values).all():
            return self._exact(values)
        low = float(values.min())
        size = float(np.ptp(values))
        shown = abs(limits[1] - limits[0])
        if not _SMALLEST_RANGE < size < shown * _MOST_LEVELS / CURVE_LEVELS:
            return self._exact(values)
        doublings = max(0, round(math.log2(size / shown)))  # How far the plot is zoomed into the curve.
        step = size / (CURVE_LEVELS * 2**doublings)
        piece = self.add(_differences(np.rint((values - low) / step)))
        return {"coding": "levels", "piece": piece, "low": low, "step": step}

    def _image(self, values: Array) -> dict[str, Any]:
        if values.dtype == np.int8:
            return {"coding": "int8", "piece": self.add(values.tobytes()), "shape": values.shape}
        scale = float(np.abs(values[np.isfinite(values)]).max(initial=0)) or 1.0
        bits = (values.astype(float).ravel() / scale).view(np.int64)
        half_of_the_last_bit = 2 ** (_DROPPED_BITS - 1)  # Adding it makes the shift round to the nearest.
        leading_bits = (bits + half_of_the_last_bit) >> _DROPPED_BITS
        piece = self.add(_differences(leading_bits))
        return {"coding": "floats", "piece": piece, "scale": scale, "shape": values.shape}


def as_json(value: Any) -> bytes:
    return json.dumps(value, allow_nan=False, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")


def _differences(integers: Array) -> bytes:
    """Neighbours' differences in a form that compresses well: the sign in the lowest bit, and all low bytes first."""
    differences = np.diff(integers.astype(np.int64), prepend=0)
    unsigned = np.where(differences < 0, -2 * differences - 1, 2 * differences).astype("<u4")
    return unsigned.view(np.uint8).reshape(-1, 4).T.tobytes()
