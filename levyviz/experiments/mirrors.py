"""A scheme's squared error on a path, averaged over the path's mirror images.

Reflecting or exchanging the modes of one step gives another Brownian path. The equations' symmetries tell what that
does to the step's matrices, so the mean over all such images takes one pass: the products X_i Y_i of two solutions
advance by the entrywise product of their step matrices.
"""

import numpy as np

from ..core.checks import Array
from .equations import Equation
from .solvers import compose


def mirrored_squares(equation: Equation, schemes: Array, reference: Array, paths: int) -> Array:
    """The errors at time 1, with shape (schemes, paths), when the steps make up `paths` paths in turn.

    `schemes` has shape (images, schemes, steps, d, d), and `reference` (images, 1, steps, d, d). The first axis
    holds any mirror images that the symmetries do not give.
    """

    def inner(A: Array, B: Array) -> Array:
        if equation.swappable:  # Then both components advance alike.
            growth = np.einsum("m...ij,m...ij->...", A, B) / (2 * len(A))
            return growth.reshape(len(growth), paths, -1).prod(axis=-1) * (equation.start @ equation.start)
        products = np.einsum("msnij,msnij->nsij", A, B)
        products /= len(A)
        return (compose(products, paths) @ equation.start**2).sum(axis=-1).T

    return inner(schemes, schemes) - 2 * inner(schemes, reference) + inner(reference, reference)
