"""The figures about errors and costs at the corners of the settings: no caption or frame may fail there."""

import re
from functools import cache

import numpy as np
import pytest

from levyviz.export.finished import series_of
from levyviz.inputs import links
from levyviz.markup.templates import maths
from levyviz.plots.chart import Line
from levyviz.settings import Settings
from levyviz.views import VIEWS

first_estimate = cache(lambda job: job.run(0))
FIGURES = {
    figure.name: (view, figure)
    for view in ("error", "cost", "infinite")
    for figure in VIEWS[view].figures
    if "reach" not in figure.controls  # Those are in test_spde_figures.py.
}
OVERLAYS = dict.fromkeys(("exact", "expected", "bounds", "floor", "uncoupled"), 1)
CORNERS = [
    {"rho": 0, "K": 100, "h": 1, "alpha": 0, "rule": "paper"},
    {"rho": 1, "K": 2, "D": 1, "h": 1, "alpha": 2, "gamma": 0.5, "methods": "all"},
    {"rho": 1.1, "h": 1e-4, "alpha": 0.001, "budget": 1e-8, "rule": "expected", "norm": "max"},
    {"rho": 5, "K": 100, "h": 1e-4, "alpha": 2, "budget": 1, "gamma": 2, "fitted": 1},
    {"spectrum": "exponential", "rho": 5, "K": 100, "alpha": 2, "rule": "paper"},
    {"spectrum": "exponential", "rho": 0, "target": "tol", "tol": 1, "rule": "expected"},
    {"eta": "1,1", "D": 1024, "pin": "K=50&alpha=0"},
    {"eta": "3,2,1", "tail": 5, "K": 2},
    {"eta": "1e50,1e-100", "tail": 1e60, "alpha": 2},
    {"eta": "1e-100,1e-100,1e-100", "alpha": 0.05},
    {"eta": "1e40,1e40,1e39", "rule": "expected"},
]


def drawn(name, **keys):
    view, figure = FIGURES[name]
    s, problems = links.apply(Settings(view=view), OVERLAYS | keys)
    assert not problems
    return figure.drawing(s, links.pinned(s), lambda *jobs: [first_estimate(job) for job in jobs])


@pytest.mark.parametrize("name", FIGURES)
def test_every_corner_has_a_caption_and_a_frame_that_holds_what_is_measured(name):
    for corner in CORNERS:
        drawing = drawn(name, **corner)
        assert drawing.caption and not re.search(r"\bnan\b|\binf\b|n/a|None|∞", drawing.caption), corner
        assert "<math" in maths(drawing.formula)
        if not drawing.chart:
            continue
        low, high = drawing.chart.limits[1]
        assert np.isfinite(drawing.chart.limits).all() and low < high, corner
        assert all(np.isfinite(series["y"]).all() for series in series_of(drawing).values() if "y" in series), corner
        for line in (layer for layer in drawing.chart.layers if isinstance(layer, Line)):
            assert line.basis, line.name
            if line.low is not None:
                assert low / 2 < line.y.min() and line.y.max() < high * 2, (corner, line.name)


@pytest.mark.parametrize("name", ["cost", "growth", "bounds", "split", "budget", "tied"])
def test_frames_hold_still_near_the_defaults(name):
    nearby = ({}, {"h": 0.02}, {"rho": 2.5}, {"K": 50}, {"D": 16}, {"alpha": 1})
    assert len({drawn(name, **keys).chart.limits for keys in nearby}) == 1


def test_a_curve_that_the_frame_hides_is_named():
    assert "Off the scale: “Target”." in drawn("cost", target="tol", tol=1e-8).caption
    assert "Off the scale" not in drawn("cost").caption
