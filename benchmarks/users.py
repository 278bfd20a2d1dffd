"""Simulated users: they speak the page's websocket protocol, without the cost of a browser."""

import asyncio
import gzip
import io
import itertools
import json
import re
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any
from urllib.parse import urljoin

import numpy as np
from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import WebSocketClientConnection, WebSocketClosedError, websocket_connect

from levyviz.views import VIEWS

MAXIMUM = "rho=5&K=100&D=1024&h=1&methods=all&problem=heat&gamma=2&bounds=1&exact=1&floor=1&uncoupled=1"


def read_array(array: dict[str, Any], pieces: dict[str, bytes]) -> np.ndarray:
    """One coordinate of a curve, as assets/page/connection/unpack.js reads it."""
    piece = pieces[array["piece"]]
    if array["coding"] == "exact":
        return np.frombuffer(piece, "<f8")
    bytes_by_value = np.frombuffer(piece, np.uint8).reshape(4, -1).T.copy()
    unsigned = bytes_by_value.view("<u4").ravel().astype(np.int64)
    differences = (unsigned >> 1) ^ -(unsigned & 1)  # The lowest bit is the sign.
    return array["low"] + array["step"] * np.cumsum(differences)


class Screen:
    """What a page holds after the messages that it has read."""

    def __init__(self) -> None:
        self._state: dict[str, Any] = {}
        self._plots: dict[str, dict[str, Any]] = {}
        self._pieces: dict[str, bytes] = {}

    def read(self, message: bytes) -> dict[str, Any]:
        """The message's reply, with the whole of its state."""
        header, _, rest = gzip.decompress(message).partition(b"\n")
        reply = json.loads(header)
        pieces = io.BytesIO(rest)
        if "failure" in reply:
            raise RuntimeError(reply["failure"])
        if reply.get("whole"):
            self._state.clear()
            self._pieces.clear()
        for name in reply["piecesGone"]:
            del self._pieces[name]
        self._pieces |= {name: pieces.read(length) for name, length in reply["pieces"]}
        self._plots |= reply["plots"]
        self._state = {name: value for name, value in self._state.items() if name not in reply["stateGone"]}
        self._state |= reply["state"]
        return reply | {"state": self._state}

    @property
    def curves(self) -> list[np.ndarray]:
        """The y values of the lines in all plots."""
        tables = [json.loads(self._pieces[parts["tables"]["lines"]]) for parts in self._plots.values()]
        return [read_array(y, self._pieces) for table in tables for y in table["ys"]]


