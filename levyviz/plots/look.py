"""Colours, dashes and sizes. The hues are Okabe and Ito's, which stay apart under colour blindness."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..core.algorithms import METHODS

Ink = Literal[
    "text", "grey", "pale", "grid", "paper", "violet", "amber", "vermilion", "blue", "green", "pink",
    "positive", "negative",
]  # fmt: skip
Dash = Literal["solid", "dashed", "dotted", "dashdot", "long"]
Marker = Literal["circle", "square", "triangle", "diamond", "target"]
"""A "target" is a hollow circle."""

# Each ink's colour on the light and on the dark theme.
INKS: dict[Ink, tuple[str, str]] = {
    "text": ("#1b2230", "#eceff4"),
    "grey": ("#6f7787", "#9aa3b4"),
    "pale": ("#a9b0bc", "#69738a"),
    "grid": ("#e9ecf1", "#2b3342"),
    "paper": ("#ffffff", "#1a202b"),
    "violet": ("#5d3a9b", "#c0a6ff"),
    "amber": ("#b87d00", "#f0c040"),
    "vermilion": ("#d55e00", "#ff8c42"),
    "blue": ("#0072b2", "#56b4e9"),
    "green": ("#009e73", "#2fd0a2"),
    "pink": ("#c2619a", "#f09fcb"),
    "positive": ("#01665e", "#5fd6c8"),
    "negative": ("#8c510a", "#e8b25c"),
}

DASHES: dict[Dash, tuple[int, ...]] = {
    "solid": (),
    "dashed": (9, 5),
    "dotted": (2, 4),
    "dashdot": (10, 4, 2, 4),
    "long": (16, 5),
}

FINE_PALETTE_SIZE = 2047
"""Enough colours for a scale that is steep round zero."""
_PROJECTOR_LINES = 1.7
"""How much thicker lines are on a projector."""
_PROJECTOR_MARKERS = 1.45
"""Markers grow less than lines, or they would cover each other."""


@dataclass(frozen=True)
class Pen:
    """How a figure asks for a layer to be drawn, in any theme."""

    ink: Ink
    dash: Dash = "solid"
    width: float = 2.0
    marker: Marker | None = None
    size: float = 7.0
    tint: float = 0.16
    """The opacity of a histogram's fill."""


_METHOD_PENS = (
    Pen("vermilion", "dashed", 2.5, "square"),
    Pen("blue", "solid", 2.5, "circle"),
    Pen("green", "dotted", 2.5, "triangle"),
    Pen("pink", "dashdot", 2.5, "diamond"),
    Pen("violet", "long", 2.5, "circle"),
)


def method_pen(name: str) -> Pen:
    """One colour, dash and marker for each method, in every view."""
    return _METHOD_PENS[list(METHODS).index(name) % len(_METHOD_PENS)]


@dataclass(frozen=True)
class Style:
    """A pen in one theme. Lengths are in pixels, and `fill` is the colour inside a marker."""

    colour: str
    opacity: float
    width: float
    dash: list[int]
    marker: str
    size: float
    fill: str

    @property
    def bokeh_dash(self) -> str:
        return " ".join(map(str, self.dash)) or "solid"


@dataclass(frozen=True)
class Theme:
    dark: bool = False
    projector: bool = False

    def colour(self, ink: Ink) -> str:
        return INKS[ink][self.dark]

    @property
    def font_px(self) -> int:
        return 17 if self.projector else 13

    def style(self, pen: Pen, opacity: float = 1.0) -> Style:
        scale = _PROJECTOR_LINES if self.projector else 1.0
        marker_scale = _PROJECTOR_MARKERS if self.projector else 1.0
        hollow = pen.marker == "target"
        return Style(
            colour=self.colour(pen.ink),
            opacity=opacity,
            width=pen.width * scale,
            dash=[round(length * scale) for length in DASHES[pen.dash]],
            marker="circle" if hollow else pen.marker or "circle",
            size=pen.size * marker_scale,
            fill=self.colour("paper" if hollow else pen.ink),
        )

    def palette(self, emphasis: float = 1.0, count: int = 255) -> tuple[str, ...]:
        """`count` colours, from that of negative values through the background to that of positive ones."""
        inks: tuple[Ink, ...] = ("negative", "paper", "positive")
        stops = np.array([list(bytes.fromhex(self.colour(ink)[1:])) for ink in inks])
        value = np.linspace(-1, 1, count)
        position = np.sign(value) * np.abs(value) ** emphasis
        channels = np.array([np.interp(position, [-1, 0, 1], channel) for channel in stops.T]).T
        return tuple("#" + bytes(row).hex() for row in channels.round().astype(int).tolist())
