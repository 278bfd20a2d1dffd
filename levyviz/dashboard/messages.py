"""Replies as bytes: only what the page lacks, compressed once for all pages that lack the same things.

A message is gzip of a line of JSON, followed by the pieces that it lists. assets/page/connection/unpack.js reads it.
"""

import zlib
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from .packing import as_json
from .picture import Picture

_GZIP_FORMAT = 16 + zlib.MAX_WBITS
_OWN_BLOCK_BYTES = 2000
"""A longer part ends a block of the stream. Text, curves and images each compress best with a code of their own."""


class Encoder:
    """An encoder knows what one page has been sent, so the page must get each of its messages, in order.

    The first message holds everything, and is marked `whole`. A page that has missed a message gets a new encoder.
    """

    def __init__(self) -> None:
        self._is_first = True
        self._state: dict[str, Any] = {}
        self._plots: dict[int, dict[str, Any]] = {}
        self._held: set[str] = set()

    def encode(self, reply: Mapping[str, Any], pictures: Mapping[int, Picture]) -> bytes:
        state = reply["state"]
        plots = {slot: picture.parts for slot, picture in pictures.items()}
        pieces = {name: piece for picture in pictures.values() for name, piece in picture.pieces.items()}
        new = {name: piece for name, piece in pieces.items() if name not in self._held}
        header = {
            **reply,
            **({"whole": True} if self._is_first else {}),
            "state": _changes(self._state, state),
            "stateGone": sorted(self._state.keys() - state.keys()),
            "plots": _changes(self._plots, plots),
            "pieces": [(name, len(piece)) for name, piece in new.items()],
            "piecesGone": sorted(self._held - pieces.keys()),
        }
        message = compressed(as_json(header), *new.values())
        self._is_first = False
        self._state = state
        self._plots = plots
        self._held = set(pieces)
        return message


@lru_cache(maxsize=8)
def compressed(header: bytes, *pieces: bytes) -> bytes:
    stream = zlib.compressobj(wbits=_GZIP_FORMAT)
    blocks = []
    for part in (header + b"\n", *pieces):
        blocks.append(stream.compress(part))
        if len(part) > _OWN_BLOCK_BYTES:
            blocks.append(stream.flush(zlib.Z_BLOCK))
    return b"".join([*blocks, stream.flush()])


def _changes(old: dict[Any, Any], new: dict[Any, Any]) -> dict[Any, Any]:
    return {name: value for name, value in new.items() if name not in old or old[name] != value}
