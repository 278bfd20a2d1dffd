"""The errors from K and from D in one step of our example, in the theorems' norm."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import zeta

from ...core.checks import Array
from ...settings import Settings
from .many_modes import far_modes, in_theorems_norm

ONE_STEP_ONLY = "This is the theory of one step. It leaves out the error from h, so it cannot advise a solver."

LARGEST_K = 10**6
_KS = np.concatenate([np.arange(2.0, 101), *(np.arange(11.0, 101) * 10**power for power in range(1, 5))])
"""Every K of the slider, then those of two significant digits up to LARGEST_K."""


@dataclass(frozen=True)
class StepError:
    """The two parts add in squares. The scheme's own error, from the length of the step, is in neither."""

    from_K: float
    from_D: float

    @property
    def larger(self) -> Literal["K", "D"]:
        return "K" if self.from_K >= self.from_D else "D"


def errors_from_K(s: Settings, K: Array) -> Array:
    """What the modes past K cost a solver in the Frobenius norm, at any K.

    It drops them from ∫Φ dW and from the double integral. The two are uncorrelated, so their errors add in squares.
    """
    if not s.Q.trace_class:
        return np.full(len(K), np.inf)
    if s.spectrum == "custom":
        cut = np.array([s.Q.cut_trace(int(count)) for count in K])
    else:
        cut = zeta(s.rho, K + 1) if s.spectrum == "power" else np.exp(-s.rho * K) / -np.expm1(-s.rho)
    return np.sqrt(s.h * cut) * np.sqrt(1 + s.h * (far_modes(s, K).trace + cut / 2))


def Ks_within(weighted: Settings, budget: float) -> Array:
    """Each K whose cut modes cost a solver less than the budget, for settings in the theorems' norm."""
    Ks = _KS[: weighted.max_K - 1] if weighted.spectrum == "custom" else _KS
    return Ks[errors_from_K(weighted, Ks) < budget]


def modes_for_order_one(s: Settings) -> int | None:
    """The least K whose cut modes cost a solver under h**1.5 a step, if there is one."""
    enough = Ks_within(in_theorems_norm(s), s.h**1.5)
    return int(enough[0]) if len(enough) else None
