"""The Export dialog."""

from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any

from markupsafe import Markup

from ..export.files import export, for_export
from ..export.snippet import snippet
from ..figures.figure import Figure
from ..markup.templates import macros
from ..settings import Settings
from .drawings import Drawings
from .feature import Feature
from .file_queue import FileQueue
from .user_settings import UserSettings
from .workers import Workers


class ExportDialog(Feature):
    def __init__(self, user: UserSettings, drawings: Drawings, workers: Workers) -> None:
        self._user, self._drawings = user, drawings
        self._files = FileQueue(workers)

    @property
    def busy(self) -> bool:
        return self._files.busy

    def on_export(self, request: Mapping[str, Any]) -> None:
        settings, figure, plain = self._user.settings, request.get("figure", ""), bool(request.get("plain"))
        self._files.add(partial(export, settings, request["kind"], figure, self._files.finish, plain=plain))

    def reply_entries(self) -> dict[str, Any]:
        """The next file for the page to save."""
        file = self._files.collect()
        return {"download": file} if file else {}

    def regions(self) -> dict[str, Markup]:
        plotted = tuple(shown.figure for shown in self._drawings.shown if shown.drawing and shown.drawing.chart)
        return {**_contents(self._user.settings, plotted), "export-note": Markup.escape(self._files.note)}

    def close(self) -> None:
        self._files.close()


@lru_cache(maxsize=8)  # The pages of a class have the same.
def _contents(settings: Settings, plotted: tuple[Figure, ...]) -> dict[str, Markup]:
    return {
        "export-figures": macros("export/export.html").figure_rows(plotted),
        "snippet": Markup.escape(snippet(for_export(settings))),
    }
