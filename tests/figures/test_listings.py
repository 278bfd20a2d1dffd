"""The programs run here as the page shows them, so a student's copy obeys the library's laws."""

import numpy as np
import pytest

from levyviz import iterated_integrals
from levyviz.core import laws
from levyviz.core.algorithms import METHODS, Draws, series, skew
from levyviz.figures import programs
from levyviz.settings import Settings

TEXT = "\n".join(listing.code for listing in programs.all_listings.draw(Settings(), None).listings)
ETA, H = np.array([1.0, 0.5, 0.1]), 0.3
SIGMA, V = np.sqrt(ETA * H), np.array([1.0, 2.0, 3.0])
UPPER = np.triu_indices(3, 1)


def run(right="", wrong=""):
    assert right in TEXT
    scope = {"print": lambda X: None}
    exec(TEXT.replace(right, wrong), scope)
    return scope


def unit_areas(algorithm, samples=3000):
    rng = np.random.default_rng(1)
    I = np.array([algorithm(SIGMA * V, H, ETA, 1, rng) for _ in range(samples)])
    return ((I - I.mT) / 2 / np.outer(SIGMA, SIGMA))[:, *UPPER]


def worst_z(areas, covariance):
    products = areas[:, :, None] * areas[:, None, :]
    return np.max(np.abs(products.mean(axis=0) - covariance) / products.std(axis=0)) * np.sqrt(len(areas))


@pytest.mark.parametrize(("name", "method"), [("algorithm_1", "kpw"), ("algorithm_2", "wiktorsson")])
@pytest.mark.parametrize("D", [1, 7, 2000])
def test_a_program_is_the_librarys_kernel_on_the_same_draws(name, method, D):
    found = run()[name](SIGMA * V, H, ETA, D, np.random.default_rng(D))
    rng = np.random.default_rng(D)
    U, Z = rng.standard_normal((2, D, 3)).mT
    draws = Draws(V, np.empty(0), skew(rng.standard_normal((3, 3))[UPPER], 3))
    areas = np.outer(SIGMA, SIGMA) * (series(V, U, Z) + METHODS[method].tail(D, draws))
    library = iterated_integrals(SIGMA * V, H, 1, eta=ETA, rng=0)
    np.testing.assert_allclose(found, (library + library.T) / 2 + areas, atol=1e-9)


def test_algorithm_1_has_its_variance_deficit():
    def z(areas, method):
        exact = [laws.method_variance(METHODS[method], 1, V[i] ** 2 + V[j] ** 2) for i, j in zip(*UPPER, strict=True)]
        return max(worst_z(areas[:, [n]], variance) for n, variance in enumerate(exact))

    areas = unit_areas(run()["algorithm_1"])
    assert z(areas, "kpw") < 4.5 < z(areas, "wiktorsson")
    assert z(unit_areas(run("np.sqrt(2) * V", "V")["algorithm_1"]), "kpw") > 4.5


@pytest.mark.parametrize(
    ("right", "wrong"), [("", ""), ("G + GVV - GVV.T", "G - GVV + GVV.T"), ("np.sqrt(2 * c_D)", "np.sqrt(c_D)")]
)
def test_algorithm_2_has_the_exact_covariance_given_the_increment(right, wrong):
    exact = np.array([[6, 6, -3], [6, 11, 2], [-3, 2, 14]]) / 12
    assert (worst_z(unit_areas(run(right, wrong)["algorithm_2"]), exact) < 4.5) == (right == wrong)


@pytest.mark.parametrize(("index", "order"), [("I[i, j]", 1.5), ("I[j, i]", 1.0)])
def test_the_milstein_step_has_its_local_order_only_with_the_right_indices(index, order):
    """dX₁ = X₁ dt + dw¹, dX₂ = sin(X₁) dw²: one step against Euler's scheme on 400 finer ones."""
    step = run("I[i, j]", index)["milstein_step"]
    coefficients = (
        lambda X: np.array([X[0], 0]),
        lambda X: np.diag([1, np.sin(X[0])]),
        lambda X: np.array([np.zeros((2, 2)), [[0, 0], [np.cos(X[0]), 0]]]),
    )

    def error(h):
        misses = []
        for dw in np.sqrt(h / 400) * np.random.default_rng(2).standard_normal((200, 400, 2)):
            growth = (1 + h / 400) ** np.arange(401)
            X1 = growth * (0.7 + np.append(0, np.cumsum(dw[:, 0] / growth[1:])))
            I = (np.cumsum(dw, axis=0) - dw).T @ dw
            misses.append(
                step(np.array([0.7, 0]), h, dw.sum(axis=0), I, *coefficients) - [X1[-1], np.sin(X1[:-1]) @ dw[:, 1]]
            )
        return np.sqrt(np.mean(np.square(misses)))

    assert np.log10(error(1e-2) / error(1e-3)) == pytest.approx(order, abs=0.1)


def test_the_last_program_uses_the_others_to_reach_time_1():
    scope = run("default_rng()", "default_rng(0)")
    assert (scope["_"] + 1) * scope["h"] == 1
    assert scope["X"].shape == (2,) and np.isfinite(scope["X"]).all() and not np.allclose(scope["X"], 1)
