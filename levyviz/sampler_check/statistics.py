"""Means over a sampler's areas, and how far they lie from those of a method's law."""

from typing import Literal, NamedTuple

import numpy as np

from ..core import laws
from ..core.algorithms import Method, on_pairs, outer
from ..core.checks import Array
from .calls import Case

StatisticKind = Literal["serial", "mean", "variance", "covariance", "shape"]

_ABOVE = np.triu_indices(6, 1)
"""Where the covariances are, for the six pairs of four modes."""

_CANDIDATE_DS = (*range(1, 13), 14, 16, 20, 25, 32, 48, 64, 128, 1000)
"""For a D that is not given. Any other D has nearly the law of one of these."""


class Law(NamedTuple):
    """The law of a method's areas, after they were multiplied by `factor`."""

    method: Method
    D: int
    factor: float = 1.0


class CaseStatistics:
    """One case's sample means, by kind, with their standard errors. `law` is the law to expect of them."""

    def __init__(self, case: Case, areas: Array, method: Method, D: int | None) -> None:
        self.case, self.areas = case, areas
        self._from_V = on_pairs(np.outer(case.V, case.V))  # The part of 12 times the covariance that V adds.
        self.v2 = self._from_V.diagonal()
        # Areas at right angles to V are the smallest, so a wrong correlation shows most in their variance.
        across_V = np.eye(len(self.v2)) - self._from_V / (case.V @ case.V)
        self._sums = np.column_stack([across_V.ravel(), np.triu(self._from_V, 1).ravel()])
        self._frequencies = np.array([[1], [2], [3]]) / (areas.std(axis=0) + 1e-12)
        phases, centred = areas[:, None] * self._frequencies, areas - areas.mean(axis=0)
        values = self._by_kind(outer(areas, areas), np.cos(phases), np.sin(phases[:, 0]))
        values |= {"mean": areas, "serial": np.vecdot(centred[1:], centred[:-1])[:, None]}
        self.mean = {kind: rows.mean(axis=0) for kind, rows in values.items()}
        self.stderr = {kind: rows.std(axis=0) / np.sqrt(len(rows)) + 1e-30 for kind, rows in values.items()}
        self.law = Law(method, D) if D else closest_law([self], method)

    def _by_kind(self, products: Array, cosines: Array, sines: Array) -> dict[StatisticKind, Array]:
        """Each pair's statistics, and last their weighted sums, which show a small fault that all pairs share."""
        variances = products.diagonal(axis1=-2, axis2=-1) / (1 + self.v2)
        sums = products.reshape(*products.shape[:-2], -1) @ self._sums
        waves = [sines, cosines.reshape(*sines.shape[:-1], -1), cosines.mean(axis=-1)]
        return {
            "variance": np.concatenate([variances, variances.mean(axis=-1, keepdims=True)], axis=-1),
            "covariance": np.concatenate([products[..., *_ABOVE], sums], axis=-1),
            "shape": np.concatenate(waves, axis=-1),
        }

    def covariance(self, law: Law) -> Array:
        """The areas' covariance matrix under this law. Like the paper's Σ∞, it is linear in V Vᵀ."""
        at_0, at_1 = (laws.method_variance(law.method, law.D, v2) for v2 in (0.0, 1.0))
        return law.factor**2 * (at_0 * np.eye(len(self.v2)) + (at_1 - at_0) * self._from_V)

    def expected(self, law: Law) -> dict[StatisticKind, Array]:
        """The values that `mean` estimates if the areas have this law."""
        cosines = laws.method_transform(law.method, law.D, self.v2, law.factor * self._frequencies)
        zeros = np.zeros(len(self.v2))
        return self._by_kind(self.covariance(law), cosines, zeros) | {"mean": zeros, "serial": np.zeros(1)}


def deviations(group: list[CaseStatistics], law: Law | None = None) -> dict[StatisticKind, Array]:
    """Measured less expected, in standard errors, for cases with one V together. `law` replaces each case's own."""
    expected = [(one, one.expected(law or one.law)) for one in group]
    return {
        kind: sum(one.mean[kind] - values[kind] for one, values in expected)
        / np.linalg.norm([one.stderr[kind] for one in group], axis=0)
        for kind in group[0].mean
    }


def closest_law(group: list[CaseStatistics], method: Method) -> Law:
    """The method with the D that fits best.

    A high power lets the largest deviations decide, as they do in the checks. Least squares would sometimes accept
    one large deviation to save many small ones, and so fail a right sampler.
    """

    def misfit(law: Law) -> float:
        found = np.concatenate(list(deviations(group, law).values()))
        return np.sum(np.clip(found, -1e9, 1e9) ** 8)

    return min((Law(method, D) for D in _CANDIDATE_DS), key=misfit)


def ratio(group: list[CaseStatistics], kind: StatisticKind) -> Array:
    """Measured over expected, for cases with one V together."""
    measured = np.sum([one.mean[kind] for one in group], axis=0)
    expected = np.sum([one.expected(one.law)[kind] for one in group], axis=0)
    return np.divide(measured, expected, out=np.ones_like(measured), where=expected != 0)
