"""The Export dialog. A file can take seconds, so it is made in a thread."""

import base64
import logging
import threading
from collections import deque
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from markupsafe import Markup

from ..export.files import File, export, impersonal
from ..export.snippet import snippet
from ..typeset import macros
from .drawings import Drawings
from .feature import Feature
from .user_settings import UserSettings
from .workers import Workers

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Order:
    make: Callable[[], File]
    file: Future[File] = field(default_factory=Future)

    def start(self) -> None:
        # A daemon, unlike an executor's thread, does not keep the server from ending.
        threading.Thread(target=self._run, name="levyviz-export", daemon=True).start()

    def _run(self) -> None:
        try:
            self.file.set_result(self.make())
        except Exception as error:  # The page reports it, unless it has closed.
            self.file.set_exception(error)


class ExportDialog(Feature):
    def __init__(self, user: UserSettings, drawings: Drawings, workers: Workers) -> None:
        self._user, self._drawings = user, drawings
        self._closed = threading.Event()
        self._finish = partial(workers.finish, cancelled=self._closed)
        self._orders: deque[_Order] = deque()
        """Only the first is being made."""
        self._note = ""

    @property
    def busy(self) -> bool:
        return bool(self._orders)

    def on_export(self, wish: Mapping[str, Any]) -> None:
        if len(self._orders) >= 8:
            self._note = "Eight files are being prepared already. Ask again when they have arrived."
            return
        settings, figure, plain = self._user.settings, wish.get("figure", ""), bool(wish.get("plain"))
        self._orders.append(_Order(partial(export, settings, wish["kind"], figure, self._finish, plain=plain)))
        if len(self._orders) == 1:
            self._orders[0].start()
        self._note = "Finishing the sampling and preparing the file…"

    def news(self) -> dict[str, Any]:
        """The next file for the page to save."""
        if not self._orders or not self._orders[0].file.done():
            return {}
        finished = self._orders.popleft()
        if self._orders:
            self._orders[0].start()
        try:
            file = finished.file.result()
        except Exception as error:
            log.exception("An export failed")
            self._note = f"The export failed: {error}"
            return {}
        self._note = f"Saved {file.name}."
        return {
            "download": {"name": file.name, "type": file.media_type, "data": base64.b64encode(file.content).decode()}
        }

    def regions(self) -> dict[str, Markup]:
        plotted = [shown.figure for shown in self._drawings.shown if shown.drawing and shown.drawing.chart]
        return {
            "export-figures": macros("export.html").figure_rows(plotted),
            "export-note": Markup.escape(self._note),
            "snippet": Markup.escape(snippet(impersonal(self._user.settings))),
        }

    def close(self) -> None:
        self._closed.set()
        self._orders.clear()
