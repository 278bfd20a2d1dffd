"""Keeps a class's votes and its place when the server is stopped."""

import contextlib
import os
import sys
import time
from pathlib import Path
from tempfile import NamedTemporaryFile

from .room import Room

_LECTURE_SECONDS = 3 * 3600
"""An older place belongs to another lecture. assets/page/classroom/identity.js has the same limit."""


def save_class(room: Room, port: int) -> None:
    save_votes(room)
    _save_place(room, port)


def save_votes(room: Room) -> None:
    """Write unsaved votes to a new file in the working folder and print its name, or else print the votes."""
    votes = room.unsaved_votes()
    if not votes:
        return
    prefix = time.strftime("levyviz-votes-%Y-%m-%d-%H%M-")
    try:
        with NamedTemporaryFile(dir=Path.cwd(), prefix=prefix, suffix=".csv", delete=False) as file:
            file.write(votes.encode("utf-8-sig"))
        message = f"\nThe votes are saved in {file.name}"
    except OSError as error:
        message = f"\nThe votes could not be saved to a file ({error.strerror}). Here they are:\n{votes}"
    printable = message.encode(sys.stdout.encoding, "backslashreplace").decode(sys.stdout.encoding)
    with contextlib.suppress(OSError):  # The terminal may have been closed.
        print(printable, flush=True)


def take_place(port: int) -> str:
    """The link at which the last class on this port was stopped, or "" if there is no recent one.

    The lecturer's browser remembers the place too, but only under one host name. The file is removed here, so that
    after a crash it cannot overrule the newer place in the browser.
    """
    try:
        path = _place_file(port)
        age = time.time() - path.stat().st_mtime
        link = path.read_text(encoding="utf-8", errors="replace")
        path.unlink()
    except (OSError, RuntimeError):
        return ""
    return link if age < _LECTURE_SECONDS else ""


def _save_place(room: Room, port: int) -> None:
    position = room.position
    link = position.course.write_link(position.settings) if position else room.earlier_place
    if link:
        with contextlib.suppress(OSError, RuntimeError):  # The lecturer's browser still has the place.
            path = _place_file(port)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(link, encoding="utf-8")


def _place_file(port: int) -> Path:
    """It raises RuntimeError if the user has no home folder."""
    folder = os.environ.get("XDG_STATE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".local" / "state"
    return Path(folder) / "levyviz" / f"place-{port}.txt"
