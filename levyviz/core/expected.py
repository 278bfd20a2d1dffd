"""The error to expect of a method for a given Q and h, and the D that it calls for."""

import numpy as np

from .algorithms import Method
from .bounds import Modes, least_terms
from .checks import Array


def pair_error(method: Method, modes: Modes, h: Array | float, D: Array | float) -> Array:
    """The expected root-mean-square error, in the norm that `modes` was made for."""
    return modes.size * h * method.error.constant(modes.K) * method.error.decay(D)


def terms_by_expected(method: Method, modes: Modes, h: Array | float, tol: Array | float) -> Array:
    """The least D whose expected error is at most `tol`, as floats."""
    scale = modes.size * h * method.error.constant(modes.K)
    with np.errstate(over="ignore"):
        guess = (scale / tol) ** (1 / method.order) - 0.5
    return least_terms(lambda D: scale * method.error.decay(D), guess, tol)
