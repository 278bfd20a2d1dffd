"""Finds the causes of a wrong law by elimination: every suspect stays until a measurement rules it out."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from ..core.algorithms import Method
from ..core.checks import Array
from .faults import Cause
from .law import Law
from .statistics import CANDIDATE_DS, RULED_OUT, CaseStatistics, deviations, flat, largest
from .suspects import Form, Slip, Suspect, WrongNumber, suspects


def possible_causes(measured: Sequence[CaseStatistics], method: Method, D: int | None) -> list[Cause]:
    """The causes that give the measured statistics in all the cases, with the best fit first."""
    evidence = _Evidence(measured, method, D)
    fitting = [fit for suspect in suspects(method, D) if (fit := evidence.weigh(suspect))]
    return [cause for _, cause in sorted(fitting)]


class _Evidence:
    """The statistics of the four cases, and the right laws that the sampler may have meant to draw from."""

    def __init__(self, measured: Sequence[CaseStatistics], method: Method, D: int | None) -> None:
        unit, other_h, other_eta, near_zero = measured
        self._right_laws = [Law(method, D)] if D else [Law(method, candidate) for candidate in CANDIDATE_DS]
        # The cases of one group have one D. If D is not given, the sampler may choose it from h and eta.
        self._groups: list[list[CaseStatistics]]
        if D:
            self._groups = [[other_eta, other_h, unit, near_zero]]
        else:
            self._groups = [[unit, near_zero], [other_eta], [other_h]]
        self._same_V = [unit, other_h, other_eta]
        unscaled = (self._misfit_in([unit, near_zero], law, any_shape=False) for law in self._right_laws)
        self._may_be_scaling = min(unscaled) <= RULED_OUT

    def weigh(self, suspect: Suspect) -> tuple[float, Cause] | None:
        """The suspect's least misfit and its cause, or None if all its forms are ruled out."""
        if suspect.only_scaling and not self._may_be_scaling:
            return None
        forms = suspect.forms
        if suspect.number:
            forms = [self._fitted(suspect.number, law) for law in self._right_laws]
        misfits = {form: self._misfit(form.slip, any_shape=suspect.any_shape) for form in forms}
        details = {form.detail for form, misfit in misfits.items() if misfit <= RULED_OUT}
        if not details:
            return None
        cause = suspect.cause
        if len(details) == 1 and (detail := details.pop()):
            cause = cause._replace(text=f"{cause.text}. {detail}")
        return min(misfits.values()), cause

    def _fitted(self, number: WrongNumber, right: Law) -> Form:
        """The form of the slip whose number fits the variances and covariances best, by least squares."""

        def misses(value: float) -> Array:
            law = number.slip(right, value)
            return np.concatenate([flat(deviations([one], law, only_second_moments=True)) for one in self._groups[0]])

        at_zero = misses(0)
        slope = at_zero - misses(1)
        value = at_zero @ slope / (slope @ slope) if slope.any() else 1.0
        if value < number.least:
            return Form(lambda law: number.slip(law, number.least))
        return Form(lambda law: number.slip(law, value), number.detail.format(size=math.sqrt(abs(value))))

    def _misfit(self, slip: Slip, *, any_shape: bool) -> float:
        """The largest deviation from the slip's law, in standard errors. It stops once the slip is ruled out."""
        worst = 0.0
        for group in self._groups:
            misfit = partial(self._misfit_in, group, any_shape=any_shape)
            worst = max(worst, min(misfit(slip(law)) for law in self._right_laws))
            if worst > RULED_OUT:
                break
        return worst

    def _misfit_in(self, group: list[CaseStatistics], law: Law, *, any_shape: bool) -> float:
        """Each case is compared alone, and then the cases with one V together. The cheap statistics go first."""
        comparisons = [[one] for one in group]
        if len(together := [one for one in group if one in self._same_V]) > 1:
            comparisons.append(together)
        worst = 0.0
        for only_second_moments in (True,) if any_shape else (True, False):
            for cases in comparisons:
                worst = max(worst, largest(deviations(cases, law, only_second_moments=only_second_moments).values()))
                if worst > RULED_OUT:
                    return worst
        return worst
