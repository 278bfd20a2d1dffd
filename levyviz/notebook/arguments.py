"""Python values as link keys take them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..core import checks
from ..core.eta import covariance


def link_values(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The keyword arguments of `compute_view` or `explore`. A link holds flat lists, so `eta` becomes one."""
    values = {name: checks.plain(name, value) for name, value in settings.items()}
    if isinstance(eta := values.get("eta"), list | tuple | np.ndarray) and not any(isinstance(x, str) for x in eta):
        array = checks.number_array("eta", eta)
        if array.size == 0 or array.size > max(array.shape):  # Neither a row nor a column.
            eigenvalues = covariance(array).eigenvalues
            values["eta"] = [float(f"{value:.14g}") for value in eigenvalues if value > 0] or [0]
    return values
