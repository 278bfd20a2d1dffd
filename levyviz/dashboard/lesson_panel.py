"""The lesson beside the figures, and its worksheets. One can take seconds, so it is made in a thread."""

import base64
import logging
import threading
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Any

from markupsafe import Markup

from ..export.files import File
from ..export.worksheet import worksheet
from ..typeset import macros
from .feature import Feature
from .user_settings import UserSettings
from .workers import WORKERS

_MOST_WAITING = 4
log = logging.getLogger(__name__)


class LessonPanel(Feature):
    def __init__(self, user: UserSettings) -> None:
        self._user = user
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="levyviz-worksheet")
        self._waiting: dict[tuple[str, bool], Future[File]] = {}
        self._closed = threading.Event()

    @property
    def busy(self) -> bool:
        return bool(self._waiting)

    def regions(self) -> dict[str, Markup]:
        course, s = self._user.course, self._user.settings
        step = course.step(s)
        return {"lesson": macros("lesson.html").lesson(course, s, step) if step else Markup()}

    def on_worksheet(self, wish: Mapping[str, Any]) -> None:
        lesson, answers = self._user.course.lessons[wish["lesson"]], bool(wish["answers"])
        if (lesson.name, answers) not in self._waiting and len(self._waiting) < _MOST_WAITING:
            finish = partial(WORKERS.finish, cancelled=self._closed)
            self._waiting[lesson.name, answers] = self._thread.submit(worksheet, lesson, answers, finish)

    def news(self) -> dict[str, Any]:
        if not self._waiting:
            return {}
        wish, job = next(iter(self._waiting.items()))
        if not job.done():
            full = " Ask for more when they have arrived." if len(self._waiting) == _MOST_WAITING else ""
            return {"worksheet": {"note": f"Drawing the pictures…{full}"}}
        del self._waiting[wish]
        try:
            file = job.result()
        except Exception as error:
            log.exception("A worksheet failed")
            return {"worksheet": {"note": f"The worksheet failed: {error}"}}
        download = {"name": file.name, "type": file.media_type, "data": base64.b64encode(file.content).decode()}
        return {"worksheet": {"note": f"Saved {file.name}. Open it to print.", "file": download}}

    def close(self) -> None:
        self._closed.set()
        self._thread.shutdown(wait=False, cancel_futures=True)
