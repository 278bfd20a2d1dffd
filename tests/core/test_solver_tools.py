"""Unequal steps, `steps`, `coarsen` and `path_areas`."""

import tracemalloc
import warnings
from itertools import islice

import numpy as np
import pytest

from levyviz import coarsen, error_curve, increments, iterated_integrals, levy_areas, path_areas, steps
from tests.core.sampling import mean_is

H = np.diff([0, 0.1, 0.15, 0.4, 1])


def area(I):
    return (I[..., 0, 1] - I[..., 1, 0]) / 2


def collected(stream, count=None):
    return tuple(map(np.array, zip(*islice(stream, count), strict=True)))


@pytest.mark.parametrize("accuracy", [{"D": 2}, {}, {"tol": 0.01, "rule": "expected"}])
def test_each_row_has_its_own_step(accuracy):
    dW = increments([1, 1], H, size=(8000, 4), rng=0)
    I = iterated_integrals(dW, H, rng=0, **accuracy)
    assert mean_is(dW**2, H[:, None]) and mean_is(I, 0) and mean_is(area(I) ** 2, H**2 / 4)
    assert not mean_is(area(I) ** 2, H.mean() ** 2 / 4)


def test_each_step_gets_the_D_of_its_own_tolerance():
    """Algorithm 1's variance shows its D, which is 1 at h = 1 and 31 at h = 0.01."""
    h = np.array([1, 0.01])
    unit = levy_areas(increments([1, 1], h, size=(20_000, 2), rng=0), h, method="kpw", rng=0)[..., 0, 1] / h
    assert mean_is(unit**2, [0.1520, 0.2452]) and not mean_is(unit**2, 0.2452)


def test_each_step_gets_its_own_method_even_at_one_D():
    """Both steps need one term: the short one of Algorithm 1, the long one with Milstein's tail."""
    h = np.array([0.1, 1])
    areas = levy_areas(increments(np.ones(3), h, size=(10_000, 2), rng=0), h, tol=0.9, method="auto", rng=0)
    assert mean_is((areas[..., 0, 1] / h) ** 2, [0.1520, 0.2173])


@pytest.mark.parametrize("accuracy", [{"D": 40}, {"method": "auto"}, {"method": "auto", "rule": "expected"}])
def test_equal_steps_in_an_array_give_the_samples_of_one_h(accuracy):
    dW = increments([1, 2, 3], np.full((5, 200), 0.001), rng=0)
    assert np.array_equal(dW, increments([1, 2, 3], 0.001, size=1000, rng=0).reshape(5, 200, 3))
    one, many = (iterated_integrals(dW, h, eta=[1, 2, 3], rng=0, **accuracy) for h in (0.001, np.full((5, 1), 0.001)))
    assert np.array_equal(one, many)


@pytest.mark.parametrize(("size", "shape"), [((5, 7), (5, 7, 2)), ((), (2,)), ([0, 3], (0, 3, 2))])
def test_sizes(size, shape):
    dW, I = next(steps([1, 1], 1, size=size))
    assert increments([1, 1], 1, size=size).shape == dW.shape == shape and I.shape == (*shape, 2)
    assert levy_areas(dW, np.ones(size)).shape == I.shape


def test_single_precision_raises_no_warning():
    with warnings.catch_warnings(action="error"):
        single = levy_areas(np.float32([1, 2]), np.float32(0.5), np.float32(2), rng=0)
    assert np.array_equal(single, levy_areas([1, 2], 0.5, 2, rng=0))


@pytest.mark.parametrize("call", [lambda h: levy_areas([[0, 0]] * 2, h), lambda h: steps([1, 1], h)])
@pytest.mark.parametrize("h", [1.1e-16, [0.1, 1.1e-16]])
def test_a_last_step_of_round_off_warns_before_any_work(call, h):
    with warnings.catch_warnings(action="error"), pytest.raises(UserWarning, match=r"h = 1.1e-16 .* default tolerance"):
        call(h)


def test_a_warning_points_at_the_caller_and_an_error_names_h():
    with pytest.warns(UserWarning) as caught:
        steps([1, 1], 1e-16)
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.raises(ValueError, match=r"h = 1e-16 with the default tolerance h\*\*1.5 = 1e-24"):
        levy_areas([0, 0], 1e-16, method="kpw")
    with pytest.raises(ValueError, match="h = 1e-30 "):  # The worse of two costly steps.
        steps([1, 1], [1e-16, 1e-30])


@pytest.mark.parametrize(
    "call",
    [
        lambda: error_curve([1, 0.25], 0.1, [10**6]),
        lambda: error_curve([1, 0.25], 0.1, [10**6], coupling="weighted"),
        lambda: levy_areas(np.ones((10**4, 2)), 1, 10**6),
        lambda: steps([1, 1], 1, 10**6, size=10**4),
    ],
)
def test_a_long_call_warns_first(call):
    with warnings.catch_warnings(action="error"), pytest.raises(UserWarning, match=r"draws [\d,]{14,} normals"):
        call()


def test_steps_are_independent_and_have_the_law():
    eta, h = np.array([[1, 0.6], [0.6, 1]]), 0.5
    dW, I = collected(steps(eta, h, 1, rng=0), 20_000)
    assert len(np.unique(dW[:, 0])) == len(dW)
    np.testing.assert_allclose(I + I.mT, dW[:, :, None] * dW[:, None] - h * eta, atol=1e-12)
    assert mean_is(dW[:, :, None] * dW[:, None], h * eta) and mean_is(area(I) ** 2, 0.04)
    assert not mean_is(area(collected(steps(eta, h, 1, method="kpw", rng=0), 20_000)[1]) ** 2, 0.04)


