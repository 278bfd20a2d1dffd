"""The numbers of the figures about the error of one step's integrals."""

import math

import numpy as np
import pytest
from scipy.stats import norm

from tests.figures.numbers import by_hand
from tests.figures.numbers.checking import checks, numbers_in, shown

OTHER = "rho=1.3&h=0.03&K=5&D=4"
OWN = "eta=3,2,1,0.5&tail=0.25&K=3&h=0.2&D=16"


def widest_band(figure, labels):
    """A band is a factor either way, so its width is read on the logarithmic axis."""
    return max(np.log(figure[label].high / figure[label].y).max() for label in labels)


def slopes_from(figure, label, first):
    line = figure[label]
    return by_hand.slope(line.x[line.x >= first], line.y[line.x >= first])


@checks(
    "error",
    "view=overview&K=3",
    f"view=error&{OTHER}",
    "view=error&K=5&D=11",
    *(f"view=error&{overlay}=1&{OTHER}" for overlay in ("exact", "expected", "bounds", "floor", "uncoupled")),
    "view=error&match=1&K=3&D=64",
    f"view=error&exact=1&bounds=1&floor=1&methods=all&{OWN}",
    "view=error&floor=1&spectrum=exponential&rho=0.4&K=5",
)
def test_the_error_against_D(figure, s):
    eta = by_hand.eigenvalues(s, s.K)
    labels = by_hand.LABELS[: len(s.method_names)]
    first = figure.at("Algorithm 1", s.D)
    second = figure.at("Algorithm 2", s.D)
    findings = [second, first / second]
    for label in labels:
        assert figure[label].slope == pytest.approx(slopes_from(figure, label, 16))
    if s.match:
        needed = by_hand.least(lambda D: by_hand.error("Algorithm 1", eta, s.h, D) <= second)
        figure.check_series("Algorithm 1, continued", lambda D: by_hand.error("Algorithm 1", eta, s.h, D))
        assert figure["Same error"].x.tolist() == [s.D, needed]
        findings.append(float(needed))
    if s.uncoupled:
        findings.append(figure.at("Algorithm 2 uncoupled", s.D) / first)
    if s.exact:
        figure.check_series("Algorithm 1, exact", lambda D: by_hand.error("Algorithm 1", eta, s.h, D))
    if s.expected:
        figure.check_series("Algorithm 2, expected", lambda D: by_hand.error("Algorithm 2", eta, s.h, D), rel=1e-5)
        findings.append(by_hand.error("Algorithm 2", eta, s.h, s.D) / second)
    if s.bounds:
        figure.check_series("Algorithm 1 bound", lambda D: by_hand.bound_for_algorithm_1(eta.sum(), s.h, D))
        figure.check_series("Algorithm 2 bound in K", lambda D: by_hand.bound_in_K(eta, s.h, D))
        figure.check_series("Algorithm 2 bound in smallest η", lambda D: by_hand.bound_in_smallest_eta(eta, s.h, D))
        findings.append(min(by_hand.bound_in_K(eta, s.h, s.D), by_hand.bound_in_smallest_eta(eta, s.h, s.D)) / second)
    if s.floor:
        figure.check_series("Floor from cutting Q", by_hand.lost_in_I(s, s.K))
        findings.append(by_hand.lost_in_I(s, s.K))
    figure.check_caption(*findings)
    assert len(numbers_in(figure.drawing.caption)) <= 3
    if figure.table:
        assert [row["Value"] for row in figure.table.values()] == pytest.approx(findings[2:])
    if s.view == "error":
        _, band, _ = numbers_in(figure.drawing.used)[1:]
        assert band.agrees_with(widest_band(figure, labels))


