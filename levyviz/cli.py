"""The `levyviz` command: its flags, and what it prints."""

import argparse
import contextlib
import errno
import os
import re
import signal
import socket
import sys
import webbrowser
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import psutil
import segno

from . import network
from .version import VERSION

if TYPE_CHECKING:
    from .classroom.room import Room

_HIGHEST_PORT = 65535
_ORIGIN = re.compile(
    r"""
    (?:https?://)?
    (?P<host>[\w.*-]+)              # maths.example.edu, or * for any host
    (?::80|:443|(?P<port>:\d+))?    # A browser leaves out the two usual ports.
    (?:/.*)?                        # A path is no part of an origin.
    """,
    re.VERBOSE,
)


def _prefix(text: str) -> str:
    """The path with a slash at its start and none at its end."""
    path = text.strip("/")
    if not re.fullmatch(r"[\w./~@-]*", path, re.ASCII):
        raise argparse.ArgumentTypeError(f"must be a path such as /maths/levyviz, not {text!r}")
    return f"/{path}" if path else ""


def _origin(text: str) -> str:
    """The host and port of an address, as a browser names them."""
    found = _ORIGIN.fullmatch(text.lower())
    if not found:
        raise argparse.ArgumentTypeError(f"must be a host such as maths.example.edu or localhost:8080, not {text!r}")
    return found["host"] + (found["port"] or "")


def parse_arguments(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="levyviz", description="Serve the Lévy area dashboard.", allow_abbrev=False)
    add = parser.add_argument
    add("--version", action="version", version=f"levyviz {VERSION}")
    add("--port", type=int, default=5006, help="port to listen on (default: 5006)")
    add("--no-browser", action="store_true", help="do not open a browser")
    add("--lessons", type=Path, metavar="DIR", help="add the Markdown lessons in this folder")
    add("--classroom", action="store_true", help="serve a live class on the local network")
    add("--num-procs", type=int, default=1, metavar="N", help="server processes (not on Windows)")
    add("--address", help="address to listen on (default: 127.0.0.1, or all with --classroom)")
    add("--prefix", type=_prefix, default="", metavar="PATH", help="serve under this path, as behind a proxy")
    add(
        "--allow-websocket-origin",
        type=_origin,
        action="append",
        default=[],
        metavar="HOST[:PORT]",
        help="a further name under which browsers reach the page; may be repeated",
    )
    options = parser.parse_args(arguments)
    if not 1 <= options.port <= _HIGHEST_PORT:
        parser.error(f"--port must be from 1 to {_HIGHEST_PORT}, not {options.port}")
    if options.lessons and not options.lessons.is_dir():
        parser.error(f"--lessons must be a folder, and {options.lessons} is not one")
    if options.num_procs < 1 or (options.num_procs > 1 and not hasattr(os, "fork")):
        parser.error("--num-procs must be 1 or more, and 1 on Windows")
    options.address = options.address or (network.EVERY_INTERFACE if options.classroom else "127.0.0.1")
    return options


