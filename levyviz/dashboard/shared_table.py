"""A plot's data, in a form that is cheap to send to many pages."""

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from bokeh.core.serialization import Serializable, Serializer

from ..plots.columns import Columns


class _Column(list[Any], Serializable):
    """Bokeh encodes a column anew for each page, and sends each array in websocket frames of its own.

    That is quickest for one page. From the second page on, all get the same text, with the arrays inside it.
    """

    _sent = False
    _text: Any = None

    def to_serializable(self, serializer: Serializer) -> Any:
        if not self._sent:
            self._sent = True
            return serializer.encode(list(self))
        if self._text is None:
            self._text = Serializer(deferred=False).encode(list(self))
        return self._text


class SharedTable:
    def __init__(self, columns: Columns) -> None:
        self.columns: Columns = {name: _Column(values) for name, values in columns.items()}
        self._differs: WeakKeyDictionary[SharedTable, bool] = WeakKeyDictionary()

    def differs_from(self, old: "SharedTable | None") -> bool:
        """The pages of a class all come from the same table, so the answer is kept."""
        if old is None:
            return True
        if old not in self._differs:
            self._differs[old] = not all(_equal(column, old.columns[name]) for name, column in self.columns.items())
        return self._differs[old]


def _equal(a: list[Any], b: list[Any]) -> bool:
    if a and isinstance(a[0], np.ndarray | list):
        return len(a) == len(b) and all(np.array_equal(x, y, equal_nan=True) for x, y in zip(a, b, strict=True))
    return a == b


def shareable(tables: dict[str, Columns]) -> dict[str, SharedTable]:
    return {kind: SharedTable(columns) for kind, columns in tables.items()}
