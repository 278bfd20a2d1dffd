from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy import stats

from levyviz import compute_view, error_curve, power_law
from levyviz.core.algorithms import METHODS, Draws, skew, tail_weight
from levyviz.core.coupling import Expansion, coupled_tails
from levyviz.core.streams import single_normals
from levyviz.experiments.jobs import run_to_end
from levyviz.experiments.pool import PathRows, Sums, choose_rows, tails_from_sums
from levyviz.experiments.pooled_error import UNCOUPLED, PooledErrors
from levyviz.experiments.statistics import Controlled

DS = (1, 4, 16, 64)
EVERY = (*METHODS, UNCOUPLED)
REFERENCE = {  # From an independent prototype, good to 1%.
    ("wiktorsson", 2): (0.0484, 0.0175, 0.00485, 0.00125),
    ("wiktorsson", 5): (0.0780, 0.0284, 0.00789, 0.00202),
    ("wiktorsson", 10): (0.1013, 0.0379, 0.01070, 0.00275),
    ("wiktorsson", 50): (0.1538, 0.0653, 0.02036, 0.00541),
    ("mrongowius-roessler", 2): (0.0377, 0.0138, 0.00390, 0.00100),
    ("mrongowius-roessler", 10): (0.0815, 0.0308, 0.00870, 0.00224),
    ("mrongowius-roessler", 50): (0.1370, 0.0595, 0.01872, 0.00499),
}


@cache
def measured(K):
    return run_to_end(PooledErrors(K, DS, EVERY, 0))


def test_single_normals_are_independent_standard_normals():
    x = single_normals(np.random.default_rng(0), (3, 66_667)).ravel().astype(float)
    assert stats.kstest(x, "norm").pvalue > 1e-4 > stats.kstest(1.03 * x, "norm").pvalue
    assert np.mean(x**4) == pytest.approx(3, abs=0.1)
    cosines, sines = x[:100_000], x[100_001:]
    assert abs(np.corrcoef(cosines**2, sines**2)[0, 1]) < 0.015


@pytest.mark.parametrize(("K", "rows", "paths", "D"), [(2, 16, 9, 1), (5, 16, 4, 1024), (100, 100, 1, 1)])
def test_pooled_paths_have_the_errors_that_the_library_finds_in_double_precision(K, rows, paths, D):
    rng, R = np.random.default_rng(K), 4096
    U, Z = single_normals(rng, (2, 2, rows, R))
    u, z = choose_rows(rng, rows, 2, paths, K), choose_rows(rng, rows, 2, paths, K)
    assert (np.diff(np.sort(u)) > 0).all()
    closing = Draws(*rng.standard_normal((2, 2, paths, K)), skew(rng.standard_normal((2, paths, K * (K - 1) // 2)), K))
    sums = Sums.of(U[..., D:2000], Z[..., D:2000], D + 1, METHODS) + Sums.of(
        U[..., 2000:], Z[..., 2000:], 2001, METHODS
    )
    ours = tails_from_sums(PathRows(u, z, rows).take(sums), closing, D, R, METHODS)
    pool = np.arange(2)[:, None, None]
    (plain,) = coupled_tails(
        Expansion.closed(U[pool, u].astype(float), Z[pool, z].astype(float), closing), [D], METHODS
    )
    for name in METHODS:
        miss = plain.true - plain.of(name)
        assert np.linalg.norm(ours.true - ours.of(name) - miss) < 1e-3 * np.linalg.norm(miss)


@pytest.mark.parametrize(("method", "K"), REFERENCE)
def test_reference_errors(method, K):
    rms, stderr = measured(K)[method].estimate()
    assert (np.abs(rms - REFERENCE[method, K]) < 0.01 * rms + 4 * stderr).all() and (stderr < 0.013 * rms).all()
    other = REFERENCE["wiktorsson" if method != "wiktorsson" else "mrongowius-roessler", 50 if K == 5 else K]
    assert (np.abs(rms - other) > 0.01 * rms + 4 * stderr).all()


@pytest.mark.parametrize("K", [2, 5, 10, 50])
def test_exact_errors_and_the_controls_means(K):
    for name, factor in (("milstein", 1), ("kpw", 3), (UNCOUPLED, 6)):
        rms, stderr = measured(K)[name].estimate()
        exact = np.sqrt([factor * tail_weight(D) / 2 for D in DS]) / np.pi
        assert (np.abs(rms - exact) < 4.5 * stderr).all()
    for errors in measured(K).values():
        sums, squares = errors.products[:, 0, 1:-1], np.diagonal(errors.products, 0, 1, 2)[:, 1:-1]
        assert (np.abs(sums) < 4.5 * np.sqrt(squares)).all()


def test_the_bands_cover_the_truth_as_often_as_they_claim():
    exact = np.sqrt(1.5 * tail_weight(3)) / np.pi
    runs = [PooledErrors(10, (3,), ("kpw",), seed).run(0)["kpw"] for seed in range(150)]
    assert runs[0].count > 35
    scores = np.array([(rms[0] - exact) / stderr[0] for rms, stderr in map(Controlled.estimate, runs)])
    assert abs(scores.mean()) < 0.4 and 0.8 < scores.std() < 1.3


def test_controls_remove_the_noise_that_they_explain():
    x, noise = np.random.default_rng(1).standard_normal((2, 400))
    rms, stderr = Controlled.of(np.array([x, 4 + x + 0.01 * noise])).estimate()
    assert stderr == pytest.approx(0.01 / 20 / 4, rel=0.15) and abs(rms - 2) < 4 * stderr
    rms, stderr = Controlled.of(np.array([[0.5], [9.0]])).estimate()
    assert rms == 3 and np.isnan(stderr)


def test_the_choice_of_methods_changes_no_number():
    every = PooledErrors(4, DS, EVERY, 1)
    two = replace(every, methods=("kpw", "wiktorsson"))
    assert np.array_equal(every.run(0)["wiktorsson"].products, two.run(0)["wiktorsson"].products)


def test_the_views_agree_with_error_curve_and_have_narrower_bands():
    keys = {"rho": 1, "h": 0.5, "seed": 3}
    against_D = compute_view("error", figures="error", K=20, **keys).data["error"]["Algorithm 2"]
    against_K = compute_view("cost", figures="bounds", D=4, **keys).data["bounds"]["Algorithm 2"]
    shown = {
        column: np.append(against_D[column][:7], against_K[column][against_K["x"] == 20]) for column in ("y", "high")
    }
    stderr, Ds = (shown["high"] - shown["y"]) / 1.96, [*against_D["x"][:7], 4]
    right, wrong = (error_curve(power_law(20, 1), 0.5, Ds, method=name, rng=3) for name in list(METHODS)[1::2])
    assert (np.abs(shown["y"] - right.rms) < 0.008 * right.rms + 4 * np.hypot(stderr, right.stderr)).all()
    assert (np.abs(shown["y"] - wrong.rms) > 0.008 * wrong.rms + 4 * np.hypot(stderr, wrong.stderr)).all()
    assert (stderr < right.stderr).all()
