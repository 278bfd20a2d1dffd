"""Means over a sampler's areas, and how far they lie from those of a law."""

from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np

from ..core.algorithms import Method, on_pairs, outer
from ..core.checks import Array
from .calls import Case
from .law import Law

StatisticKind = Literal["serial", "mean", "variance", "covariance", "shape"]
Statistics = dict[StatisticKind, Array]

FAILS = 5.5
"""A mean that is off by this many standard errors fails the sampler.

A run compares about 150 means, and the means of squares have a long tail.
"""

RULED_OUT = 5.0
"""A cause is ruled out if it misses a mean by this many standard errors. The true cause must hardly ever do so."""

CANDIDATE_DS = (*range(1, 13), 14, 16, 20, 25, 32, 48, 64, 128, 1000)
"""These are tried if D is not given. Any other D has nearly the law of one of them."""

_FREQUENCIES = np.array([[1], [2], [3]])
"""The characteristic function is measured at these multiples of 1 / (the standard deviation)."""

_ABOVE = np.triu_indices(6, 1)
"""Where the covariances are, for the six pairs of four modes."""


class CaseStatistics:
    """One case's sample means, by kind, with their standard errors. `law` is the law to expect of them."""

    def __init__(self, case: Case, areas: Array, method: Method, D: int | None) -> None:
        self.case = case
        self.areas = areas
        added_by_V = on_pairs(np.outer(case.V, case.V))
        self.v2 = added_by_V.diagonal()
        # Areas at right angles to V are the smallest, so a wrong correlation shows most in their variance.
        across_V = np.eye(len(self.v2)) - added_by_V / (case.V @ case.V)
        self._sum_weights = np.column_stack([across_V.ravel(), np.triu(added_by_V, 1).ravel()])
        self._frequencies = _FREQUENCIES / (areas.std(axis=0) + 1e-12)

        phases = areas[:, None] * self._frequencies
        centred = areas - areas.mean(axis=0)
        values = self._second_moments(outer(areas, areas))
        values["shape"] = _shape(np.cos(phases), np.sin(phases[:, 0]))
        values["mean"] = areas
        values["serial"] = np.vecdot(centred[1:], centred[:-1])[:, None]
        self.mean = {kind: rows.mean(axis=0) for kind, rows in values.items()}
        self.stderr = {kind: rows.std(axis=0) / np.sqrt(len(rows)) + 1e-30 for kind, rows in values.items()}
        self.law = Law(method, D) if D else self._closest_law(method)

    def _second_moments(self, products: Array) -> Statistics:
        """Each pair's statistics, and last their weighted sums, which show a small fault that all pairs share."""
        variances = products.diagonal(axis1=-2, axis2=-1) / (1 + self.v2)
        sums = products.reshape(*products.shape[:-2], -1) @ self._sum_weights
        return {
            "variance": np.concatenate([variances, variances.mean(axis=-1, keepdims=True)], axis=-1),
            "covariance": np.concatenate([products[..., *_ABOVE], sums], axis=-1),
        }

    def expected(self, law: Law, *, only_second_moments: bool = False) -> Statistics:
        """The values that `mean` estimates if the areas have this law."""
        values = self._second_moments(law.covariance(self.case))
        if not only_second_moments:
            zeros = np.zeros(len(self.v2))
            values["shape"] = _shape(law.transform(self.case, self._frequencies), zeros)
            values["mean"] = zeros
            values["serial"] = np.zeros(1)
        return values

    def _closest_law(self, method: Method) -> Law:
        """The method with the D that fits best.

        A high power lets the largest deviations decide, as they do in the checks. Least squares would sometimes accept
        one large deviation to save many small ones, and so fail a right sampler.
        """

        def misfit(law: Law) -> float:
            return np.sum(np.clip(flat(deviations([self], law)), -1e9, 1e9) ** 8)

        return min((Law(method, D) for D in CANDIDATE_DS), key=misfit)


def _shape(cosines: Array, sines: Array) -> Array:
    """The characteristic function of each pair, and last its mean over the pairs."""
    return np.concatenate([sines, cosines.reshape(*sines.shape[:-1], -1), cosines.mean(axis=-1)], axis=-1)


def deviations(
    group: Sequence[CaseStatistics], law: Law | None = None, *, only_second_moments: bool = False
) -> Statistics:
    """Measured less expected, in standard errors, for cases with one V together. `law` replaces each case's own."""
    expected = {one: one.expected(law or one.law, only_second_moments=only_second_moments) for one in group}
    found = {}
    for kind in expected[group[0]]:
        difference = sum(one.mean[kind] - expected[one][kind] for one in group)
        found[kind] = difference / np.sqrt(sum(one.stderr[kind] ** 2 for one in group))
    return found


def flat(statistics: Statistics) -> Array:
    return np.concatenate(list(statistics.values()))


def largest(arrays: Iterable[Array]) -> float:
    """The largest absolute value in any of the arrays."""
    return max(float(np.abs(values).max()) for values in arrays)


def ratio(group: Sequence[CaseStatistics], kind: StatisticKind) -> Array:
    """Measured over expected, for cases with one V together."""
    measured = np.sum([one.mean[kind] for one in group], axis=0)
    expected = np.sum([one.expected(one.law)[kind] for one in group], axis=0)
    return np.divide(measured, expected, out=np.ones_like(measured), where=expected != 0)
