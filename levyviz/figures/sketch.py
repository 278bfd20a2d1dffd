"""A path that the user draws or picks, with its signed area and the Fourier path that Algorithm 1 would use."""

import bisect
import math
import zlib

import numpy as np

from ..core.algorithms import tail_weight
from ..experiments import planar, sketch, stroke
from ..plots.chart import Axis, Chart, Dots, Layer, Line
from ..plots.look import Pen
from ..plots.zoom import Limits
from ..settings import Settings
from .figure import Drawing, Fetch, Table, figure
from .shared.calculation import tex
from .shared.shown_path import is_hidden, shading, visible_box
from .shared.words import count, number

_FOURIER_PATH = "Fourier path"
_PAPER = np.array([2.0, 1.2])
"""Half the width and half the height of the frame. The frame holds still, so a drawing stays where it was drawn."""
_TABLE_DS = (1, 4, 16, 64, 256, 1024)
_SMOOTH = "A smooth path needs few terms. Once the Fourier path follows every loop, the error drops quickly."
_ROUGH = (
    "A Brownian path never has enough terms. It has ever smaller loops, so four times the terms only halve the "
    "typical error."
)


def _chosen_path(s: Settings) -> sketch.Sketch:
    match s.shape:
        case "circle":
            return sketch.circle()
        case "eight":
            return sketch.figure_of_eight()
        case "brownian":
            return sketch.brownian(s.seed)
        case _:
            return sketch.drawn(s.stroke)


def _layers(s: Settings, path: sketch.Sketch, window: planar.Box | None = None) -> tuple[Layer, ...]:
    shaded, fourier_path = path.curves(s.D, window)
    is_rough = s.shape == "brownian"
    start = path.points[:, :1]
    end = path.points[:, -1:]
    path_pen = Pen("grey", width=0.7) if is_rough else Pen("grey", width=5)
    fourier_pen = Pen("violet", width=1 if is_rough and s.D > 64 else 2.5)
    return (
        shading(shaded, np.ones(2)),
        Line.through("Path", shaded.curve, path_pen),
        Line.through(_FOURIER_PATH, fourier_path, fourier_pen),
        Line.through("Chord", np.hstack([start, end]), Pen("text", "dotted", 2)),
        Dots.at("End", end, Pen("text", marker="square", size=13)),
        Dots.at("Start", start, Pen("text", marker="target", size=11)),
    )


def _chart(s: Settings, path: sketch.Sketch) -> Chart:
    reach = np.abs(path.points).max(axis=1)
    # Equal scales show more than the frame, so a drawing can reach past it. The frame then grows on both sides.
    width, height = (1.08 * reach if s.shape == "brownian" else np.maximum(_PAPER, reach)).tolist()
    x = Axis("first coordinate", limits=(-width, width))
    y = Axis("second coordinate", limits=(-height, height))
    return Chart(x, y, _layers(s, path), equal=True)


def _brownian_error(D: int) -> float:
    """Algorithm 1's exact root-mean-square error, for two Brownian motions with variance 1 at the end."""
    return math.sqrt(6 * tail_weight(D)) / (2 * math.pi)


def _table(s: Settings, path: sketch.Sketch) -> Table:
    """The current D takes over the row at or below it. A further row would make the plot above the table jump."""
    current = bisect.bisect_right(_TABLE_DS, s.D) - 1
    Ds = list(_TABLE_DS)
    Ds[current] = s.D
    rows = tuple((f"D = {D}", path.error_with(D), _brownian_error(D)) for D in Ds)
    return Table(("Algorithm 1's error", "On this path", "Typical on a Brownian path"), rows, best=current)


def _stroke_in_words(s: Settings) -> str:
    """Tells two drawings apart in the footer of an exported picture."""
    if s.shape != "own" or not s.stroke:
        return ""
    points = stroke.points_of(s.stroke).shape[1]
    return f"A drawing of {points} points (checksum {zlib.crc32(s.stroke.encode()):08x})."


@figure("sketch", "Draw a path", controls=("shape", "D", "seed", "play"), ghost=False)
def drawn_path(s: Settings, fetch: Fetch) -> Drawing:
    path = _chosen_path(s)
    formula = rf"\text{{signed area }}{tex(path.area)}"
    if is_hidden(s, "sketch", _FOURIER_PATH):
        table = None
        caption = (
            f"The chord closes the path, and the shading adds up to the signed area {number(path.area)}. A point "
            "counts once for each anticlockwise turn round it, and minus once for each clockwise turn."
        )
    else:
        table = _table(s, path)
        formula += rf",\quad\text{{Algorithm 1 gives }}{tex(path.area_with(s.D))}"
        caption = (
            f"The shading adds up to the signed area {number(path.area)}. Algorithm 1 returns the area of the Fourier "
            f"path, which is {number(path.area_with(s.D))} with {count(s.D, 'term')}. "
            f"{_ROUGH if s.shape == 'brownian' else _SMOOTH}"
        )

    def magnify(x: Limits, y: Limits) -> tuple[Layer, ...]:
        return _layers(s, path, visible_box(x, y, equal_scales=True))

    return Drawing(_chart(s, path), formula, caption, table, used=_stroke_in_words(s), magnify=magnify)
