"""No figure is forgotten, and the checks themselves notice a wrong number."""

import importlib
from pathlib import Path

import numpy as np
import pytest

from levyviz.figures.figure import Drawing
from levyviz.plots.chart import Axis, Chart, Line
from levyviz.plots.look import Pen
from levyviz.settings import Settings
from levyviz.views import VIEWS
from tests.figures.numbers.checking import CHECKED, Shown, numbers_in

GUARDED = {
    "overview": "spectrum bridge path histogram error",
    "solver": "loop square response weak solution fixed rule work",
    "bridge": "bridge coefficients spectrum field",
    "areas": "path histogram matrix sketch",
    "algorithms": "increment ellipse sum tail covariance gap coupling integrals programs entries milstein",
    "error": "error",
    "cost": "table cost stepmap decaymap cheaper bounds split",
    "infinite": "growth bounds split budget tied alphamap heat profile convergence work",
    "plan": "parts effort",
}
"""The figures of version 1.1.0, by view. Add a new figure here once it has its test."""


@pytest.mark.parametrize("view", VIEWS)
def test_every_figure_has_its_numbers_checked(view):
    for file in Path(__file__).parent.glob("test_*.py"):
        importlib.import_module(f"tests.figures.numbers.{file.stem}")
    unchecked = {name for name in VIEWS[view].by_name if (view, name) not in CHECKED}
    assert not unchecked & set(GUARDED.get(view, "").split())
    if unchecked:
        pytest.skip(f"a reminder: tests/figures/numbers does not yet check {', '.join(sorted(unchecked))}")


def figure_with(caption, basis=""):
    line = Line("Square", np.array([1.0, 2.0]), np.array([1.0, 4.0]), Pen("text"), basis=basis)
    return Shown(Drawing(Chart(Axis("x"), Axis("y"), (line,)), "", caption), Settings(K=7))


def test_numbers_are_read_as_captions_print_them():
    caption = "Algorithm 2, idea 3: A₁₂ = −0.0123, 1,230 or 3.20×10⁻⁷ at h = 1/128, 7.1% of 1/r², and 1e-05."
    assert [number.value for number in numbers_in(caption)] == pytest.approx(
        [-0.0123, 1230, 3.2e-7, 1 / 128, 0.071, 1e-5]
    )


@pytest.mark.parametrize(
    ("caption", "right", "wrong"),
    [
        ("It is 0.0123.", [0.01234], [0.01236]),
        ("It is −0.5.", [-0.5], [0.5]),
        ("It is 1,230.", [1234.5], [1250.0]),
        ("It draws 2,000 normals.", [2000], [2010]),
        ("It keeps over 99%.", [0.997], [0.98]),
        ("First 0.25, then 0.75.", [0.25, 0.75], [0.75, 0.25]),
        ("First 0.25, then a forgotten 0.75.", [0.25, 0.75], [0.25]),
        ("K = 7 is the slider's, and K = 9 is not.", [9], []),
    ],
)
def test_a_wrong_or_a_forgotten_number_fails(caption, right, wrong):
    figure_with(caption).check_caption(*right)
    with pytest.raises(AssertionError, match="none of the findings"):
        figure_with(caption).check_caption(*wrong)


def test_a_wrong_or_a_forgotten_series_fails():
    figure_with("", basis="measured").check_nothing_is_forgotten()
    figure = figure_with("", basis="theorem")
    with pytest.raises(AssertionError, match="Square"):
        figure.check_series("Square", lambda x: x**2 * 1.001)
    with pytest.raises(AssertionError, match="Square"):
        figure.check_nothing_is_forgotten()
    figure.check_series("Square", lambda x: x**2)
    figure.check_nothing_is_forgotten()
