"""A figure's controls are those that act on it, and its frame holds still under them."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from levyviz.experiments.equations import EQUATIONS
from levyviz.export.finished import rows_of, series_of
from levyviz.inputs import links
from levyviz.inputs.controls import CONTROLS
from levyviz.plots.chart import Bars, Dots, Line
from levyviz.settings import Settings
from levyviz.views import VIEWS

first_estimate = cache(lambda job: job.run(0))
FIGURES = {figure.name: (view.name, figure) for view in VIEWS.values() for figure in view.figures}
FIGURES["work in the plane"] = "solver", VIEWS["solver"].by_name["work"]


def other_stop(name):
    stops = CONTROLS[name].stops
    return next(stop for stop in stops[len(stops) // 2 :] if stop != getattr(Settings(), name))


TRIAL_VALUES = {
    "rho": 3.5,
    "K": 4,
    "area_modes": 2,
    "D": 2,
    "h": 0.004,
    "seed": 1,
    "t": 0.5,
    "alpha": 1.5,
    "budget": 1e-5,
    "term": 3,
    "loop": 0.2,
    "gamma": 1.5,
    "reach": 0.1,
}
"""Values that surely move the figures. Any other slider is tried at a stop near its middle."""
CHANGES = {
    **{name: {name: other_stop(name)} for name, control in CONTROLS.items() if control.stops},
    **{name: {name: 1} for name, control in CONTROLS.items() if control.kind == "switch"},
    **{name: {name: value} for name, value in TRIAL_VALUES.items()},
    "spectrum": {"spectrum": "exponential"},
    "pair": {"i": 3, "j": 1},
    "methods": {"methods": "all"},
    "shape": {"shape": "circle"},
    "target": {"target": "tol"},
    "tol": {"target": "tol", "tol": 1e-5},
    "rule": {"rule": "paper"},
    "norm": {"norm": "max"},
    "problem": {"problem": "heat"},
}


def drawn(figure, s):
    return figure.drawing(s, None, lambda *jobs: [first_estimate(job) for job in jobs])


def look(figure, s):
    d = drawn(figure, s)
    data = {
        name: [np.round(np.log1p(np.abs(c) * 1e9), 6).tobytes() for c in cs.values()]
        for name, cs in series_of(d).items()
    }
    chart = d.chart and (d.chart.limits, d.chart.image and d.chart.image.limit)
    return data, chart, d.table and rows_of(d.table), d.caption, d.formula, d.calculation


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_lists_the_controls_that_act_on_it(name):
    """The page redraws a figure only for the sliders that it lists."""
    view, figure = FIGURES[name]
    acting = set()
    for problem in reversed(EQUATIONS) if "problem" in figure.controls else ("sde",):
        base = Settings(view=view, K=5, i=2, j=1, problem=problem, shape="brownian")
        before = look(figure, base)
        untried = {control: keys for control, keys in CHANGES.items() if control not in acting}
        acting |= {control for control, keys in untried.items() if look(figure, links.apply(base, keys)[0]) != before}
    assert acting == set(figure.controls) & set(CHANGES)


@pytest.mark.parametrize("name", ["bridge", "path", "histogram", "error"])
def test_frames_hold_still_while_a_smaller_step_moves_the_marks(name):
    def frame(**keys):
        chart = drawn(FIGURES[name][1], Settings(**keys)).chart
        return tuple(
            limits for axis, limits in zip((chart.x, chart.y), chart.limits, strict=True) if not axis.tick_labels
        )

    assert frame() == frame(h=0.015) == frame(h=0.2) == frame(rho=1) == frame(rho=3) == frame(K=100) == frame(D=1)
    assert len({frame(h=h) for h in CONTROLS["h"].stops}) <= 4
    assert frame(fitted=True) != frame(fitted=True, h=0.015)


@pytest.mark.parametrize("name", ["bridge", "coefficients", "path", "histogram", "error"])
def test_marks_stay_in_their_frame_and_fill_some_of_it(name):
    view, figure = FIGURES[name]
    for h in CONTROLS["h"].stops[::2]:
        for s in (Settings(view=view, h=h, rho=0), Settings(view=view, h=h, rho=5, K=100, i=99, j=100, D=1)):
            chart = drawn(figure, replace(s, seed=3)).chart
            layers = [layer for layer in chart.layers if isinstance(layer, Line | Bars | Dots)]
            for column, axis, limits in zip("xy", (chart.x, chart.y), chart.limits, strict=True):
                scale = np.log if axis.log else np.asarray
                values, (low, high) = np.concatenate([scale(getattr(layer, column)) for layer in layers]), scale(limits)
                assert np.mean((low <= values) & (values <= high)) > 0.4, s
                assert np.ptp(values) > 0.15 * (high - low), s
