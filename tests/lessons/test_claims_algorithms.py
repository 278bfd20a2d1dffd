"""The figures in the lessons that lead to both algorithms, and to programming them."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import zeta

import levyviz
from levyviz.core import bridge, laws
from levyviz.core.algorithms import tail_weight
from levyviz.experiments import one_path
from levyviz.experiments.equations import planar_sde
from levyviz.experiments.linear import compose, step_matrices
from levyviz.experiments.one_term import OneTerm
from levyviz.experiments.planar import signed_area
from levyviz.experiments.statistics import fitted_slope
from levyviz.experiments.tails import tail_kurtosis, tail_variance
from levyviz.figures.loop import drive_round_square
from tests.lessons.claims import (
    KPW,
    LESSONS,
    ONE,
    TWO,
    WIKTORSSON,
    cell,
    check_step,
    missing,
    near,
    order,
    plotted,
    steps_of,
)

TRUE_AREAS = "Milstein, true areas"


def height(s):
    return np.sqrt(np.mean(plotted(s, "bridge", "Brownian bridge") ** 2))


def miss(s):
    """Of the Fourier sum, as a share of the bridge."""
    return s.deviation(1) * bridge.truncation_miss(bridge.seeded_path(s.seed, [1]), s.D)[0] / height(s)


def arch_miss(D):
    """What the first D Fourier terms miss of the smooth arch s(1 - s)."""
    s = np.arange(2**14) / 2**14
    return np.linalg.norm(np.fft.rfft(s * (1 - s))[D + 1 :])


def area_of_ellipse(r):
    """The typical area that term r adds without the chord."""
    return np.std([OneTerm.of(seed, 1, 2, r, alone=True).area(1) for seed in range(300)])


def area_of_one_term(s):
    """As the picture adds it up, and by the lesson's formula."""
    series = one_path.pair_series(s.seed, 1, 2)
    U = series.U[:, s.term - 1]
    Y = series.Z[:, s.term - 1] - (0 if s.alone else np.sqrt(2) * series.V)
    drawn = OneTerm.of(s.seed, 1, 2, s.term, alone=s.alone).area(1)
    return drawn, (U[0] * Y[1] - Y[0] * U[1]) / (2 * np.pi * s.term)


def sketched_error(s, shape, D):
    return cell(replace(s, shape=shape), "sketch", f"D = {D}", "On this path")


def circled_area(n):
    """Of n turns round a circle of radius 1/√n."""
    angle = np.linspace(0, 2 * np.pi * n, 1000 * n)
    return signed_area(np.cos(angle) / np.sqrt(n), np.sin(angle) / np.sqrt(n))


def enclosed(s, series):
    return signed_area(*(plotted(s, "path", series, column) for column in "xy"))


