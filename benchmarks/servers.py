"""Servers on loopback, for the benchmarks and the tests."""

import contextlib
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
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def panel_command(*flags: str, app: str = "app.py") -> list[str]:
    serve = [sys.executable, "-m", "panel", "serve", app, "--address", "127.0.0.1"]
    return [*serve, "--allow-websocket-origin", "127.0.0.1:{port}", *flags]


def levyviz_command(*flags: str) -> list[str]:
    return [sys.executable, "-m", "levyviz", "--no-browser", *flags]


def classroom_command(*flags: str) -> list[str]:
    return levyviz_command("--classroom", "--address", "127.0.0.1", *flags)


def bare_command(*flags: str) -> list[str]:
    return [sys.executable, "-m", "bokeh", *panel_command(*flags, app="benchmarks/bare_app.py")[3:]]


def get(url: str) -> str:
    with _DIRECT.open(url, timeout=60) as response:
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
        with self._log.open("w") as log:
            self.process = psutil.Popen(
                [*arguments, "--port", str(self.port)], cwd=cwd, stdout=log, stderr=subprocess.STDOUT
            )

    @property
    def output(self) -> str:
        return self._log.read_text(encoding="utf-8", errors="replace")

    @property
    def key(self) -> str:
        """The lecturer's, under --classroom."""
        return re.findall(r"#key=(\S+)", self.output)[0]

    def __enter__(self) -> "Server":
        deadline = time.monotonic() + 90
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
        """Ctrl-C, which a terminal sends to every process of the command. Whether they have all ended in time."""
        family = [self.process, *self.process.children(recursive=True)]
        for process in family:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.send_signal(signal.SIGINT)
        deadline = time.monotonic() + seconds
        while any(map(_runs, family)) and time.monotonic() < deadline:
            time.sleep(0.05)
        return not any(map(_runs, family))

    def stop(self) -> None:
        if self.process.poll() is None:
            family = [self.process, *self.process.children(recursive=True)]
            for process in family:
                process.kill()
            psutil.wait_procs(family, timeout=5)
