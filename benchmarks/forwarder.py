"""A stand-in for a shared Wi-Fi network: a forwarder on loopback that counts its bytes and can cap their total rate."""

import asyncio
import contextlib
import math
import multiprocessing
import socket
import time
from typing import Any

_CHUNK_BYTES = 8192
_PROCESSES = multiprocessing.get_context("spawn")


class Forwarder:
    """Passes each connection on to `target_port`, for the length of a `with` block, in a process of its own.

    All connections and both directions share the rate, as they share a radio channel.
    """

    def __init__(self, target_port: int, megabits_per_second: float = math.inf) -> None:
        self._listener = socket.create_server(("127.0.0.1", 0), backlog=512)
        self.origin = f"http://127.0.0.1:{self._listener.getsockname()[1]}"
        self._count = _PROCESSES.Value("q", 0)
        self._ready = _PROCESSES.Event()
        arguments = (self._listener, target_port, megabits_per_second * 1e6 / 8, self._count, self._ready)
        self._process = _PROCESSES.Process(target=_run, args=arguments, daemon=True)

    def take_kilobytes(self) -> float:
        """What has passed in both directions since the last call, without the headers of TCP and IP."""
        with self._count.get_lock():
            passed = self._count.value
            self._count.value = 0
        return passed / 1000

    def __enter__(self) -> "Forwarder":
        self._process.start()
        if not self._ready.wait(90):
            raise RuntimeError("The forwarder did not start.")
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._process.join()
        self._listener.close()


def _run(listener: socket.socket, target_port: int, bytes_per_second: float, count: Any, ready: Any) -> None:
    busy_until = 0.0

    async def pass_on(source: asyncio.StreamReader, target: asyncio.StreamWriter) -> None:
        nonlocal busy_until
        with contextlib.suppress(OSError), contextlib.closing(target):
            target.get_extra_info("socket").setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while data := await source.read(_CHUNK_BYTES):
                busy_until = max(busy_until, time.monotonic()) + len(data) / bytes_per_second
                await asyncio.sleep(busy_until - time.monotonic())
                with count.get_lock():
                    count.value += len(data)
                target.write(data)
                await target.drain()

    async def connect(from_client: asyncio.StreamReader, to_client: asyncio.StreamWriter) -> None:
        from_server, to_server = await asyncio.open_connection("127.0.0.1", target_port)
        await asyncio.gather(pass_on(from_client, to_server), pass_on(from_server, to_client))

    async def serve() -> None:
        server = await asyncio.start_server(connect, sock=listener, backlog=512)
        ready.set()
        await server.serve_forever()

    asyncio.run(serve())
