"""A user's own eigenvalues, from pasted text or a file.

`marked_text` finds the numbers in a text, with their rows and columns. A `Selection` of them comes from `unaided` if
the text leaves no doubt, and else from the user's picks. `spectrum` turns the selection into eigenvalues.
"""

import io

import numpy as np

from ..text import check_size, decode
from .spectrum import Eigenvalues, eigenvalues_of
from .unaided import read_unaided


def read_eigenvalues(data: bytes) -> Eigenvalues:
    """The eigenvalues in a file that leaves no doubt. For any other it raises ValueError, which names the cause."""
    reading = read_unaided(as_text(data))
    if reading.doubt:
        raise ValueError(reading.doubt)
    return eigenvalues_of(reading.marked, reading.selection)


def as_text(data: bytes) -> str:
    """A .npy file is written out as its rows, so that it is read and shown like any table."""
    if not data.startswith(np.lib.format.MAGIC_PREFIX):
        return decode(data, legacy=True)
    check_size(len(data))
    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception:  # numpy raises many kinds of error for a damaged header.
        raise ValueError("This .npy file is damaged, or holds Python objects, which are never loaded.") from None
    if array.dtype.kind not in "iufc" or not array.size or array.squeeze().ndim > 2:
        raise ValueError(f"This .npy file holds {array.dtype} of shape {array.shape}, not a vector or a matrix.")
    rows = np.atleast_2d(array.squeeze().T).T  # A vector becomes a column.
    return "\n".join("\t".join(str(value).strip("()") for value in row) for row in rows)
