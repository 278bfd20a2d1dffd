"""A reading of eigenvalues as HTML, whose size does not grow with the text's."""

import math
from itertools import groupby
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from ..core.checks import Array
from ..inputs.eigenvalues import Reading
from ..inputs.links import quoted
from ..inputs.numberlist.notes import LeftOut
from ..markup.templates import macros

_MOST_DOTS = 120
_MOST_LISTED = 12
_MOST_OMISSIONS = 100
_LONG_RUN = 5


class Mark(NamedTuple):
    share: float
    """Of the way along its axis."""
    value: float


class Plot(NamedTuple):
    dots: list[tuple[float, float]]
    modes: list[Mark]
    levels: list[Mark]
    log_modes: bool
    log_levels: bool


class Omission(NamedTuple):
    """A line that was left out, or a run of them."""

    first: LeftOut
    last_line: int
    size: int


def preview(reading: Reading, file_name: str) -> Markup:
    omissions = _omissions(reading.left_out)
    return macros("eigenvalues/eigenvalues.html").preview(
        reading,
        file_name=file_name and quoted(file_name),
        plot=_plot(reading.values) if len(reading.values) else None,
        listed=[f"{value:g}" for value in reading.values[:_MOST_LISTED]],
        omissions=omissions[:_MOST_OMISSIONS],
        unlisted=sum(omission.size for omission in omissions[_MOST_OMISSIONS:]),
        quoted=quoted,
    )


def _plot(values: Array) -> Plot:
    """Falling values against their mode. An axis is logarithmic where a linear one would hide most of them."""
    count, top, bottom = len(values), float(values[0]), float(values[-1])
    log_modes, log_levels = count > _MOST_DOTS, top > 100 * bottom
    if log_modes:
        modes = np.unique(np.geomspace(1, count, _MOST_DOTS).round().astype(int))
        across = np.log(modes) / math.log(count)
    else:
        modes = np.arange(1, count + 1)
        across = (modes - 1) / (count - 1)
    if log_levels:
        up = np.log(values[modes - 1] / bottom) / math.log(top / bottom)
        levels = [Mark(0, bottom), Mark(0.5, math.sqrt(top * bottom)), Mark(1, top)]
    else:
        up = values[modes - 1] / top
        levels = [Mark(0, 0), Mark(0.5, top / 2), Mark(1, top)]
    dots = list(zip(across.tolist(), up.tolist(), strict=True))
    return Plot(dots, [Mark(0, 1), Mark(1, count)], levels, log_modes, log_levels)


def _omissions(left_out: tuple[LeftOut, ...]) -> list[Omission]:
    """A long run of neighbouring lines with one reason, such as a matrix of eigenvectors, makes one entry."""
    runs: list[list[LeftOut]] = []
    for _, alike in groupby(left_out, key=lambda out: out.reason):
        runs.append([])
        for out in alike:
            if runs[-1] and out.line > runs[-1][-1].line + 1:
                runs.append([])
            runs[-1].append(out)
    omissions = []
    for run in runs:
        if len(run) >= _LONG_RUN:
            omissions.append(Omission(run[0], run[-1].line, len(run)))
        else:
            omissions += [Omission(out, out.line, 1) for out in run]
    return omissions
