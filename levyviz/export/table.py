"""A view as one tidy CSV table."""

import csv
import io
from collections.abc import Iterator

import numpy as np

from ..figures.figure import Drawing
from ..inputs import links
from ..keys import as_text
from ..plots.chart import Line
from ..settings import KEYS, Settings
from .finished import Drawn, rows_of, series_of

_NUMBERS = ("x", "y", "low", "high", "value")
Row = dict[str, object]


def table(s: Settings, drawn: Drawn) -> str:
    """The settings come first, then the figures, then what was fitted and sampled for them."""
    file = io.StringIO()
    writer = csv.DictWriter(file, ["figure", "series", *_NUMBERS, "text"])
    writer.writeheader()
    writer.writerows(_settings(s))
    for rows in (_plotted, _fits_and_limits):
        for figure, drawing in drawn:
            writer.writerows(rows(figure.name, drawing))
    return file.getvalue()


def _settings(s: Settings) -> Iterator[Row]:
    yield {"figure": "settings", "series": "link", "text": "?" + links.to_query(s)}
    for name in KEYS:
        if name not in links.LESSON_KEYS:
            yield {"figure": "settings", "series": name, "text": as_text(getattr(s, name))}


def _plotted(figure: str, drawing: Drawing) -> Iterator[Row]:
    if chart := drawing.chart:
        yield {"figure": "axes", "series": f"{figure} x", "text": chart.x.label}
        yield {"figure": "axes", "series": f"{figure} y", "text": chart.y.label}
    for name, columns in series_of(drawing).items():
        flat = [np.ravel(column).tolist() for column in columns.values()]
        for values in zip(*flat, strict=True):
            yield {"figure": figure, "series": name, **dict(zip(columns, values, strict=True))}
    if drawing.table:
        for name, cells in rows_of(drawing.table).items():
            for heading, value in cells.items():
                yield {"figure": figure, "series": f"{name}: {heading}", "value": value}


def _fits_and_limits(figure: str, drawing: Drawing) -> Iterator[Row]:
    if drawing.samples is not None:
        yield {"figure": "samples", "series": figure, "value": drawing.samples}
    if chart := drawing.chart:
        for label, layer in chart.labelled_layers() + chart.labelled_ghosts():
            if isinstance(layer, Line) and layer.slope is not None:
                yield {"figure": "slopes", "series": f"{figure}: {label}", "value": layer.slope}
        for axis, (start, end) in zip("xy", chart.limits, strict=True):
            yield {"figure": "limits", "series": f"{figure} {axis}", "low": min(start, end), "high": max(start, end)}
