"""One user's export in the making. It waits for finished Monte Carlo runs, away from the event loop."""

import base64
import logging
from concurrent.futures import Future, ThreadPoolExecutor

from ..export.files import File, export
from ..settings import Settings
from .workers import Workers

_EXPORTERS = ThreadPoolExecutor(2, thread_name_prefix="levyviz-export")
log = logging.getLogger(__name__)


class Downloads:
    def __init__(self, workers: Workers) -> None:
        self._workers = workers
        self._queue: list[Future[File]] = []
        self.note = ""

    @property
    def busy(self) -> bool:
        return bool(self._queue)

    def request(self, settings: Settings, kind: str, figure: str) -> None:
        if len(self._queue) >= 4:
            self.note = "Four files are being prepared already. Ask again when they have arrived."
            return
        self._queue.append(_EXPORTERS.submit(export, settings, kind, figure, self._workers.finish))
        self.note = "Finishing the sampling and preparing the file…"

    def collect(self) -> dict[str, str] | None:
        """The next finished file, for the page to save."""
        if not self._queue or not self._queue[0].done():
            return None
        try:
            file = self._queue.pop(0).result()
        except Exception as error:
            log.exception("An export failed")
            self.note = f"The export failed: {error}"
            return None
        self.note = f"Saved {file.name}."
        return {"name": file.name, "type": file.media_type, "data": base64.b64encode(file.content).decode()}

    def close(self) -> None:
        for future in self._queue:
            future.cancel()
