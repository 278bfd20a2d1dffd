"""The nonlinear heat equation at the current settings, and where its reference sets limits to them."""

from dataclasses import replace

import numpy as np

from ...experiments.spde import CELLS, acts_point_by_point, largest_alpha
from ...experiments.spde_errors import REFERENCE_MODES, Spde
from ...plots.chart import Axis, Line
from ...settings import Controls, Settings
from .many_modes import modes_needed
from .schemes import Scheme, error_axis, first_eigenvalues, scaling_note, schemes
from .words import percent

SPDE_CONTROLS: Controls = ("idea", "spectrum", "rho", "K", "reach", "seed", "fitted")
"""The controls that act on every figure of this equation."""


def equation_of(s: Settings) -> Spde:
    return Spde(first_eigenvalues(s, REFERENCE_MODES), s.reach, s.seed)


def spde_schemes(s: Settings) -> list[Scheme]:
    """The schemes, with the paper's two methods only: more would leave time for too few paths."""
    return schemes(replace(s, methods="paper"))


def alpha_of(s: Settings) -> float:
    """The equation's α, within the range of that slider. The formula for a power law tends to 1/2 for faster decay."""
    if s.spectrum != "power":
        return 0.5
    return float(np.clip(largest_alpha(s.reach, max(s.rho, 1e-9)), 0, 2))


def fixed_K(s: Settings) -> int:
    return min(s.K, REFERENCE_MODES)


def K_at(s: Settings, count: int) -> int:
    """The modes of a solver with `count` steps."""
    if not s.tied:
        return fixed_K(s)
    eta = equation_of(s).eta
    return int(modes_needed(Settings(spectrum="custom", eta=eta), 1 / count, alpha_of(s)))


def spde_axis(s: Settings, lines: list[Line]) -> Axis:
    """The axis of the errors. Its steady frame has more room above when the noise is strong."""
    return replace(error_axis(lines), steady=(2.5e-4, 0.22 if sum(equation_of(s).eta) < 2 else 1.5))


def hides_error_from_K(s: Settings, K: int) -> bool:
    """Whether K modes are all that the reference has, although Q has more."""
    return K >= len(equation_of(s).eta) and s.Q.cut_trace(K) > 0


def limit_notes(s: Settings, K: int) -> str:
    """Sentences on what the reference does not resolve, for solvers with up to K modes."""
    modes = len(equation_of(s).eta)
    notes = [scaling_note(s)]
    if hides_error_from_K(s, K):
        verb = "is capped" if s.tied or s.K > K else "is"
        notes.append(f" K {verb} at the reference's {modes} modes, which hides its error.")
        if s.Q.trace_class and modes < REFERENCE_MODES:
            notes.append(f" These modes leave out {percent(s.Q.cut_share(modes))} of the trace of Q.")
    elif (2 * K > modes and s.Q.cut_trace(modes)) or not s.Q.trace_class:
        notes.append(f" The reference stops at {modes} modes, so the error from K reads low.")
    if s.reach and acts_point_by_point(s.reach):
        notes.append(f" The grid of {CELLS} cells does not resolve so short a reach, and treats it as 0.")
    elif 0 < s.reach < 1 / CELLS:
        notes.append(f" The grid of {CELLS} cells does not resolve so short a reach.")
    return "".join(notes)
