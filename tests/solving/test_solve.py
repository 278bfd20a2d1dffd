"""solve: its orders against exact solutions, its options, and its errors."""

import tracemalloc

import numpy as np
import pytest

import levyviz
from levyviz import Equation, coarsen, increments, iterated_integrals, solve
from levyviz.experiments.equations import heston
from levyviz.experiments.statistics import fitted_slope
from levyviz.solving import progress
from tests.solving.examples import growth, heisenberg, transported_field

COUNTS = np.array([16, 64, 256])


def noise_for(equation, steps=256, paths=400, rng=0):
    h = equation.T / steps
    dW = increments(equation.eta, h, size=(paths, steps), rng=rng)
    return dW, iterated_integrals(dW, h, 2, eta=equation.eta, stratonovich=equation.stratonovich, rng=rng)


def order(equation, fine, exact, change=lambda I: I, **options):
    errors = []
    for count in COUNTS:
        dW, I = coarsen(*fine, 256 // count)
        X = solve(equation, count, noise=(dW, change(I)), times=equation.T, **options).X[:, 0]
        errors.append(np.sqrt(np.mean(np.sum((X - exact) ** 2, axis=1))))
    return fitted_slope(1 / COUNTS, np.array(errors))


@pytest.mark.parametrize("stratonovich", [False, True])
def test_the_orders_on_noise_that_does_not_commute(stratonovich):
    equation = heisenberg(stratonovich=stratonovich, T=0.5)
    fine = noise_for(equation)
    W, I = (whole[:, 0] for whole in coarsen(*fine, 256))
    exact = np.array([np.sinh(W[:, 0]), W[:, 1], W[:, 0], I[:, 0, 1]]).T
    assert order(equation, fine, exact) == pytest.approx(1, abs=0.15)
    for wrong in ({"change": lambda I: I.mT}, {"method": "no areas"}, {"area_modes": 1}, {"method": "euler"}):
        assert order(equation, fine, exact, **wrong) == pytest.approx(0.5, abs=0.12)


@pytest.mark.parametrize("stratonovich", [False, True])
def test_the_orders_on_correlated_noise_that_commutes(stratonovich):
    sigma, Q = np.array([0.5, 0.4]), np.array([[1, 0.6], [0.6, 2]])
    equation = Equation(lambda t, X: t * X, lambda t, X: X[:, :, None] * sigma, [1], Q, stratonovich=stratonovich)
    fine = noise_for(equation)
    exact = np.exp(0.5 - (not stratonovich) * sigma @ Q @ sigma / 2 + fine[0].sum(axis=1) @ sigma)[:, None]
    assert order(equation, fine, exact, method="no areas") == pytest.approx(1, abs=0.15)
    assert order(equation, fine, exact, method="euler") == pytest.approx(0.5, abs=0.15)


@pytest.mark.parametrize(("K", "m"), [(11, 11), (5, 3), (2, 2), (1, 1)])
def test_a_step_is_the_formula_written_out_in_each_form_of_the_diffusion(K, m):
    by_column = transported_field()
    dW, I = noise_for(by_column, steps=1, paths=1)
    kept = np.where(np.maximum.outer(np.arange(11), np.arange(11)) < m, I[0, 0], (I[0, 0] + I[0, 0].T) / 2)
    X = by_column.x0[None]
    B = [by_column.diffusion(0, X, j) for j in range(K)]
    by_drift = by_column.drift(0, X) * np.expm1(by_column.linear) / by_column.linear
    moved = X + sum(B[j] * dW[0, 0, j] for j in range(K))
    for j in range(K):
        moved += by_column.diffusion(0, X + sum(B[i] * kept[i, j] for i in range(K)), j) - B[j]

    def whole(modes, linear):
        def diffusion(t, X):
            return np.stack([by_column.diffusion(t, X, j) for j in range(modes)], axis=-1)

        return Equation(by_column.drift, diffusion, by_column.x0, by_column.eta[:modes], linear=linear)

    for equation in (by_column, whole(11, np.diag(by_column.linear)), whole(K, by_column.linear)):
        noise = dW[..., : equation.K], I[..., : equation.K, : equation.K]
        found = solve(equation, 1, K=K, area_modes=m, noise=noise).X[:, 1]
        np.testing.assert_allclose(found, by_drift + moved * np.exp(by_column.linear), atol=1e-13)


@pytest.mark.parametrize("options", [{}, {"by_column": True}, {"stratonovich": True}])
def test_the_result_does_not_depend_on_the_units_of_time_and_noise(options):
    def end(T, variance):
        def diffusion(t, X, *column):
            B = np.sqrt((1 + X * X) / (T * variance))
            return B if column else B[:, :, None]

        equation = Equation(lambda t, X: X / (2 * T), diffusion, 0, variance, T, **options)
        return solve(equation, 20, paths=5, rng=0).X[:, -1]

    np.testing.assert_allclose([end(1e4, 1), end(1, 1e6), end(1e-3, 1e-6)], [end(1, 1)] * 3, rtol=1e-9)


@pytest.mark.parametrize("linear", [[-1000, -1], [[-1000, 0], [300, -301]], [[0, 0], [0, 0]]])
def test_long_steps_keep_the_steady_state_of_a_stiff_drift(linear):
    A = np.diag(linear) if np.ndim(linear) == 1 else np.array(linear)
    equation = Equation(lambda t, X: 0 * X - A @ [1, 2], lambda t, X: 0 * X[:, :, None], [1, 2], [1], linear=linear)
    np.testing.assert_allclose(solve(equation, 3).X[0], [[1, 2]] * 4)


def area_recorder(eta):
    """After one step from 0, the last component is the area of the first two modes."""
    K = len(eta)

    def diffusion(t, X):
        B = np.zeros((len(X), 3, K))
        B[:, 0, 0] = B[:, 1, 1] = 1
        B[:, 2, 0], B[:, 2, 1] = -X[:, 1] / 2, X[:, 0] / 2
        return B

    return Equation(lambda t, X: 0 * X, diffusion, np.zeros(3), eta, T=0.5)


@pytest.mark.parametrize(
    "eta", [[1, 0.25], [1, 0.25, 3], [1, 0.25, 1, 1, 1, 1], [[1, 0.6, 0.5], [0.6, 2, 0], [0.5, 0, 1]]]
)
@pytest.mark.parametrize("method", ["kpw", "wiktorsson", "milstein", "mrongowius-roessler"])
def test_drawn_areas_have_the_law_of_the_samplers(eta, method):
    X = solve(area_recorder(eta), 1, paths=60_000, D=2, method=method, rng=0).X[:, 1]
    dW = increments(eta, 0.5, size=60_000, rng=1)

    def moments(dW, areas):
        return [np.mean(dW[:, 0] * dW[:, 1]) + 1, np.mean(areas**2), np.mean((areas * dW[:, 0]) ** 2)]

    def of(method, D):
        return moments(dW, levyviz.levy_areas(dW, 0.5, D, eta=eta, method=method, rng=1)[:, 0, 1])

    assert moments(X, X[:, 2]) == pytest.approx(of(method, 2), rel=0.15)
    assert moments(X, X[:, 2])[1] == pytest.approx(of(method, 2)[1], rel=0.06)
    assert moments(X, X[:, 2])[1] != pytest.approx(of("kpw", 1)[1], rel=0.06)


def test_kept_times_belong_to_the_same_paths_and_need_no_growing_memory():
    whole = solve(heston(), 40, paths=3, rng=5)
    some = solve(heston(), 40, paths=3, times=[1, 0, 0.51], rng=5)
    assert whole.X.shape == (3, 41, 2) and some.t.tolist() == [1, 0, 0.5]
    np.testing.assert_array_equal(some.X, whole.X[:, [40, 0, 20]])

    def peak(steps):
        tracemalloc.start()
        solve(growth(), steps, paths=4000, method="euler", times=1)
        try:
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(400) < 1.2 * peak(20)


def test_one_seed_gives_every_method_the_same_increments():
    ends = [solve(heisenberg(), 50, paths=4, method=m, rng=3).X[:, -1, 1:3] for m in ("euler", "kpw", "wiktorsson")]
    np.testing.assert_allclose(ends[1:], [ends[0]] * 2, atol=1e-12)
    assert not np.allclose(ends[0], solve(heisenberg(), 50, paths=4, rng=4).X[:, -1, 1:3])


def test_only_a_long_run_shows_progress(capsys, monkeypatch):
    solve(growth(), 100, paths=3000, times=1)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    solve(growth(), 100, paths=3000, times=1, progress=False)
    assert capsys.readouterr().err == ""
    solve(growth(), 100, paths=3000, times=1)
    assert "solve:" in capsys.readouterr().err


def diagonal(t, X):
    return X[:, :, None] * np.eye(2)


def clipped_in_place(t, X):
    X[X < 0] = 0
    return X


@pytest.mark.parametrize(
    ("drift", "diffusion", "words"),
    [
        (lambda t, X: X, lambda t, X: X, r"diffusion must .*\(paths, d, K\).* at t = 0\. For diagonal noise"),
        (lambda t, X: X.T, diagonal, r"drift must .* at t = 0\. The paths belong on the first axis"),
        (lambda t, X: X, lambda t, X: np.eye(2), r"diffusion must .* at t = 0\. For a constant"),
        (lambda t, X: None, diagonal, r"drift must .* at t = 0\. Add a return"),
        (lambda t, X: 1j * X, diagonal, r"drift must .* complex128 at t = 0\. Return floats"),
        (lambda t, X: X, lambda t, X: [[X[:, 0], 0], [0, X[:, 1]]], r"diffusion must .* unequal length at t = 0"),
        (lambda t, X: np.array([X[1], -X[0]]), diagonal, r"drift must .* at t = 0\. .*X\[:, 0\]"),
        (lambda t, X: X if X[:, 0] > 0 else -X, diagonal, r"drift raised ValueError at t = 0: .*np.where"),
        (lambda t, X: X / np.linalg.norm(X), diagonal, r"drift is not vectorised: at t = 0, .*axis=1"),
        (lambda t, X: X, lambda t, X: diagonal(t, X) * X[0, 0], r"diffusion is not vectorised"),
        (lambda t, X: t * X.mean(axis=0) - X, diagonal, r"drift is not vectorised: at t = 0\.6"),
        (lambda X, t: X[:, ::-1], diagonal, r"drift raised TypeError at t = 0: .*a number t and X .* in this order"),
        (lambda X: X, diagonal, r"drift must be a function that takes \(t, X\), but it takes \(X\)"),
        (lambda t, X: X, lambda t, X, j: X, r"diffusion must be a function that takes .*by_column=True"),
        (clipped_in_place, diagonal, r"drift raised ValueError at t = 0: .*must not change X"),
        (lambda t, X: X * (1 / (t - 0.5)), diagonal, r"drift raised ZeroDivisionError at t = 0\.5: .*shape \(50, 2\)"),
        (lambda t, X: X[:, :1] if t == 0.25 else X, diagonal, r"drift must .* at t = 0\.25\. d is the length of x0"),
        (lambda t, X: -1e6 * X, diagonal, r"blew up at t = 0\.\d+: the drift .*linear="),
        (lambda t, X: 0 * X, lambda t, X: diagonal(t, 9 * X**2), r"blew up at t = 0\.\d+: the diffusion .*more steps"),
        (
            lambda t, X: 0 * X - 3,
            lambda t, X: diagonal(t, X**0.5),
            r"diffusion returned NaN .* at t = 0\.\d+.*np.maxim",
        ),
        (lambda t, X: np.log(X) - 9, diagonal, r"drift returned NaN .* at t = 0\.\d+, for X = .*np.maximum"),
    ],
)
def test_a_faulty_function_gets_an_error_with_its_name_the_time_and_a_remedy(drift, diffusion, words):
    with pytest.raises(ValueError, match=words):
        solve(Equation(drift, diffusion, [1, 2], [1, 1]), 64, paths=50, rng=0)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"steps": 0}, "steps must be an integer >= 1"),
        ({"K": 3}, "K must be at most the equation's number of modes, which is 2"),
        ({"K": 1, "area_modes": 2}, "area_modes must be at most K"),
        ({"D": 0}, "D must be an integer >= 1"),
        ({"method": "heun"}, "method must be one of"),
        ({"times": [2]}, "times must lie from 0 to T = 1"),
        ({"paths": 10**6, "steps": 10**4}, r"times=\[T\]"),
        ({"progress": "no"}, "progress must be True or False"),
        ({"noise": noise_for(heston(), 8, 2)}, r"shape \(steps, K\) = \(4, 2\)"),
        ({"noise": noise_for(heston(), 4, 2), "D": 3}, "give D or noise, not both"),
        ({"noise": noise_for(heston(), 4, 2), "paths": 3}, "paths must be the 2 paths"),
        ({"noise": noise_for(heisenberg(T=2), 4, 2)}, "h = T/steps = 0.25"),
        ({"noise": (np.ones((4, 2)), np.zeros((4, 2, 2)))}, "not levy_areas"),
        ({"noise": (np.ones((4, 2)), None)}, "areas need it"),
    ],
)
def test_bad_arguments_are_named(options, words):
    with pytest.raises(ValueError, match=words):
        solve(heston(), **{"steps": 4, **options})


@pytest.mark.parametrize(
    "options",
    [{"drift": 3}, {"x0": [[1]]}, {"x0": [np.nan]}, {"eta": [-1]}, {"T": 0}, {"linear": [1, 2]}, {"weight": -1}],
)
def test_a_bad_equation_is_refused_at_once(options):
    with pytest.raises(ValueError, match=f"^{next(iter(options))} must"):
        Equation(**{"drift": diagonal, "diffusion": diagonal, "x0": [1], "eta": [1], **options})
