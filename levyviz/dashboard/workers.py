"""Background work, shared by all users of a process.

Results are kept by job, so equal settings are computed once. Work that no page wants any more stops
after its current turn, and resumes if it is wanted again. Idle time goes to jobs given to `prepare`.
"""

import contextlib
import logging
import os
import sys
import threading
import time
from collections import OrderedDict, deque
from collections.abc import Hashable, Iterable
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from threadpoolctl import threadpool_limits

from ..experiments.blas import one_blas_thread
from ..experiments.jobs import Job, T, add, size_of

CACHE_BYTES = 16 * 1024**2
_ENTRY_BYTES = 4096
"""What an entry is taken to cost besides its arrays."""
_TURN_SECONDS = 0.015
"""How long a thread stays with one job, unless a single chunk takes longer."""
_GIVE_WAY_SECONDS = 0.25
"""For this long after a user's move, a refining thread rests between its turns."""
_REST_SECONDS = 4 * _TURN_SECONDS
_CANCEL_CHECK_SECONDS = 0.1
_MOST_REFINERS = 3
"""The threads share the GIL, so more of them would gain little."""
_RESERVED_CORES = 2
"""One core is for the server's replies, and one is for first estimates."""
_REFINER_NICENESS = 10
_SWITCH_SECONDS = 0.0005
"""A chunk lets go of the GIL hundreds of times. At Python's default, a busy server would keep it 5 ms each time."""

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Progress:
    """A job's sum over its first `done` chunks."""

    sums: Any = None
    done: int = 0
    seconds: float = 0.0
    error: str | None = None

    @property
    def size(self) -> int:
        return _ENTRY_BYTES + size_of(self.sums)

    def has_ended(self, job: Job) -> bool:
        return self.done == job.chunks or self.error is not None


Estimates = dict[Job, Progress]
"""The estimate at which each job was stopped."""


class QueueLengths(NamedTuple):
    """How many owners wait for a first estimate, and how many for any sampling. Owners of equal jobs count once."""

    first_estimate: int
    sampling: int


