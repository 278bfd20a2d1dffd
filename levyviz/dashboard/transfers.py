"""One user's files in the making: exports and uploaded eigenvalues. Both can take seconds, so they get a thread."""

import base64
import logging
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any

from ..export.files import File, export
from ..inputs.eigenvalues import Eigenvalues, read_eigenvalues
from ..inputs.text import check_size
from ..settings import Settings
from .workers import Workers

log = logging.getLogger(__name__)


class Transfers:
    def __init__(self, workers: Workers) -> None:
        self._workers = workers
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="levyviz-transfer")
        self._exports: list[Future[File]] = []
        self._upload: Future[Eigenvalues] | None = None
        self.export_note = self.upload_note = ""

    @property
    def busy(self) -> bool:
        return bool(self._exports or self._upload)

    def start_export(self, settings: Settings, kind: str, figure: str) -> None:
        if len(self._exports) >= 8:
            self.export_note = "Eight files are being prepared already. Ask again when they have arrived."
            return
        self._exports.append(self._thread.submit(export, settings, kind, figure, self._workers.finish))
        self.export_note = "Finishing the sampling and preparing the file…"

    def finished_export(self) -> dict[str, str] | None:
        """The next file for the page to save."""
        if not self._exports or not self._exports[0].done():
            return None
        try:
            file = self._exports.pop(0).result()
        except Exception as error:
            log.exception("An export failed")
            self.export_note = f"The export failed: {error}"
            return None
        self.export_note = f"Saved {file.name}."
        return {"name": file.name, "type": file.media_type, "data": base64.b64encode(file.content).decode()}

    def start_upload(self, upload: Mapping[str, Any]) -> None:
        """The page sends the size of any file, and the bytes of one that is small enough."""

        def read() -> Eigenvalues:
            check_size(int(upload["size"]))
            return read_eigenvalues(base64.b64decode(upload["data"]))

        if self._upload:
            self._upload.cancel()
        self._upload, self.upload_note = self._thread.submit(read), "Reading…"
        wait([self._upload], timeout=0.02)  # A short list is answered in the same reply.

    def finished_upload(self) -> Eigenvalues | None:
        if not self._upload or not self._upload.done():
            return None
        upload, self._upload, self.upload_note = self._upload, None, ""
        try:
            return upload.result()
        except ValueError as error:
            self.upload_note = f"{error} Nothing was changed."
            return None

    def close(self) -> None:
        self._thread.shutdown(wait=False, cancel_futures=True)
