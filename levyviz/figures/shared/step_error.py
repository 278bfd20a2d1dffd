"""What K and D cost a solver in one step, in the theorems' norm, and which of the two to raise."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...core.algorithms import METHODS
from ...core.bounds import Modes
from ...core.expected import pair_error
from ...settings import Settings
from .many_modes import cut_errors, in_theorems_norm


@dataclass(frozen=True)
class StepError:
    """The two parts add in squares. The scheme's own error, from the length of the step, is in neither."""

    from_K: float
    from_D: float

    @property
    def to_raise(self) -> Literal["K", "D"]:
        return "K" if self.from_K >= self.from_D else "D"


def step_error(s: Settings, method: str) -> StepError:
    """At the spectrum, K, D, h and α of `s`. The part from D is the method's expected error, so nothing is sampled."""
    weighted = in_theorems_norm(s)
    from_K = cut_errors(weighted, np.array([s.K])).in_solver
    return StepError(from_K.item(), float(pair_error(METHODS[method], Modes.of(weighted.kept, s.K), s.h, s.D)))
