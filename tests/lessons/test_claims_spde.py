"""The figures in the lesson on the nonlinear heat equation."""

from dataclasses import replace
from functools import cache, reduce

import numpy as np
import pytest

from levyviz import power_law
from levyviz.experiments import spde
from levyviz.experiments.jobs import add
from levyviz.experiments.solvers import order_one_terms
from levyviz.experiments.spde_errors import STEP_COUNTS, SpdeErrors
from levyviz.experiments.statistics import fitted_slope
from levyviz.export.finished import draw_all, series_of
from levyviz.figures.shared.many_modes import modes_needed
from levyviz.figures.shared.spde import alpha_of, equation_of
from levyviz.solving.scheme import Solver
from tests.lessons.claims import ONE, TWO, check_step, near, steps_of

NO_AREAS = "Milstein, no areas"


@cache
def early_estimate(job):
    """These claims are coarse enough for a few paths."""
    return reduce(add, map(job.run, range(min(job.chunks, 3))))


def curve(s, figure, series):
    ((_, drawing),) = draw_all(replace(s, figures=(figure,)), early_estimate)
    return series_of(drawing)[series]["x"], series_of(drawing)[series]["y"]


def order(s, series):
    return fitted_slope(*curve(s, "convergence", series))


def order_without_areas(s):
    """That curve alone: the hidden ones are costly at this K."""
    solvers = [Solver("no areas", count, s.K) for count in STEP_COUNTS]
    distances = early_estimate(SpdeErrors.of(equation_of(s), solvers))
    return fitted_slope(1 / np.array(STEP_COUNTS), distances.errors(solvers).rms)


def gain(s, normals, series=TWO):
    """The error without areas, divided by the error of this series at the same cost."""
    bare, second = (np.interp(np.log(normals), *np.log(curve(s, "work", name))) for name in (NO_AREAS, series))
    return np.exp(bare - second)


def lost(s):
    return np.std(curve(s, "profile", "Reference")[1] - curve(s, "profile", "K modes")[1])


def roughness(s, series):
    X = curve(s, "profile", series)[1]
    return np.std(np.diff(X, 2)) / np.std(X)


def fall_of_the_norms(reach):
    """The power of j by which the norm of B(X) e_j falls, at the starting X."""
    j, x = np.arange(5, 30), spde.POINTS[:, None]
    moved = spde.averaging(reach) @ (np.sin(np.sin(np.pi * x)) * np.sin(np.pi * j * x))
    return -fitted_slope(j, np.linalg.norm(moved, axis=0))


def growth(s, method=None, tied=True, rule="expected"):
    """Of K, or of a method's D, as a short step is halved."""
    counts = np.array([2**14, 2**15])
    sizes = modes_needed(s, 1 / counts, alpha_of(s)).astype(int) if tied else [s.K, s.K]
    if method:
        sizes = [order_one_terms(method, power_law(K, s.rho), n, rule) for K, n in zip(sizes, counts, strict=True)]
    return sizes[1] / sizes[0]


CLAIMS = {
    ("spde", 1): lambda b, a: [
        roughness(a, "Reference") > 3 * roughness(b, "Reference"),
        roughness(a, "Reference") > 1.3 * roughness(a, "K modes"),
    ],
    ("spde", 2): lambda b, a: [near(order_without_areas(b), 0.5, 0.4), near(order_without_areas(a), 1, 0.25)],
    ("spde", 3): lambda b, a: [
        (alpha_of(b), alpha_of(a)) == (1 / 4, 3 / 4),
        abs(fall_of_the_norms(b.reach)) < 0.1 and near(fall_of_the_norms(a.reach), 1, 0.25),
        lost(a) < lost(b) / 2,
    ],
    ("spde", 4): lambda b, a: [
        order(b, TWO) < 0.1 and near(order(a, TWO), 1.25, 0.3),
        alpha_of(b) == 3 / 4 and near(growth(a, "kpw"), 2, 0.01),
        f"by a factor of {growth(a):.1f}",
        f"by {growth(a, 'wiktorsson', tied=False):.1f} at a fixed K, and by about {growth(a, 'wiktorsson'):.1f}",
        f"grows most, by a factor of {growth(a, 'wiktorsson', rule='paper'):.1f}",
        growth(a, "wiktorsson", rule="paper") > growth(a, "kpw", rule="paper"),
        curve(a, "convergence", ONE)[1][0] > 1.2 * curve(a, "convergence", TWO)[1][0],
    ],
    ("spde", 5): lambda b, a: [
        f"At {curve(b, 'work', NO_AREAS)[0][-1]:,.0f} normals, Algorithm 2's error is about 5 times smaller",
        near(gain(b, 1024), 5, 0.25),
        near(gain(a, 3000), 1, 0.4),
        gain(a, 3000, "Areas on the first modes") > 1.5 * max(1, gain(a, 3000)),
    ],
    ("spde", 6): lambda b, a: [
        near(fitted_slope(*curve(a, "weak", name)), 1, 0.05) for name in ("Euler", NO_AREAS, "Milstein, true areas")
    ],
}


@pytest.mark.parametrize(("name", "number"), steps_of("spde"))
def test_claims(name, number):
    check_step(CLAIMS, name, number)
