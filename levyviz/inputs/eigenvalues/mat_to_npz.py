"""A program that reads a .mat file from its input, and writes the variables to its output as a .npz file.

Its argument is the largest number of entries that a sparse matrix is filled up to. `files.py` runs it.
"""

import io
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import psutil
import scipy.io
import scipy.sparse

_SPARE_MEMORY = 500_000_000
"""Bytes. A damaged file can announce an array of any size."""


def _arrays(name: str, value: Any, most_entries: int) -> Iterator[tuple[str, np.ndarray]]:
    """The arrays in a variable, with their names. What is no array of numbers gives an empty one."""
    if isinstance(value, dict):
        for field, entry in value.items():
            yield from _arrays(f"{name}.{field}", entry, most_entries)
    elif scipy.sparse.issparse(value):
        yield name, value.toarray() if np.prod(value.shape) <= most_entries else np.empty(0)
    elif isinstance(value, list) or (isinstance(value, np.ndarray) and value.dtype == object):  # A cell array.
        for number, entry in enumerate(value, start=1):
            yield from _arrays(f"{name}_{number}", entry, most_entries)
    else:
        array = np.asarray(value)
        yield name, array if array.dtype.kind in "iufc" else np.empty(0)


def _limit_memory() -> None:
    with suppress(ImportError, ValueError, OSError):  # Windows and macOS have no such limit.
        import resource

        limit = psutil.Process().memory_info().vms + _SPARE_MEMORY
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))


def main() -> None:
    _limit_memory()
    variables = scipy.io.loadmat(io.BytesIO(sys.stdin.buffer.read()), simplify_cells=True)
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:  # np.savez cannot store a variable that is called "file".
        for variable, value in variables.items():
            if variable.startswith("__"):  # The file's header.
                continue
            for name, array in _arrays(variable, value, most_entries=int(sys.argv[1])):
                with archive.open(f"{name}.npy", "w") as member:
                    np.save(member, array, allow_pickle=False)
    sys.stdout.buffer.write(output.getvalue())


if __name__ == "__main__":
    main()
