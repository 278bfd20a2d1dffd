"""Calls a function a little later, on the event loop of a Panel server or of a notebook's kernel."""

import asyncio
from collections.abc import Callable

import panel as pn


def can_wait() -> bool:
    """Whether anything would make a later call. In a plain script, nothing would."""
    if is_served():
        return True
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        return False
    return True


def is_served() -> bool:
    """Whether this code runs for a visitor of a Panel server."""
    return bool(pn.state.curdoc and pn.state.curdoc.session_context)


class Timer:
    """It has at most one call to come: each `start` replaces the one before."""

    def __init__(self, function: Callable[[], None]) -> None:
        self._function = function
        self._ticket: object = None

    def start(self, milliseconds: int) -> None:
        ticket = self._ticket = object()

        def ring() -> None:
            if ticket is self._ticket:
                self._function()

        if document := is_served() and pn.state.curdoc:

            def schedule() -> None:
                document.add_timeout_callback(ring, milliseconds)

            # Changes made while the browser is still opening the page might not reach it.
            pn.state.onload(schedule)
        else:
            asyncio.get_running_loop().call_later(milliseconds / 1000, ring)

    def stop(self) -> None:
        self._ticket = None
