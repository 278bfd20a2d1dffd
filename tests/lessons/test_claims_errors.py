"""The figures in the lessons on error, cost and infinite dimensions."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import zeta

import levyviz
from levyviz.core.algorithms import METHODS
from tests.lessons.claims import (
    KPW,
    ONE,
    TWO,
    WIKTORSSON,
    cell,
    check_step,
    error,
    missing,
    near,
    order,
    plotted,
    slope,
    steps_of,
    winner,
)


def pairs(s):
    return s.kept.sum() ** 2 - (s.kept**2).sum()


def from_K_over_from_D(s):
    eta = s.kept ** (1 + 2 * s.alpha)
    from_K = s.h * np.sqrt((zeta(s.rho * (1 + 2 * s.alpha)) ** 2 - eta.sum() ** 2) / 2)
    return from_K / (error(replace(s, view="error"), TWO) * np.sqrt((eta.sum() ** 2 - (eta**2).sum()) / pairs(s)))


def in_solver_over_from_D(s):
    here = plotted(s, "split", "From K in a solver", "x") == s.K
    return (plotted(s, "split", "From K in a solver") / plotted(s, "split", "From D, Algorithm 2"))[here].item()


def rise(s, series):
    """From K = 10 to 20."""
    values = dict(zip(*(plotted(s, "growth", series, column) for column in "xy"), strict=True))
    return values[20] / values[10]


def tied(s, series):
    s = replace(s, view="infinite")
    return plotted(s, "tied", series)[plotted(s, "tied", series, "x") == s.h].item()


def cost_ratio(s, rule=", paper's rule"):
    return tied(s, TWO + rule) / tied(s, ONE + rule)


def terms_by_the_rule(s, method):
    """From the normals in the picture."""
    normals = plotted(s, "cheaper", method.label)[plotted(s, "cheaper", method.label, "x") == s.rho].item()
    return (normals - method.normals(s.K, 0)) / (2 * s.K)


def cheaper(s):
    return min((KPW, WIKTORSSON), key=lambda method: method.normals(s.K, terms_by_the_rule(s, method))).label


CLAIMS = {
    ("error", 1): lambda b, a: [
        f"is {error(b, ONE) / error(b, TWO):.0f} times larger",
        f"[x] {round(levyviz.terms_needed(b.kept, b.h, error(b, TWO), method='kpw'), -2):,} terms",
        f"takes {9**2} times",
        near([slope(a, ONE), slope(a, TWO)], [-0.5, -1], 0.06),
    ],
    ("error", 2): lambda b, a: [near(error(a, "Algorithm 2 uncoupled") / error(a, ONE), np.sqrt(2), 0.08)],
    ("error", 3): lambda b, a: [
        f"about {error(a, 'Algorithm 1 bound') / error(a, ONE):.1f} times",
        f"[x] {round(error(a, 'Algorithm 2 bound in smallest η') / error(a, TWO), -1):.0f} times",
        f"the error is {error(b, TWO):.4f}",
        f"The bound is {error(a, 'Algorithm 2 bound in smallest η'):.3f}",
        f"\\le{error(a, 'Algorithm 2 bound in smallest η') * a.D * np.sqrt(a.kept[-1]) / a.h:.1f}",
        f"\\eta_K=1/{1 / a.kept[-1]:.0f}",
        f"a factor of {a.kept[-1] ** -0.5:.0f}",
        error(a, "Algorithm 2 bound in smallest η") < error(a, "Algorithm 2 bound in K"),
    ],
    ("error", 4): lambda b, a: [
        f"with {a.Q.cut_share(a.K):.0%}",
        f"of {a.Q.cut_error(a.K, a.h):.3f}, over {a.Q.cut_error(a.K, a.h) / error(a, TWO) // 100 * 100:.0f} times",
        near(a.Q.cut_error(a.K, a.h) / error(a, ONE), 10, 0.5),
    ],
    ("error", 5): lambda b, a: [near(*(cell(a, "coupling", row, "Size") for row in ("Coupled", "Independent")), 0.1)],
    ("error", 6): lambda b, a: [
        near(missing(a.D, METHODS["milstein"]), missing(a.D) / 3),
        near([slope(a, "Milstein tail"), slope(a, "Mrongowius–Rößler")], [-0.5, -1], 0.06),
        0.7 < error(a, "Mrongowius–Rößler") / error(a, TWO) < 1,
    ],
    ("choosing", 1): lambda b, a: [
        f"h = {b.h}, {winner(b)} wins in both ways",
        winner(b) == winner(b, "expected"),
        f"draw {cell(a, 'table', ONE, 'Normals'):,} and {cell(a, 'table', TWO, 'Normals')} normals",
        f"[x] {cell(a, 'table', ONE, 'Normals') / cell(a, 'table', TWO, 'Normals'):.0f} times",
        f"expect {cell(a, 'table', TWO, 'Expected normals')} normals",
        f"grow {cell(a, 'table', ONE, 'Normals') / cell(b, 'table', ONE, 'Normals'):.0f} times",
    ],
    ("choosing", 2): lambda b, a: [
        f"h = {b.h}, {winner(b)} wins",
        f"[x] {winner(a)} wins",
        f"that {cell(a, 'table', ONE, 'D')} terms",
        f"pays {WIKTORSSON.normals(a.K, 0):,.0f} normals",
        f"old N, and {winner(replace(a, spectrum='custom', eta=tuple(a.kept * np.sqrt(pairs(b) / pairs(a)))))} wins",
    ],
    ("choosing", 3): lambda b, a: [order(a, "fixed", TWO, slice(4)) < 0.7 < order(a, "fixed", TWO, slice(4, None))],
    ("choosing", 4): lambda b, a: [
        *(near(order(a, "rule", name), 1, 0.15) for name in (ONE, TWO)),
        near([order(a, "work", name) for name in ("Euler", ONE)], -1 / 2, 0.1),
        near(order(a, "work", TWO), -2 / 3, 0.15),
        order(b, "fixed", TWO, slice(4)) < 0.7,
    ],
    ("choosing", 5): lambda b, a: [
        near([order(a, "rule", "Milstein, no areas"), order(a, "rule", "Euler")], [1, 0.5], 0.2)
    ],
    ("choosing", 7): lambda b, a: [
        f"{cheaper(b)} draws fewer normals",
        f"[x] {cheaper(a)}",
        f"from {terms_by_the_rule(b, WIKTORSSON):.0f} to {terms_by_the_rule(a, WIKTORSSON):.0f}",
        f"stays at D = {terms_by_the_rule(a, KPW):.0f}",
        terms_by_the_rule(b, KPW) == 1 / b.h,
        terms_by_the_rule(b, WIKTORSSON) == np.ceil(1 / np.sqrt(b.h * b.kept[-1])),
    ],
    ("infinite", 1): lambda b, a: [
        near(rise(a, ONE), 1, 0.04),
        near(plotted(a, "growth", "Algorithm 1 bound, any K"), np.sqrt(3 / a.D) * a.h * zeta(a.rho) / np.pi),
    ],
    ("infinite", 2): lambda b, a: [
        f"ends at K = {plotted(a, 'growth', 'Algorithm 2, weighted', 'x')[-1]:.0f}",
        rise(a, "Algorithm 2, weighted") < 1.1,
        near(rise(a, TWO), np.sqrt(2), 0.1),
    ],
    ("infinite", 3): lambda b, a: [
        f"is {from_K_over_from_D(b):.0f} times",
        f"is now {1 / from_K_over_from_D(a):.0f} times larger",
        "at α = 0.5",
        1 < from_K_over_from_D(replace(a, alpha=0.5)) < from_K_over_from_D(b),
        f"mode 2 has the weight 1/{a.Q.eta[1] ** -a.alpha:.0f}",
        f"mode 11 has the weight 1/{a.Q.eta[10] ** -a.alpha:.0f}",
        f"weighs {(a.Q.eta[1] / a.Q.eta[a.K]) ** a.alpha:.0f} times",
        "try h = 0.001",
        near([in_solver_over_from_D(a), in_solver_over_from_D(replace(a, h=0.001))], [1, 10], 0.2),
    ],
    ("infinite", 4): lambda b, a: [
        f"needs K = {tied(b, 'Modes K'):.0f}",
        f"[x] {tied(a, 'Modes K'):.0f} modes",
        near([cost_ratio(b), cost_ratio(a)], 1, 0.3),
    ],
    ("infinite", 5): lambda b, a: [
        f"from {tied(b, 'Modes K'):.0f} to {tied(a, 'Modes K'):.0f}",
        cost_ratio(a) < 1 < cost_ratio(b),
        cost_ratio(a, "") < 1 > cost_ratio(b, ""),
    ],
}


@pytest.mark.parametrize(("name", "number"), steps_of("error", "choosing", "infinite"))
def test_claims(name, number):
    check_step(CLAIMS, name, number)
