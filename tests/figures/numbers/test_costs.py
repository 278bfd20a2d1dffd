"""The numbers of the figures about what one step's integrals cost."""

import math
from dataclasses import replace

import numpy as np
import pytest

from tests.figures.numbers import by_hand
from tests.figures.numbers.checking import checks

COST_LINKS = (
    "view=cost&h=0.002&K=7",
    "view=cost&h=0.02&K=30&rho=1.3&rule=expected&methods=all",
    "view=cost&h=0.02&rho=2.5&rule=paper&gamma=1.25",
    "view=cost&h=0.02&rho=0.5&rule=paper",
    "view=cost&spectrum=exponential&rho=0.5&target=tol&tol=0.0003&norm=max",
)


def allowed_error(s, h):
    return s.tol if s.target == "tol" else math.sqrt(h) * h**s.gamma


def costs(s, K, h, rule=None):
    """Each method's normals, by its label."""
    eta = by_hand.eigenvalues(s, K)
    options = {"norm": s.norm, "trace_class": s.rho > (1 if s.spectrum == "power" else 0)}
    labels = by_hand.LABELS[: len(s.method_names)]
    return {label: by_hand.cost(rule or s.rule, label, eta, h, allowed_error(s, h), **options) for label in labels}


def some_cells(figure):
    """A spread of a map's cells, each as its region's name, x, y and value."""
    regions = [layer for layer in figure.layers.values() if hasattr(layer, "value")]
    cells = [(each.name, *cell) for each in regions for cell in zip(each.x, each.y, each.value, strict=True)]
    return cells[:: len(cells) // 12]


@checks("table", *COST_LINKS, "view=cost&gamma=0.5")
def test_the_table_of_costs(figure, s):
    chosen = costs(s, s.K, s.h)
    other = costs(s, s.K, s.h, "bounds" if s.rule == "expected" else "expected")
    for label, row in figure.table.items():
        D, normals, bound, other_D, other_normals = row.values()
        assert normals == chosen[label] == by_hand.normals(label, s.K, D)
        assert other_normals == other[label] == by_hand.normals(label, s.K, other_D)
        assert bound == pytest.approx(by_hand.bound(label, by_hand.eigenvalues(s, s.K), s.h, D, s.norm))
    figure.check_caption(allowed_error(s, s.h), *sorted(chosen.values())[:2], constants=[s.gamma])


@checks("cost", "view=cost&K=5&h=0.003&rho=1.3&D=4", "view=cost&K=5&methods=all", "view=cost&K=5&target=tol&tol=1e-8")
def test_the_measured_error_against_cost(figure, s):
    allowed = allowed_error(s, s.h)
    figure.check_series("Target", allowed)
    Ds = [2**power for power in range(11)]
    enough = []
    for label in by_hand.LABELS[: len(s.method_names)]:
        normals = [by_hand.normals(label, s.K, D) for D in Ds]
        assert figure[label].x.tolist() == normals
        enough += [(count, D) for count, D, y in zip(normals, Ds, figure[label].y, strict=True) if y <= allowed]
    if enough:
        normals, D = min(enough)
        figure.check_caption(D, normals)
    else:
        figure.check_caption(allowed, Ds[-1])


@checks("stepmap", *COST_LINKS)
def test_the_map_over_K_and_h(figure, s):
    for label, K, h, normals in some_cells(figure):
        by_label = costs(s, K, h)
        assert normals == by_label[label] == min(by_label.values())
    sizes = [len(layer.value) for layer in figure.layers.values() if hasattr(layer, "value")]
    figure.check_caption(max(sizes) / sum(sizes))


@checks("decaymap", *COST_LINKS)
def test_the_map_over_K_and_the_decay(figure, s):
    for label, K, rho, normals in some_cells(figure):
        by_label = costs(replace(s, rho=rho), K, s.h)
        assert normals == by_label[label] == min(by_label.values())


@checks("cheaper", "view=cost&h=0.01&rho=1.5", "view=cost&h=0.003&K=20&rho=3.33", "view=cost&rho=0.5")
def test_the_cheaper_algorithm_against_the_decay(figure, s):
    for label in by_hand.LABELS[:2]:
        figure.check_series(label, lambda rho, label=label: costs(replace(s, rho=rho), s.K, s.h, "paper")[label])
    here = costs(s, s.K, s.h, "paper")
    figure.check_caption(*sorted(here.values()))
    if s.rho > 1:
        assert figure.drawing.caption.partition("Algorithm ")[2][0] == min(here, key=here.get)[-1]


@checks("budget", "view=infinite&eta=1,0.3,0.1,0.03,0.01,0.003&methods=all", "view=infinite&h=0.01&budget=0.0002")
def test_the_cheapest_K_and_D(figure, s):
    power = 1 + 2 * s.alpha

    def normals(label, K):
        left_for_D = math.sqrt(s.budget**2 - by_hand.lost_in_a_solver(s, K, power) ** 2)
        return by_hand.cost("expected", label, by_hand.eigenvalues(s, K, power), s.h, left_for_D)

    def fewest_modes(allowed):
        return by_hand.least(lambda K: K >= 2 and by_hand.lost_in_a_solver(s, K, power) < allowed)

    for label, row in figure.table.items():
        figure.check_series(label, lambda K, label=label: normals(label, K))
        assert row["Normals"] == figure[label].y.min() == by_hand.normals(label, row["K"], row["D"])
    figure.check_caption(fewest_modes(s.budget), fewest_modes(s.h**1.5))


@checks("budget", "view=infinite&alpha=0&budget=0.00001", "view=infinite&eta=3,2,1&tail=1&K=2")
def test_a_budget_out_of_reach(figure, s):
    most = len(s.eta) or 10**6
    assert by_hand.lost_in_a_solver(s, most, 1 + 2 * s.alpha) > s.budget
    figure.check_caption(most)


def tied_K(s, h):
    """The least K >= 2 with eta_K**alpha <= h."""
    return by_hand.least(lambda K: K >= 2 and by_hand.eigenvalues(s, K)[-1] ** s.alpha <= h * (1 + 1e-10))


@checks("tied", "view=infinite&h=0.02", "view=infinite&spectrum=exponential&rho=0.3&alpha=0.5&h=0.003")
def test_the_cost_with_K_tied_to_h(figure, s):
    steps = figure["Modes K"].x.tolist()
    expected = {h: costs(s, tied_K(s, h), h, "expected") for h in steps}
    paper = {h: costs(s, tied_K(s, h), h, "paper") for h in steps}
    figure.check_series("Modes K", [tied_K(s, h) for h in steps])
    for label in by_hand.LABELS[:2]:
        figure.check_series(label, [expected[h][label] for h in steps])
        figure.check_series(f"{label}, paper's rule", [paper[h][label] for h in steps])
    ratios = [normals[s.h]["Algorithm 2"] / normals[s.h]["Algorithm 1"] for normals in (paper, expected)]
    figure.check_caption(tied_K(s, s.h), *ratios)


@checks("tied", "view=infinite&alpha=0.00001&h=0.001", "view=infinite&eta=3,2,1&tail=1&K=2")
def test_a_step_without_a_tied_K(figure, s):
    assert not figure.layers
    figure.check_caption(constants=[1e50])


@checks("alphamap", "view=infinite", "view=infinite&rho=0.5")
def test_the_map_over_the_decay_and_alpha(figure, s):
    h = 1e-4
    regions = {(1, 1): "Algorithm 1", (2, 2): "Algorithm 2", (2, 1): "Disputed"}
    within_reach = [cell for cell in some_cells(figure) if cell[1] * cell[2] > 0.8]  # They have K below 100,000.
    assert len({region for region, *_ in within_reach}) >= 2
    for region, rho, alpha, normals in within_reach:
        there = replace(s, rho=rho, alpha=alpha)
        by_rule = [list(costs(there, tied_K(there, h), h, rule).values()) for rule in ("expected", "paper")]
        assert regions[tuple(1 + np.argmin(by_rule, axis=1))] == region
        assert normals == pytest.approx(min(by_rule[0]), rel=1e-4)
    figure.check_caption(constants=[h])
