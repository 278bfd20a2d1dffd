"""The numbers of the figures that solve an equation."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from levyviz.solving.scheme import NO_AREAS, TRUE_AREAS, Solver
from tests.figures.numbers import by_hand
from tests.figures.numbers.checking import checks

GROWTH = 0.25
NO_AREAS_LABEL = "Milstein, no areas"
THREE_MODES = "view=infinite&eta=1,0.5,0.25"
"""The nonlinear heat equation is quick to solve with so few modes."""


def step_matrices(label, h):
    """A scheme's random matrices for one step of dX = X dt / 4 + B₁X dw¹ + B₂X dw², with their weights.

    A second moment needs only the area's mean and variance given ΔW, so two values of the area are enough.
    """
    B = by_hand.planar_matrices()
    for V, weight in by_hand.normal_quadrature(2):
        dW = math.sqrt(h) * V
        area = h * math.sqrt((1 + V @ V) / 12) if label == "Milstein, true areas" else 0
        for A in (area, -area):
            I = (np.outer(dW, dW) - h * np.eye(2)) / 2 + np.array([[0, A], [-A, 0]])
            milstein = 0 if label == "Euler" else np.einsum("jab,ibc,ij->ac", B, B, I)
            yield (1 + GROWTH * h) * np.eye(2) + np.tensordot(dW, B, 1) + milstein, weight / 2


@checks("weak", "view=solver")
def test_the_error_in_a_mean(figure, s):
    def change(t, moments):
        M = moments.reshape(2, 2)
        return (2 * GROWTH * M + sum(B @ M @ B.T for B in by_hand.planar_matrices())).ravel()

    true = solve_ivp(change, (0, 1), np.ones(4), rtol=1e-12, atol=1e-12).y[:, -1]

    def weak_error(label, h):
        step = sum(weight * np.kron(M, M) for M, weight in step_matrices(label, h))
        simulated = np.linalg.matrix_power(step, round(1 / h)) @ np.ones(4)
        return abs(np.trace((simulated - true).reshape(2, 2)))

    for label in ("Euler", "Milstein, no areas", "Milstein, true areas"):
        figure.check_series(label, lambda h, label=label: weak_error(label, h))
        assert abs(figure[label].slope - 1) < 0.1


@checks("solution", "view=solver&h=0.03&D=40", "view=solver&problem=heat&K=9&area_modes=3&h=1")
def test_one_solution(figure, s):
    steps = max(8, 2 ** round(-math.log2(s.h)))
    if "Euler" in figure:
        assert len(figure["Euler"].x) == steps + 1
    figure.check_caption(1 / steps, min(s.D, 32), min(s.K, 8), s.area_modes)


def check_orders(figure, points=None):
    """Each legend's order is the slope through that many of the shortest steps."""
    for line in figure.layers.values():
        if getattr(line, "slope", None) is not None:
            shortest = np.argsort(line.x)[:points]
            assert line.slope == pytest.approx(by_hand.slope(line.x[shortest], line.y[shortest]))
            assert f"{abs(line.slope):.2f}" in line.remark


@checks("fixed", "view=solver&D=2", "view=solver&commutative=1", "view=solver&problem=well")
def test_the_orders_with_D_fixed(figure, s):
    check_orders(figure, points=4)
    figure.check_caption(figure[NO_AREAS_LABEL].slope, constants=[4])


@checks("rule", "view=solver")
def test_the_orders_with_D_by_the_papers_rule(figure, s):
    check_orders(figure)
    findings = []
    for label in by_hand.LABELS[:2]:
        steps = (figure[label].x.max(), figure[label].x.min())
        findings += [by_hand.terms("paper", label, np.ones(2), h, h**1.5) for h in steps]
    figure.check_caption(*findings)


def check_the_comparison_at_equal_cost(figure):
    with_areas = [name for name in figure.layers if name not in ("Euler", NO_AREAS_LABEL)]
    normals = min(figure[NO_AREAS_LABEL].x.max(), max(figure[name].x.max() for name in with_areas))
    errors = [figure.at(name, normals) for name in with_areas if figure[name].x.max() >= normals]
    figure.check_caption(int(normals), min(errors), figure.at(NO_AREAS_LABEL, normals))


