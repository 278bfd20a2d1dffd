"""Settings that a program passes as keyword arguments, to `compute_view`, `explore` or `Explorer`."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..core import checks
from ..core.covariance import covariance
from .links import LESSON_KEYS


def link_values(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The settings as a link can hold them. A link has only flat lists, so a matrix `eta` becomes its eigenvalues."""
    values = {name: checks.plain(name, value) for name, value in settings.items()}
    eta = values.get("eta")
    if isinstance(eta, list | tuple | np.ndarray) and not any(isinstance(entry, str) for entry in eta):
        array = checks.number_array("eta", eta)
        is_row_or_column = 0 < array.size == max(array.shape)
        if not is_row_or_column:
            eigenvalues = covariance(array).eigenvalues
            # Fourteen digits leave out the rounding errors of the decomposition.
            values["eta"] = [float(f"{value:.14g}") for value in eigenvalues if value > 0] or [0]
    return values


def refuse_lessons(settings: Mapping[str, Any]) -> None:
    """Only the page shows lessons."""
    for name in LESSON_KEYS:
        if name in settings:
            raise ValueError(f"{name} belongs to a lesson: pass the settings that its step shows instead")
