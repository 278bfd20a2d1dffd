import itertools
import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from levyviz import compute_view
from levyviz.dashboard.picture import axes_of
from levyviz.export.finished import draw_all, rows_of, series_of
from levyviz.figures import matrix
from levyviz.figures.shared.words import number, percent
from levyviz.inputs import links
from levyviz.markup.templates import maths
from levyviz.plots.columns import tabulate
from levyviz.plots.look import Theme
from levyviz.settings import Settings
from levyviz.views import VIEWS

first_estimate = cache(lambda job: job.run(0))
SWITCHES = dict.fromkeys(("linear", "given", "logdensity", "exact", "bounds", "floor", "uncoupled", "commutative"), 1)
CORNERS = [
    {"rho": rho, "K": K, "D": D, "h": h, "i": K, "j": K - 1}
    for rho, K, D, h in itertools.product((0, 5), (2, 100), (1, 1024), (1e-4, 1))
] + [
    {"spectrum": "exponential", "rho": 5, "K": 100, "i": 99, "j": 100, "h": 1e-4, "rule": "paper", "problem": "heat"},
    {"spectrum": "exponential", "rho": 0, "methods": "all", "problem": "heat", "gamma": 2, "h": 1e-4, **SWITCHES},
    {"eta": "1e50,1e-100", "tail": 1e60, "problem": "heat", "target": "tol", "tol": 1e-8, **SWITCHES},
    {"eta": "1e-100,1e-100,1e-100", "norm": "max", "methods": "all", "rule": "paper", "pin": "K=50&h=1", **SWITCHES},
]


def every_figure(view, keys):
    """Also those of its other stages, and its extra figures."""
    settings, problems = links.apply(Settings(view=view), keys)
    assert not problems
    return draw_all(replace(settings, figures=tuple(VIEWS[view].by_name)), first_estimate)


def names_in_results():
    names = set()
    for view, keys in itertools.product(VIEWS, ({}, {"methods": "all", "problem": "heat", **SWITCHES})):
        for figure, drawing in every_figure(view, keys):
            for parts in (series_of(drawing), rows_of(drawing.table) if drawing.table else {}):
                names |= {(figure.name, name, column) for name, columns in parts.items() for column in columns}
    return names


def jobs_for(settings):
    asked = []
    draw_all(settings, lambda job: asked.append(job) or first_estimate(job))
    return set(asked)


@pytest.mark.parametrize("view", VIEWS)
def test_every_corner_gives_a_sensible_picture(view):
    for corner in CORNERS:
        for figure, drawing in every_figure(view, corner):
            where = (figure.name, corner)
            assert drawing.caption and not re.search(r"\bnan\b|\binf\b|n/a|None", drawing.caption), where
            assert not drawing.formula or "<math" in maths(drawing.formula)
            if drawing.chart:
                assert all(np.isfinite(ends).all() and ends[0] != ends[1] for ends in drawing.chart.limits), where
                assert all(np.isfinite(s["y"]).all() for s in series_of(drawing).values() if "y" in s), where
                assert any(next(iter(table.values())) for table in tabulate(drawing.chart, Theme()).values()), where
                assert all(len(ticks) < 25 for ticks in axes_of(drawing.chart)["ticks"]), where


def test_released_names_are_still_there():
    """Programs look results up by these names, so a legend's wording is part of the public surface."""
    lines = Path(__file__).with_name("released_names.txt").read_text(encoding="utf-8").splitlines()
    rows = [line.split(" / ") for line in lines]
    released = {(figure, name, column) for figure, name, columns in rows for column in columns.split(", ")}
    assert len(released) > 50 and released - names_in_results() == set()


def test_the_overview_keeps_its_released_series():
    drawn = {figure.name: series_of(drawing) for figure, drawing in every_figure("overview", {})}
    assert {"Brownian bridge", "D-term sum"} <= set(drawn["bridge"]) and "D = 8" in drawn["error"]
    assert {"Algorithm 1", "Algorithm 2", "Exact"} <= set(drawn["histogram"])


def test_sliders_never_change_the_path():
    def unit_path(**keys):
        s = Settings(**keys)
        path = compute_view("areas", figures="path", **keys)
        reference = path.tables["path"]["Reference"]["Area A₁₂"] / (s.deviation(1) * s.deviation(2))
        return np.append(path.data["path"]["Brownian path"]["y"] / s.deviation(2), reference)

    for change in ({"D": 9}, {"K": 11}, {"h": 0.003}, {"rho": 0.5}, {"spectrum": "exponential"}):
        np.testing.assert_allclose(unit_path(**change), unit_path(), atol=1e-12)
    assert not np.allclose(unit_path(seed=1), unit_path())


def test_only_K_and_the_seed_resample_the_error_curves():
    base = Settings(view="error")
    assert jobs_for(replace(base, rho=1, h=1, D=77, uncoupled=True)) == jobs_for(base)
    assert jobs_for(base) not in (jobs_for(replace(base, K=11)), jobs_for(replace(base, seed=1)))


def test_the_shading_adds_up_to_the_table():
    result = compute_view("areas", figures="path", D=5, i=3, j=1)
    x, y, winding = result.data["path"]["Winding number"].values()
    shaded = winding.sum() * (x[0, 1] - x[0, 0]) * (y[1, 0] - y[0, 0])
    assert shaded == pytest.approx(result.tables["path"]["Algorithm 1"]["Area A₃₁"], rel=0.02)


def test_a_click_on_the_matrix():
    s = Settings()
    assert matrix.all_pairs.click(s, 4.4, 6.6) == {"i": 7, "j": 4}
    assert matrix.all_pairs.click(s, 3, 3) == matrix.all_pairs.click(s, 11, 1) == {}


def test_a_ghost_is_the_pinned_curve():
    keys = {"view": "bridge", "figures": "bridge"}
    pinned = compute_view(**keys, D=50, h=0.01, pin="D=2").data["bridge"]
    assert np.array_equal(
        pinned["Pinned: D-term sum"]["y"], compute_view(**keys, D=2).data["bridge"]["D-term sum"]["y"]
    )


def test_numbers_in_captions():
    shown = [number(value) for value in (0.09996, -1234.5, 12345, 3.2e-7, 0.0, 10**20)]
    assert shown == ["0.100", "−1,230", "12,345", "3.20×10⁻⁷", "0", "1.00×10²⁰"]
    assert [percent(share) for share in (0.0714, 0.39, 0.999, 1)] == ["7.1%", "39%", "over 99%", "100%"]
