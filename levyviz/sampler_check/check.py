"""The public function: it calls the sampler, runs the checks in order, and stops at the first fault."""

from ..core import checks
from ..core.algorithms import METHODS
from ..core.checks import Array
from ..core.streams import Purpose, Seed, entropy, stream
from .areas import check_fresh_draws, check_law
from .calls import TWO_MODES, Case, StepSampler, draw_integrals, make_cases
from .faults import Fault
from .report import SamplerReport
from .statistics import CaseStatistics
from .symmetric_part import check_symmetric_part

CALLS = 5000
"""For each of the four cases. The rates in docs/api.md depend on it."""

_FIRST_CALLS = 5
"""Each case gets a few calls first, so that a plain mistake shows at once, even if the sampler is slow."""


def check_sampler(
    sampler: StepSampler, *, method: str = "wiktorsson", D: int | None = None, rng: Seed = None
) -> SamplerReport:
    """Test your own sampler of iterated integrals against the law that it should have.

    It makes about 20,000 calls, with K = 4. A right sampler fails less than once in 1,000 runs.
    No such test can see the sign of A, or the strong error.

    The report on a wrong sampler names one cause only if the measurements rule out all the other causes that it
    knows. Otherwise it lists the causes that are left, or says that none fits.

    Parameters
    ----------
    sampler : callable
        ``sampler(dW, h, eta)`` returns one step's Itô matrix I, of shape (K, K). `dW` and `eta` have shape (K,).
    method : {"kpw", "wiktorsson", "milstein", "mrongowius-roessler"}
        The method whose law to expect.
    D : int, optional
        The sampler's number of terms. Without it any D passes, and "kpw" cannot tell small areas from a small D.
        Faults show best, and have the fewest possible causes, if the sampler runs with D = 2 and you say so here.
    rng : int or numpy.random.Generator, optional
        Chooses the increments. The sampler draws its own normals.

    Returns
    -------
    SamplerReport
        ``passed`` is a bool. Print the report to read the possible causes of a failure. A notebook adds pictures.

    References
    ----------
    C. Leonhard and A. Rößler, Iterated Stochastic Integrals in Infinite Dimensions: Approximation and Error
    Estimates, arXiv:1709.06961. It gives the two algorithms. The test is levyviz's own.

    Examples
    --------
    >>> import numpy as np
    >>> report = check_sampler(lambda dW, h, eta: np.outer(dW, dW) / 2)
    >>> report.passed, "Stratonovich" in str(report)
    (False, True)
    """
    if not callable(sampler):
        raise ValueError(f"sampler must be a function of (dW, h, eta), got {checks.shown(sampler)}")
    expected = METHODS[checks.one_of("method", method, METHODS)]
    D = None if D is None else checks.whole("D", D)
    cases = make_cases(stream(entropy(rng), Purpose.CHECK))

    def checked_areas(case: Case, calls: int) -> Array:
        I = draw_integrals(sampler, case, calls)
        check_symmetric_part(sampler, case, I, cases)
        areas = case.above_diagonal(I - I.mT) / 2
        check_fresh_draws(areas)
        return areas

    measured = []
    try:
        for case in (*cases, TWO_MODES):
            checked_areas(case, _FIRST_CALLS)
        measured = [CaseStatistics(case, checked_areas(case, CALLS), expected, D) for case in cases]
        check_law(measured, expected, D)
    except Fault as fault:
        return SamplerReport(expected.name, D, fault, measured)
    return SamplerReport(expected.name, D, None, measured)
