"""The lesson beside the figures, and its worksheets."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from markupsafe import Markup

from ..export.worksheet import worksheet
from ..markup.templates import macros
from .feature import Feature
from .file_queue import FileQueue
from .user_settings import UserSettings
from .workers import WORKERS


class LessonPanel(Feature):
    def __init__(self, user: UserSettings) -> None:
        self._user, self._files = user, FileQueue(WORKERS)

    @property
    def busy(self) -> bool:
        return self._files.busy

    def regions(self) -> dict[str, Markup]:
        course, s = self._user.course, self._user.settings
        step = course.step(s)
        return {"lesson": macros("lesson/lesson.html").lesson(course, s, step) if step else Markup()}

    def on_worksheet(self, wish: Mapping[str, Any]) -> None:
        lesson = self._user.course.lessons[wish["lesson"]]
        self._files.add(partial(worksheet, lesson, bool(wish["answers"]), self._files.finish))

    def reply_entries(self) -> dict[str, Any]:
        if not self._files.busy:
            return {}
        file = self._files.collect()
        return {"worksheet": {"file": file, "note": self._files.note}}

    def close(self) -> None:
        self._files.close()
