"""The `levyviz` command."""

import argparse
import errno
import os
import sys
import webbrowser
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import segno

from .network import classroom_hosts, websocket_origins


def parse_arguments(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="levyviz", description="Serve the Lévy area dashboard.", allow_abbrev=False)
    parser.add_argument("--port", type=int, default=5006, help="port to listen on (default: 5006)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--lessons", type=Path, metavar="DIR", help="add the Markdown lessons in this folder")
    parser.add_argument("--classroom", action="store_true", help="serve to the local network, not only this computer")
    parser.add_argument("--num-procs", type=int, default=1, metavar="N", help="server processes (not on Windows)")
    options = parser.parse_args(arguments)
    if not 1 <= options.port <= 65535:
        parser.error(f"--port must be from 1 to 65535, not {options.port}")
    if options.lessons and not options.lessons.is_dir():
        parser.error(f"--lessons must be a folder, and {options.lessons} is not one")
    if options.num_procs < 1 or (options.num_procs > 1 and not hasattr(os, "fork")):
        parser.error("--num-procs must be 1 or more, and 1 on Windows")
    return options


def main(arguments: Sequence[str] | None = None) -> None:
    options = parse_arguments(arguments)
    # These take seconds to load, which --help should not wait for.
    from panel.io.server import get_server
    from tornado.process import task_id

    from .dashboard import create_page
    from .inputs.lessons import Course

    for fault in Course.load(options.lessons).faults:
        print(f"Lesson left out: {fault}", file=sys.stderr, flush=True)
    hosts = classroom_hosts() if options.classroom else []
    urls = [f"http://{host}:{options.port}/" for host in hosts or ["localhost"]]
    page = partial(create_page, options.lessons, urls[0] if hosts else None)
    try:
        server = get_server(
            {"/": lambda: page(), "/app": lambda: page()},  # /app opens the links made under `panel serve`.
            port=options.port,
            address="0.0.0.0" if options.classroom else "127.0.0.1",
            websocket_origin=websocket_origins(hosts, options.port),
            title="levyviz",
            location=False,
            num_procs=options.num_procs,
        )
    except OSError as error:
        cause = "it is in use" if error.errno == errno.EADDRINUSE else error.strerror
        sys.exit(f"levyviz cannot listen on port {options.port}: {cause}. Choose another with --port.")
    server.start()
    if not task_id():  # Only the first process speaks.
        announce(urls, classroom=options.classroom, reachable=bool(hosts))
        if not options.no_browser:
            server.io_loop.run_in_executor(None, webbrowser.open, urls[0])
    try:
        server.io_loop.start()
    except KeyboardInterrupt:
        server.stop()


def announce(urls: list[str], *, classroom: bool, reachable: bool) -> None:
    if reachable:
        try:
            segno.make(urls[0], micro=False).terminal(compact=True)
        except UnicodeEncodeError:
            print("This terminal cannot draw the QR code. The page's Join button shows it.")
        if urls[1:]:
            print("On this computer's other networks:", *urls[1:])
    elif classroom:
        print("This computer is on no network, so students cannot reach it. Connect, then start again.")
    print(f"levyviz is running at {urls[0]} (Ctrl-C stops it)", flush=True)