def main(arguments: Sequence[str] | None = None) -> None:
    options = parse_arguments(arguments)
    _exit_on_signals(_stop_children)
    # These take seconds to load, which --help should not wait for.
    from tornado.process import task_id

    from .classroom.rescue import save_class, take_place
    from .classroom.room import Room
    from .dashboard.page import Site
    from .dashboard.relay import RELAY
    from .lessons.course import Course
    from .server import create_server

    for fault in Course.load(options.lessons).faults:
        print(f"Lesson file {fault}", file=sys.stderr, flush=True)
    hosts = network.hosts(options.address)
    url = network.url(hosts[0], options.port, options.prefix)
    join = _join_addresses(options) if options.classroom else None
    is_live = options.classroom and options.num_procs == 1
    room = Room(earlier_place=take_place(options.port)) if is_live else None
    site = Site(options.lessons, join, room, alias="app")
    origins = network.websocket_origins(hosts, options.port) + options.allow_websocket_origin
    try:
        server = create_server(
            site,
            address=options.address,
            port=options.port,
            prefix=options.prefix,
            origins=origins,
            processes=options.num_procs,
        )
    except OSError as error:
        sys.exit(_cannot_listen(error, options.address, options.port))
    # Panel has set a signal handler of its own, which this replaces. Child processes are no longer stopped, because
    # from here on the only new child is the user's browser.
    _exit_on_signals(lambda: save_class(room, options.port) if room else None)
    server.start()
    if room:
        server.io_loop.add_callback(RELAY.run)
    if not task_id():  # Only the first process speaks.
        if join is not None:
            announce_class(list(join))
            _announce_leading(room, url, options)
        print(f"levyviz is running at {url} (Ctrl-C stops it)", flush=True)
        if not options.no_browser:
            link = _ticket_link(room, url, options) if room else url
            server.io_loop.run_in_executor(None, webbrowser.open, link)
    server.io_loop.start()


def _join_addresses(options: argparse.Namespace) -> dict[str, str]:
    """The name of each network, by the address that students open on that network."""
    return {network.url(host, options.port, options.prefix): name for name, host in network.networks(options.address)}


def announce_class(urls: list[str]) -> None:
    """Print the first address as a QR code, and the other addresses as text."""
    if not urls:
        print("levyviz listens on no network, so students can reach it only through a proxy.")
        return
    likeliest, *others = urls
    try:
        segno.make(likeliest, micro=False).terminal(compact=True)
    except UnicodeEncodeError:
        print("This terminal cannot draw the QR code. The page's Join button shows it.")
    if others:
        print("On this computer's other networks:", *others)


def _announce_leading(room: "Room | None", url: str, options: argparse.Namespace) -> None:
    if room is None:
        print("Following and votes are off: they need one process. Leave out --num-procs for them.")
        return
    print(f"To lead the class from this computer (this link works once): {_ticket_link(room, url, options)}")
    print(f"To lead from any device (keep this link off the projector): {url}#key={room.key}")


def _ticket_link(room: "Room", url: str, options: argparse.Namespace) -> str:
    """A new link that works once, and lets a browser on this computer lead the class."""
    if options.address == network.EVERY_INTERFACE:  # Only at localhost may the page keep the screen awake.
        url = network.url("localhost", options.port, options.prefix)
    return f"{url}#ticket={room.new_ticket()}"


def _cannot_listen(error: OSError, address: str, port: int) -> str:
    if error.errno == errno.EADDRNOTAVAIL or isinstance(error, socket.gaierror):
        return f"levyviz cannot listen on {address}: it is no address of this computer. Choose another with --address."
    cause = "it is in use" if error.errno == errno.EADDRINUSE else error.strerror
    return f"levyviz cannot listen on port {port}: {cause}. Choose another with --port."


def _stop_children() -> None:
    for child in psutil.Process().children():
        with contextlib.suppress(psutil.Error):
            child.terminate()


def _exit_on_signals(last_task: Callable[[], None]) -> None:
    """End the process after `last_task`, without waiting for any sampling, export or open connection."""
    numbers = [signal.SIGINT, signal.SIGTERM]
    # When its terminal is closed, a process gets SIGHUP, or SIGBREAK on Windows.
    closed_terminal = getattr(signal, "SIGHUP", None) or getattr(signal, "SIGBREAK", signal.SIGTERM)
    if signal.getsignal(closed_terminal) != signal.SIG_IGN:  # nohup asks to outlive the terminal.
        numbers.append(closed_terminal)

    def stop(*_: object) -> None:
        for number in numbers:  # A second Ctrl-C must not cut the task short.
            signal.signal(number, signal.SIG_IGN)
        try:
            last_task()
        finally:
            os._exit(0)

    for number in numbers:
        signal.signal(number, stop)
