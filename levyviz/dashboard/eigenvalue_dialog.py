"""The dialog for a user's own eigenvalues. Reading a long file takes seconds, so it gets a thread."""

import base64
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any

from markupsafe import Markup

from ..inputs.eigenvalues import read_upload
from ..inputs.eigenvalues.selection import Pick, with_picks
from ..inputs.eigenvalues.unaided import Reading
from ..inputs.text import check_size
from .eigenvalue_preview import Preview, preview
from .feature import Feature
from .user_settings import UserSettings

_SAME_REPLY_SECONDS = 0.05
"""A short list is read within this time, so its preview goes out with the reply to its own request."""


class EigenvalueDialog(Feature):
    """Only `on_use_eigenvalues` changes the settings, and only to what the dialog shows.

    The page numbers each edit and pick. A reply names the edition that it shows, so that the page can keep its
    button off while the preview is behind.
    """

    def __init__(self, user: UserSettings) -> None:
        self._user = user
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="levyviz-upload")
        self._reading: Future[Reading] | None = None
        self._pending: Future[Preview] | None = None
        self._shown = Preview()
        self._edition = 0

    @property
    def busy(self) -> bool:
        return bool(self._pending)

    def on_eigenvalues(self, upload: Mapping[str, Any]) -> None:
        """The page sends the size of any text or file, and the bytes of one that is small enough."""
        if self._reading:
            self._reading.cancel()
        self._reading = self._thread.submit(_read, upload)
        self.on_eigenvalue_choices({"edition": upload.get("edition", 0), "options": upload.get("options", {})})

    def on_eigenvalue_choices(self, choices: Mapping[str, Any]) -> None:
        """The page sends all picks and options since the last edit of the text."""
        if self._pending:
            self._pending.cancel()
        if self._reading:
            self._pending = self._thread.submit(_show, self._reading, choices)
            self._edition = choices["edition"]
            wait([self._pending], timeout=_SAME_REPLY_SECONDS)

    def on_use_eigenvalues(self, _: Any) -> None:
        found = self._shown.found
        if found and not self._pending:
            self._user.act("set", {"spectrum": "custom", "eta": found.eta, "tail": found.tail})
            self._user.report = found.report

    def reply_entries(self) -> dict[str, Any]:
        if not self._pending or not self._pending.done():
            return {}
        pending = self._pending
        self._pending = None
        self._shown = Preview()  # If the next line raises an error, the last text's values must not stay usable.
        self._shown = shown = pending.result()
        return {"eigenvalues": {"edition": self._edition, "usable": bool(shown.found), "covariance": shown.covariance}}

    def regions(self) -> dict[str, Markup]:
        return {
            "eigenvalue-pages": self._shown.pages,
            "eigenvalue-numbers": self._shown.numbers,
            "eigenvalue-preview": self._shown.result,
            "eigenvalue-name": self._shown.name,
            "eigenvalue-error": Markup.escape(self._shown.fault),
            "eigenvalue-status": Markup.escape("Reading…" if self._pending else self._shown.status),
        }

    def close(self) -> None:
        self._thread.shutdown(wait=False, cancel_futures=True)


def _read(upload: Mapping[str, Any]) -> Reading:
    check_size(int(upload["size"]))
    return read_upload(base64.b64decode(upload["data"]), upload.get("format"))


def _show(pending: Future[Reading], choices: Mapping[str, Any]) -> Preview:
    try:
        reading = pending.result()
    except ValueError as error:
        return Preview(fault=str(error))
    picks = [Pick(**pick) for pick in choices.get("picks", [])]
    selection = with_picks(reading.marked, reading.selection, picks)._replace(**choices.get("options", {}))
    return preview(reading._replace(selection=selection), page=choices.get("page", 0))
