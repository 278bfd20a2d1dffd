"""Simulated users: they speak the page's websocket protocol, without the cost of a browser."""

import asyncio
import base64
import gzip
import itertools
import json
import re
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

import numpy as np
from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import WebSocketClientConnection, websocket_connect

from levyviz.views import VIEWS

MAXIMUM = "rho=5&K=100&D=1024&h=1&methods=all&problem=heat&gamma=2&bounds=1&exact=1&floor=1&uncoupled=1"


def _encode(value: Any) -> Any:
    if isinstance(value, dict):
        return {"type": "map", "entries": [[name, _encode(item)] for name, item in value.items()]}
    return value


def _decode(value: Any, buffers: dict[str, bytes]) -> Any:
    if isinstance(value, list):
        return [_decode(item, buffers) for item in value]
    if isinstance(value, dict) and value.get("type") == "map":
        return {name: _decode(item, buffers) for name, item in value.get("entries", ())}
    if isinstance(value, dict) and value.get("type") == "ndarray":
        data = value["array"]["data"]
        if isinstance(data, str):  # Pages that share a picture get its arrays as text.
            return np.frombuffer(gzip.decompress(base64.b64decode(data)), value["dtype"])
        return np.frombuffer(buffers[data["id"]], value["dtype"])
    return value


class User:
    """Like the page, it has one request in flight, and polls when the reply says so."""

    socket: WebSocketClientConnection

    def __init__(self, **credentials: str) -> None:
        self._credentials = credentials
        self.reply: dict[str, Any] = {}
        self._tables: dict[str, tuple[Any, dict[str, bytes]]] = {}
        self._ids = itertools.count()
        self._channel = ""

    async def open(self, url: str, query: str = "") -> "User":
        page = await AsyncHTTPClient().fetch(f"{url}?{query}", request_timeout=120)
        token = re.findall(r'"token":\s*"([^"]+)"', page.body.decode())[0]
        self.socket = await websocket_connect(
            f"ws{url.removeprefix('http').rstrip('/')}/ws", subprotocols=["bokeh", token]
        )
        await self._receive()
        await self._send("PULL-DOC-REQ", {})
        document, _ = await self._receive()
        self._channel = next(r["id"] for r in document["doc"]["roots"] if r["attributes"]["name"] == "channel")
        await self._event("document_ready", [])
        await self.request("poll")
        await self.until_current()
        return self

    async def request(self, action: str, value: Any = None) -> None:
        await self.send(action, value)
        await self.next_reply()
        while self.reply.get("pushed"):
            await self.next_reply()

    async def send(self, action: str, value: Any = None) -> None:
        data = {"action": action, "value": value, "hurry": self.waiting and action == "poll", **self._credentials}
        await self._event("data_event", [["model", {"id": self._channel}], ["data", _encode(data)]])

    async def next_reply(self) -> None:
        """In a live class, it may be one that the server sends unasked."""
        replied = False
        while not replied:
            content, buffers = await self._receive()
            for event in content.get("events", ()):
                if event["kind"] == "MessageSent":
                    self.reply, replied = json.loads(_decode(event["msg_data"]["values"], buffers)["data"]), True
                elif event["kind"] == "ColumnDataChanged":
                    self._tables[event["model"]["id"]] = event["data"], buffers
        if self.reply.get("pushed"):
            await self.send("listen")

    @property
    def curves(self) -> list[Any]:
        """The y values of the lines that each plot last received."""
        tables = [_decode(*table) for table in self._tables.values()]
        return [y for table in tables if "dash" in table for y in table["ys"]]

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

    async def _event(self, name: str, entries: list[Any]) -> None:
        event = {"type": "event", "name": name, "values": {"type": "map", "entries": entries}}
        await self._send(
            "PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}]}
        )

    async def _send(self, kind: str, content: dict[str, Any]) -> None:
        self.socket.protocol.set_nodelay(True)  # type: ignore[union-attr]
        parts: tuple[Any, ...] = ({"msgid": str(next(self._ids)), "msgtype": kind}, {}, content)
        for written in [self.socket.write_message(json.dumps(part)) for part in parts]:
            await written

    async def _frame(self) -> Any:
        frame = await asyncio.wait_for(self.socket.read_message(), 120)
        if frame is None:
            raise ConnectionError("the server closed the connection")
        return frame

    async def _receive(self) -> tuple[dict[str, Any], dict[str, bytes]]:
        header, _, content = [json.loads(await self._frame()) for _ in range(3)]
        if header["msgtype"] == "ERROR":
            raise RuntimeError(content["text"])
        buffers = {}
        for _ in range(header.get("num_buffers", 0)):
            name = json.loads(await self._frame())["id"]
            buffers[name] = await self._frame()
        return content, buffers


@contextmanager
def heavy_user(url: str) -> Iterator[None]:
    """Someone with every control at its maximum, who takes a new view and seed every 2 s, for at most 5 minutes."""
    started, stop = threading.Event(), threading.Event()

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
