"""Measured errors from D at the current settings. Figures get their error experiments from here alone."""

import math
from dataclasses import dataclass

import numpy as np

from ...core.checks import Array
from ...experiments.error import ErrorCurve
from ...experiments.pooled_error import UNCOUPLED, PooledErrors
from ...plots.chart import Line
from ...plots.look import Pen
from ...settings import Settings
from ..figure import Fetch

DS = tuple(2**power for power in range(11))
_KS = (2, 3, 5, 10, 20, 50, 100)
STANDARD_ERRORS = 1.96
"""A 95% band reaches this far either way."""


@dataclass(frozen=True)
class AgainstK:
    """One method's Frobenius error at the current D."""

    K: Array
    rms: Array
    stderr: Array

    def at(self, K: int) -> float:
        return float(self.rms[self.K == K][0])


def experiment(s: Settings, K: int) -> PooledErrors:
    """The job for the errors against D. It ignores the spectrum, h and D, so those sliders never resample."""
    return PooledErrors(K, DS, (*s.method_names, UNCOUPLED), s.seed)


def at(values: Array, D: int) -> float:
    """A curve over DS at any D, by interpolation on log-log axes."""
    return math.exp(np.interp(math.log(D), np.log(DS), np.log(values)))


def against_D(s: Settings, fetch: Fetch) -> tuple[dict[str, ErrorCurve], int]:
    """Each method's Frobenius error over DS, with Algorithm 2's without coupling, and the number of paths."""
    job = experiment(s, s.K)
    (errors,) = fetch(job)
    curves = {name: job.curve(errors[name], s.kept, s.h) for name in errors}
    return curves, errors["kpw"].count * job.paths_per_pool


def against_K(s: Settings, fetch: Fetch, eta: Array) -> dict[str, AgainstK]:
    """Each method's error for the eigenvalues `eta`, at a few Ks with the current one among them."""
    Ks = sorted({s.K, s.max_K, *(K for K in _KS if s.max_K > K)})
    jobs = [PooledErrors(K, (s.D,), s.method_names, s.seed) for K in Ks]
    results = fetch(*jobs)
    found = {}
    for name in s.method_names:
        curves = [job.curve(errors[name], eta[: job.K], s.h) for job, errors in zip(jobs, results, strict=True)]
        rms = np.concatenate([curve.rms for curve in curves])
        stderr = np.concatenate([curve.stderr for curve in curves])
        found[name] = AgainstK(np.array(Ks), rms, stderr)
    return found


def banded(name: str, x: Array, error: ErrorCurve | AgainstK, pen: Pen) -> Line:
    """A measured curve with its 95% confidence band."""
    spread = np.exp(STANDARD_ERRORS * error.stderr / error.rms)
    return Line(name, x, error.rms, pen, error.rms / spread, error.rms * spread, basis="measured")
