"""Keeps Python's garbage collector from stalling a class.

A full collection walks every object that is not frozen: the libraries' and each open page's. Bokeh asks for one
whenever a visit ends. So the libraries' objects are frozen, and in a crowd those of the pages too.
"""

import gc
import threading

_CROWD = 20


def freeze() -> None:
    gc.collect()
    gc.freeze()


class Visits:
    def __init__(self) -> None:
        self._lock = threading.Lock()  # Bokeh 3.10 builds pages on several threads.
        self._open = 0
        self._ended: int | None = None
        """How many may have left frozen garbage behind; None while no page is frozen."""

    def begin(self) -> None:
        with self._lock:
            self._open += 1
            if self._open > _CROWD:
                freeze()
                self._ended = self._ended or 0

    def end(self) -> None:
        with self._lock:
            self._open -= 1
            if self._ended is not None:
                self._ended += 1
                if self._ended > (self._open + _CROWD) / 2:
                    gc.unfreeze()
                    freeze()
                    self._ended = 0 if self._open else None


VISITS = Visits()
