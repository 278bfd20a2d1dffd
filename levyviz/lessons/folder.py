"""Reads the lessons in a folder. A faulty file gets a message, and the other files still load."""

import re
from functools import lru_cache
from pathlib import Path

from ..inputs import links
from ..inputs.text import check_size, decode
from ..resources import ASSETS
from .reader import parse
from .records import Lesson
from .step_mistakes import unknown_curves

BUILT_IN = ASSETS / "lessons"
_FILE_NAME = re.compile(
    r"""(?:\d+[-_ ]+)?                                  # a number that sorts the files: 20-
        (?P<name>.+?)
        \.(?:md|markdown|mdown|mkd)(?:\.txt)?          # Notepad adds .txt""",
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
_OTHER_FORMATS = (".txt", ".text", ".rmd", ".qmd", ".mdx", "")
"""A file with one of these endings is not read, but it gets a message if it looks like a lesson."""
_BYTES_TO_RECOGNISE_A_LESSON = 10_000


def read_folder(folder: Path, reserved: tuple[str, ...] = ()) -> tuple[dict[str, Lesson], list[str]]:
    """The lessons by name, and the messages for the teacher. Both are in the order of the files' names."""
    paths = [path for path in sorted(folder.glob("*")) if not path.name.startswith(".")]
    lessons: dict[Path, Lesson] = {}
    faults: dict[Path, list[str]] = {}
    taken = set(reserved)
    md_files_first = sorted(paths, key=lambda path: path.suffix.lower() != ".md")  # They win a contested name.
    for path in md_files_first:
        file = path.name.encode(errors="replace").decode()  # A file's name need not be valid text.
        try:
            if lesson := _read_file(path, file, taken):
                taken.add(lesson.name)
                lessons[path] = lesson
                faults[path] = [f"{file}, {warning} The lesson loads all the same." for warning in lesson.warnings]
        except OSError as error:
            faults[path] = [f"{file}, cannot be read: {error.strerror}. The lesson is left out."]
        except ValueError as error:
            faults[path] = [f"{file}, {error} The lesson is left out."]
    in_order = {lessons[path].name: lessons[path] for path in paths if path in lessons}
    return in_order, [fault for path in paths for fault in faults.get(path, ())]


def _read_file(path: Path, file: str, taken: set[str]) -> Lesson | None:
    """The file's lesson, or None if the file is something else. Raises ValueError if the lesson is faulty."""
    found = _FILE_NAME.fullmatch(file)
    if not found:
        if path.suffix.lower() in _OTHER_FORMATS and _looks_like_a_lesson(path):
            raise ValueError("line 1: this looks like a lesson, but its name does not end in .md.")
        return None
    name = found["name"].strip()
    if name in taken:
        raise ValueError(f"line 1: another lesson is called {links.quoted(name)}. Rename the file.")
    check_size(path.stat().st_size)
    outcome = _lesson_or_fault(name, path.read_bytes(), built_in=path.parent == BUILT_IN)
    if isinstance(outcome, str):
        raise ValueError(outcome)
    return outcome


def _looks_like_a_lesson(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        start = file.read(_BYTES_TO_RECOGNISE_A_LESSON)
    without_utf16_zeros = start.replace(b"\0", b"")
    return bool(re.search(rb"[\r\n](?i:set:|### predict)", without_utf16_zeros))


@lru_cache(maxsize=128)
def _lesson_or_fault(name: str, data: bytes, *, built_in: bool) -> Lesson | str:
    """Each visit reads the folder again, so this is cached. It returns a fault, since an exception is not cached."""
    try:
        lesson = parse(name, decode(data, legacy=False))
    except ValueError as error:
        return str(error)
    if not built_in:  # This check draws the figures, so the built-in lessons leave it to their tests.
        lesson.warnings += [f"line {step.line}: {advice}" for step in lesson.steps for advice in unknown_curves(step)]
    return lesson
