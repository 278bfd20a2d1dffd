"""A seed keeps its samples. The values are those of the release that first had each call."""

from itertools import islice

import numpy as np
import pytest

from levyviz import error_curve, increments, iterated_integrals, levy_areas, power_law, steps
from levyviz.core.streams import Purpose, stream

ETA = [1, 0, 0.25, 4]
DW = [0.3, 0, -0.2, 1.1]
GRID = np.linspace(0.01, 0.1, 100)
CALLS = {
    "increments": lambda rng: increments(ETA, 0.1, size=3, rng=rng),
    "one step": lambda rng: iterated_integrals(DW, 0.1, 8, eta=ETA, rng=rng),
    "default tolerance": lambda rng: levy_areas(DW, 0.01, eta=ETA, method="kpw", rng=rng),
    "auto": lambda rng: iterated_integrals([DW] * 3, 0.1, method="auto", tol=1e-3, stratonovich=True, rng=rng),
    "four chunks": lambda rng: levy_areas(np.ones((100, 20)), 1, 50, method="milstein", rng=rng),
    "many chunks": lambda rng: levy_areas(np.ones((30, 40, 10)), 1, 50, eta=power_law(10, 2), rng=rng),
    "long series": lambda rng: levy_areas([1, 2], 1, 70_000, rng=rng),
    "error curve": lambda rng: error_curve(ETA, 0.1, [4, 1], samples=2000, rng=rng).rms,
    "steps": lambda rng: np.array([I for _, I in islice(steps(ETA, 0.1, 200, rng=rng), 300)]),
    "a grid": lambda rng: np.array([I for _, I in steps([[2, 1], [1, 2]], GRID, size=3, rng=rng)]),
}
# A weighted sum of the result for the seed 7, and for a generator.
RELEASED = {
    "increments": [0.231631797556, 0.0879449079435],
    "one step": [-0.0914238483745, 0.387185974978],
    "default tolerance": [-0.0327726357029, -0.0159588825603],
    "auto": [-0.394729383151, -0.725778577692],
    "four chunks": [-2.47532997627, -56.2864839994],
    "many chunks": [11.3317009291, 2.44287024755],
    "long series": [-0.905572680872, -0.351952303179],
    "error curve": [0.0204407869023, 0.0206594611751],
    "steps": [1.74587163649, -9.85785071887],
    "a grid": [1.09239466903, -2.09215684102],
}


def fingerprint(values):
    return values.ravel() @ np.cos(np.arange(values.size))


@pytest.mark.parametrize("name", CALLS)
def test_released_calls_keep_their_numbers(name):
    generator = np.random.Generator(np.random.MT19937(7))
    assert [fingerprint(CALLS[name](rng)) for rng in (7, generator)] == pytest.approx(RELEASED[name], rel=1e-9)


@pytest.mark.parametrize("bits", [np.random.PCG64, np.random.MT19937])
@pytest.mark.parametrize("name", CALLS)
def test_a_call_takes_128_bits_of_a_generator(name, bits):
    used, twin = np.random.Generator(bits(1)), np.random.Generator(bits(1))
    CALLS[name](used)
    twin.integers(2**64, size=2, dtype=np.uint64)
    assert used.random() == twin.random()


@pytest.mark.parametrize("root", [0, np.int64(5), 2**32, 2**96 - 1, 2**128 - 1, 2**200 + 3])
def test_streams_are_numpys_spawned_ones(root):
    spawned = np.random.SFC64(np.random.SeedSequence(root, spawn_key=(3, 11, 0)))
    assert stream(root, Purpose.ERROR, 11, 0).bit_generator.random_raw() == spawned.random_raw()
