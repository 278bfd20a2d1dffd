"""One list or table of a text that may hold several."""

from dataclasses import dataclass, field

from .notes import Line


@dataclass
class Block:
    name: str = ""
    lines: list[Line] = field(default_factory=list)
    wrapped: bool = False
    """Its line breaks are there for want of room, as between one pair of brackets."""
    indexed: bool = False
    """Its first column is an index, whatever it holds."""
    scale: Line | None = None
    """MATLAB's common factor."""
    announced: Line | None = None
    """The number of values that the console says there are."""
    gap: Line | None = None
    """A sign that the print skips values."""
