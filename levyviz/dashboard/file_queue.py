"""Files that a user has asked for. One can take seconds, so each is made in a thread, one after another."""

import base64
import logging
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial

from ..export.files import File
from .workers import Workers

log = logging.getLogger(__name__)

_MOST_WAITING_FILES = 8
"""Enough for every figure of a view, while one user cannot keep the server busy for minutes."""
_PREPARING = "Finishing the sampling and preparing the file…"


class FileQueue:
    def __init__(self, workers: Workers) -> None:
        self._closed = threading.Event()
        self.finish = partial(workers.finish, cancelled=self._closed)
        """Runs a file's sampling to its end, or until the queue closes."""
        self._makers: deque[Callable[[], File]] = deque()
        """One function for each file. The first function is running."""
        self._current: Future[File] = Future()
        self.note = ""
        """The latest message, for the user."""

    @property
    def busy(self) -> bool:
        return bool(self._makers)

    def add(self, make: Callable[[], File]) -> None:
        if len(self._makers) >= _MOST_WAITING_FILES:
            self.note = f"{_MOST_WAITING_FILES} files are being prepared already. Ask again when they have arrived."
            return
        self._makers.append(make)
        self.note = _PREPARING
        if len(self._makers) == 1:
            self._start()

    def collect(self) -> dict[str, str] | None:
        """The next file's `download`, if it is ready."""
        if not self._makers or not self._current.done():
            return None
        finished = self._current
        self._makers.popleft()
        if self._makers:
            self._start()
        try:
            file = finished.result()
        except Exception as error:
            log.exception("An export failed")
            self.note = f"The export failed: {error}"
            return None
        self.note = f"{file.name} is ready."  # Only the browser knows whether it saves the file.
        return download(file)

    def close(self) -> None:
        self._closed.set()
        self._makers.clear()

    def _start(self) -> None:
        self._current = Future()
        # A daemon, unlike an executor's thread, does not keep the server from ending.
        threading.Thread(target=_run, args=(self._makers[0], self._current), name="levyviz-export", daemon=True).start()


def download(file: File) -> dict[str, str]:
    """The file in the form that `save` in assets/page/export/export.js takes."""
    return {"name": file.name, "type": file.media_type, "data": base64.b64encode(file.content).decode()}


def _run(make: Callable[[], File], file: Future[File]) -> None:
    try:
        file.set_result(make())
    except Exception as error:  # The page reports it, unless it has closed.
        file.set_exception(error)
