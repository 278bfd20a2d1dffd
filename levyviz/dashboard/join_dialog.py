"""The Join dialog: the address for students, as text and as a QR code."""

from functools import lru_cache

import segno
from markupsafe import Markup

from ..markup.templates import macros
from .feature import Feature

_LONGEST_ADDRESS = 500
"""A longer address would make a QR code that is too fine to scan from a projector."""


@lru_cache(maxsize=16)
def _code(url: str) -> Markup:
    picture = url and Markup(segno.make(url, micro=False).svg_inline(light="white", omitsize=True))
    return macros("classroom/classroom.html").join_code(url, picture)


class JoinDialog(Feature):
    def __init__(self, urls: list[str]) -> None:
        self._url = urls[0] if urls else ""

    def on_network(self, url: str) -> None:
        """Behind a proxy, only the browser knows the address. So the address need not be one of this computer's."""
        if not url.startswith(("http://", "https://")) or len(url) > _LONGEST_ADDRESS:
            raise ValueError("that is no web address.")
        self._url = url.partition("#")[0]

    def regions(self) -> dict[str, Markup]:
        return {"join-code": _code(self._url)}
