"""The sampler beside numpy's generator and beside sdeint."""

import statistics
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
import sdeint

from levyviz import increments, iterated_integrals, levy_areas, power_law, steps, terms_needed
from levyviz.core.algorithms import METHODS
from levyviz.core.checks import Array

from .report import Row

SIZES = ((2, 10, 100_000), (10, 50, 2000), (20, 50, 1000), (50, 100, 200))


def race(*calls: Callable[[], object], rounds: int) -> list[float]:
    """Each call's median time in ms. They take turns, so that a drifting machine treats them alike."""
    times: list[list[float]] = [[] for _ in calls]
    for _ in range(rounds):
        for call, own in zip(calls, times, strict=True):
            start = time.perf_counter()
            call()
            own.append(1000 * (time.perf_counter() - start))
    return [statistics.median(own) for own in times]


def _increments(K: int, samples: int) -> Array:
    return increments(np.ones(K), 1, size=samples, rng=0)


def _repeat(call: Callable[[], object], times: int) -> None:
    for _ in range(times):
        call()


def _advance(stream: Iterator[tuple[Array, Array]], count: int) -> None:
    for _dW, _I in islice(stream, count):
        pass


def rows(_: Path) -> Iterator[Row]:
    rng = np.random.default_rng(0)
    for section in (_beside_numpy, _beside_sdeint, _in_a_loop, _to_a_tolerance):
        yield from section(rng)
    yield from _scaling()


def _beside_numpy(rng: np.random.Generator) -> Iterator[Row]:
    for K, D, samples in SIZES:
        normals = samples * int(METHODS["wiktorsson"].normals(K, D))
        areas = partial(levy_areas, _increments(K, samples), 1, D, rng=0)
        ours, numpy = race(areas, partial(rng.standard_normal, normals), rounds=21)
        yield Row(f"Algorithm 2 at {K, D, samples}", ours, "numpy drawing as many normals", numpy, 1.25)


def _beside_sdeint(rng: np.random.Generator) -> Iterator[Row]:
    for method, peer, (K, D, samples), limit in (
        ("kpw", "Ikpw", (10, 50, 2000), 2.5),
        ("wiktorsson", "Iwik", (10, 50, 2000), 30),
        ("wiktorsson", "Iwik", (20, 50, 100), None),  # No target: drawing the normals is most of our time.
    ):
        dW = _increments(K, samples)
        turns = []
        for _turn in range(7):
            # Enough rounds to outlast the peer's BLAS threads, which spin on after it has returned.
            turn = race(partial(iterated_integrals, dW, 1, D, method=method, rng=0), rounds=30_000 // samples)
            turns.append(turn + race(partial(getattr(sdeint, peer), dW, 1, D, generator=rng), rounds=1))
        ours, theirs = np.median(turns, axis=0).tolist()
        yield Row(f"{METHODS[method].label} at {K, D, samples}", ours, f"`sdeint.{peer}`", theirs, limit, faster=True)


def _in_a_loop(rng: np.random.Generator) -> Iterator[Row]:
    """One step at a time. The loops are long enough for `steps` to draw several blocks in each."""
    calls = 200
    count = 10_000
    for K, D in ((4, 8), (10, 20)):
        dW = _increments(K, 1)
        call, loop, peer = race(
            partial(_repeat, partial(iterated_integrals, dW[0], 1.0, D, rng=rng), calls),
            partial(_advance, steps(np.ones(K), 1.0, D, rng=rng), count),
            partial(_repeat, partial(sdeint.Ikpw, dW, 1.0, D, generator=rng), calls),
            rounds=21,
        )
        call = 1000 * call / calls
        step = 1000 * loop / count
        peer = 1000 * peer / calls
        beside = "one call of `sdeint.Ikpw`"
        yield Row(f"Algorithm 2, one call at {K, D}", call, beside, peer, 1, "µs")
        yield Row(f"Algorithm 2, one step of `steps` at {K, D}", step, beside, peer, 20, "µs", faster=True)


def _to_a_tolerance(rng: np.random.Generator) -> Iterator[Row]:
    eta = power_law(10, 2)
    h = 0.01
    tol = 1e-4
    samples = 2000
    dW = increments(eta, h, size=samples, rng=0)
    rules = ("expected", "bounds")
    calls = [partial(levy_areas, dW, h, eta=eta, tol=tol, rule=rule, rng=rng) for rule in rules]
    expected, bounds = race(*calls, rounds=21)
    fewer, more = (terms_needed(eta, h, tol, rule=rule) for rule in rules)
    what = f'Algorithm 2 to a tolerance, `rule="expected"`, at {len(eta), fewer, samples}'
    yield Row(what, expected, f'`rule="bounds"`, D = {more}', bounds, 2, faster=True)


def _scaling() -> Iterator[Row]:
    excess = []
    growth = []
    for K, D, samples in SIZES:
        calls = [partial(levy_areas, _increments(K, factor * samples), 1, D, rng=0) for factor in (1, 10)]
        for call in calls:
            tracemalloc.start()
            output = call().nbytes
            excess.append((tracemalloc.get_traced_memory()[1] - output) / 1e6)
            tracemalloc.stop()
        growth.append(race(*calls, rounds=7))
    yield Row("Peak memory above the output, worst case", max(excess), "the allowance", 100, 1, "MB")
    small, large = max(growth, key=lambda times: times[1] / times[0])
    yield Row("Ten times the samples, worst case", large, "the size itself", small, 12)
