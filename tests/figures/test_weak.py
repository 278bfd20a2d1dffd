"""The exact errors in a mean, against a simulation of the schemes."""

import numpy as np
import pytest

import levyviz
from levyviz.experiments.equations import planar_sde
from levyviz.figures.weak import GROWTH, weak_error
from levyviz.solving.scheme import EULER, NO_AREAS, TRUE_AREAS


def simulated_error(scheme):
    """After a single step of length 1, where the schemes differ most."""
    B = planar_sde(commutative=False).B
    dW = levyviz.increments([1, 1], 1.0, size=400_000, rng=0)
    I = levyviz.iterated_integrals(dW, 1.0, 1, rng=1)
    used = {EULER: 0 * I, NO_AREAS: (I + I.mT) / 2, TRUE_AREAS: I}[scheme]
    X = 1 + GROWTH + dW @ B.sum(axis=2) + np.tensordot(used, (B @ B[:, None]).sum(axis=3), 2)
    exact = 2 * np.exp(2 * GROWTH + 0.8**2)
    return exact - np.mean(np.sum(X**2, axis=1))


@pytest.mark.parametrize("scheme", [EULER, NO_AREAS, TRUE_AREAS])
def test_a_simulation_agrees_with_its_own_scheme_and_with_no_other(scheme):
    simulated = simulated_error(scheme)
    agreeing = [other for other in (EULER, NO_AREAS, TRUE_AREAS) if abs(weak_error(other, 1) - simulated) < 0.06]
    assert agreeing == [scheme]
