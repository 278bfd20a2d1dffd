"""The dialog for a user's own eigenvalues. Reading a long file takes seconds, so it gets a thread."""

import base64
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any

from markupsafe import Markup

from ..inputs.eigenvalues import Eigenvalues, read_eigenvalues
from ..inputs.text import check_size
from .feature import Feature
from .user_settings import UserSettings


class EigenvalueDialog(Feature):
    def __init__(self, user: UserSettings) -> None:
        self._user = user
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="levyviz-upload")
        self._upload: Future[Eigenvalues] | None = None
        self._note = ""

    @property
    def busy(self) -> bool:
        return bool(self._upload)

    def on_eigenvalues(self, upload: Mapping[str, Any]) -> None:
        """The page sends the size of any file, and the bytes of one that is small enough."""

        def read() -> Eigenvalues:
            check_size(int(upload["size"]))
            return read_eigenvalues(base64.b64decode(upload["data"]))

        if self._upload:
            self._upload.cancel()
        self._upload, self._note = self._thread.submit(read), "Reading…"
        wait([self._upload], timeout=0.02)  # A short list is answered in the same reply.

    def news(self) -> dict[str, Any]:
        if not self._upload or not self._upload.done():
            return {}
        upload, self._upload, self._note = self._upload, None, ""
        try:
            found = upload.result()
        except ValueError as error:
            self._note = f"{error} Nothing was changed."
            return {}
        self._user.act("set", {"spectrum": "custom", "eta": found.eta, "tail": found.tail})
        self._user.report = found.report
        return {"uploaded": True}

    def regions(self) -> dict[str, Markup]:
        return {"eigenvalue-error": Markup.escape(self._note)}

    def close(self) -> None:
        self._thread.shutdown(wait=False, cancel_futures=True)
