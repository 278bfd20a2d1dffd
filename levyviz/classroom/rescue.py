"""Keeps a class's votes when the server is stopped."""

import sys
import time
from pathlib import Path
from tempfile import NamedTemporaryFile

from .room import Room


def save_votes(room: Room) -> None:
    """Write unsaved votes to a new file in the working folder and print its name, or else print the votes."""
    if not (votes := room.unsaved_votes()):
        return
    prefix = time.strftime("levyviz-votes-%Y-%m-%d-%H%M-")
    try:
        with NamedTemporaryFile(dir=Path.cwd(), prefix=prefix, suffix=".csv", delete=False) as file:
            file.write(votes.encode("utf-8-sig"))
        message = f"\nThe votes are saved in {file.name}"
    except OSError as error:
        message = f"\nThe votes could not be saved to a file ({error.strerror}). Here they are:\n{votes}"
    print(message.encode(sys.stdout.encoding, "backslashreplace").decode(sys.stdout.encoding), flush=True)
