"""The live dashboard in a notebook's cell.

The server is a process of its own. So the server answers while the kernel computes, and the server's limit on BLAS
threads and its log stay out of the kernel. The server ends when the kernel does.
"""

import atexit
import html
import importlib.util
import os
import socket
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import urlencode

from ..inputs import links
from ..inputs.arguments import link_values
from ..keys import as_text

if TYPE_CHECKING:
    from ..explorer.viewer import Explorer

_START_SECONDS = 120
"""How long the server may take to start. A first import of Panel from a slow disk can take a minute."""
_QUOTED_LOG_CHARACTERS = 2000
_CHILD = "import sys; sys.path.insert(0, sys.argv.pop(1)); from levyviz.notebook.explore import serve; serve()"
_REMOTE = "An empty frame? If the kernel is on another computer, install jupyter-server-proxy or use compute_view."
_PROXIED = "If the frame shows an error, check that this Jupyter server has jupyter-server-proxy."


@dataclass(frozen=True)
class Dashboard:
    """What `explore` returns. A notebook shows it as a frame."""

    url: str

    def _repr_html_(self) -> str:
        url = html.escape(self.url)
        advice = _PROXIED if self.url.startswith("/") else _REMOTE
        return (
            f'<iframe src="{url}" title="levyviz" allow="clipboard-write; fullscreen" '
            'style="width: 100%; height: 720px; border: 1px solid #8690a2; box-sizing: border-box"></iframe>'
            f'<p><small><a href="{url}" target="_blank">Open in a tab</a>. {advice}</small></p>'
        )


def explore(view: str = "overview", **settings: Any) -> "Dashboard | Explorer":
    """Show the live dashboard in a notebook, as a cell's last line.

    The first call starts a server on this computer's loopback address, which later calls share. On Google
    Colab a browser cannot reach such a server, so there the function gives the explorer with the same settings.

    Parameters
    ----------
    view : str
        A view's name, as in a link.
    **settings
        Link keys, such as ``rho``, ``K``, ``D``, ``h``, ``seed`` and ``lesson``.

    Returns
    -------
    Dashboard
        Its ``url`` opens the same page in a browser. On Google Colab, the result is an `Explorer`.

    Examples
    --------
    >>> explore("areas", D=1)  # doctest: +SKIP
    >>> explore("areas", D=0)
    Traceback (most recent call last):
    ValueError: D must be a whole number from 1 to 1024, in plain digits, not “0”.
    """
    settings = link_values(settings)
    step_chooses_the_view = "lesson" in settings and view == "overview"
    named = settings if step_chooses_the_view else {"view": view, **settings}
    _, problems = links.apply(links.DEFAULTS, named)
    if problems:
        raise ValueError(" ".join(problems))
    if "google.colab" in sys.modules or "COLAB_RELEASE_TAG" in os.environ:
        return _explorer_at(named)
    query = urlencode({name: as_text(value) for name, value in named.items()}, safe=",:")
    base = _proxy_base()
    port = _SERVER.port(proxied=base is not None)
    return Dashboard(f"{base}proxy/{port}/?{query}" if base else f"http://127.0.0.1:{port}/?{query}")


def _explorer_at(keys: dict[str, Any]) -> "Explorer":
    """The explorer has no lessons. For a lesson's step it shows the picture, and says that the text is missing."""
    from ..explorer.parameters import values_of
    from ..explorer.viewer import Explorer
    from ..lessons.course import Course

    settings, problems = Course.load().read_link({name: as_text(value) for name, value in keys.items()})
    if problems:
        raise ValueError(" ".join(problems))
    explorer = Explorer(**values_of(settings))
    if settings.lesson:
        explorer.message = "Lessons do not run on Google Colab. This is the step's picture, without its text."
    return explorer


def _proxy_base() -> str | None:
    """The path of the Jupyter server, if the browser should come through its jupyter-server-proxy."""
    if prefix := os.environ.get("JUPYTERHUB_SERVICE_PREFIX"):  # Under JupyterHub, the browser is on another computer.
        return prefix
    if not importlib.util.find_spec("jupyter_server_proxy"):
        return None
    from jupyter_server.serverapp import list_running_servers

    parent = os.environ.get("JPY_PARENT_PID")
    return next((server["base_url"] for server in list_running_servers() if str(server["pid"]) == parent), None)


class _Server:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._port = 0
        self._lock = threading.Lock()

    def port(self, *, proxied: bool) -> int:
        """The server's port. If the server is not running, this starts it."""
        with self._lock:
            if self._process is None or self._process.poll() is not None:
                self.stop()
                self._start(proxied)
            return self._port

    def stop(self) -> None:
        if process := self._process:
            self._process = None
            process.kill()
            process.communicate()

    def _start(self, proxied: bool) -> None:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self._port = probe.getsockname()[1]
        # -P: a file beside the notebook, say numbers.py, must not stand in for a library.
        command = [sys.executable, "-P", "-c", _CHILD, str(Path(__file__).parents[2])]
        command += ["--no-browser", "--port", str(self._port)]
        if proxied:  # The kernel cannot know the name under which the browser sees Jupyter.
            command += ["--allow-websocket-origin", "*"]
        with tempfile.TemporaryFile() as log:
            # The server gets a session of its own, so that an interrupt of the kernel does not reach the server.
            process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=log, stderr=log, start_new_session=True)
            self._process = process
            try:
                if not _listens(process, self._port):
                    log.seek(0)
                    output = log.read().decode(errors="replace")
                    raise RuntimeError(f"The dashboard did not start.\n{output[-_QUOTED_LOG_CHARACTERS:]}")
            except BaseException:
                self.stop()
                raise


def _listens(process: subprocess.Popen[bytes], port: int) -> bool:
    deadline = time.monotonic() + _START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        try:
            socket.create_connection(("127.0.0.1", port), timeout=1).close()
            return True
        except OSError:
            time.sleep(0.1)
    return False


def serve() -> None:
    """Runs in the server's process. That process's input closes when the kernel ends, even if the kernel is killed."""
    from ..cli import main

    def leave_with_the_kernel() -> None:
        os.read(0, 1)
        os._exit(0)

    threading.Thread(target=leave_with_the_kernel, daemon=True).start()
    main()


_SERVER = _Server()
atexit.register(_SERVER.stop)
