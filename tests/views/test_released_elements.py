"""Programs reach into a result's plot by name, as in `.plot("tied").Curve.Modes_K`.

HoloViews answers an unknown name with an empty overlay and no error, so only a list of the names notices a loss.
released_elements.txt has those of the commits 561887b and c056cb4: a view, a figure, a label and its kinds of element.
"""

from dataclasses import replace
from functools import cache, reduce
from pathlib import Path

import pytest

from levyviz import compute_view
from levyviz.experiments.jobs import add
from levyviz.experiments.pooled_error import PooledErrors
from levyviz.export.finished import draw_all
from levyviz.inputs import links
from levyviz.plots.look import Theme
from levyviz.plots.notebook import standalone
from levyviz.settings import Settings

LINES = Path(__file__).with_name("released_elements.txt").read_text(encoding="utf-8").splitlines()
ROWS = [line.split(" / ") for line in LINES]
SWITCHES = ("linear", "given", "logdensity", "exact", "expected", "bounds", "floor", "uncoupled", "commutative")
EVERYTHING_ON = {"methods": "all", "problem": "heat", **dict.fromkeys(SWITCHES, 1)}


@cache
def enough_for_bands(job):
    """A band needs two pools, or ten paths of a solver. Only its name matters here, so a solver's paths are reused."""
    if isinstance(job, PooledErrors):
        return reduce(add, map(job.run, range(min(job.chunks, 2))))
    return reduce(add, [job.run(0)] * min(job.chunks, 10))


def elements_with_data(view, figures, keys):
    settings, problems = links.apply(Settings(view=view), keys)
    assert not problems
    for figure, drawing in draw_all(replace(settings, figures=tuple(figures)), enough_for_bands):
        if drawing.chart:
            overlay = standalone(drawing.chart, Theme(), figure.title)
            yield from ((figure.name, label, kind) for (kind, label, *_), element in overlay.items() if len(element))


@pytest.mark.parametrize("view", sorted({view for view, *_ in ROWS}))
def test_released_elements_are_still_there(view):
    rows = [row[1:] for row in ROWS if row[0] == view]
    missing = {(figure, label, kind) for figure, label, kinds in rows for kind in kinds.split(", ")}
    for keys in ({}, EVERYTHING_ON):
        if missing:
            missing -= set(elements_with_data(view, sorted({figure for figure, *_ in missing}), keys))
    assert missing == set()


def test_the_modes_tied_to_h_are_a_curve_with_data():
    result = compute_view("infinite", idea=3)
    curve = result.plot("tied").Curve.Modes_K
    assert len(curve) == 41
    assert curve.dimension_values(1).tolist() == result.data["tied"]["Modes K"]["y"].tolist()
