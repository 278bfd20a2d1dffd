"""The noise of a solver's loop, one step at a time."""

import itertools
import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .accuracy import Accuracy
from .checks import Array
from .eta import covariance
from .sampler import Sampler, rows_per_chunk
from .streams import Purpose, Seed, entropy, stream

FIRST_BLOCK = 32
"""Steps. Blocks double from here up to one chunk, so a short loop draws little in vain. Samples depend on it."""


def steps(
    eta: ArrayLike,
    h: ArrayLike,
    D: int | None = None,
    *,
    size: int | tuple[int, ...] | None = None,
    method: str = "wiktorsson",
    stratonovich: bool = False,
    tol: float | None = None,
    norm: str = "frobenius",
    rule: str = "bounds",
    rng: Seed = None,
    workers: int | None = None,
) -> Iterator[tuple[Array, Array]]:
    """Yield the increment and the iterated integrals ``(dW, I)`` of one step after another.

    It draws ahead in blocks of bounded size, so a step costs far less than a call of `iterated_integrals`.
    The arrays are the caller's to keep or to change.

    Parameters
    ----------
    eta : array_like, shape (K,) or (K, K)
        Eigenvalues of Q, or the covariance matrix Q itself.
    h : float or array_like, shape (n,)
        One step size, for steps without end; or the sizes of n steps.
    size : int or tuple of int, optional
        Independent paths to advance together: dW has shape ``(*size, K)``, and I ``(*size, K, K)``.
    rng : int or numpy.random.Generator, optional
        It is read once, at the call. So an integer serves the whole loop.
    D, method, stratonovich, tol, norm, rule, workers
        As for `iterated_integrals`.

    Examples
    --------
    >>> dW, I = next(steps([1, 0.25], 0.01, rng=0))
    >>> dW.shape, I.shape
    ((2,), (2, 2))
    >>> len(list(steps([1, 0.25], [0.1, 0.2, 0.7], rng=0)))
    3
    """
    Q, sizes, accuracy = covariance(eta), checks.step_sizes(h), Accuracy(D, method, tol, norm, rule)
    if sizes.ndim > 1:
        raise ValueError(f"h must be a number or have shape (n,), got shape {sizes.shape}")
    batch = () if size is None else checks.shape("size", size)
    K, paths, column = Q.K, math.prod(batch), sizes.reshape(-1, 1).copy()
    checks.fits_memory((paths + 6) * K * K, f"one step of shape {(*batch, K, K)}", "lower size or K")
    sampler = Sampler(Q, True, not stratonovich, None if workers is None else checks.whole("workers", workers))
    groups = accuracy.groups(Q, column)
    accuracy.check_step(K, column, groups)
    most_terms = max((group.D for group in groups), default=1)
    checks.warn_if_long(2 * K * most_terms * paths, "lower D, raise tol, or lower size")
    longest = max(1, rows_per_chunk(K, most_terms) // max(paths, 1))
    source = stream(entropy(rng), Purpose.STEPS)

    def block(count: int, h: Array) -> Iterator[tuple[Array, Array]]:
        dW = Q.increments(source.standard_normal((count * paths, K)), h)
        I = sampler.draw(dW, h, accuracy.groups(Q, h), entropy(source))
        return zip(dW.reshape(count, *batch, K), I.reshape(count, *batch, K, K), strict=True)

    def blocks() -> Iterator[Iterator[tuple[Array, Array]]]:
        done, count = 0, min(FIRST_BLOCK, longest)
        while sizes.ndim == 0 or done < len(column):
            if sizes.ndim == 0:
                yield block(count, column)
            else:
                part = column[done : done + count]
                yield block(len(part), np.repeat(part, paths, axis=0))
            done, count = done + count, min(2 * count, longest)

    return itertools.chain.from_iterable(blocks())
