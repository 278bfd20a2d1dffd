"""The Export dialog. A file can take seconds, so it is made in a thread."""

import base64
import logging
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from markupsafe import Markup

from ..export.files import File, export, snippet
from ..typeset import macros
from .drawings import Drawings
from .feature import Feature
from .user_settings import UserSettings
from .workers import Workers

log = logging.getLogger(__name__)


class ExportDialog(Feature):
    def __init__(self, user: UserSettings, drawings: Drawings, workers: Workers) -> None:
        self._user, self._drawings, self._workers = user, drawings, workers
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="levyviz-export")
        self._exports: list[Future[File]] = []
        self._note = ""

    @property
    def busy(self) -> bool:
        return bool(self._exports)

    def on_export(self, wish: Mapping[str, str]) -> None:
        if len(self._exports) >= 8:
            self._note = "Eight files are being prepared already. Ask again when they have arrived."
            return
        settings, figure = self._user.settings, wish.get("figure", "")
        self._exports.append(self._thread.submit(export, settings, wish["kind"], figure, self._workers.finish))
        self._note = "Finishing the sampling and preparing the file…"

    def news(self) -> dict[str, Any]:
        """The next file for the page to save."""
        if not self._exports or not self._exports[0].done():
            return {}
        try:
            file = self._exports.pop(0).result()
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
            "snippet": Markup.escape(snippet(self._user.settings)),
        }

    def close(self) -> None:
        self._thread.shutdown(wait=False, cancel_futures=True)
