"""Masked arrays, other libraries' arrays and huge arrays, as any argument of any function."""

import tracemalloc
import warnings

import numpy as np
import pytest

import levyviz

ETA, DW = [2.0, 1.0], [[0.5, 1.0], [1.0, -1.0]]
ADVICE = {"eta": ETA, "h": 0.5}
SAMPLER = {"dW": DW, "h": 0.5, "eta": ETA, "rng": 1, "workers": 1}
CALLS = [
    (levyviz.power_law, {"K": 2, "rho": 1.5}),
    (levyviz.increments, {**ADVICE, "size": 2, "rng": 1}),
    (levyviz.levy_areas, {**SAMPLER, "D": 2}),
    (levyviz.iterated_integrals, {**SAMPLER, "tol": 0.25}),
    (lambda **given: next(levyviz.steps(**given))[1], {**ADVICE, "tol": 0.25, "size": 2, "rng": 1}),
    (lambda **given: levyviz.coarsen(**given)[1], {"dW": DW, "I": [DW, DW], "factor": 2}),
    (levyviz.path_areas, {"points": DW}),
    (levyviz.error_bound, {**ADVICE, "D": 2}),
    (levyviz.expected_error, {**ADVICE, "D": 2}),
    (levyviz.terms_needed, {**ADVICE, "tol": 0.01}),
    (levyviz.cheapest_method, {**ADVICE, "tol": 0.01}),
    (lambda **given: levyviz.error_curve(**given).rms, {**ADVICE, "Ds": [1, 2], "samples": 2, "rng": 1}),
    (lambda **given: repr(levyviz.compute_view("bridge", figures="spectrum", **given)), {**ADVICE, "K": 2}),
]
each_call = pytest.mark.parametrize(("function", "arguments"), CALLS)


class ForeignArray:
    """Like an array of xarray or jax: not numpy's, but convertible."""

    def __init__(self, value):
        self.value = value

    def __array__(self, dtype=None, copy=None):
        return np.array(self.value, dtype)


@each_call
def test_masked_entries_are_refused(function, arguments):
    for name, value in arguments.items():
        masked = np.ma.array(value, mask=False)
        assert np.array_equal(function(**arguments | {name: masked}), function(**arguments))
        masked = np.ma.array(value, mask=np.arange(masked.size).reshape(masked.shape) == 0)
        for given in (masked, list(masked) if masked.ndim else np.ma.masked):
            with pytest.raises(ValueError, match=f"^{name} must have no masked entries"):
                function(**arguments | {name: given})


@each_call
def test_another_librarys_arrays_count_as_their_numbers(function, arguments):
    foreign = {name: ForeignArray(value) for name, value in arguments.items()}
    assert np.array_equal(function(**foreign), function(**arguments))


def refused_in_little_memory(call):
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="memory limit"):
            call()
        return tracemalloc.get_traced_memory()[1] < 200e6
    finally:
        tracemalloc.stop()


@each_call
def test_a_broadcast_array_is_refused_before_any_work(function, arguments):
    for name in arguments:
        assert refused_in_little_memory(lambda name=name: function(**arguments | {name: ones(10**10)}))


def ones(*shape):
    return np.broadcast_to(1.0, shape)


@pytest.mark.parametrize(
    "call",
    [
        lambda: levyviz.coarsen(ones(10**4, 100), ones(10**4, 100, 100), 1),
        lambda: levyviz.error_bound(ones(10**4, 10**4), 1, 1),
        lambda: levyviz.path_areas(ones(7 * 10**7, 2)),
        lambda: levyviz.steps(ETA, ones(5 * 10**7)),
        lambda: levyviz.error_curve(ETA, 1, ones(5 * 10**7)),
    ],
)
def test_the_workspace_counts_too(call):
    assert refused_in_little_memory(call)


@pytest.mark.parametrize(
    "call",
    [
        lambda: levyviz.error_curve(np.ones(2000), 1, [4]),
        lambda: levyviz.error_curve(np.ones(300), 1, range(1, 200)),
        lambda: levyviz.levy_areas(np.ones(5000), 1, 25_000),
        lambda: levyviz.steps(np.ones(5000), 1, 25_000),
        lambda: levyviz.error_bound(ones(5000, 5000), 1, 1),
    ],
)
def test_long_linear_algebra_warns_first(call):
    with warnings.catch_warnings(action="error"), pytest.raises(UserWarning, match="operations, which will take"):
        call()
