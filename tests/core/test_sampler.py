import re
import threading
import tracemalloc

import numpy as np
import pytest

from levyviz import cheapest_method, error_curve, increments, iterated_integrals, levy_areas, power_law, terms_needed
from levyviz.core.algorithms import METHODS
from levyviz.core.sampler import run_chunks


@pytest.mark.parametrize("method", METHODS)
class TestEveryMethod:
    @pytest.mark.parametrize("shape", [(16, 2), (2, 2), (1, 3), (3, 1), (3,), (0, 3), (2, 4, 3)])
    def test_shape_and_skew_symmetry(self, method, shape):
        areas = levy_areas(np.ones(shape), 0.5, 3, method=method, rng=0)
        assert areas.shape == (*shape, shape[-1])
        assert np.array_equal(areas, -areas.swapaxes(-1, -2))
        assert np.count_nonzero(areas) == areas.size - np.prod(shape)

    def test_a_zero_eigenvalue_gives_a_zero_row(self, method):
        I = iterated_integrals([1, 0, 2], 1, 3, eta=[1, 0, 2], method=method, rng=0)
        assert np.isfinite(I).all() and not I[1].any() and not I[:, 1].any() and I[0, 2] != I[2, 0]

    def test_the_ito_correction_uses_Q(self, method):
        arguments = {"dW": [1, 2], "h": 0.5, "D": 3, "eta": [1, 0.25], "method": method, "rng": 0}
        I, J = iterated_integrals(**arguments), iterated_integrals(**arguments, stratonovich=True)
        np.testing.assert_allclose(I + I.T, [[0.5, 2], [2, 3.875]])
        np.testing.assert_allclose(J + J.T, [[1, 2], [2, 4]])
        np.testing.assert_allclose((I - I.T) / 2, levy_areas(**arguments))

    def test_scaling_with_h_and_Q(self, method):
        V, root, h = np.array([0.3, -1, 2]), np.array([2, 1, 0.1]), 0.04
        scaled = levy_areas(V * root * 0.2, h, 5, eta=root**2, method=method, rng=1)
        np.testing.assert_allclose(scaled, h * np.outer(root, root) * levy_areas(V, 1, 5, method=method, rng=1))

    def test_any_thread_count_gives_the_same_numbers(self, method):
        dW = increments(np.ones(6), 1, size=5000, rng=0)
        one, *others = (levy_areas(dW, 1, 20, method=method, rng=7, workers=n) for n in (1, 2, 5, None))
        assert all(np.array_equal(one, other) for other in others)
        assert len(np.unique(one[:, 0, 1])) == len(dW)

    def test_a_tolerance_stands_for_its_D(self, method):
        eta, dW = power_law(4, 1), np.ones(4)
        for given, tol, norm in (({"tol": 1e-3}, 1e-3, "frobenius"), ({"norm": "max"}, 0.01**1.5, "max")):
            D = terms_needed(eta, 0.01, tol, method=method, norm=norm)
            by_tol = levy_areas(dW, 0.01, eta=eta, method=method, rng=0, **given)
            assert np.array_equal(by_tol, levy_areas(dW, 0.01, D, eta=eta, method=method, rng=0))


@pytest.mark.parametrize("h", [1e-4, 0.5])
def test_auto_takes_the_cheapest_method(h):
    eta = power_law(30, 3)
    dW = increments(eta, h, rng=0)
    named = iterated_integrals(dW, h, eta=eta, method=cheapest_method(eta, h, h**1.5), rng=0)
    assert np.array_equal(iterated_integrals(dW, h, eta=eta, method="auto", rng=0), named)


def test_lists_and_integers_are_taken_and_left_alone():
    dW, eta = np.array([1.0, 2.0]), np.array([2.0, 3.0])
    floats = iterated_integrals(dW, 1.0, 2, eta=eta, rng=0)
    assert np.array_equal(floats, iterated_integrals([1, 2], 1, np.int64(2), eta=[2, 3], rng=0))
    assert dW.tolist() == [1, 2] and eta.tolist() == [2, 3]


def test_two_interleaved_users_do_not_disturb_each_other():
    first, second = np.random.default_rng(0), np.random.default_rng(0)
    draws = [levy_areas([1, 2], 1, 4, rng=rng)[0, 1] for rng in (first, second, first, None, second)]
    assert draws[0] == draws[1] != draws[2] == draws[4]


