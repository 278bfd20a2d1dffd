"""Servers on loopback, for the benchmarks and the tests."""

import contextlib
import os
import re
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import psutil

ROOT = Path(__file__).parent.parent
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
"""Opens an address without the proxy that the environment may name."""
TOKEN_FLAGS = ("--include-cookies", "none", "--include-headers", "none")
"""With these flags, `panel serve` copies no cookie and no header into the session token."""
_START_SECONDS = 90
"""Generous, because several servers may be starting on a machine with few cores."""


def _serve_command(package: str, app: str) -> list[str]:
    """`Server` replaces {port}."""
    on_loopback = ["--address", "127.0.0.1", "--allow-websocket-origin", "127.0.0.1:{port}"]
    return [sys.executable, "-m", package, "serve", app, *on_loopback, *TOKEN_FLAGS]


def panel_command(*flags: str, app: str = "app.py") -> list[str]:
    return [*_serve_command("panel", app), *flags]


def levyviz_command(*flags: str) -> list[str]:
    return [sys.executable, "-m", "levyviz", "--no-browser", *flags]


def classroom_command(*flags: str) -> list[str]:
    return levyviz_command("--classroom", "--address", "127.0.0.1", *flags)


def bare_command(*flags: str) -> list[str]:
    return [*_serve_command("bokeh", "benchmarks/bare_app.py"), *flags]


def get(url: str) -> str:
    with DIRECT.open(url, timeout=60) as response:
        return response.read().decode()


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _runs(process: psutil.Process) -> bool:
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Server:
    """Runs `command --port N` for the length of a `with` block, and keeps its output in `folder`."""

    def __init__(
        self, command: list[str], folder: Path, *, port: int | None = None, path: str = "/app", cwd: Path = ROOT
    ) -> None:
        self.port = port or free_port()
        self.url = f"http://127.0.0.1:{self.port}{path}"
        self._log = folder / f"server-{self.port}.log"
        arguments = [part.replace("{port}", str(self.port)) for part in command]
        if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:  # As in a background job. The server would inherit it.
            signal.signal(signal.SIGINT, signal.default_int_handler)
        environment = os.environ | {"XDG_STATE_HOME": str(folder)}  # A stopped class keeps its place there.
        with self._log.open("w") as log:
            self.process = psutil.Popen(
                [*arguments, "--port", str(self.port)], cwd=cwd, env=environment, stdout=log, stderr=subprocess.STDOUT
            )

    @property
    def output(self) -> str:
        return self._log.read_text(encoding="utf-8", errors="replace")

    @property
    def key(self) -> str:
        """The lecturer's key, which the server prints under --classroom."""
        return re.findall(r"#key=(\S+)", self.output)[0]

    def __enter__(self) -> "Server":
        deadline = time.monotonic() + _START_SECONDS
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                get(self.url)
                return self
            except OSError:
                time.sleep(0.2)
        self.stop()
        raise RuntimeError(f"The server did not start:\n{self.output}")

    def __exit__(self, *_: object) -> None:
        self.stop()

    def interrupt(self, seconds: float) -> bool:
        """Send Ctrl-C to every process of the command, as a terminal does. Return whether all have ended in time."""
        family = self._family()
        for process in family:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.send_signal(signal.SIGINT)
        deadline = time.monotonic() + seconds
        while any(map(_runs, family)) and time.monotonic() < deadline:
            time.sleep(0.05)
        return not any(map(_runs, family))

    def stop(self) -> None:
        if self.process.poll() is None:
            family = self._family()
            for process in family:
                process.kill()
            psutil.wait_procs(family, timeout=5)

    def _family(self) -> list[psutil.Process]:
        return [self.process, *self.process.children(recursive=True)]