def test_steps_follow_a_grid_to_its_end():
    h = np.tile(H, 10)
    dW, J = collected(steps([1, 1], h, size=1500, stratonovich=True, rng=0))
    assert dW.shape == (40, 1500, 2) and list(steps([1], [])) == []
    np.testing.assert_allclose(J[..., 0, 0], dW[..., 0] ** 2 / 2)
    squares = (area(J) / h[:, None]).reshape(10, 4, -1).mT.reshape(-1, 4) ** 2
    assert mean_is(squares, 0.25) and not mean_is(squares, 0.2)


def test_steps_read_their_generator_once_and_leave_their_arrays_to_the_caller():
    rng = np.random.default_rng(3)
    stream, kept = steps([1, 2], 0.1, rng=rng), []
    for dW, I in islice(stream, 200):
        rng.random()
        kept.append(I)
        dW[:] = 0
    assert np.array_equal(kept, collected(steps([1, 2], 0.1, rng=3), 200)[1])


def test_steps_draw_ahead_in_bounded_memory():
    tracemalloc.start()
    assert sum(1 for _ in islice(steps(np.ones(30), 1, 1, rng=0), 5000)) == 5000  # 36 MB in all.
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10e6


def test_drawing_a_rejected_step_again_biases_the_path():
    """The figure in docs/solvers.md: dX = dW up to time 1, where a step with |dW| > √h is drawn again."""
    dW = increments([1], 0.01, size=20_000, rng=0)
    kept = dW[np.abs(dW) <= 0.1]
    assert mean_is(100 * kept**2, 0.29) and mean_is(100 * dW**2, 1)


def test_coarse_steps_have_the_law_of_long_ones():
    dW = increments([1, 1], H, size=(10_000, 4), rng=0)
    I = iterated_integrals(dW, H, 2, rng=0)
    W, merged = coarsen(dW, I, 4)
    np.testing.assert_allclose(merged + merged.mT, W[..., None] * W[..., None, :] - np.eye(2), atol=1e-12)
    assert mean_is(area(merged) ** 2, 0.25) and not mean_is(area(I.sum(axis=1)) ** 2, 0.25)


def test_coarsening_straight_steps_gives_the_polygons_areas():
    points = np.random.default_rng(0).standard_normal((5, 13, 3))
    dW = np.diff(points, axis=1)
    J = dW[..., None] * dW[..., None, :] / 2
    W, whole = coarsen(dW, J, 12)
    np.testing.assert_allclose(W[:, 0], points[:, -1] - points[:, 0])
    np.testing.assert_allclose((whole - whole.mT)[:, 0] / 2, path_areas(points))
    np.testing.assert_allclose(coarsen(*coarsen(dW, J, 3), 4)[1], whole)
    assert np.array_equal(coarsen(dW, J, 1)[1], J)


@pytest.mark.parametrize(
    ("points", "signed"),
    [
        ([(0, 0), (1, 0), (1, 1)], 0.5),
        ([(0, 0), (0, 1), (1, 1)], -0.5),
        (np.array([(0, 0), (2, 0), (2, 3), (0, 3), (0, 0)]) + 1e12, 6),
        ([(0, 0), (1, 1), (1, 0), (0, 1)], 0),
        ([(1, 2), (3, 5)], 0),
        ([(1, 2)], 0),
    ],
)
def test_the_areas_of_polygons(points, signed):
    assert path_areas(points).tolist() == [[0, signed], [-signed, 0]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: increments([1], np.float32("inf")), "h must be a finite number > 0"),
        (lambda: increments([1], np.diff([0, 1, 1, 2])), r"got 0 at index \[1\]"),
        (lambda: increments([1], H, size=3), r"h must broadcast to size = \(3,\)"),
        (lambda: increments([1], 1, size=(2, 0.5)), "each length in size"),
        (lambda: levy_areas(np.ones((4, 2)), H[:, None], 1), r"broadcast to dW.shape\[:-1\] = \(4,\)"),
        (lambda: levy_areas([1, 2], 1, np.arange(500)), r"D must be .* an array of shape \(500,\)"),
        (lambda: levy_areas([1, 2], 1, tol=[0.1] * 500), "tol must be a finite number"),
        (lambda: levy_areas([1, 2], 1, rule="paper"), "rule must be one of 'bounds', 'expected'"),
        (lambda: steps([1], np.ones((2, 2))), r"h must be a number or have shape \(n,\)"),
        (lambda: steps([1], 1, 2, tol=1), "D or tol"),
        (lambda: steps([1, 1], 1, size=10**9), "memory limit"),
        (lambda: coarsen(np.ones((5, 2)), np.ones((5, 2, 2)), 2), "factor must divide the 5 steps"),
        (lambda: coarsen(np.ones((4, 2)), np.ones((4, 2)), 2), r"I must have shape \(4, 2, 2\)"),
        (lambda: coarsen(np.ones((4, 2)), levy_areas(np.ones((4, 2)), 1), 2), "skew-symmetric as areas are"),
        (lambda: path_areas([1, 2]), r"points must have shape \(..., n, K\)"),
        (lambda: path_areas(np.ones((0, 2))), "at least one point"),
        (lambda: path_areas(np.ones((2, 10**5))), "the last axis holds the modes"),
    ],
)
def test_bad_arguments_get_a_short_message(call, message):
    with pytest.raises(ValueError, match=message) as caught:
        call()
    assert len(str(caught.value)) < 160
