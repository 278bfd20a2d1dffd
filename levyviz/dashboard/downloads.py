"""The files that a user can save: those of the Export dialog, and the lessons' worksheets."""

from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any

from markupsafe import Markup

from ..export.files import export, for_export
from ..export.snippet import snippet
from ..export.worksheet import worksheet
from ..figures.figure import Figure
from ..markup.templates import macros
from ..settings import Settings
from .drawings import Drawings
from .feature import Feature
from .file_queue import FileQueue
from .user_settings import UserSettings
from .workers import Workers


class Downloads(Feature):
    def __init__(self, user: UserSettings, drawings: Drawings, workers: Workers) -> None:
        self._user = user
        self._drawings = drawings
        # There are two queues, because each has its own note on the page.
        self._exports = FileQueue(workers)
        self._worksheets = FileQueue(workers)

    @property
    def busy(self) -> bool:
        return self._exports.busy or self._worksheets.busy

    def on_export(self, request: Mapping[str, Any]) -> None:
        figure = request.get("figure", "")
        plain = bool(request.get("plain"))
        make = partial(export, self._user.settings, request["kind"], figure, self._exports.finish, plain=plain)
        self._exports.add(make)

    def on_worksheet(self, request: Mapping[str, Any]) -> None:
        lesson = self._user.course.lessons[request["lesson"]]
        self._worksheets.add(partial(worksheet, lesson, bool(request["answers"]), self._worksheets.finish))

    def reply_entries(self) -> dict[str, Any]:
        """The next files for the page to save."""
        file = self._exports.collect()
        entries: dict[str, Any] = {"download": file} if file else {}
        if self._worksheets.busy:
            entries["worksheet"] = {"file": self._worksheets.collect(), "note": self._worksheets.note}
        return entries

    def regions(self) -> dict[str, Markup]:
        plotted = tuple(shown.figure for shown in self._drawings.shown if shown.drawing and shown.drawing.chart)
        return {**_dialog_regions(self._user.settings, plotted), "export-note": Markup.escape(self._exports.note)}

    def close(self) -> None:
        self._exports.close()
        self._worksheets.close()


@lru_cache(maxsize=8)  # All pages of a class have the same settings, and so the same dialog.
def _dialog_regions(settings: Settings, plotted: tuple[Figure, ...]) -> dict[str, Markup]:
    return {
        "export-figures": macros("export/export.html").figure_rows(plotted),
        "snippet": Markup.escape(snippet(for_export(settings))),
    }
