"""The numbers of the figures that show the noise and one path."""

import itertools
import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.stats import norm, truncnorm

from tests.figures.numbers import by_hand
from tests.figures.numbers.checking import checks

OTHER_PATH = "seed=7&rho=1.3&h=0.03&K=5&i=3&j=2&D=3"


@checks(
    "spectrum",
    "view=overview&rho=1.5&K=4",
    "view=overview&rho=1",
    "view=bridge&rho=1.2&K=7",
    "view=bridge&spectrum=exponential&rho=0.2",
    "view=bridge&eta=3,2,1&tail=5&K=2",
    "view=bridge&eta=3,2,1.5&K=3",
    "view=bridge&rho=0.5",
)
def test_the_eigenvalues(figure, s):
    kept = by_hand.eigenvalues(s, s.K)
    trace = kept.sum() + by_hand.trace_past(s, s.K)
    figure.check_series("Kept", kept)
    assert figure.drawing.share == pytest.approx(kept.sum() / trace)
    share = kept.sum() / trace if s.view == "overview" else 1 - kept.sum() / trace
    figure.check_caption(share, trace)


@checks("field", "view=bridge", f"view=bridge&{OTHER_PATH}")
def test_the_field(figure, s):
    eta = by_hand.eigenvalues(s, s.K)
    figure.check_caption(eta[0] / eta.sum(), s.K, eta[-1] / eta.sum())
    path = by_hand.Path(s, range(1, s.K + 1))
    times, places = figure["W"].centres()
    shares = times[::40] / s.h
    modes = np.outer(path.dW, shares) + path.bridge(by_hand.TERMS, shares)
    field = math.sqrt(2) * np.sin(math.pi * np.outer(places, range(1, s.K + 1))) @ modes
    np.testing.assert_allclose(figure["W"].values[:, ::40], field, atol=1e-9)


@checks("bridge", "view=overview", f"view=bridge&{OTHER_PATH}", f"view=bridge&linear=1&{OTHER_PATH}")
def test_the_fourier_sum(figure, s):
    path = by_hand.Path(s)
    shares = figure["Fourier sum"].x / s.h
    whole_constant = -path.a[0, s.D :].sum()
    figure.check_series(
        "Fourier sum", path.bridge(s.D, shares)[0] + whole_constant + s.linear * shares * path.dW[0], abs=1e-12
    )
    miss = math.sqrt(np.sum(path.a[0, s.D :] ** 2 + path.b[0, s.D :] ** 2) / 2)
    fine = figure["Brownian path" if s.linear else "Brownian bridge"].y
    assert np.sqrt(np.mean((fine - figure["Fourier sum"].y) ** 2)) == pytest.approx(miss, rel=0.02)
    figure.check_caption(s.D, miss, miss / np.sqrt(np.mean(fine**2)))


@checks("coefficients", "view=bridge", f"view=bridge&{OTHER_PATH}")
def test_the_coefficients(figure, s):
    def envelope(r):
        return 2 * np.sqrt(by_hand.eigenvalues(s, s.i)[-1] * s.h / (2 * math.pi**2 * r**2))

    path = by_hand.Path(s)
    figure.check_series("Envelope 2σᵣ", envelope)
    figure.check_series("|aᵣ|", np.abs(path.a[0, : s.D]))
    figure.check_series("|bᵣ|", np.abs(path.b[0, : s.D]))
    under = np.concatenate([figure[name].y < envelope(figure[name].x) for name in ("|aᵣ|", "|bᵣ|", "Dropped")])
    figure.check_caption(len(under), under.mean(), math.erf(2 / math.sqrt(2)))


@checks("path", "view=overview", f"view=areas&{OTHER_PATH}", f"view=areas&t=0.25&{OTHER_PATH}", "view=areas&drawn=3")
def test_the_path_and_its_area(figure, s):
    path = by_hand.Path(s)
    shaded = path.swept_area(s.D, until=s.t)
    figure.check_caption(s.t, shaded if s.t < 1 else path.true_area())
    if figure.table:
        area, miss = figure.table["Algorithm 1"].values()
        assert area == pytest.approx(path.swept_area(s.D), rel=1e-4)
        assert miss == pytest.approx(area - path.true_area())
        assert list(figure.table["Reference"].values()) == pytest.approx([path.true_area()])


