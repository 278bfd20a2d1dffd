"""Carries the requests and replies of assets/page/connection/requests.js."""

import contextlib
import json
from collections.abc import Callable
from typing import Any

from bokeh.document import Document
from panel.custom import JSComponent
from panel.io.state import set_curdoc
from tornado.websocket import WebSocketHandler


class Channel(JSComponent):
    _esm = "export function render({ model }) { window.levyviz.connect(model) }"

    def __init__(self, answer: Callable[[dict[str, Any]], None], listen: Callable[[], None]) -> None:
        super().__init__(width=0, height=0, margin=0)
        self._signals = {"ping": lambda: None, "listen": listen}
        self.on_msg(lambda event: answer(event.data))

    def send(self, reply: dict[str, Any]) -> None:
        """As JSON text, which is far quicker than Bokeh's encoding, unless it holds what JSON cannot."""
        message: Any = reply
        with contextlib.suppress(TypeError, ValueError):
            message = json.dumps(reply, allow_nan=False, ensure_ascii=False)
        self._send_msg(message)

    def _server_event(self, doc: Document, event: Any) -> None:
        """Signals get no reply and touch no document. Panel's bookkeeping would be most of their cost."""
        if signal := self._signals.get(event.data.get("action")):
            signal()
        else:
            _send_at_once(doc)
            super()._server_event(doc, event)

    def _process_bokeh_event(self, doc: Document, event: Any) -> None:
        """Without Panel's record of being busy, which no page shows and which grows with the requests."""
        with set_curdoc(doc):
            self._process_event(event)


def _send_at_once(document: Any) -> None:
    """A reply is several small frames. TCP would hold the later ones until the first is acknowledged: 40 ms or more."""
    session = getattr(document.session_context, "session", None)
    for connection in list(getattr(session, "_subscribed_connections", ())):
        if isinstance(socket := connection._socket, WebSocketHandler) and socket.ws_connection:
            socket.set_nodelay(True)
