"""The step from a chart to marks, the ticks, and what a new figure may hold."""

import math

import numpy as np

from levyviz.figures.figure import Drawing, Figure
from levyviz.inputs import links
from levyviz.plots.axes import tick_positions
from levyviz.plots.chart import Axis, Bars, Chart, Dots, GuideLine, Image, Line
from levyviz.plots.columns import tabulate
from levyviz.plots.legend import entries
from levyviz.plots.look import Pen, Theme
from levyviz.plots.marks import marks_of
from levyviz.plots.notebook import standalone

X, Y = np.arange(1.0, 4.0), np.array([1.0, 0.0, 4.0])
BANDED = Line("banded", X, Y, Pen("blue", "dashed", marker="target"), low=Y - 0.5, high=Y + 1)
GUIDE = GuideLine("guide", Pen("grey"), y=2.0)


def chart_of(*layers, log=False, **more):
    return Chart(Axis("x", limits=(0, 5)), Axis("y", log=log, limits=(0.2, 8)), layers, **more)


def test_pinned_marks_are_faint_and_at_the_back_and_hidden_ones_are_gone():
    """A figure may cache a layer, so that the very same one is pinned and current."""
    chart = chart_of(BANDED, GUIDE, Dots("hidden", X, Y, Pen("text")), ghosts=(BANDED,), hidden=frozenset({"hidden"}))
    marks = [(mark.label, mark.kind, round(mark.style.opacity, 2)) for mark in marks_of(chart, Theme())]
    assert marks == [
        ("Pinned: banded", "area", 0.09),
        ("Pinned: banded", "curve", 0.38),
        ("Pinned: banded", "points", 0.38),
        ("banded", "area", 0.24),
        ("banded", "curve", 1),
        ("banded", "points", 1),
        ("guide", "curve", 1),
    ]


def test_zeros_on_a_log_axis_hide_nothing_else():
    chart = chart_of(BANDED, Bars("bars", np.arange(4), Y, Pen("text")), log=True)
    band, curve, points, _, steps = marks_of(chart, Theme())
    assert band.y.tolist() == [0.5, 0.1, 3.5, 5, 1, 2]
    assert np.isnan(curve.y).tolist() == [False, True, False] and points.x.tolist() == [1, 3]
    assert steps.y.tolist() == [0.1, 1, 1, 0.1, 0.1, 4, 4, 0.1]
    assert 0.5 < Chart(Axis("x"), Axis("y", log=True), chart.layers).limits[1][0] < 1


def test_the_page_and_the_notebook_paint_the_same_marks():
    chart, theme = chart_of(BANDED, log=True), Theme(dark=True, projector=True)
    tables, plot = tabulate(chart, theme), standalone(chart, theme, "")
    options = plot.Curve.Banded.opts.get(backend="bokeh").kwargs
    assert [options[name] for name in ("color", "line_dash", "line_width")] == ["#56b4e9", "15 8", 3.4]
    assert [tables["lines"][name] for name in ("colour", "dash", "width")] == [["#56b4e9"], ["15 8"], [3.4]]
    assert plot.Scatter.Banded["y"].tolist() == tables["dots"]["y"] == [1, 4]
    assert (plot.Area.Banded["y"].tolist(), plot.Area.Banded["high"].tolist()) == ([0.5, 0.1, 3.5], [2, 1, 5])


def test_a_band_is_painted_over_an_image():
    tables = tabulate(chart_of(BANDED, Image("image", np.eye(2), (0, 1, 0, 1), 1)), Theme())
    rows = [(name, len(next(iter(columns.values())))) for name, columns in tables.items()]
    assert rows == [("image", 1), ("cells", 0), ("fills", 1), ("lines", 1), ("dots", 3)]


def test_a_legend_entry_switches_its_own_curve_whatever_the_figure_is_called():
    layers = (Line("D = 4", X, Y, Pen("blue")), Line("D = 16", X, Y, Pen("green")), Line("K = 3", X, Y, Pen("grey")))
    figure = Figure("my_figure2", "Title", lambda s, fetch: Drawing(chart_of(*layers), "", ""), controls=())
    assert [entry.slug for entry in entries(chart_of(*layers))] == ["d-4", "d-16", "k"]
    for hide, hidden in (("my_figure2.d-4", {"D = 4"}), ("other.d-4", set()), ("d", {"D = 4", "D = 16"})):
        settings, problems = links.apply(links.DEFAULTS, {"hide": hide})
        assert not problems and figure.drawing(settings, None, None).chart.hidden == hidden


def test_any_log_axis_gets_a_few_ticks_within_its_limits():
    axis = Axis("x", log=True)
    assert tick_positions(axis, (1, 2)) == tick_positions(axis, (2, 1)) == (1, 1.2, 1.4, 1.6, 1.8, 2)
    assert tick_positions(axis, (1e-6, 2)) == (1e-6, 1e-4, 1e-2, 1)
    random = np.random.default_rng(0)
    for start, decades in zip(random.uniform(-30, 30, 3000), 10 ** random.uniform(-5, 2, 3000), strict=True):
        low, high = 10**start, 10 ** (start + decades)
        ticks = tick_positions(axis, (low, high))
        assert 2 <= len(set(ticks)) == len(ticks) <= 9, (low, high)
        assert low <= ticks[0] and ticks[-1] <= high and math.log10(ticks[-1] / ticks[0]) > decades / 4, (low, high)
