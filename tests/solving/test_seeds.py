"""A seed keeps its solution in later releases. A small system and a large one draw their areas in different ways."""

import pytest

from levyviz import solve
from levyviz.experiments.equations import heston
from tests.solving.examples import transported_field


@pytest.mark.parametrize(
    ("build", "end"),
    [
        (heston, [0.8691238485598569, 0.05159777836277217]),
        (transported_field, [0.9093355145262474, -0.4225531251122834]),
    ],
)
def test_a_seed_keeps_its_solution(build, end):
    assert solve(build(), 5, paths=2, D=2, rng=7).X[1, -1, :2] == pytest.approx(end, rel=1e-9)
