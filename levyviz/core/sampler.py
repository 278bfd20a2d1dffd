"""Splits the sampling into chunks, draws their normals and scales the unit kernels."""

import math
import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Literal

import numpy as np

from .accuracy import Group
from .algorithms import Draws, Method, outer, series, skew
from .checks import Array, switch, whole
from .covariance import Covariance, Scales
from .streams import Purpose, stream

CHUNK = 2**17
"""Numbers in one chunk: few enough to stay in a core's cache. A seed's results depend on it."""

CHUNKS_PER_THREAD = 2
"""A thread is started only if it gets this many chunks. For fewer, the start costs more than it saves."""

LEAST_CHUNKS = 4
"""Rows that do not fit in one chunk go into at least this many, so that two threads can share them evenly."""

WORK_MATRICES = 6
"""Besides its results, a call needs the memory of about this many K×K matrices."""

MAX_THREADS = 8
"""Keeps the chunks in flight far below 100 MB."""

Kind = Literal["areas", "stratonovich", "ito"]
"""What to draw. Stratonovich's integrals are the areas plus dW dWᵀ/2, and Itô's are those less hQ/2."""

_UNUSED = np.empty(0)


def integral_kind(stratonovich: object) -> Kind:
    """The kind of integrals that a caller's argument `stratonovich` asks for."""
    return "stratonovich" if switch("stratonovich", stratonovich) else "ito"


def symmetric_integrals(dW: Array, correction: Array) -> Array:
    """(dW dWᵀ - diag(correction)) / 2: the part of the iterated integrals that the increment fixes."""
    half = outer(dW / 2, dW)
    half -= np.diag(correction / 2)
    return half


def unit_areas(V: Array, D: int, method: Method, rng: np.random.Generator) -> Array:
    """Areas at h = 1, Q = I for increments V of shape (n, K)."""
    n, K = V.shape
    psi = rng.standard_normal((n, K)) if method.uses_psi else _UNUSED
    G = skew(rng.standard_normal((n, K * (K - 1) // 2)), K) if method.uses_G else _UNUSED
    areas = method.tail(D, Draws(V, psi, G))
    block = max(CHUNK // (2 * K), K)  # A long series is summed a block of terms at a time.
    for first in range(1, D + 1, block):
        terms = min(block, D + 1 - first)
        draws = rng.standard_normal((2, n, terms, K)).mT  # U and Z, in the layout that BLAS is fastest on.
        areas += series(V, draws[0], draws[1], first)
    return areas


def rows_per_chunk(K: int, D: int) -> int:
    return max(1, CHUNK // (2 * K * D + K * K))


@dataclass
class Sampler:
    """Draws one kind of matrix for one Q, on at most `workers` threads."""

    Q: Covariance
    kind: Kind
    workers: int | None

    def __post_init__(self) -> None:
        if self.workers is not None:
            self.workers = whole("workers", self.workers)

    def draw(self, dW: Array, h: Array, groups: list[Group], root: int) -> Array:
        """The matrices (n, K, K) for the increments dW (n, K) and the step sizes h, (n, 1) or (1, 1)."""
        n, K = dW.shape
        shared = self.Q.scales(h) if len(h) == 1 else None
        if shared and 0 < n <= rows_per_chunk(K, groups[0].D):  # One chunk, as in a solver's loop.
            return np.ascontiguousarray(self._chunk(dW, shared, groups[0], stream(root, Purpose.AREAS, 0)))
        out = np.empty((n, K, K))
        chunks = [(group, rows) for group in groups for rows in _split(group, n, K)]

        def fill(chunk: int) -> None:
            group, rows = chunks[chunk]
            scales = shared or self.Q.scales(h[rows])
            out[rows] = self._chunk(dW[rows], scales, group, stream(root, Purpose.AREAS, chunk))

        threads = self.workers if K * K <= CHUNK else 1  # For a large K, BLAS uses several threads itself.
        run_chunks(fill, len(chunks), threads)
        return out

    def _chunk(self, dW: Array, scales: Scales, group: Group, rng: np.random.Generator) -> Array:
        V = self.Q.decorrelated(dW) / scales.increment
        values = self.Q.correlated(unit_areas(V, group.D, group.method, rng))
        values *= scales.area
        if self.kind != "areas":
            values += outer(dW * 0.5, dW)
        if self.kind == "ito":
            values -= scales.correction
        return values


def _split(group: Group, total: int, K: int) -> list[slice | Array]:
    """The rows of each of a group's chunks."""
    n = group.size(total)
    size = rows_per_chunk(K, group.D)
    if size < n:
        size = min(size, math.ceil(n / LEAST_CHUNKS))
    parts = [slice(start, start + size) for start in range(0, n, size)]
    return [part if group.rows is None else group.rows[part] for part in parts]


def run_chunks(fill: Callable[[int], None], count: int, threads: int | None) -> None:
    """Call fill(0), ..., fill(count - 1) on several cores: numpy's generators and matrix products release the GIL.

    The calling thread works too, and starts others only for many chunks.
    """
    if threads is None:
        threads = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    extra_threads = min(threads or 1, count // CHUNKS_PER_THREAD, MAX_THREADS) - 1
    chunks = iter(range(count))
    turn = threading.Lock()

    def work() -> None:
        nonlocal chunks
        try:
            while True:
                with turn:
                    chunk = next(chunks, None)
                if chunk is None:
                    return
                fill(chunk)
        finally:  # After an error or Ctrl-C, the others stop too.
            chunks = iter(())

    if extra_threads < 1:
        work()
        return
    with ThreadPoolExecutor(extra_threads) as pool:
        running = [pool.submit(work) for _ in range(extra_threads)]
        work()
        for thread in running:
            thread.result()
