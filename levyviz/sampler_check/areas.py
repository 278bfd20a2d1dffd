"""The checks of the areas. They say what is wrong with the samples, and `diagnosis` looks for the causes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core import laws
from ..core.algorithms import Method
from ..core.checks import Array
from .diagnosis import possible_causes
from .faults import SERIES_LESSON, SOLVER_LESSON, Cause, Check, Fault
from .statistics import FAILS, CaseStatistics, StatisticKind, deviations, largest, ratio
from .suspects import has_tail

_NO_AREA = 1e-12
"""A scaled area below this is round-off."""

_MOST_REPEATS = 0.01
"""The share of the calls that may repeat an earlier result. Rounded results can repeat by chance."""

_FAR_OUT = 30
"""Standard deviations. No method gives an area beyond this in 10¹⁵ calls."""


def check_fresh_draws(areas: Array) -> None:
    """Raise a Fault if the areas, which have a row for each call, are not random."""
    if np.abs(areas).max() < _NO_AREA:
        causes = [
            Cause("the areas A are not added to I", SERIES_LESSON),
            Cause("A is a matrix minus its transpose, and that matrix is symmetric or 0", SERIES_LESSON),
            Cause("A is an array of integers, which cuts its entries to 0", SOLVER_LESSON),
        ]
        raise Fault("fresh draws", "All areas are 0", causes)
    calls = len(areas)
    repeats = calls - len({row.tobytes() for row in areas})
    if repeats > _MOST_REPEATS * calls:
        causes = [
            Cause("each call seeds its generator anew. Create the generator once, outside the sampler", SOLVER_LESSON),
            Cause("the normals or the results are stored, and used again", SOLVER_LESSON),
        ]
        raise Fault("fresh draws", f"{repeats:,} of {calls:,} calls repeated an earlier result", causes)


def check_law(measured: Sequence[CaseStatistics], method: Method, D: int | None) -> None:
    """Raise a Fault at the first statistical check that fails. `measured` is in the order of `Cases`."""
    unit, other_h, other_eta, near_zero = measured
    alike = [unit, *(one for one in (other_h, other_eta) if _scales_like(one, unit))]
    usual = deviations(alike)
    at_zero = deviations([near_zero])
    failed = {kind for kind in usual if largest([usual[kind], at_zero[kind]]) > FAILS}

    if "serial" in failed:
        causes = [
            Cause("some normals are used again in the next call", SOLVER_LESSON),
            Cause("an array keeps its sum from one call to the next", SOLVER_LESSON),
        ]
        raise Fault("fresh draws", "Successive calls are correlated", causes)
    if "mean" in failed:
        causes = [
            Cause("some normals are drawn only once, outside the sampler", SERIES_LESSON),
            Cause("some draws do not have the mean 0, as with rng.random for rng.standard_normal", SERIES_LESSON),
            Cause("a term of A has no random factor, or has one normal twice", SERIES_LESSON),
        ]
        raise Fault("the mean", "Given dW, the areas' mean is not 0", causes)
    if (np.abs(unit.areas).max(axis=0) < _NO_AREA).any():
        cause = Cause("the loops over i and j, or the indices, leave out some pairs", SERIES_LESSON)
        raise Fault("the variances", "In every call, some pairs get no area", [cause])
    if finding := _wrong_law(measured, alike, failed):
        raise Fault(finding.check, finding.found, possible_causes(measured, method, D), finding.where_to_look)
    for one in measured:
        deviation = np.sqrt([laws.variance(v2) for v2 in one.v2])
        if np.abs(one.areas / deviation).max() > _FAR_OUT:
            raise Fault("the law's shape", "A few areas are far too large", [], "any division by a random number")


class _Finding(NamedTuple):
    check: Check
    found: str
    where_to_look: str


def _wrong_law(
    measured: Sequence[CaseStatistics], alike: list[CaseStatistics], failed: set[StatisticKind]
) -> _Finding | None:
    """The first way in which the law is wrong. `alike` are the cases that scale as the unit case does."""
    unit, other_h, other_eta, near_zero = measured
    if "variance" in failed:
        found = f"The areas have {_size(alike)} times the right size, and {_size([near_zero])} times for a dW near 0"
        parts = "the weights 1 / (2 pi r) for r = 1, ..., D, and Y = Z - sqrt(2) V"
        return _Finding("the variances", found, f"the tail, {parts}" if has_tail(unit.law.method) else parts)
    if "covariance" in failed:
        share = ratio(alike, "covariance")[-1]
        found = f"The variances are right, but areas that share a mode have {share:.0%} of the right covariance"
        return _Finding(
            "the covariances", found, "the signs and the indices, and whether all pairs share their normals"
        )
    scalings: dict[Check, CaseStatistics] = {"the scaling in h": other_h, "the scaling in eta": other_eta}
    for check, one in scalings.items():
        if one not in alike:
            found = f"At {one.case}, the areas have {_size([one])} times the right size"
            return _Finding(check, found, "V = dW / sqrt(eta * h), and the factor h * sqrt(eta[i] * eta[j])")
    if "shape" in failed:
        found = "The variances are right, but the histogram is not"
        return _Finding("the law's shape", found, "the number of terms, and how the normals are drawn")
    return None


def _scales_like(one: CaseStatistics, unit: CaseStatistics) -> bool:
    """Whether two cases miss their laws by the same amounts. If they do, any fault is not one of scaling."""
    found = deviations([one])
    usual = deviations([unit])
    for kind in found:
        difference = found[kind] * one.stderr[kind] - usual[kind] * unit.stderr[kind]
        if largest([difference / np.hypot(one.stderr[kind], unit.stderr[kind])]) > FAILS:
            return False
    return True


def _size(group: list[CaseStatistics]) -> str:
    """The areas' standard deviation over the expected one: one figure, or a range if the pairs differ by a tenth."""
    sizes = np.sqrt(ratio(group, "variance"))
    return f"{sizes.min():.3g} to {sizes.max():.3g}" if sizes.max() > 1.1 * sizes.min() else f"{sizes[-1]:.3g}"
