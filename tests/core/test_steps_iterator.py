"""The iterator of `steps` under Ctrl-C, threads and copying."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import numpy as np
import pytest

from levyviz import steps
from levyviz.core.sampler import Sampler

Q = [[2, 1], [1, 2]]
GRID = np.linspace(0.01, 0.1, 300)


def integrals(noise, count=None):
    return [I[0, 1] for _, I in islice(noise, count)]


@pytest.mark.parametrize("h", [0.1, GRID])
def test_after_ctrl_c_it_goes_on_with_the_same_numbers(h, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    noise = steps(Q, h, rng=0)
    first = integrals(noise, 32)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Sampler, "draw", interrupted)
        next(noise)
    assert first + integrals(noise, 268) == integrals(steps(Q, h, rng=0), 300)


@pytest.mark.parametrize(("h", "each"), [(0.1, 75), (GRID, None)])
def test_threads_get_each_step_once(h, each):
    noise = steps(Q, h, 3000, rng=0)  # Short blocks that are slow to draw, so that the threads meet.
    with ThreadPoolExecutor(4) as pool:
        shares = list(pool.map(integrals, [noise] * 4, [each] * 4))
    assert sorted(np.concatenate(shares)) == sorted(integrals(steps(Q, h, 3000, rng=0), 300))


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda noise: pickle.loads(pickle.dumps(noise))])
@pytest.mark.parametrize("h", [0.1, GRID])
@pytest.mark.parametrize("taken", [0, 32, 40])
def test_a_copy_goes_on_with_the_same_numbers(duplicate, h, taken):
    noise = steps(Q, h, method="auto")
    integrals(noise, taken)
    checkpoint = duplicate(noise)
    assert integrals(noise, 400) == integrals(checkpoint, 400) != []