class Workers:
    """One thread gives first estimates and others refine, so a long run never delays a new picture.

    In a notebook the process is the user's. With `owns_process=False`, the workers make no lasting change to it.
    """

    def __init__(self, cache_bytes: int = CACHE_BYTES, *, owns_process: bool = True) -> None:
        self.bytes = 0
        self._limit = cache_bytes
        self._owns_process = owns_process
        self._results: OrderedDict[Job, Progress] = OrderedDict()
        self._wanted: dict[Hashable, tuple[Job, ...]] = {}
        self._idle_jobs: deque[Job] = deque()
        self._running: set[Job] = set()
        self._changed = threading.Condition()
        self._started_in: int | None = None
        self._slow_until = 0.0

    def give_way(self) -> None:
        """Someone has moved a control. For a moment, refining leaves most of the time to the replies."""
        self._slow_until = time.monotonic() + _GIVE_WAY_SECONDS

    def want(self, owner: Hashable, jobs: Iterable[Job]) -> None:
        """Replace the jobs that `owner`, such as a page, is waiting for. An owner with no jobs is forgotten."""
        with self._changed:
            before = self._wanted.get(owner, ())
            wanted = tuple(jobs)
            if wanted == before:  # The owner keeps its place in the queue.
                return
            self._wanted.pop(owner, None)
            if wanted:
                self._wanted[owner] = wanted
                self._start()
            for job in set(before) - set(wanted):  # A failure is tried again by the next to ask.
                if self._results.get(job, Progress()).error:
                    self.bytes -= self._results.pop(job).size
            self._changed.notify_all()

    def prepare(self, jobs: Iterable[Job]) -> None:
        """Make first estimates of these jobs whenever there is nothing else to do."""
        with self._changed:
            self._idle_jobs.extend(jobs)
            self._start()
            self._changed.notify_all()

    def progress(self, job: Job) -> Progress:
        with self._changed:
            if job not in self._results:
                return Progress()
            self._results.move_to_end(job)
            return self._results[job]

    def queue_lengths(self) -> QueueLengths:
        first_estimate = 0
        sampling = 0
        with self._changed:
            for jobs in set(self._wanted.values()):
                results = {job: self._results.get(job, Progress()) for job in jobs}
                unfinished = [progress for job, progress in results.items() if not progress.has_ended(job)]
                first_estimate += any(progress.done == 0 for progress in unfinished)
                sampling += bool(unfinished)
        return QueueLengths(first_estimate, sampling)

    def finish(self, job: Job[T], cancelled: threading.Event | None = None) -> T:
        """Block until the job is done. Once `cancelled` is set, give the job up and raise CancelledError."""
        owner = object()
        cancelled = cancelled or threading.Event()
        with self._changed:
            try:
                self.want(owner, [job])
                while not cancelled.is_set() and not self.progress(job).has_ended(job):
                    self._changed.wait(_CANCEL_CHECK_SECONDS)
                progress = self.progress(job)
            finally:
                self.want(owner, [])
        if cancelled.is_set():
            raise CancelledError
        if progress.error or progress.sums is None:
            raise RuntimeError(progress.error)
        return progress.sums

    def _start(self) -> None:
        if self._started_in != os.getpid():  # Threads do not survive the fork of --num-procs.
            self._started_in = os.getpid()
            if self._owns_process:
                threadpool_limits(1)  # BLAS threads only spin on matrices this small.
                sys.setswitchinterval(_SWITCH_SECONDS)
            spare_cores = (os.cpu_count() or 1) - _RESERVED_CORES
            refiners = max(1, min(_MOST_REFINERS, spare_cores))
            for first in [True] + [False] * refiners:
                threading.Thread(target=self._work, args=(first,), name="levyviz-worker", daemon=True).start()

    def _next(self, first: bool) -> Job | None:
        """The job to work on now, for the thread that makes `first` estimates or for one that refines."""
        wanted = {job: self._results.get(job, Progress()) for jobs in self._wanted.values() for job in jobs}
        unfinished = [job for job, progress in wanted.items() if not progress.has_ended(job)]
        new = [job for job in unfinished if not wanted[job].done]
        if first:
            return next((job for job in new if job not in self._running), None)
        if new:  # Refining would only compete with them for the GIL.
            return None
        if free := [job for job in unfinished if job not in self._running]:
            return min(free, key=lambda job: wanted[job].seconds)  # Short runs overtake long ones.
        while self._idle_jobs:
            job = self._idle_jobs.popleft()
            if job not in self._results and job not in self._running:
                return job
        return None

    def _work(self, first: bool) -> None:
        if self._owns_process:
            threadpool_limits(1)  # Some builds keep the limit by thread.
        if not first and sys.platform == "linux":  # There, priorities belong to threads.
            with contextlib.suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), _REFINER_NICENESS)
        while True:
            with self._changed:
                while (job := self._next(first)) is None:
                    self._changed.wait()
                self._running.add(job)
                progress = self.progress(job)
            with contextlib.nullcontext() if self._owns_process else one_blas_thread():
                progress = _advance(job, progress)
            with self._changed:
                self._running.remove(job)
                self._store(job, progress)
                self._changed.notify_all()
            if not first and time.monotonic() < self._slow_until:
                time.sleep(_REST_SECONDS)

    def _store(self, job: Job, progress: Progress) -> None:
        self.bytes += progress.size - (self._results[job].size if job in self._results else 0)
        self._results[job] = progress
        if self.bytes > self._limit:
            wanted = {job for jobs in self._wanted.values() for job in jobs}
            for old in [job for job in self._results if job not in wanted]:
                if self.bytes > self._limit:
                    self.bytes -= self._results.pop(old).size


def _advance(job: Job, progress: Progress) -> Progress:
    """Run one chunk, and more while another would still fit in the turn."""
    start = time.perf_counter()
    sums = progress.sums
    done = progress.done
    try:
        while True:
            sums = add(sums, job.run(done))
            done += 1
            spent = time.perf_counter() - start
            seconds_per_chunk = spent / (done - progress.done)
            if done == job.chunks or spent + seconds_per_chunk > _TURN_SECONDS:
                return Progress(sums, done, progress.seconds + spent)
    except Exception as error:  # The figure that asked reports it.
        log.exception("A background job failed")
        return replace(progress, error=f"{type(error).__name__}: {error}")


WORKERS = Workers()
