"""The public function: it calls the sampler, runs the checks in order, and stops at the first fault."""

from ..core import checks
from ..core.algorithms import METHODS
from ..core.streams import Purpose, Seed, entropy, stream
from .calls import TWO_MODES, Fault, StepSampler, draw_areas, make_cases
from .diagnosis import check_law
from .report import SamplerReport
from .statistics import CaseStatistics

CALLS = 5000
"""For each of the four cases. The rates in docs/api.md depend on it."""


def check_sampler(
    sampler: StepSampler, *, method: str = "wiktorsson", D: int | None = None, rng: Seed = None
) -> SamplerReport:
    """Test your own sampler of iterated integrals against the law that it should have.

    It makes about 20,000 calls, with K = 4. A right sampler fails less than once in 1,000 runs.
    No such test can see the sign of A, or the strong error.

    Parameters
    ----------
    sampler : callable
        ``sampler(dW, h, eta)`` returns one step's Itô matrix I, of shape (K, K). `dW` and `eta` have shape (K,).
    method : {"kpw", "wiktorsson", "milstein", "mrongowius-roessler"}
        The method whose law to expect.
    D : int, optional
        The sampler's number of terms. Without it any D passes, and "kpw" cannot tell small areas from a small D.
        A fault in the tail shows best if the sampler runs with few terms, such as D = 2.
    rng : int or numpy.random.Generator, optional
        Chooses the increments. The sampler draws its own normals.

    Returns
    -------
    SamplerReport
        ``passed`` is a bool. Print the report to read the likely cause of a failure. A notebook adds a picture.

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
    cases, measured = make_cases(stream(entropy(rng), Purpose.CHECK)), []
    try:
        for case in (*cases, TWO_MODES):  # A plain mistake shows at once, even if the sampler is slow.
            draw_areas(sampler, case, calls=5)
        measured = [CaseStatistics(case, draw_areas(sampler, case, CALLS), expected, D) for case in cases]
        check_law(measured)
    except Fault as fault:
        return SamplerReport(expected.name, D, fault, measured)
    return SamplerReport(expected.name, D, None, measured)
