"""The dialog for a user's own eigenvalues. Reading a long file takes seconds, so it gets a thread."""

import base64
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, NamedTuple

from markupsafe import Markup

from ..inputs.eigenvalues import Eigenvalues, examine
from ..inputs.text import check_size
from .eigenvalue_preview import preview
from .feature import Feature
from .user_settings import UserSettings


class _Shown(NamedTuple):
    html: Markup = Markup()
    fault: str = ""
    status: str = ""
    found: Eigenvalues | None = None
    """What "Use these" would use."""


class EigenvalueDialog(Feature):
    """Only `on_use_eigenvalues` changes the settings, and only to what the dialog shows.

    The page numbers each edit and answer. A reply names the edition that it shows, so that the page can keep its
    button off while the preview is behind.
    """

    def __init__(self, user: UserSettings) -> None:
        self._user = user
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="levyviz-upload")
        self._upload: Mapping[str, Any] = {"size": 0, "data": ""}
        self._answers: dict[str, int] = {}
        self._edition = 0
        self._reading: Future[_Shown] | None = None
        self._shown = _Shown()

    @property
    def busy(self) -> bool:
        return bool(self._reading)

    def on_eigenvalues(self, upload: Mapping[str, Any]) -> None:
        """The page sends the size of any text or file, and the bytes of one that is small enough."""
        self._upload, self._answers = upload, {}
        self._read(upload.get("edition", 0))

    def on_eigenvalue_answer(self, answer: Mapping[str, Any]) -> None:
        self._answers = self._answers | {str(answer["key"]): int(answer["option"])}
        self._read(answer.get("edition", 0))

    def on_use_eigenvalues(self, _: Any) -> None:
        found = self._shown.found
        if found and not self._reading:
            self._user.act("set", {"spectrum": "custom", "eta": found.eta, "tail": found.tail})
            self._user.report = found.report

    def reply_entries(self) -> dict[str, Any]:
        if not self._reading or not self._reading.done():
            return {}
        reading, self._reading, self._shown = self._reading, None, _Shown()
        self._shown = reading.result()
        return {"eigenvalues": {"edition": self._edition, "usable": bool(self._shown.found)}}

    def regions(self) -> dict[str, Markup]:
        return {
            "eigenvalue-preview": self._shown.html,
            "eigenvalue-error": Markup.escape(self._shown.fault),
            "eigenvalue-status": Markup.escape("Reading…" if self._reading else self._shown.status),
        }

    def close(self) -> None:
        self._thread.shutdown(wait=False, cancel_futures=True)

    def _read(self, edition: int) -> None:
        if self._reading:
            self._reading.cancel()
        self._reading, self._edition = self._thread.submit(_show, self._upload, self._answers), edition
        wait([self._reading], timeout=0.05)  # A short list is answered in the same reply.


def _show(upload: Mapping[str, Any], answers: Mapping[str, int]) -> _Shown:
    try:
        check_size(int(upload["size"]))
        data = base64.b64decode(upload["data"])
    except ValueError as error:
        return _Shown(fault=str(error))
    if not data.strip() and not upload.get("name"):
        return _Shown()
    reading = examine(data, answers)
    html = preview(reading, str(upload.get("name", "")))
    if reading.fault:
        return _Shown(html, fault=reading.fault)
    if count := len(reading.open_questions):
        return _Shown(
            html, status="One question needs your answer." if count == 1 else f"{count} questions need your answer."
        )
    return _Shown(html, status=f"{len(reading.values):,} eigenvalues are ready.", found=reading.accept())
