"""Carries the requests and replies of assets/page/connection/requests.js over Bokeh's websocket."""

import contextlib
import json
import logging
from collections.abc import Callable
from typing import Any

from bokeh.document import Document
from bokeh.document.events import MessageSentEvent
from bokeh.models import Spacer

from .messages import compressed
from .packing import as_json

_RETRY_MS = 2000
"""The pause after a failed push. The next push is likely to fail too, so it should not follow at once."""
log = logging.getLogger(__name__)


class Channel:
    """The browser writes a request into the `tags` of an empty model, and gets the bytes that `answer` returns.

    The signals "ping" and "listen" get no reply.
    """

    def __init__(self, answer: Callable[[dict[str, Any]], bytes], listen: Callable[[], None]) -> None:
        self._answer = answer
        self._listen = listen
        self.model = Spacer(name="channel", width=0, height=0)
        self.model.on_change("tags", self._receive)

    async def push(self, make_message: Callable[[], bytes]) -> None:
        """Send a message that the page has not asked for."""

        async def send(_: Document) -> None:
            self._send(make_message, pushed=True)

        if (document := self.model.document) and document.session_context:
            await document.session_context.with_locked_document(send)

    def ask_to_reload(self) -> None:
        if document := self.model.document:
            document.add_next_tick_callback(lambda: self._emit("levyviz-reload", b""))

    def _receive(self, attr: str, old: list[Any], new: list[Any]) -> None:
        if not old:
            _switch_off_tcp_delay(self.model.document)
        _count, text = new  # The count makes a repeated request a change.
        if text == "listen":
            self._listen()
        elif text != "ping":
            self._send(lambda: self._answer(json.loads(text)), pushed=False)

    def _send(self, make_message: Callable[[], bytes], *, pushed: bool) -> None:
        try:
            message = make_message()
        except Exception as error:  # The page waits for a message, so there must be one.
            log.exception("A reply could not be made")
            failure = {"failure": f"{type(error).__name__}: {error}", "pushed": pushed, "listenAfter": _RETRY_MS}
            message = compressed(as_json(failure))
        self._emit("levyviz-push" if pushed else "levyviz", message)  # The kind arrives even if the message is faulty.

    def _emit(self, kind: str, message: bytes) -> None:
        if document := self.model.document:
            document.callbacks.trigger_on_change(MessageSentEvent(document, kind, message))


def _switch_off_tcp_delay(document: Any) -> None:
    """A reply is several small frames. TCP would hold the later frames for 40 ms or more, to get a receipt.

    Bokeh has no public way to the socket. If its private names change, replies still arrive, with that delay.
    """
    with contextlib.suppress(Exception):
        for connection in list(document.session_context.session._subscribed_connections):
            connection._socket.set_nodelay(True)