class User:
    """Like the page, it has one request in flight, and polls when the reply says so."""

    socket: WebSocketClientConnection

    def __init__(self, **credentials: str) -> None:
        self._credentials = credentials
        self.reply: dict[str, Any] = {}
        self.screen = Screen()
        self._ids = itertools.count()
        self._channel = ""

    async def open(self, url: str, query: str = "", *, files: bool = False) -> "User":
        """With `files`, it also fetches the scripts and the font that the page names, as on a first visit."""
        browser = AsyncHTTPClient(force_instance=True)
        page = await browser.fetch(f"{url}?{query}", request_timeout=120)
        paths = re.findall(r'(?:src="|url\()(static/[^")]+)', page.body.decode()) if files else []
        options: Any = {"headers": {"Accept-Encoding": "gzip"}, "decompress_response": False, "request_timeout": 120}
        await asyncio.gather(*(browser.fetch(urljoin(url, path), **options) for path in paths))
        browser.close()
        token = re.findall(r'"token":\s*"([^"]+)"', page.body.decode())[0]
        self.socket = await websocket_connect(
            f"ws{url.removeprefix('http').rstrip('/')}/ws", subprotocols=["bokeh", token]
        )
        self.socket.protocol.set_nodelay(True)  # type: ignore[union-attr]
        await self._receive()
        await self._send("PULL-DOC-REQ", {})
        document, _ = await self._receive()
        self._channel = next(r["id"] for r in document["doc"]["roots"] if r["attributes"]["name"] == "channel")
        ready = {"type": "event", "name": "document_ready", "values": {"type": "map"}}
        await self._send(
            "PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": ready}]}
        )
        await self.request("poll")
        await self.until_current()
        return self

    async def request(self, action: str, value: Any = None) -> None:
        await self.send(action, value)
        await self.next_reply()
        while self.reply.get("pushed"):
            await self.next_reply()

    async def send(self, action: str, value: Any = None) -> None:
        request = {"action": action, "value": value, "firstEstimatesOnly": self.waiting and action == "poll"}
        await self._transmit(json.dumps(request | self._credentials))

    async def next_reply(self) -> None:
        """In a live class, it may be one that the server sends unasked."""
        buffers: list[bytes] = []
        while not buffers:
            _, buffers = await self._receive()
        self.reply = self.screen.read(buffers[0])
        if self.reply.get("pushed"):
            self._listening = asyncio.create_task(self._listen(self.reply.get("listenAfter", 0) / 1000))

    @property
    def waiting(self) -> bool:
        return bool(self.reply) and any(card["waiting"] for card in self.reply["state"]["cards"])

    async def until_current(self) -> None:
        while self.waiting:
            await asyncio.sleep(self.reply["wait"] / 1000)
            await self.request("poll")

    async def move(self, key: str, value: Any) -> float:
        """The ms until every figure shows the new value."""
        start = time.perf_counter()
        await self.request("set", {key: str(value)})
        await self.until_current()
        return 1000 * (time.perf_counter() - start)

    async def watch(self, until: float) -> None:
        """Take refinements until they end, or until the clock reads `until`."""
        while self.reply["wait"] and time.perf_counter() + self.reply["wait"] / 1000 < until:
            await asyncio.sleep(self.reply["wait"] / 1000)
            await self.request("poll")

    async def follow(self, link: str, until: float) -> None:
        """Take a live class's messages until `link` shows with finished numbers, or the clock reads `until`."""
        while (self.reply["state"]["link"] != link or self.reply["wait"]) and time.perf_counter() < until:
            await self.next_reply()

    async def _listen(self, after_seconds: float) -> None:
        await asyncio.sleep(after_seconds)
        with suppress(WebSocketClosedError):
            await self._transmit("listen")

    async def _transmit(self, text: str) -> None:
        tags = [next(self._ids), text]
        change = {"kind": "ModelChanged", "model": {"id": self._channel}, "attr": "tags", "new": tags}
        await self._send("PATCH-DOC", {"events": [change]})

    async def _send(self, kind: str, content: dict[str, Any]) -> None:
        parts: tuple[Any, ...] = ({"msgid": str(next(self._ids)), "msgtype": kind}, {}, content)
        for written in [self.socket.write_message(json.dumps(part)) for part in parts]:
            await written

    async def _frame(self) -> Any:
        frame = await asyncio.wait_for(self.socket.read_message(), 120)
        if frame is None:
            raise ConnectionError("the server closed the connection")
        return frame

    async def _receive(self) -> tuple[dict[str, Any], list[bytes]]:
        header, _, content = [json.loads(await self._frame()) for _ in range(3)]
        if header["msgtype"] == "ERROR":
            raise RuntimeError(content["text"])
        frames = [await self._frame() for _ in range(2 * header.get("num_buffers", 0))]
        return content, frames[1::2]  # A frame with its id comes before each buffer.


@contextmanager
def heavy_user(url: str) -> Iterator[None]:
    """Someone with every control at its maximum, who takes a new view and seed every 2 s, for at most 5 minutes."""
    started = threading.Event()
    stop = threading.Event()

    async def run() -> None:
        user = await User().open(url, MAXIMUM)
        started.set()
        for seed, view in zip(range(150), itertools.cycle(VIEWS)):
            if stop.is_set():
                break
            end = time.perf_counter() + 2
            await user.request("set", {"view": view, "seed": str(seed)})
            await user.watch(end)
            await asyncio.sleep(end - time.perf_counter())
        user.socket.close()

    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(asyncio.run, run())
        started.wait(60)
        try:
            yield
        finally:
            stop.set()
        running.result()
