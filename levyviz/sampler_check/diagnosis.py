"""The statistical checks, and the likely cause of each failure."""

import math

import numpy as np

from ..core import laws
from ..core.algorithms import METHODS
from ..core.checks import Array
from .calls import Check, Fault
from .statistics import CaseStatistics, Law, closest_law, deviations, ratio

LIMIT = 5.5
"""Standard errors. A run compares about 150 means, and those of squares have a long tail."""

_FAR_OUT = 30
"""Standard deviations. No method gives an area beyond this in 10¹⁵ calls."""


def check_law(measured: list[CaseStatistics]) -> None:
    """Raise the first Fault, given the statistics of the cases of `make_cases`."""
    unit, other_h, other_eta, near_zero = measured
    alike = [unit, *(one for one in (other_h, other_eta) if _scales_like(one, unit))]
    pooled, alone = deviations(alike), deviations([near_zero])
    failed = {kind for kind in pooled if not _within(pooled[kind], alone[kind])}
    if "serial" in failed:
        raise Fault("fresh draws", "Successive calls are correlated", "some normals are used again", lesson=11)
    if "mean" in failed:
        cause = "some normals are drawn only once, or their mean is not 0"
        raise Fault("the mean", "Given dW, the areas' mean is not 0", cause, lesson=6)
    if "variance" in failed:
        raise _variance_fault(alike, near_zero)
    if "covariance" in failed:
        share = ratio(alike, "covariance")[-1]
        found = f"The variances are right, but areas that share a mode have {share:.0%} of the right covariance"
        cause = "pairs that share a mode are uncorrelated in the tail or the series. Draw all pairs together"
        raise Fault("the covariances", found, cause if -0.1 < share < 1.05 else "a wrong sign or index", lesson=7)
    scalings: dict[Check, CaseStatistics] = {"the scaling in h": other_h, "the scaling in eta": other_eta}
    for check, one in scalings.items():
        if one not in alike:
            cause = "V is not dW / sqrt(eta * h), or A[i, j] lacks the factor h * sqrt(eta[i] * eta[j])"
            raise Fault(check, f"At {one.case}, the areas have {_size([one])} times the right size", cause, lesson=6)
    if "shape" in failed:
        cause = "one normal stands in for the series, the draws are not normal, or D is not the one given"
        raise Fault("the law's shape", "The variances are right, but the histogram is not", cause, lesson=5)
    if any(np.abs(one.areas / np.sqrt((1 + one.v2) / 12)).max() > _FAR_OUT for one in measured):
        raise Fault("the law's shape", "A few areas are far too large", "a division by a random number", lesson=5)


def _within(*found: Array, limit: float = LIMIT) -> bool:
    return all(np.abs(values).max() <= limit for values in found)


def _scales_like(one: CaseStatistics, unit: CaseStatistics) -> bool:
    """Whether two cases miss their laws by the same amounts. If they do, any fault is not one of scaling."""
    found, usual = deviations([one]), deviations([unit])
    return all(
        _within((found[k] * one.stderr[k] - usual[k] * unit.stderr[k]) / np.hypot(one.stderr[k], unit.stderr[k]))
        for k in found
    )


def _size(group: list[CaseStatistics]) -> str:
    """The areas' standard deviation over the expected one: one figure, or a range if the pairs differ."""
    sizes = np.sqrt(ratio(group, "variance"))
    return f"{sizes.min():.3g} to {sizes.max():.3g}" if sizes.max() > 1.1 * sizes.min() else f"{sizes[-1]:.3g}"


def _variance_fault(alike: list[CaseStatistics], near_zero: CaseStatistics) -> Fault:
    """Names each simple cause that fits the samples: another method or D, or a constant factor."""

    def fits(law: Law) -> bool:
        return _within(*deviations(alike, law).values(), *deviations([near_zero], law).values(), limit=4.5)

    expected = alike[0].law
    has_tail = expected.method.kernel_variance(1) > 0
    others = (closest_law(alike, method) for method in METHODS.values())
    causes = [_described(law, has_tail) for law in others if fits(law)][:1]
    if fits(expected._replace(factor=math.sqrt(ratio(alike, "variance")[-1]))):
        causes.append("a constant factor is wrong, such as 1 / (2 pi)" + (" or sqrt(2 c_D)" if has_tail else ""))
    if ratio(alike, "variance").min() < 1e-20:
        causes = ["some pairs get no area. Check the loops over i and j"]
    if not causes:
        if _within(deviations([near_zero])["variance"]):
            cause, in_tail = "a term in V is wrong. Check Y = Z - sqrt(2) V", "the signs inside the tail"
        else:
            cause, in_tail = "a weight is wrong. Check 1 / (2 pi r) for r = 1, ..., D", "the tail's sqrt(2 c_D) G"
        causes = [f"{cause}, and {in_tail}" if has_tail else cause]
    found = f"The areas have {_size(alike)} times the right size, and {_size([near_zero])} times for a dW near 0"
    return Fault("the variances", found, "; or ".join(causes), lesson=7 if has_tail else 6)


def _described(law: Law, tail_expected: bool) -> str:
    if laws.method_variance(law.method, law.D) > 0.99 * laws.variance():
        return "it has the full variance, as with Algorithm 2's tail or a very large D"
    lacks = "no tail: " if tail_expected and law.method.kernel_variance(1) == 0 else ""
    return f"{lacks}this is {law.method.label} with D near {law.D}"
