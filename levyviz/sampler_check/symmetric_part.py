"""The check that I + Iᵀ is dW dWᵀ - hQ in every sample. What it is instead tells the causes apart."""

from collections.abc import Callable, Sequence

import numpy as np

from ..core.checks import Array
from ..core.spectrum import area_scale
from .calls import Case, StepSampler, draw_integrals
from .faults import SERIES_LESSON, SOLVER_LESSON, Cause, Fault
from .statistics import RULED_OUT

_WRONG_FORMULAS: dict[str, Callable[[Array, float, Array], Array | float]] = {
    "it returns areas, not I": lambda square, h, Q: 0.0,
    "it returns Stratonovich integrals, which lack the Ito correction": lambda square, h, Q: square,
    "the factor 1/2 is missing": lambda square, h, Q: 2 * (square - h * Q),
    "the Ito correction ignores eta": lambda square, h, Q: square - h * np.eye(len(Q)),
    "the Ito correction ignores h": lambda square, h, Q: square - Q,
}
"""Each mistake, with the I + Iᵀ that it gives. `square` is dW dWᵀ."""

_LARGE_INCREMENT = 30
"""A sum over n substeps is off by dW dWᵀ / n on average. With dW this many times its usual size, that shows."""

_PROBE_CALLS = 200


def check_symmetric_part(sampler: StepSampler, case: Case, I: Array, cases: Sequence[Case]) -> None:
    """Raise a Fault if the samples I of `case` fail. The search for the cause calls the sampler in all `cases`."""
    if _agrees(I, case, _right_total(case)).all():
        return
    found = f"At {case}, I + I.T is not outer(dW, dW) - h * diag(eta)"
    where_to_look = "that formula. Note that dW comes already scaled by sqrt(eta * h)"
    if _agrees(I, case, I[0] + I[0].T).all():
        raise Fault("I + I.T", found, _causes_if_fixed(sampler, cases), where_to_look)
    raise Fault("I + I.T", f"{found}, and changes from call to call", _causes_if_random(sampler, case), where_to_look)


def _right_total(case: Case) -> Array:
    return np.outer(case.dW, case.dW) - case.h * np.diag(case.eta)


def _agrees(I: Array, case: Case, total: Array | float) -> Array:
    """For each entry, whether I + Iᵀ equals `total` in all samples. Single precision is close enough."""
    tolerance = 1e-5 * (np.abs(I) + 10 * area_scale(case.eta, case.h))
    return (np.abs(I + I.mT - total) <= tolerance).all(axis=0)


def _causes_if_fixed(sampler: StepSampler, cases: Sequence[Case]) -> list[Cause]:
    """A wrong formula is named only if it gives the sampler's result in every case."""
    samples = {case: draw_integrals(sampler, case, calls=1) for case in cases}
    for text, formula in _WRONG_FORMULAS.items():
        totals = {case: formula(np.outer(case.dW, case.dW), case.h, np.diag(case.eta)) for case in cases}
        if all(_agrees(samples[case], case, totals[case]).all() for case in cases):
            return [Cause(text, SERIES_LESSON)]

    def is_right_off_the_diagonal(case: Case) -> bool:
        diagonal = np.eye(len(case.V), dtype=bool)
        return bool((_agrees(samples[case], case, _right_total(case)) | diagonal).all())

    if all(map(is_right_off_the_diagonal, cases)):
        return [Cause("the formula on the diagonal is wrong. I[j, j] is (dW[j]**2 - h * eta[j]) / 2", SERIES_LESSON)]
    return []


def _causes_if_random(sampler: StepSampler, case: Case) -> list[Cause]:
    """Each cause gives the part of I + Iᵀ that is missing another mean, as a share of dW dWᵀ."""
    probe = Case(_LARGE_INCREMENT * case.V, case.h, case.eta)
    I = draw_integrals(sampler, probe, _PROBE_CALLS)
    square = np.outer(probe.dW, probe.dW)
    missing = probe.above_diagonal(square - I - I.mT)
    (products,) = probe.above_diagonal(square[None])
    shares = missing @ products / (products @ products)
    share = shares.mean()
    margin = RULED_OUT * shares.std() / np.sqrt(_PROBE_CALLS) + 1e-6  # The last term allows for single precision.

    causes = []
    if abs(share) <= margin:
        text = (
            "A is not skew-symmetric. Check that G[j, i] is -G[i, j], that each term is a matrix minus its transpose, "
            "and that rows and columns are scaled alike"
        )
        causes.append(Cause(text, SOLVER_LESSON))
    # With n substeps the share is ±1/n, and each entry has the variance (n - 1) / n², so between 1/(2n) and 1/n.
    variance = missing.var(axis=0).mean()
    if variance > 1e-9 and 0.7 * variance - margin <= abs(share) <= min(2.5 * variance, 0.6) + margin:
        text = (
            "it adds up Riemann sums over substeps. These give the discrete quadratic variation in place of "
            "h * diag(eta). Keep only their areas (I - I.T) / 2, and add the exact symmetric part"
        )
        causes.append(Cause(text, SERIES_LESSON))
    if abs(share - 1) <= margin:
        causes.append(Cause("the symmetric part does not use the given dW. Do not draw a new increment", SERIES_LESSON))
    return causes
