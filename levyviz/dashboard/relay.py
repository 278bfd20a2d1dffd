"""Brings a class's pages up to date, one after another, in the gaps between the lecturer's requests.

A page gets one message unasked, and no more until it listens again. So a slow phone skips pictures and delays nobody.
"""

import asyncio
import logging
import threading
import time
from collections.abc import Awaitable, Callable

_TURN_SECONDS = 0.05
"""After this time, the next page is served even if the last page's connection has stalled."""
_WRITING_SECONDS = 0.003
"""About the time that it takes to write a reply to its socket."""
_PAUSE_SECONDS = 0.005
"""While the relay is held, it looks this often whether it may go on."""
_ROUNDS = 12
"""Rounds of the event loop between two pages. A request takes about a dozen, and should meet one page at most."""

log = logging.getLogger(__name__)


class Subscriber:
    """One page, as the relay sees it. `push` sends it what is new."""

    def __init__(self, relay: "Relay", push: Callable[[], Awaitable[None]]) -> None:
        self.relay = relay
        self._push = push
        self.outdated: Callable[[], bool] = lambda: False
        """Whether the page lacks something. It is asked when the page's turn has come."""
        self._listening = True
        self._open = True

    def wake(self) -> None:
        if self._listening:
            self.relay.enqueue(self)

    def listen(self) -> None:
        self._listening = True
        self.wake()

    def close(self) -> None:
        self._open = False

    async def serve(self) -> None:
        try:
            if self._open and self._listening and self.outdated():
                self._listening = False
                await self._push()
        except Exception:
            log.exception("A page could not be updated")
            self._listening = True


class Relay:
    """The relay ignores all calls until `run` has started. Any thread may call the other methods."""

    def __init__(self) -> None:
        self._waiting: dict[Subscriber, None] = {}
        self._lock = threading.Lock()
        self._loop: asyncio.AbstractEventLoop | None = None
        self._work = asyncio.Event()
        self._held_until = 0.0

    def enqueue(self, subscriber: Subscriber) -> None:
        if self._loop:
            with self._lock:
                self._waiting[subscriber] = None
            if not self._work.is_set():
                self._loop.call_soon_threadsafe(self._work.set)

    def later(self, seconds: float, call: Callable[[], None]) -> None:
        if self._loop:
            self._loop.call_soon_threadsafe(self._loop.call_later, seconds, call)

    def hold(self, seconds: float) -> None:
        """Serve nobody for that long from now, and at least until the caller's own reply has been written."""
        self._held_until = time.monotonic() + max(seconds, _WRITING_SECONDS)

    async def run(self) -> None:
        self._loop = asyncio.get_running_loop()
        while True:
            self._work.clear()
            if not self._waiting:
                await self._work.wait()
            elif time.monotonic() < self._held_until:
                await asyncio.sleep(_PAUSE_SECONDS)
            else:
                with self._lock:
                    subscriber = next(iter(self._waiting))
                    del self._waiting[subscriber]
                await asyncio.wait([asyncio.create_task(subscriber.serve())], timeout=_TURN_SECONDS)
                for _ in range(_ROUNDS):
                    await asyncio.sleep(0)


RELAY = Relay()
