"""A plot's data, in a form that is cheap to send to many pages."""

from typing import Any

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


def shareable(tables: dict[str, Columns]) -> dict[str, Columns]:
    return {kind: {name: _Column(values) for name, values in table.items()} for kind, table in tables.items()}
