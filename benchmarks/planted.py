"""Samplers for testing `check_sampler`: right ones, and Algorithm 2 with a planted bug. All draw in batches."""

from collections.abc import Callable

import numpy as np

from levyviz import iterated_integrals
from levyviz.core.algorithms import antisymmetrise, outer, skew, tail_weight, wedge
from levyviz.core.checks import Array
from levyviz.sampler_check.calls import StepSampler
from levyviz.sampler_check.check import CALLS

BatchSampler = Callable[[Array, float, Array], Array]
"""Gives I, of shape (n, K, K), for increments of shape (n, K)."""


def one_at_a_time(batch: BatchSampler) -> StepSampler:
    """Draws ahead for each new set of arguments, so that a check costs little more than its statistics."""
    drawn: dict[tuple[bytes, float], list[Array]] = {}

    def sampler(dW: Array, h: float, eta: Array) -> Array:
        key = dW.tobytes(), h
        if not drawn.get(key):
            drawn[key] = list(batch(np.tile(dW, (CALLS + 5, 1)), h, eta))
        return drawn[key].pop()

    return sampler


def ours(method: str, D: int | None, rng: np.random.Generator, factor: float = 1.0) -> BatchSampler:
    """The library's method, with its areas multiplied by `factor`."""

    def batch(dW: Array, h: float, eta: Array) -> Array:
        I = iterated_integrals(dW, h, D, eta=eta, method=method, rng=rng, workers=1)
        return I + (factor - 1) * antisymmetrise(I) / 2

    return batch


def algorithm_2(bug: str, D: int, rng: np.random.Generator) -> BatchSampler:
    """Algorithm 2 with the named bug. An empty name gives the right algorithm."""

    def unless(name: str, right: Array | float, wrong: Array | float) -> Array:
        return np.asarray(wrong if bug == name else right)

    def batch(dW: Array, h: float, eta: Array) -> Array:
        n, K = dW.shape
        sigma = np.sqrt(eta * h)
        divisor = unless("V without h", sigma, np.sqrt(eta))
        V = dW / unless("V without eta", divisor, np.sqrt(h))

        U, Z = rng.standard_normal((2, n, K, D))
        U = unless("uniform U", U, rng.uniform(-(3**0.5), 3**0.5, U.shape))
        U = unless("U kept for two calls", U, np.repeat(U, 2, axis=0)[:n])
        Y = unless("Z is U", Z, U) - unless("no sqrt(2) in Y", np.sqrt(2), 1) * V[..., None]
        r = np.arange(1, D + 1)
        series = antisymmetrise(U / unless("weights 1/r**2", r, r**2) @ Y.mT)

        noise = rng.standard_normal((n, K, K))
        G = unless("G not skew", antisymmetrise(np.triu(noise, 1)), noise)
        G = unless("G drawn once", G, G[:1])
        G = unless("G with variance 2", G, antisymmetrise(noise))
        damping = 1 + np.sqrt(1 + np.vecdot(V, V))[:, None]
        tail = G + unless("wrong sign in the tail", 1, -1) * wedge(np.vecdot(G, V[:, None]) / damping, V)
        pair_deviation = np.sqrt(1 + V[:, None] ** 2 + V[..., None] ** 2)
        each_pair = pair_deviation * skew(rng.standard_normal((n, K * (K - 1) // 2)), K)
        tail = unless("a tail for each pair", tail, each_pair)

        unit = series + np.sqrt(2 * unless("c_D one term early", tail_weight(D), tail_weight(D - 1))) * tail
        unit = unless("one normal for all", unit, np.sqrt(2 * tail_weight(0)) * tail)
        scale = unless("eta for its root", np.outer(sigma, sigma), h * np.outer(eta, eta))
        scale = unless("sqrt(h) for h", scale, scale / np.sqrt(h))
        A = scale * unit / unless("pi for 2 pi", 2 * np.pi, np.pi)
        return (outer(dW, dW) - np.diag(h * eta)) / 2 + A

    return batch