@checks("work", "view=solver")
def test_the_error_against_the_normals_in_the_plane(figure, s):
    counts = 2 ** np.arange(3, 10)
    assert figure["Euler"].x.tolist() == figure[NO_AREAS_LABEL].x.tolist() == list(2 * counts)
    for label in by_hand.LABELS[:2]:
        normals = [n * (2 + by_hand.cost("expected", label, np.ones(2), 1 / n, n**-1.5)) for n in counts.tolist()]
        assert figure[label].x.tolist() == normals[: len(figure[label].x)]
    check_the_comparison_at_equal_cost(figure)


@checks("work", f"{THREE_MODES}&K=3")
def test_the_error_against_the_normals_for_the_spde(figure, s):
    for label in by_hand.LABELS[:2]:
        normals = [n * (3 + by_hand.cost("expected", label, np.array(s.eta), 1 / n, n**-1.5)) for n in (4, 8, 16, 32)]
        assert figure[label].x[:4].tolist() == normals
    check_the_comparison_at_equal_cost(figure)


@checks("heat", f"{THREE_MODES}&K=2&reach=0.125", f"{THREE_MODES}&K=3&tail=5&reach=0.005")
def test_the_heat_equation(figure, s):
    figure.check_caption(s.reach, len(s.eta), s.tail / (s.tail + sum(s.eta)), len(figure["X"].values))


@checks("heat", "view=infinite&K=20&reach=0.01")
def test_the_limits_of_the_heat_equation(figure, s):
    figure.check_caption(s.reach, 32, len(figure["X"].values))


@checks("profile", f"{THREE_MODES}&K=2", f"{THREE_MODES}&K=3")
def test_what_K_modes_lose(figure, s):
    lost = figure["Reference"].y - figure["K modes"].y
    figure.check_caption(s.K, math.sqrt(np.sum(lost**2) / len(lost)))


@checks("convergence", f"{THREE_MODES}&K=2&D=1&h=0.06", f"{THREE_MODES}&K=3&tail=5&D=12&h=0.008")
def test_the_parts_of_the_spdes_error(figure, s):
    (distances,) = figure.results
    count = 2 ** round(-math.log2(s.h))
    figure.check_series(f"h = 1/{count}", 1 / count)

    def distance(first, second):
        pair = distances.solvers.index(first), distances.solvers.index(second)
        return math.sqrt(distances.moments.squares[pair] / distances.paths)

    with_true_areas = Solver(TRUE_AREAS, count, s.K)
    from_h = distance(with_true_areas, Solver(TRUE_AREAS, 512, s.K))
    if s.tail:  # The reference has no more modes than the schemes, and too few terms to measure the error from D.
        share_of_an_area = by_hand.unit_error("Algorithm 2", s.K, s.D) / 0.5
        from_D = share_of_an_area * distance(Solver(NO_AREAS, count, s.K), with_true_areas)
        figure.check_caption(1 / count, from_h, from_D, len(s.eta), s.tail / (s.tail + sum(s.eta)))
    else:
        from_D = distance(Solver("wiktorsson", count, s.K, s.D), with_true_areas)
        figure.check_caption(1 / count, from_h, figure["Floor from K"].y[0], from_D)


@checks("convergence", f"{THREE_MODES}&K=2&tied=1&D=200")
def test_the_spde_with_more_terms_than_its_reference(figure, s):
    resolved = 3 * (8 * 512 // 16) // 8  # A step of n cells resolves 3n/8 terms, and a curve needs 16 steps.
    figure.check_caption(0.5, len(s.eta), resolved)


@checks("convergence", "view=infinite&tied=1&rho=3&h=0.03")
def test_the_spde_with_K_tied_to_h(figure, s):
    check_orders(figure)
    alpha = 1 / 2 + 1 / (2 * s.rho)
    first, last, here = (math.ceil(count ** (1 / (alpha * s.rho)) - 1e-9) for count in (4, 128, 32))
    figure.check_caption(alpha, first, last, here, 1 / 32)
