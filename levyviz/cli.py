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

import psutil
import segno

from . import network


def _prefix(text: str) -> str:
    path = text.strip("/")
    if not re.fullmatch(r"[\w./~@-]*", path, re.ASCII):
        raise argparse.ArgumentTypeError(f"must be a path such as /maths/levyviz, not {text!r}")
    return f"/{path}" if path else ""


def _origin(text: str) -> str:
    """The host and port of an address, as a browser names them."""
    found = re.fullmatch(r"(?:https?://)?([\w.*-]+)(?::(?:80|443)|(:\d+))?(?:/.*)?", text.lower())
    if not found:
        raise argparse.ArgumentTypeError(f"must be a host such as maths.example.edu or localhost:8080, not {text!r}")
    return found[1] + (found[2] or "")


def parse_arguments(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="levyviz", description="Serve the Lévy area dashboard.", allow_abbrev=False)
    add = parser.add_argument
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
    if not 1 <= options.port <= 65535:
        parser.error(f"--port must be from 1 to 65535, not {options.port}")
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

    from .classroom.rescue import save_votes
    from .classroom.room import Room
    from .dashboard.page import Site
    from .dashboard.relay import RELAY
    from .lessons.course import Course
    from .server import create_server

    for fault in Course.load(options.lessons).faults:
        print(f"Lesson file {fault}", file=sys.stderr, flush=True)
    networks = network.networks(options.address)
    hosts = [host for _, host in networks] or [options.address]
    if hosts[0] in ("127.0.0.1", network.EVERY_INTERFACE, "::"):
        hosts = ["localhost"]
    urls = [network.url(host, options.port, options.prefix) for host in hosts]
    join = {url: name for url, (name, _) in zip(urls, networks, strict=False)} if options.classroom else None
    room = Room() if options.classroom and options.num_procs == 1 else None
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
    # Panel has set a handler of its own. A child process from here on is the user's browser, which stays.
    _exit_on_signals(lambda: save_votes(room) if room else None)
    server.start()
    if room:
        server.io_loop.add_callback(RELAY.run)
    if not task_id():  # Only the first process speaks.
        own = urls[0]
        if options.classroom:
            announce_class(list(join or ()))
        if room:
            if options.address == network.EVERY_INTERFACE:  # Only at localhost may the page keep the screen awake.
                own = network.url("localhost", options.port, options.prefix)
            print(f"To lead the class from this computer (this link works once): {own}#ticket={room.new_ticket()}")
            print(f"To lead from any device (keep this link off the projector): {urls[0]}#key={room.key}")
            own += f"#ticket={room.new_ticket()}"
        elif options.classroom:
            print("Following and votes are off: they need one process. Leave out --num-procs for them.")
        print(f"levyviz is running at {urls[0]} (Ctrl-C stops it)", flush=True)
        if not options.no_browser:
            server.io_loop.run_in_executor(None, webbrowser.open, own)
    server.io_loop.start()


def announce_class(urls: list[str]) -> None:
    if urls:
        try:
            segno.make(urls[0], micro=False).terminal(compact=True)
        except UnicodeEncodeError:
            print("This terminal cannot draw the QR code. The page's Join button shows it.")
        if urls[1:]:
            print("On this computer's other networks:", *urls[1:])
    else:
        print("levyviz listens on no network, so students can reach it only through a proxy.")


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