def test_a_band_holds_the_exact_error_95_times_in_100():
    """The misses, in units of the bands, must have the spread of a normal whose 97.5% point is 1."""
    misses = []
    for seed in range(100):
        figure = shown("split", f"view=cost&eta=1,0.5,0.25&K=3&D=4&seed={seed}")
        line = figure["From D, Algorithm 1"]
        exact = [by_hand.error("Algorithm 1", np.array([1, 0.5, 0.25])[:K], 0.1, 4) for K in line.x]
        misses.extend(np.log(exact / line.y) / np.log(line.high / line.y))
        np.testing.assert_allclose(line.low * line.high, line.y**2)
    spread = math.sqrt(np.mean(np.square(misses)))
    assert spread == pytest.approx(1 / norm.ppf(0.975), rel=0.25)
    assert spread != pytest.approx(1, rel=0.25)  # Bands of one standard error would fail.


@checks(
    "growth", f"view=infinite&{OTHER}", f"view=infinite&{OWN}", "view=infinite&rho=0.7", "view=infinite&eta=2,1&K=2"
)
def test_the_error_as_K_grows(figure, s):
    trace = by_hand.trace_past(s, 0)
    if trace < math.inf:
        figure.check_series("Algorithm 1 bound, any K", by_hand.bound_for_algorithm_1(trace, s.h, s.D))
    last_Ks = figure["Algorithm 2, weighted"].x[-2:].tolist()
    labels = ("Algorithm 2", "Algorithm 2, weighted")
    rises = [figure.at(label, last_Ks[-1]) / figure.at(label, last_Ks[0]) for label in labels]
    figure.check_caption(s.max_K, *rises, constants=last_Ks)


@checks("bounds", f"view=infinite&{OTHER}", f"view=cost&{OWN}", "view=cost&rho=4&K=20", "view=cost&rho=0.7")
def test_algorithm_2_under_its_bounds(figure, s):
    def per_pair(K):
        return by_hand.bound("Algorithm 2", by_hand.eigenvalues(s, K), s.h, s.D)

    figure.check_series("Bound in K", lambda K: by_hand.bound_in_K(by_hand.eigenvalues(s, K), s.h, s.D))
    figure.check_series(
        "Bound in smallest η", lambda K: by_hand.bound_in_smallest_eta(by_hand.eigenvalues(s, K), s.h, s.D)
    )
    figure.check_series("Per-pair bound", per_pair)
    figure.check_caption(per_pair(s.K) / figure.at("Algorithm 2", s.K))


@checks(
    "split",
    f"view=infinite&{OTHER}&alpha=0.4",
    "view=infinite&spectrum=exponential&rho=0.1&K=3&alpha=1",
    f"view=infinite&{OWN}",
    "view=infinite&eta=3,2,1&K=2",
    f"view=cost&{OTHER}",
)
def test_the_errors_from_K_and_from_D(figure, s):
    power = 1 + 2 * s.alpha if s.view == "infinite" else 1
    figure.check_series("From K", lambda K: by_hand.lost_in_I(s, K, power))
    figure.check_series("From K in a solver", lambda K: by_hand.lost_in_a_solver(s, K, power))
    figure.check_series("Total, Algorithm 2", np.hypot(figure["From K"].y, figure["From D, Algorithm 2"].y))
    if s.view == "infinite":
        constant = math.sqrt(by_hand.trace_past(s, 0) * by_hand.trace_past(s, 0, power))
        figure.check_series(
            "Theorem's term from K", lambda K: constant * s.h * by_hand.eigenvalues(s, K + 1)[K] ** s.alpha
        )
    from_D = [figure.at(f"From D, {label}", s.K) for label in by_hand.LABELS[:2]]
    exact = by_hand.error("Algorithm 1", by_hand.eigenvalues(s, s.K, power), s.h, s.D)
    assert from_D[0] == pytest.approx(exact, rel=0.25)
    figure.check_caption(by_hand.lost_in_a_solver(s, s.K, power), *from_D)


@checks("split", "view=infinite&rho=0.3&alpha=0.25")
def test_an_infinite_error_from_K(figure, s):
    assert by_hand.lost_in_I(s, s.K, 1 + 2 * s.alpha) == math.inf
    assert "From K" not in figure
