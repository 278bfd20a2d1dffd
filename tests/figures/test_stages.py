"""The stages' and the loop's pictures, and the numbers written beside them."""

import re
from functools import cache
from urllib.parse import unquote

import numpy as np
import pytest

from levyviz import compute_view
from levyviz.experiments.planar import signed_area
from levyviz.export.finished import series_of
from levyviz.figures.shared.calculation import tex
from levyviz.inputs import links
from levyviz.markup.tex import flaw
from levyviz.settings import Settings
from levyviz.views import VIEWS

first_estimate = cache(lambda job: job.run(0))
PATHS = [{}, {"i": 7, "j": 3, "D": 2, "K": 12, "seed": 1, "h": 1, "rho": 0.5, "term": 3}]
CORNERS = [
    {"K": 2, "D": 1, "h": 1, "rho": 0, "stratonovich": 1, "logdensity": 1},
    {"K": 100, "D": 1024, "h": 1e-4, "rho": 5, "i": 100, "j": 1, "term": 64, "fitted": 1},
    {"eta": "1e50,1,1e-100", "i": 3, "j": 2},
]


def drawn(figure, view="algorithms", **keys):
    settings, problems = links.apply(Settings(view=view), keys)
    assert not problems
    return VIEWS[view].by_name[figure].drawing(settings, None, lambda *jobs: list(map(first_estimate, jobs)))


def enclosed(series):
    return signed_area(series["x"], series["y"])


@pytest.mark.parametrize("keys", PATHS)
def test_the_stages_agree_with_each_other_and_with_the_areas_view(keys):
    table = compute_view("areas", figures="path", **keys).tables["path"]
    true, first, second = (next(iter(table[row].values())) for row in ("Reference", "Algorithm 1", "Algorithm 2"))
    stages = {name: drawn(name, **keys) for name in VIEWS["algorithms"].by_name}
    sums = series_of(stages["sum"])
    assert (sums["True area"]["y"][0], sums["Algorithm 1"]["y"][-1]) == pytest.approx((true, first))
    assert tex(true) in stages["sum"].calculation and tex(first) in stages["sum"].calculation
    assert all(tex(abs(second)) in stages[name].calculation for name in ("covariance", "integrals"))

    x, y = (values[-1] for values in series_of(stages["increment"])["Chord"].values())
    assert enclosed(series_of(stages["increment"])["Triangle"]) == pytest.approx(x * y / 2)
    assert tex(x * y / 2 + second) in stages["integrals"].calculation

    (own_true,), (own_drawn,) = series_of(stages["coupling"])["This path"].values()
    assert own_drawn / own_true == pytest.approx((second - first) / (true - first))


@pytest.mark.parametrize("r", [1, 2, 5])
def test_a_terms_share_is_r_ellipses_plus_the_lever(r):
    sums = np.append(0, series_of(drawn("sum"))["Algorithm 1"]["y"])
    share, drawing = sums[r] - sums[r - 1], drawn("ellipse", term=r)
    curves = series_of(drawing)
    assert enclosed(curves["Chord plus term"]) == pytest.approx(share, rel=0.01)
    assert r * enclosed(curves["Ellipse"]) + enclosed(curves["Lever"]) == pytest.approx(share, rel=0.01)
    assert tex(share) in drawing.calculation


def test_only_the_diagonal_tells_stratonovich_from_ito():
    ito, stratonovich = (drawn("integrals", stratonovich=on).chart.image.values for on in (0, 1))
    np.testing.assert_allclose(stratonovich - ito, np.diag(0.1 / np.arange(1, 7) ** 2) / 2, atol=1e-15)


@pytest.mark.parametrize("keys", PATHS + CORNERS)
def test_every_stage_is_typeset_and_framed(keys):
    for figure in VIEWS["algorithms"].figures[:7]:
        drawing = drawn(figure.name, **keys)
        assert not re.search(r"\bnan\b|\binf\b|n/a|∞\$", drawing.caption + drawing.calculation), figure.name
        assert [flaw(each) for each in re.findall(r"\$(.+?)\$", drawing.calculation) if flaw(each)] == []
        curves = series_of(drawing)
        lit = {unquote(name) for name in re.findall(r"\]\(#(.+?)\)", drawing.calculation)}
        assert lit and lit <= set(curves) | {"One mode shared", "None shared"}  # These need 3 and 4 modes.
        if figure.name not in ("tail", "coupling"):  # Their samples have no bounds.
            for axis, limits in zip("xy", drawing.chart.limits, strict=True):
                values = np.concatenate([np.ravel(curve.get(axis, [])) for curve in curves.values()])
                assert min(limits) <= values.min() and values.max() <= max(limits), figure.name


@pytest.mark.parametrize("figure", ["increment", "ellipse", "sum"])
def test_a_smaller_step_shrinks_the_marks_in_a_frame_that_stays(figure):
    assert drawn(figure).chart.limits == drawn(figure, h=0.02).chart.limits
    assert drawn(figure, fitted=1).chart.limits != drawn(figure, h=0.02, fitted=1).chart.limits


@pytest.mark.parametrize("size", [-0.5, -0.25, -0.025, 0.025, 0.25, 0.5])
def test_the_loop_moves_the_solution_by_the_area_times_the_commutator(size):
    def end(series):
        return np.array([series["x"][-1], series["y"][-1]])

    drawing = drawn("loop", "solver", loop=size)
    curves, area = series_of(drawing), size * abs(size)
    predicted = area * 0.64 * np.array([-1, 2])
    assert not end(curves["Noise"]).any() and enclosed(curves["Noise"]) == pytest.approx(area)
    np.testing.assert_allclose(end(curves["Area × commutator"]), predicted)
    assert np.linalg.norm(end(curves["Solution"]) - predicted) < 1.2 * abs(size) * np.linalg.norm(predicted)
    (left, right), (bottom, top) = drawing.chart.limits
    assert all(left < x < right and bottom < y < top for x, y in zip(*curves["Solution"].values(), strict=True))

    commuting = series_of(drawn("loop", "solver", loop=size, commutative=1))["Solution"]
    assert np.abs(end(commuting)).max() < 1e-13 and abs(enclosed(commuting)) > 0.3 * abs(area)
