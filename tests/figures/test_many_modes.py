"""The error as K grows, and the cost with K tied to h, against reference values and brute force."""

import math
from dataclasses import replace

import numpy as np
import pytest

from levyviz import power_law
from levyviz.core.bounds import Modes
from levyviz.core.spectrum import Spectrum
from levyviz.export.finished import series_of
from levyviz.figures.shared.cost_comparison import order_one
from levyviz.figures.shared.many_modes import far_modes, modes_needed
from levyviz.figures.shared.step_error import errors_from_K
from levyviz.figures.winner_maps import border, over_alpha
from levyviz.settings import Settings
from tests.figures.test_infinite import at, drawn, finished, first_estimate


@pytest.mark.parametrize(
    ("rho", "weighted", "plain"),
    [(1.5, [0.00785, 0.0192, 0.0286, 0.0379], 0.0504), (3, [0.00467, 0.00742, 0.00829, 0.00854], 0.0175)],
)
def test_the_two_couplings_against_reference_values(rho, weighted, plain):
    drawing = drawn("growth", finished, rho=rho, h=1)
    series = series_of(drawing)
    assert [at(series["Algorithm 2, weighted"], K) for K in (2, 5, 10, 20)] == pytest.approx(weighted, rel=0.07)
    assert at(series["Algorithm 2"], 20) == pytest.approx(plain, rel=0.07)
    assert at(series["Algorithm 2"], 20) != pytest.approx(weighted[-1], rel=0.14)  # The wrong coupling would fail.
    assert ("which levels off" in drawing.caption) == (rho == 3)
    assert series["Algorithm 1"]["y"].max() < series["Algorithm 1 bound, any K"]["y"]
    under = series_of(drawn("bounds", finished, rho=rho, h=1))
    for K in (2, 5, 10, 20):
        lowest = min(at(under[name], K) for name in ("Bound in K", "Bound in smallest η"))
        assert at(under["Algorithm 2, weighted"], K) < at(under["Per-pair bound"], K) < lowest


@pytest.mark.parametrize(
    ("rho", "claim", "least", "most"),
    [(0.5, "without limit", 1.3, 2), (1.1, "still rising", 1.05, 1.25), (3, "error levels off", 0.93, 1.07)],
)
def test_algorithm_1_levels_off_only_under_a_trace_class_Q(rho, claim, least, most):
    def finish(job):
        return first_estimate(job) if hasattr(job, "eta") else finished(job)

    drawing = drawn("growth", finish, rho=rho)
    curve = series_of(drawing)["Algorithm 1"]
    assert claim in drawing.caption and least < at(curve, 100) / at(curve, 50) < most


@pytest.mark.parametrize("spectrum", ["power", "exponential"])
@pytest.mark.parametrize("rho", [0, 0.01, 0.5, 1, 1.2, 3])
def test_closed_forms_far_past_the_slider(spectrum, rho):
    s, Ks = Settings(spectrum=spectrum, rho=rho), np.array([2, 130, 131, 5000])
    Q = getattr(Spectrum, spectrum)(5000, rho)
    far, summed = far_modes(s, Ks * 1.0), Modes.of(Q.eta, Ks)
    assert far.size == pytest.approx(summed.size, rel=2e-6) and far.trace == pytest.approx(summed.trace, rel=2e-6)
    assert far.smallest == pytest.approx(summed.smallest, rel=1e-12, abs=1e-299)
    lost = [math.hypot(math.sqrt(s.h * Q.cut_trace(K)), Q.cut_error(K, s.h)) for K in Ks]
    assert errors_from_K(s, Ks) == pytest.approx(lost, rel=2e-6)


@pytest.mark.parametrize(
    ("alpha", "h", "K", "paper", "expected"),
    [
        (0.75, 0.01, 22, 2.25, 0.38),
        (0.75, 1e-4, 465, 4.66, 0.10),
        (1.5, 0.01, 5, 0.51, 0.12),
        (1.5, 1e-4, 22, 0.22, 0.02),
    ],
)
def test_normals_with_K_tied_to_h_against_reference_values(alpha, h, K, paper, expected):
    drawing = drawn("tied", alpha=alpha, h=h)
    here = {name: at(curve, h) for name, curve in series_of(drawing).items() if "y" in curve}
    assert f"{h:g}\nK = {K}" in drawing.chart.x.tick_labels
    assert here["Modes K"] == K and f"K = {K} " in drawing.caption
    assert here["Algorithm 2, paper's rule"] / here["Algorithm 1, paper's rule"] == pytest.approx(paper, abs=0.006)
    assert here["Algorithm 2"] / here["Algorithm 1"] == pytest.approx(expected, abs=0.006)


def test_the_modes_needed_are_the_fewest_that_will_do():
    steps = np.array([1, 0.1, 0.01])
    for s in (Settings(), Settings(spectrum="exponential", rho=0.3)):
        fewest = [max(2, 1 + int(np.argmax(s.Q.eta**0.5 <= h * (1 + 1e-9)))) for h in steps]
        own = replace(s, spectrum="custom", eta=tuple(s.Q.eta[:100]))
        assert modes_needed(s, steps, 0.5).tolist() == modes_needed(own, steps, 0.5).tolist() == fewest
    short = Settings(spectrum="custom", eta=tuple(power_law(5, 2)))
    assert modes_needed(short, 0.01, 0.5) == 5 and modes_needed(replace(short, tail=0.1), 0.01, 0.5) == math.inf


@pytest.mark.parametrize("rule", ["paper", "expected"])
def test_the_winner_changes_at_the_border_as_h_vanishes(rule):
    h = 1e-24
    for s in (Settings(rho=rho) for rho in (1.2, 2, 3, 5)):
        K = modes_needed(s, h, border(rule, s.rho) * np.array([0.8, 1.25]))
        assert order_one(rule, far_modes(s, K), h).winner.tolist() == [0, 1]


def test_the_map_has_no_holes_and_a_click_leads_to_its_cells_numbers():
    regions = {name: cells for name, cells in series_of(drawn("alphamap")).items() if "value" in cells}
    rho, alpha = (np.concatenate([cells[column] for cells in regions.values()]) for column in "xy")
    assert len(rho) == len(set(rho)) * len(set(alpha))
    for cells, winners in zip(regions.values(), [(1, 1), (2, 2), (2, 1)], strict=True):
        middle = len(cells["x"]) // 2
        keys = over_alpha.click(Settings(), cells["x"][middle] + 0.01, cells["y"][middle] - 0.01)
        here = {name: at(curve, keys["h"]) for name, curve in series_of(drawn("tied", **keys)).items() if "y" in curve}
        assert here[f"Algorithm {winners[0]}"] == cells["value"][middle] < here[f"Algorithm {3 - winners[0]}"]
        assert here[f"Algorithm {winners[1]}, paper's rule"] < here[f"Algorithm {3 - winners[1]}, paper's rule"]


@pytest.mark.parametrize(
    ("rho", "alpha", "place"),
    [(2, 0.4, "below both"), (2, 0.5, "on a border"), (2, 0.75, "between"), (5, 0.75, "above both"), (1, 1, "off the")],
)
def test_where_you_are_on_the_map(rho, alpha, place):
    assert place in drawn("alphamap", rho=rho, alpha=alpha).caption


@pytest.mark.parametrize("keys", [{"rho": 0}, {"alpha": 0}])
def test_without_a_K_the_reason_stands_in_place_of_empty_axes(keys):
    drawing = drawn("tied", **keys)
    assert drawing.chart is None and "gives no K" in drawing.caption