@checks(
    "histogram",
    "view=overview&D=2",
    f"view=areas&methods=all&{OTHER_PATH}",
    f"view=areas&given=1&{OTHER_PATH}",
    f"view=areas&drawn=4&given=1&{OTHER_PATH}",
)
def test_the_sampled_areas(figure, s):
    path = by_hand.Path(s)
    scale = path.sigma.prod()
    v2 = float(path.V @ path.V) if s.given else None
    figure.check_series("Exact", by_hand.area_density(figure["Exact"].x / scale, v2) / scale, abs=1e-7 / scale)
    if s.drawn:
        figure.check_caption(s.drawn, path.true_area())
        return
    x = np.linspace(-12, 12, 241)
    variance = np.trapezoid(x**2 * by_hand.area_density(x, v2), x)
    missed = by_hand.sum_past(s.D, 2) / by_hand.sum_past(0, 2)  # Term r has a variance in proportion to 1/r².
    figure.check_caption(missed)
    figure.check_series("This path", path.true_area())
    if figure.table:
        theory = [figure.table[row]["Theory"] for row in ("Exact law", "Algorithm 1", "Algorithm 2")]
        assert theory == pytest.approx([variance, (1 - missed) * variance, variance], rel=1e-4)


@checks("matrix", "view=areas&K=6", f"view=areas&{OTHER_PATH}")
def test_the_areas_of_all_pairs(figure, s):
    path = by_hand.Path(s, range(1, s.K + 1))
    areas = [[path.true_area(i, j) for j in range(s.K)] for i in range(s.K)]
    np.testing.assert_allclose(figure["Area"].values, areas, atol=1e-14)
    pairs = len(list(itertools.combinations(range(s.K), 2)))
    figure.check_caption(pairs, np.max(areas), figure["Area"].emphasis)


SQUARES = ("view=solver", "view=solver&loop=-0.4", "view=solver&commutative=1", "view=solver&loop=0")
START = np.array([1.0, 2.0])


def move_round_the_square(s):
    """The solution's move, the square's area, and the move that this area predicts."""
    B = by_hand.planar_matrices(s.commutative)
    corners = abs(s.loop) * np.array([[0, 1, 1, 0, 0], [0, 0, 1, 1, 0]])[:, :: -1 if s.loop < 0 else 1]
    X = START
    for leg in np.diff(corners).T:
        X = solve_ivp(lambda t, X, leg=leg: np.tensordot(leg, B, 1) @ X, (0, 1), X, rtol=1e-9, atol=1e-12).y[:, -1]
    area = by_hand.enclosed_area(*corners)
    return X - START, area, area * (B[1] @ B[0] - B[0] @ B[1]) @ START


@checks("loop", *SQUARES)
def test_the_loop(figure, s):
    moved, area, predicted = move_round_the_square(s)
    assert [figure["End"].x.item(), figure["End"].y.item()] == pytest.approx(moved, abs=1e-7)
    figure.check_caption(np.linalg.norm(moved), area, np.linalg.norm(predicted))


@checks("square", *SQUARES[:2])
def test_the_noise_of_the_loop(figure, s):
    _, area, _ = move_round_the_square(s)
    assert by_hand.enclosed_area(figure["Noise"].x, figure["Noise"].y) == pytest.approx(area)
    figure.check_caption(area)


@checks("response", *SQUARES)
def test_the_solution_of_the_loop(figure, s):
    moved, area, predicted = move_round_the_square(s)
    assert [figure["End"].x.item(), figure["End"].y.item()] == pytest.approx(START + moved, abs=1e-7)
    figure.check_caption(np.linalg.norm(moved), area, np.linalg.norm(predicted))


@checks("sketch", "view=areas&D=2", "view=areas&hide=fourier-path", "view=areas&shape=circle&D=3")
def test_a_smooth_drawing(figure, s):
    area = by_hand.enclosed_area(figure["Path"].x, figure["Path"].y)
    with_D_terms = by_hand.enclosed_area(figure["Fourier path"].x, figure["Fourier path"].y)
    figure.check_caption(area, with_D_terms, s.D)


@checks("sketch", "view=areas&shape=brownian&seed=7&D=4&h=1&rho=0")
def test_a_brownian_drawing(figure, s):
    path = by_hand.Path(s)
    figure.check_caption(path.true_area(), path.swept_area(s.D), s.D)
    for row, cells in figure.table.items():
        D = int(row.removeprefix("D = "))
        miss = abs(path.true_area() - path.term_areas()[:D].sum())
        assert list(cells.values()) == pytest.approx([miss, by_hand.unit_error("Algorithm 1", 2, D)])


@checks("rejected", "view=areas")
def test_the_increments_that_are_not_rejected(figure, s):
    figure.check_series("All increments", norm.pdf)
    figure.check_series("Kept increments", truncnorm(-1, 1).pdf)
    figure.check_caption(truncnorm(-1, 1).var())
