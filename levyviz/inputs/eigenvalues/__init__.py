"""A user's own eigenvalues, from pasted text or a file.

1. `files` turns any upload into text.
2. `marked_text` finds the numbers in the text, with their rows and columns.
3. A `Selection` of the numbers comes from `unaided` if the text leaves no doubt, and else from the user's picks.
4. `spectrum` turns the selection into eigenvalues, and `naming` finds what the text calls them.
"""

from .files import as_text
from .notation import NumberFormat
from .spectrum import Eigenvalues, eigenvalues_of
from .unaided import Reading, read_unaided


def read_upload(data: bytes, chosen: NumberFormat | None = None) -> Reading:
    """Read a file or pasted text, in the number format that the user has chosen, if any."""
    source = as_text(data)
    return read_unaided(source.text, chosen or source.number_format)


def read_eigenvalues(data: bytes) -> Eigenvalues:
    """The eigenvalues in a file that leaves no doubt. For any other it raises ValueError, which names the cause."""
    reading = read_upload(data)
    if reading.doubt:
        raise ValueError(reading.doubt)
    return eigenvalues_of(reading.marked, reading.selection)
