"""Prints the table of docs/performance.md. Name sections to run only those."""

import argparse
import os
import platform
import tempfile
import time
from importlib.metadata import version
from pathlib import Path

import psutil

from . import browser, classroom, explorer, live_class, page_memory, sampler, settling, solving, traffic
from .report import HEADER

SECTIONS = {
    "sampler": sampler.rows,
    "solving": solving.rows,
    "settling": settling.rows,
    "browser": browser.rows,
    "explorer": explorer.rows,
    "bytes": traffic.rows,
    "class": classroom.class_rows,
    "live": live_class.follower_rows,
    "votes": live_class.vote_rows,
    "joins": live_class.memory_rows,
    "memory": classroom.memory_rows,
    "phone": page_memory.rows,
}

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}")
chosen = parser.parse_args().sections or list(SECTIONS)
if unknown := set(chosen) - set(SECTIONS):
    parser.error(f"there is no section {unknown.pop()!r}")
versions = ", ".join(f"{name} {version(name)}" for name in ("numpy", "panel", "bokeh", "sdeint"))
print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}, {versions}\n\n{HEADER}")
notes = []
with tempfile.TemporaryDirectory() as folder:
    for section in chosen:
        psutil.cpu_times_percent()
        start = time.monotonic()
        for row in SECTIONS[section](Path(folder)):
            print(row, flush=True)
        stolen = getattr(psutil.cpu_times_percent(), "steal", 0)
        notes.append(f"{section} {time.monotonic() - start:.0f} s ({stolen:.0f}%)")
print("\nEach section's duration, and the share of CPU time that other virtual machines took:", ", ".join(notes))
