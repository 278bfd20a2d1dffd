"""The yardstick: plain Bokeh, with as many plots, curves and points as the Overview, and no mathematics."""

from typing import Any

import numpy as np
from bokeh.io import curdoc
from bokeh.layouts import column, row
from bokeh.models import ColumnDataSource
from bokeh.models.widgets import Slider
from bokeh.plotting import figure

PLOTS = (
    ((316, 195), {"patch": (22, 242), "line": (22, 242, 2)}),
    ((316, 215), {"line": (1025, 1025)}),
    ((426, 215), {"image": (256,), "line": (2049, 513, 2), "scatter": (2,)}),
    ((535, 195), {"patch": (124, 124), "line": (124, 124, 201, 2)}),
    ((535, 195), {"patch": (22, 22), "line": (11, 11, 2), "scatter": (22,)}),
)
"""For each plot, its size in pixels, and the number of points of each of its glyphs."""
SHORTEST_PATH = 500
"""A glyph with more points stands for a Brownian path, which is slower to paint than a smooth curve."""
rng = np.random.default_rng(0)
sources = []
plots = []


def curve(glyph: str, points: int) -> dict[str, Any]:
    x = np.linspace(0, 1, points)
    if glyph == "image":
        return {"image": [np.outer(np.sin(rng.uniform(3, 9) * x), 4 * x).astype(np.int8)]}
    if points > SHORTEST_PATH:
        return {"x": x, "y": rng.standard_normal(points).cumsum()}
    return {"x": x, "y": rng.uniform(0.5, 1) * np.sin(np.pi * x)}


def update(attr: str, old: float, new: float) -> None:
    for source, glyph, points in sources:
        source.data = curve(glyph, points)


for (width, height), glyphs in PLOTS:
    plot = figure(width=width, height=height, toolbar_location=None, tools="")
    plots.append(plot)
    for glyph, sizes in glyphs.items():
        for points in sizes:
            source = ColumnDataSource(curve(glyph, points))
            sources.append((source, glyph, points))
            if glyph == "image":
                plot.image("image", x=0, y=-20, dw=1, dh=40, palette="Greens9", source=source)
            else:
                getattr(plot, glyph)("x", "y", source=source)

slider = Slider(start=0, end=1000, value=0, step=1, name="slider", width=230)
slider.on_change("value", update)
curdoc().add_root(row(slider, column(row(*plots[:3]), row(*plots[3:]))))
