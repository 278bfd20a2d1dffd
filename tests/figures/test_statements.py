"""What figures claim besides their numbers: who wins, whether a sum is finite, and what is in the picture."""

import itertools

import numpy as np
import pytest

from tests.figures.numbers.checking import shown


def test_the_other_rule_objects_only_if_it_finds_a_cheaper_method():
    objections = []
    for K, h, rule in itertools.product((5, 9, 50), (0.1, 0.05, 0.03, 0.02, 0.01), ("bounds", "expected")):
        figure = shown("table", f"view=cost&K={K}&h={h}&rule={rule}")
        by_other_rule = [list(row.values())[-1] for row in figure.table.values()]
        saving = by_other_rule[figure.drawing.table.best] - min(by_other_rule)
        assert ("is cheapest" in figure.drawing.caption) == (saving > 0), (K, h, rule)
        objections.append("tie" if len(set(by_other_rule)) == 1 else saving > 0)
    assert set(objections) == {"tie", True, False}


@pytest.mark.parametrize(
    ("keys", "is_finite"),
    [("rho=1", False), ("rho=1.1", True), ("spectrum=exponential&rho=0.5", True), ("eta=2,1&K=2&rho=0", True)],
)
def test_the_trace_is_called_finite_only_if_it_is(keys, is_finite):
    drawing = shown("growth", f"view=infinite&D=1&{keys}").drawing
    assert (r"<\infty" in drawing.formula) == is_finite
    assert ("not trace class" in drawing.caption) != is_finite


@pytest.mark.parametrize(("t", "share_of_the_turn"), [(0, 0), (0.125, 0.5), (0.25, 1), (0.3125, 0.25), (1, 1)])
def test_a_finished_turn_is_drawn_whole(t, share_of_the_turn):
    figure = shown("ellipse", f"view=algorithms&term=4&alone=1&t={t}")
    drawn = (len(figure["This turn"].x) - 1) / (len(figure["Ellipse"].x) - 1)
    assert drawn == pytest.approx(share_of_the_turn, abs=0.02)


def test_fitted_axes_hold_a_rare_area_of_either_sign():
    areas = []
    for pair in ("i=1&j=2", "i=2&j=1"):
        figure = shown("histogram", f"view=areas&fitted=1&D=1&seed=359&{pair}")
        low, high = figure.drawing.chart.limits[0]
        assert low < figure["This path"].x < high
        areas.append(figure["This path"].x / figure["Exact"].x.max())
    assert np.abs(areas).min() > 0.7 and areas[0] == pytest.approx(-areas[1])  # Past the frame of a usual area.