def area_of_second_half(s):
    x, y = (plotted(s, "path", "D-term path", column) for column in "xy")
    return signed_area(x[len(x) // 2 :], y[len(y) // 2 :])


def order_without_fine_areas():
    """The order test of a solver whose shortest steps have no areas, and whose longer ones come from `coarsen`."""
    equation, factors, squares = planar_sde(commutative=False), np.array([8, 16, 32, 64]), 0

    def end(dW, I):
        return compose(step_matrices(equation, dW, (I - I.mT) / 2), 1)[0] @ equation.start

    for seed in range(100):
        dW = levyviz.increments([1, 1], 1 / 1024, size=1024, rng=seed)
        I = (dW[:, :, None] * dW[:, None, :] - np.eye(2) / 1024) / 2
        squares += np.array([np.sum((end(*levyviz.coarsen(dW, I, n)) - end(dW, I)) ** 2) for n in factors])
    return fitted_slope(factors, np.sqrt(squares))


def gap(s):
    return np.array([np.diff(plotted(s, "response", "Solution", column)[[0, -1]]).item() for column in "xy"])


def pairs(s):
    return s.kept.sum() ** 2 - (s.kept**2).sum()


def has_full_variance(s):
    sample, stderr = (cell(s, "histogram", TWO, column) for column in ("Sample", "± s.e."))
    return abs(sample - cell(s, "histogram", "Exact law", "Theory")) < 4 * stderr


def covariance(s):
    return one_path.covariances(s.seed, (1, 2, 3, 4), s.D)


def covariance_gap(s):
    """Its typical size, over paths."""
    found = [one_path.covariances(seed, (1, 2), s.D) for seed in range(60)]
    return np.sqrt(np.mean([(it.actual / it.mean - 1) ** 2 for it in found]))


def solver_error(sign):
    """With the true areas times `sign`, at h = 1/256."""
    equation, misses = planar_sde(commutative=False), []
    for seed in range(60):
        dW = levyviz.increments([1, 1], 1 / 256, size=256, rng=seed)
        A = levyviz.levy_areas(dW, 1 / 256, 4, rng=seed + 100)
        ends = [compose(step_matrices(equation, dW, factor * A), 1)[0] @ equation.start for factor in (1, sign)]
        misses.append(ends[0] - ends[1])
    return np.linalg.norm(misses)


def merged_extra():
    dW, I = next(levyviz.steps([1, 1], 0.1, size=2, rng=0))
    return levyviz.coarsen(dW, I, 2)[1][0] - I.sum(axis=0), np.outer(dW[0], dW[1])


def sample_integrals(s):
    dW = levyviz.increments(s.kept, s.h, rng=0)
    I = levyviz.iterated_integrals(dW, s.h, s.D, eta=s.kept, method="kpw", rng=1)
    return I + I.T, np.outer(dW, dW) - np.diag(s.h * s.kept)


# For each step, from its settings before (b) and after (a) the reveal: phrases that must stand
# in its text with the computed figures filled in, and conditions that must hold.


CLAIMS = {
    ("loop", 1): lambda b, a: [
        "(0.8X_2,\\,0)$ and $B_2X=(0,\\,0.8X_1)",
        (planar_sde(commutative=False).B @ [3, 5] == [[0.8 * 5, 0], [0, 0.8 * 3]]).all(),
        near(gap(a), drive_round_square(planar_sde(commutative=False).B, np.array([1, 2]), a.loop).moved[-1]),
        np.linalg.norm(gap(a)) > 0.1,
    ],
    ("loop", 2): lambda b, a: [a.loop == -b.loop / 2, near(gap(a), -gap(b) / 4, 0.2)],
    ("loop", 3): lambda b, a: [
        near(planar_sde(commutative=True).B @ [3, 5], [[0.5 * 5, 0.5 * 3], [0.3 * 3, 0.3 * 5]]),
        np.linalg.norm(gap(a)) < 1e-12 < np.ptp(plotted(a, "response", "Solution")),
    ],
    ("milstein", 1): lambda b, a: [
        cell(a, "solution", TRUE_AREAS, "Error at t = 1") < cell(a, "solution", "Euler", "Error at t = 1") / 4
    ],
    ("milstein", 2): lambda b, a: [near(*sample_integrals(a))],
    ("milstein", 3): lambda b, a: [
        near(order(b, "rule", TRUE_AREAS), 1, 0.15),
        *(near(order(a, "rule", name), 0.5, 0.2) for name in ("Euler", "Milstein, no areas")),
    ],
    ("milstein", 4): lambda b, a: [near(order(a, "rule", name), 1, 0.15) for name in (ONE, TWO)],
    ("noise", 1): lambda b, a: [
        f"from {b.kept.sum():.2f} to {a.kept.sum():.2f}",
        f"[x] {a.kept.sum() / b.kept.sum():.1f}",
        f"{a.K // b.K} times as many",
        a.Q.trace_class,
    ],
    ("noise", 2): lambda b, a: [
        f"only {b.Q.cut_share(b.K):.1%}",
        f"loses {a.Q.cut_share(a.K):.0%}",
        a.Q.eta[a.K] < zeta(a.rho) / 1000,
    ],
    ("noise", 3): lambda b, a: [f"hold {1 - b.Q.cut_share(b.K):.0%}", f"just {a.kept.sum():.2f}", not a.Q.trace_class],
    ("bridge", 1): lambda b, a: [not plotted(a, "bridge", "Brownian bridge")[[0, -1]].any()],
    ("bridge", 2): lambda b, a: [
        near(np.sqrt(tail_weight(a.D) / tail_weight(b.D)), 0.5, 0.06),
        f"from {miss(b):.0%} of the bridge's size to {miss(a):.0%}",
        f"a factor of {arch_miss(b.D) / arch_miss(a.D):.0f} here",
    ],
    ("bridge", 3): lambda b, a: [
        f"[x] About {tail_weight(b.D) * (b.D + 1) ** 2:.0f}",
        f"term 10 has {9**2 / 10**2:.0%} of the variance of term 9",
        near(tail_weight(a.D), 1 / a.D, 0.01),
    ],
    ("bridge", 4): lambda b, a: [
        f"by {miss(b):.0%}",
        f"h {b.h / a.h:.0f} times smaller",
        f"are {height(b) / height(a):.0f} times smaller",
        near(miss(a), miss(b)),
    ],
    ("area", 1): lambda b, a: [
        near(cell(a, "path", "Reference", "Area A₂₁"), -cell(b, "path", "Reference", "Area A₁₂"))
    ],
    ("area", 2): lambda b, a: [
        b.drawn == 3,
        r"\tfrac1{12}\,\sigma_i^2\sigma_j^2\,(1+V_i^2+V_j^2)",
        near(laws.variance(5), (1 + 5) / 12),
        0 < laws.variance((one_path.pair_series(a.seed, 1, 2).V ** 2).sum()) < laws.variance(),
    ],
    ("area", 3): lambda b, a: [
        f"is {plotted(a, 'histogram', 'Exact').max() / plotted(b, 'histogram', 'Exact').max():.0f} times narrower",
        laws.variance() == 0.5**2,
    ],
    ("area", 4): lambda b, a: [
        f"there are {np.count_nonzero(plotted(b, 'matrix', 'Area', 'value')) // 2} distinct",
        f"there are {np.count_nonzero(plotted(a, 'matrix', 'Area', 'value')) // 2:,}",
        f"[x] {pairs(a) / pairs(b):.1f}",
        f"is {a.K // b.K} times as long",
    ],
    ("area", 6): lambda b, a: [
        abs(sketched_error(b, "eight", 4)) < 1e-3,
        sketched_error(b, "own", 16) < sketched_error(b, "own", 1) / 100,
        sketched_error(b, "brownian", 16) > sketched_error(b, "brownian", 1) / 10,
    ],
    ("algorithm-1", 1): lambda b, a: [
        near([circled_area(1), circled_area(100)], np.pi, 1e-4),
        "true {:.3f} to {:.3f}".format(*(cell(a, "path", row, "Area A₁₂") for row in ("Reference", ONE))),
        "seed 8, a true −{:.3f} becomes {:.3f}".format(
            -cell(replace(a, seed=8), "path", "Reference", "Area A₁₂"),
            cell(replace(a, seed=8), "path", ONE, "Area A₁₂"),
        ),
    ],
    ("algorithm-1", 2): lambda b, a: [
        f"true variance is {laws.variance()}",
        f"that is {laws.method_variance(KPW, a.D):.3f}, so {missing(a.D):.0%} is missing",
        near(cell(a, "histogram", ONE, "Sample"), 1 / 4 - 3 * tail_weight(a.D) / (2 * np.pi**2), 0.05),
    ],
    ("algorithm-1", 3): lambda b, a: [
        "under 1%",
        f"takes {next(D for D in range(1, 999) if missing(D) < 0.01)} terms",
        f"[x] About {round(a.D, -1)}",
        f"still {np.sqrt(missing(a.D)):.0%}",
        f"costs {missing(10_000) / missing(10**6):.0f} times",
        f"down to {np.sqrt(missing(6000)):.0%}",
    ],
    ("algorithm-1", 4): lambda b, a: [
        near(area_of_ellipse(1) / area_of_ellipse(4), 4, 0.25),
        *(near(*area_of_one_term(s)) for s in (b, a)),
    ],
    ("algorithm-1", 5): lambda b, a: [
        near(6 * tail_weight(a.D) / (2 * np.pi) ** 2, missing(a.D) * laws.variance()),
        near(tail_weight(a.D), 1 / a.D, 0.05),
    ],
    ("algorithm-1", 6): lambda b, a: [near(*sample_integrals(a))],
    ("algorithm-2", 1): lambda b, a: [f"misses {missing(a.D):.0%}", has_full_variance(a), tail_kurtosis(a.D, 2) > 3],
    ("algorithm-2", 2): lambda b, a: [
        cell(a, "histogram", "Exact law", "Theory") > 0.5,
        has_full_variance(a),
        near(tail_variance(a.D, 7), tail_weight(a.D) * (2 + 2 * 7)),
    ],
    ("algorithm-2", 3): lambda b, a: [
        f"takes {WIKTORSSON.normals(a.K, 0):,.0f} normals and a term takes {KPW.normals(a.K, 1):.0f}",
        f"as much as {WIKTORSSON.normals(b.K, 0) / KPW.normals(b.K, 1):.0f} terms",
        f"[x] {WIKTORSSON.normals(a.K, 0) / KPW.normals(a.K, 1):.0f} terms",
        WIKTORSSON.normals(a.K, 0) > 100 * WIKTORSSON.normals(b.K, 0),
    ],
    ("algorithm-2", 4): lambda b, a: [tail_kurtosis(b.D, 2) > 3.2, tail_kurtosis(a.D, 2) < 3.03],
    ("algorithm-2", 5): lambda b, a: [
        near(covariance(a).mean[0, 1], 2 * one_path.pair_series(a.seed, 2, 3).V.prod()),
        "in row 12 and column 13",
        cell(a, "entries", "12", "13") == covariance(a).mean[0, 1],
        cell(a, "entries", "12", "34") == 0,
    ],
    ("algorithm-2", 6): lambda b, a: [np.abs(covariance(a).mean - 2 * np.eye(6)).max() < 0.3],
    ("algorithm-2", 7): lambda b, a: [
        near(covariance_gap(b) / covariance_gap(a), 4, 0.3),
        near(plotted(b, "gap", "Typical gap")[-1] / plotted(a, "gap", "Typical gap")[-1], 4, 0.1),
        f"[x] Shrinks {np.sqrt(a.D / b.D):.0f} times",
    ],
    ("your-solver", 1): lambda b, a: ["check_sampler"],
    ("your-solver", 2): lambda b, a: [near(solver_error(-1) / solver_error(0), 2, 0.1)],
    ("your-solver", 3): lambda b, a: [
        near(*merged_extra()),
        near(
            enclosed(a, "D-term path"),
            enclosed(b, "D-term path") + area_of_second_half(a) + enclosed(a, "Chen's triangle"),
        ),
        near(order_without_fine_areas(), 1, 0.2),
    ],
}


@pytest.mark.parametrize(
    ("name", "number"),
    steps_of("loop", "milstein", "noise", "bridge", "area", "algorithm-1", "algorithm-2", "your-solver"),
)
def test_claims(name, number):
    check_step(CLAIMS, name, number)


def test_the_levers_add_up_to_the_constants_share_of_the_area():
    V = one_path.pair_series(1, 1, 2).V
    first = [OneTerm.of(1, 1, 2, r) for r in range(1, 6)]
    a0 = -2 * sum(term.a for term in first)
    ellipses = sum(r * signed_area(*term.ellipse) for r, term in enumerate(first, 1))
    area = one_path.pair_series(1, 1, 2).head(5) / (2 * np.pi)
    assert area - ellipses == pytest.approx((a0[0] * V[1] - V[0] * a0[1]) / 2, abs=1e-3)
    assert abs(area - ellipses) > 0.05


def test_the_summaries_recipes_give_the_exact_covariance_and_their_program_runs():
    first, second, last = (
        LESSONS[name].steps[-1].text["intro"] for name in ("algorithm-1", "algorithm-2", "your-solver")
    )
    assert all(part in first for part in (r"Y_r=Z_r-\sqrt2\,V", r"U_r\wedge Y_r/r", r"\sigma_i\sigma_jS_{ij}/(2\pi)"))
    assert all(part in second for part in (r"b=1+\sqrt{1+V^\top V}", r"\sqrt{2c_D}\,(G+(GV)\wedge V/b)"))

    def wedge(x, y):
        return x[..., :, None] * y[..., None, :] - y[..., :, None] * x[..., None, :]

    rng, V = np.random.default_rng(0), np.array([1.0, 2, 3])
    U, Z = rng.standard_normal((2, 100_000, 3))
    upper = np.triu(rng.standard_normal((100_000, 3, 3)), 1)
    G, S = upper - upper.mT, wedge(U, Z - np.sqrt(2) * V)
    tail = np.sqrt(2 * tail_weight(1)) * (G + wedge(G @ V, V) / (1 + np.sqrt(1 + V @ V)))
    for areas, is_exact in ((S + tail, True), (S, False)):
        found = 12 * np.cov(areas[:, *np.triu_indices(3, 1)].T / (2 * np.pi))
        assert np.allclose(found, [[6, 6, -3], [6, 11, 2], [-3, 2, 14]], atol=0.3) == is_exact
    names = {}
    exec(re.search(r"```python\n(.*?)```", last, re.DOTALL)[1], names)
    assert names["I"].shape == (2, 2)
