"""The noise of a solver's loop, one step at a time."""

import math
import threading
from collections.abc import Iterator, Mapping
from copy import deepcopy
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .accuracy import Accuracy
from .checks import Array
from .covariance import covariance
from .sampler import WORK_MATRICES, Sampler, integral_kind, rows_per_chunk
from .streams import Purpose, Seed, entropy, stream

FIRST_BLOCK = 32
"""The steps in the first block. A seed's samples depend on it.

Blocks double from here up to one chunk, so that a short loop draws little in vain.
"""

_FLOATS_TO_CHOOSE_D = 8
"""Choosing a method and a D takes about this many floats for each step size."""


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
    The arrays are the caller's to keep or to change. The iterator goes on after Ctrl-C, and threads may share it.
    A pickled or copied one goes on with the same numbers.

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

    References
    ----------
    C. Leonhard and A. Rößler, Iterated Stochastic Integrals in Infinite Dimensions: Approximation and Error
    Estimates, arXiv:1709.06961. See `levy_areas` for the sources of the methods.

    Examples
    --------
    >>> dW, I = next(steps([1, 0.25], 0.01, rng=0))
    >>> dW.shape, I.shape
    ((2,), (2, 2))
    >>> len(list(steps([1, 0.25], [0.1, 0.2, 0.7], rng=0)))
    3
    """
    Q = covariance(eta)
    sizes = checks.step_sizes(h)
    accuracy = Accuracy(D, method, tol, norm, rule)
    if sizes.ndim > 1:
        raise ValueError(f"h must be a number or have shape (n,), got shape {sizes.shape}")
    batch = () if size is None else checks.shape("size", size)
    if D is None:
        checks.fits_memory(
            _FLOATS_TO_CHOOSE_D * sizes.size, f"choosing D for {sizes.size:,} steps", "give D, or fewer step sizes"
        )
    K = Q.K
    paths = math.prod(batch)
    column = sizes.reshape(-1, 1).copy()
    checks.fits_memory((paths + WORK_MATRICES) * K * K, f"one step of shape {(*batch, K, K)}", "lower size or K")
    sampler = Sampler(Q, integral_kind(stratonovich), workers)
    groups = accuracy.groups(Q, column)
    accuracy.check_step(K, column, groups)
    most_terms = max((group.D for group in groups), default=1)
    normals = 2 * K * most_terms * paths
    checks.warn_if_long("lower D, raise tol, or lower size", normals=normals, operations=K * normals)
    longest = max(1, rows_per_chunk(K, most_terms) // max(paths, 1))
    plan = _Plan(sampler, accuracy, batch, h=column, endless=sizes.ndim == 0, longest_block=longest)
    state = stream(entropy(rng), Purpose.STEPS).bit_generator.state
    empty_block = _Block(iter(()), end=0, next_length=min(FIRST_BLOCK, longest), random_state=state)
    return StepIterator(plan, empty_block)


class _Block(NamedTuple):
    """Steps that were drawn ahead, and all that is needed to draw those after them."""

    unused: Iterator[tuple[Array, Array]]
    end: int
    """The number of steps in this block and all earlier ones."""
    next_length: int
    random_state: Mapping[str, Any]


class _Plan(NamedTuple):
    """The checked arguments of `steps`."""

    sampler: Sampler
    accuracy: Accuracy
    batch: tuple[int, ...]
    h: Array
    endless: bool
    longest_block: int

    def block_after(self, last: _Block) -> _Block:
        """Draw the next block. `last` stays as it is, so after Ctrl-C the next try draws the same numbers."""
        Q = self.sampler.Q
        paths = math.prod(self.batch)
        source = stream(0, Purpose.STEPS)
        source.bit_generator.state = last.random_state
        if self.endless:
            count = last.next_length
            h = self.h
        else:
            sizes = self.h[last.end : last.end + last.next_length]
            count = len(sizes)
            h = np.repeat(sizes, paths, axis=0)
        dW = Q.increments(source.standard_normal((count * paths, Q.K)), h)
        I = self.sampler.draw(dW, h, self.accuracy.groups(Q, h), entropy(source))
        pairs = zip(dW.reshape(count, *self.batch, Q.K), I.reshape(count, *self.batch, Q.K, Q.K), strict=True)
        return _Block(pairs, last.end + count, min(2 * count, self.longest_block), source.bit_generator.state)


class StepIterator(Iterator[tuple[Array, Array]]):
    """What `steps` returns. A generator would end for good at its first exception, and could not be copied."""

    def __init__(self, plan: _Plan, block: _Block) -> None:
        self._plan = plan
        self._block = block
        self._lock = threading.RLock()

    def __next__(self) -> tuple[Array, Array]:
        while True:
            block = self._block
            for step in block.unused:
                return step
            if not self._plan.endless and block.end == len(self._plan.h):
                raise StopIteration
            with self._lock:
                if self._block is block:  # Otherwise another thread has drawn the next block.
                    self._block = self._plan.block_after(block)

    def __reduce__(self) -> tuple[type["StepIterator"], tuple[_Plan, _Block]]:
        return StepIterator, (self._plan, deepcopy(self._block))
