"""The numbers of the figures that go through the algorithms step by step."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from tests.figures.numbers import by_hand
from tests.figures.numbers.checking import checks

LINKS = ("view=algorithms", "view=algorithms&seed=7&rho=1.3&h=0.03&K=5&i=3&j=2&D=3&term=5")


@checks("increment", *LINKS)
def test_the_increment(figure, s):
    path = by_hand.Path(s)
    assert (figure["End"].x.item(), figure["End"].y.item()) == pytest.approx(tuple(path.dW))
    figure.check_caption(path.true_area())


@checks("ellipse", *LINKS)
def test_one_term(figure, s):
    share = by_hand.Path(s).term_areas()[s.term - 1]
    curve = figure["Chord plus term"]
    assert by_hand.enclosed_area(curve.x, curve.y) == pytest.approx(share, rel=0.01)
    figure.check_caption(s.term, share)


@checks("ellipse", *(f"{LINKS[1]}&{keys}" for keys in ("alone=1", "alone=1&t=0.3", "t=0.7")))
def test_one_term_in_motion(figure, s):
    path = by_hand.Path(s)
    shares = np.linspace(0, s.t, 10_000)
    term = path.bridge(s.term, shares) - path.bridge(s.term - 1, shares)
    chord = 0 if s.alone else np.outer(path.dW, shares)
    figure.check_caption(s.term * s.t, s.term, by_hand.enclosed_area(*(chord + term)))


def check_the_funnel(figure, s, middle):
    Ds = figure["± RMS error"].x
    sides = np.repeat([1, -1], len(Ds) // 2)
    errors = [by_hand.unit_error("Algorithm 1", s.K, D) for D in Ds]
    figure.check_series("± RMS error", middle + by_hand.Path(s).sigma.prod() * sides * errors)
    figure.check_series("True area", middle)


@checks("sum", *(f"{link}&several=1" for link in LINKS))
def test_the_running_sums_of_several_paths(figure, s):
    check_the_funnel(figure, s, middle=0)
    others = [name for name in figure.layers if name.startswith("Other paths")]
    paths = [by_hand.Path(replace(s, drawn=drawn)) for drawn in range(1 + len(others))]
    errors = [np.cumsum(path.term_areas()) - path.true_area() for path in paths]
    for name, error in zip(["Algorithm 1", *others], errors, strict=True):
        figure.check_series(name, error[figure[name].x - 1])
    figure.check_caption(s.D, int(sum(error[s.D - 1] > 0 for error in errors)), len(paths))


@checks("sum", *LINKS)
def test_the_running_sum(figure, s):
    path = by_hand.Path(s)
    true = path.true_area()
    check_the_funnel(figure, s, middle=true)
    figure.check_series("Algorithm 1", path.swept_area, rel=1e-4)
    figure.check_caption(s.D, path.swept_area(s.D), abs(true - path.swept_area(s.D)))


def fourth_moment_of_the_tail(D, V):
    """In units of its variance. The tail adds up independent products U Y / r, where Y has the mean √2 V."""
    mean = math.sqrt(2) * V
    second = 1 + mean**2
    fourth = 3 * (mean**4 + 6 * mean**2 + 3)
    cumulant = np.sum(fourth - 3 * second**2) * by_hand.sum_past(D, 4)
    return 3 + cumulant / (second.sum() * by_hand.sum_past(D, 2)) ** 2


@checks("tail", *LINKS)
def test_the_tail_against_a_normal(figure, s):
    path = by_hand.Path(s)
    tail = (path.true_area() - path.term_areas()[: s.D].sum()) / path.sigma.prod()
    variance = (1 + path.V @ path.V) * by_hand.sum_past(s.D, 2) / (2 * math.pi**2)
    figure.check_series("Normal", norm.pdf)
    figure.check_series("This path", tail / math.sqrt(variance))
    figure.check_caption(figure.samples, fourth_moment_of_the_tail(s.D, path.V), constants=[3])


def covariance_of_tails(C):
    """Of the sums of U_i Y_j - Y_i U_j over the pairs i < j, where C holds the sums of Y_i Y_j."""
    pairs = list(itertools.combinations(range(len(C)), 2))
    return np.array(
        [
            [(i == m) * C[j, n] - (i == n) * C[j, m] - (j == m) * C[i, n] + (j == n) * C[i, m] for m, n in pairs]
            for i, j in pairs
        ]
    )


def actual_and_mean_covariance(path, D):
    Y = ((path.Z - math.sqrt(2) * path.V[:, None]) / path.r)[:, D:]
    mean_of_YY = np.eye(len(Y)) + 2 * np.outer(path.V, path.V)
    sums_of_YY = Y @ Y.T + by_hand.sum_past(by_hand.TERMS, 2) * mean_of_YY
    return covariance_of_tails(sums_of_YY) / by_hand.sum_past(D, 2), covariance_of_tails(mean_of_YY)


def gap_between(actual, mean):
    return math.sqrt(np.sum((actual - mean) ** 2) / np.sum(mean**2))


@checks("covariance", *LINKS)
def test_the_covariance_of_the_tails(figure, s):
    actual, mean = actual_and_mean_covariance(by_hand.Path(s, (1, 2, 3, 4)), s.D)
    chosen = list(itertools.combinations((1, 2, 3, 4), 2)).index(tuple(sorted((s.i, s.j))))
    figure.check_caption(gap_between(actual, mean), mean[chosen, chosen], actual[chosen, chosen])


@checks("gap", "view=algorithms&D=4", "view=algorithms&seed=7&D=50")
def test_the_gap_in_the_covariance(figure, s):
    path = by_hand.Path(s, (1, 2, 3, 4))
    _, mean = actual_and_mean_covariance(path, s.D)
    one_term = 0
    for Z, weight in by_hand.normal_quadrature(4):
        Y = Z - math.sqrt(2) * path.V
        one_term += weight * gap_between(covariance_of_tails(np.outer(Y, Y)), mean) ** 2

    def typical(D):
        return math.sqrt(one_term * by_hand.sum_past(D, 4)) / by_hand.sum_past(D, 2)

    figure.check_series("Typical gap", lambda D: 100 * typical(D))
    figure.check_series("This path", lambda D: 100 * gap_between(*actual_and_mean_covariance(path, D)))
    figure.check_caption(typical(s.D))


@checks("entries", *LINKS)
def test_the_entries_of_the_mean_covariance(figure, s):
    V = by_hand.Path(s, (1, 2, 3, 4)).V
    entries = [list(row.values()) for row in figure.table.values()]
    np.testing.assert_allclose(entries, covariance_of_tails(np.eye(4) + 2 * np.outer(V, V)))
    figure.check_caption(*V)


@checks("coupling", *LINKS)
def test_the_coupling(figure, s):
    figure.check_caption(figure.samples)
    assert figure.table["Independent"]["Miss"] == pytest.approx(math.sqrt(2), rel=0.2)
    expected = by_hand.unit_error("Algorithm 2", s.K, s.D) / by_hand.unit_error("Algorithm 1", s.K, s.D)
    assert figure.table["Coupled"]["Miss"] == pytest.approx(expected, rel=0.3)


@checks("integrals", *LINKS, LINKS[1] + "&stratonovich=1")
def test_from_areas_to_integrals(figure, s):
    path = by_hand.Path(s)
    integrals = figure["Integral"].values
    assert integrals[s.i - 1, s.j - 1] + integrals[s.j - 1, s.i - 1] == pytest.approx(path.dW.prod())
    figure.check_caption((path.dW[0] ** 2 - (0 if s.stratonovich else path.sigma[0] ** 2)) / 2)


@checks("programs", LINKS[0])
def test_the_caption_of_the_programs_has_no_numbers(figure, s):
    figure.check_caption()


@checks("milstein", LINKS[0])
def test_the_caption_of_the_solver_has_no_numbers(figure, s):
    figure.check_caption()