def test_equal_increments_get_fresh_areas_in_every_chunk():
    areas = levy_areas(np.ones((400, 2)), 1, 1000, rng=0)[:, 0, 1]
    assert len(np.unique(areas)) == len(areas)


def test_an_error_in_another_thread_reaches_the_caller():
    caller, failed = threading.current_thread(), threading.Event()

    def fill(chunk):
        if threading.current_thread() is caller:
            failed.wait(60)
        else:
            failed.set()
            raise MemoryError

    with pytest.raises(MemoryError):
        run_chunks(fill, 4, threads=2)


def test_a_thousand_modes():
    eta = power_law(1000, 2)
    areas = levy_areas(increments(eta, 1, rng=0), 1, 100, eta=eta, rng=0)
    unit = (areas / np.sqrt(np.outer(eta, eta)))[np.triu_indices(1000, 1)]
    assert unit.var() == pytest.approx(0.25, rel=0.2)


@pytest.mark.parametrize(("K", "D", "samples"), [(100, 1024, 60), (2, 3_000_000, 1), (2, 10, 300_000)])
def test_memory_stays_near_the_output(K, D, samples):
    dW = np.ones((samples, K))
    tracemalloc.start()
    areas = levy_areas(dW, 1, D, rng=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < areas.nbytes + 60e6


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: levy_areas([1, 2], 1, 0), "D must be an integer >= 1"),
        (lambda: levy_areas([1, 2], 1, 2.5), "D must be an integer >= 1"),
        (lambda: levy_areas([1, 2], 1, True), "D must be an integer >= 1"),
        (lambda: levy_areas([1, 2], 0, 1), "h must be a finite number > 0"),
        (lambda: levy_areas([1, 2], float("nan"), 1), "h must be a finite number > 0"),
        (lambda: levy_areas([1, np.inf], 1, 1), "dW must hold finite numbers"),
        (lambda: levy_areas([1, 2j], 1, 1), "dW must hold real numbers"),
        (lambda: levy_areas([[1], [1, 2]], 1, 1), "dW must be a rectangular array"),
        (lambda: levy_areas(1.0, 1, 1), "dW must have shape"),
        (lambda: levy_areas([1, 2], 1, 1, eta=[1, 0]), "dW must be 0 where eta is 0"),
        (lambda: levy_areas([1, 2], 1, 1, eta=[1, -1]), "eta must hold numbers >= 0"),
        (lambda: levy_areas([1, 2], 1, 1, eta=[1, 1, 1]), "eta must have one value for each"),
        (lambda: levy_areas([1, 2], 1, 1, method="euler"), "method must be one of 'kpw'"),
        (lambda: levy_areas([1, 2], 1, 1, tol=0.1), "D or tol, not both"),
        (lambda: levy_areas([1, 2], 1, 1, method="auto"), "give tol in place of D"),
        (lambda: levy_areas([1, 2], 1, tol=0), "tol must be a finite number > 0"),
        (lambda: levy_areas([1, 2], 1, 1, rng="seed"), "rng must be"),
        (lambda: levy_areas([1, 2], 1, 1, workers=0), "workers must be an integer >= 1"),
        (lambda: levy_areas(np.zeros((3000, 1000)), 1, 1), "memory limit of 2 GiB"),
        (lambda: levy_areas([1, 2], 1, tol=1e-12, method="kpw"), "memory limit of 2 GiB"),
        (lambda: levy_areas([1, 2], 1e300), "h must lie between"),
        (lambda: levy_areas([1, 2], 1, 10**400), "D must be an integer"),
        (lambda: increments([1], 1, size=-1), "size must be an integer >= 0"),
        (lambda: increments([1], 1, size=10**12), "memory limit"),
        (lambda: power_law(0, 2), "K must be an integer >= 1"),
        (lambda: power_law(3, -1), "rho must be a finite number >= 0"),
        (lambda: error_curve([1, 1], 1, [0, 1]), "each D in Ds must be an integer >= 1"),
        (lambda: error_curve([1, 1], 1, []), "Ds must be a non-empty list"),
        (lambda: error_curve([1, 1], 1, [1], samples=1), "samples must be an integer >= 2"),
        (lambda: error_curve(np.ones(100), 1, [10**8]), "memory limit"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        call()
