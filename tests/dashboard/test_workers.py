import subprocess
import sys
import threading
from concurrent.futures import CancelledError, ThreadPoolExecutor
from dataclasses import dataclass, field

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from levyviz.dashboard.workers import Workers
from levyviz.experiments.blas import one_blas_thread
from levyviz.experiments.jobs import Once


@dataclass(frozen=True)
class Counting:
    name: str
    chunks: int = 3
    size: int = 1
    calls: list = field(default_factory=list, compare=False)

    def run(self, chunk):
        self.calls.append(chunk)
        return {"total": np.full(self.size, chunk + 1.0)}


class Gated:
    """A long job whose chunks each wait for a permit."""

    chunks = 1000

    def __init__(self):
        self.entered, self.permits = threading.Semaphore(0), threading.Semaphore(0)

    def run(self, chunk):
        self.entered.release()
        self.permits.acquire(timeout=30)
        threading.Event().wait(0.03)  # Longer than a worker's turn.
        return {"total": np.ones(1)}


def test_equal_jobs_are_computed_once():
    workers, first, second = Workers(), Counting("a"), Counting("a")
    assert workers.finish(first)["total"] == workers.finish(second)["total"] == 6
    assert (first.calls, second.calls) == ([0, 1, 2], [])


def test_prepared_jobs_are_ready_when_asked_for():
    workers, prepared = Workers(), Counting("prepared")
    workers.prepare([prepared])
    for _ in range(3000):
        if workers.progress(prepared).done:
            break
        threading.Event().wait(0.01)
    assert prepared.calls[0] == 0
    assert workers.finish(Counting("prepared"))["total"] == 6


def test_a_long_run_shows_estimates_holds_up_nobody_and_is_dropped():
    workers, long = Workers(), Gated()
    workers.want("user", [long])
    long.permits.release()
    assert long.entered.acquire(timeout=30) and long.entered.acquire(timeout=30)
    assert workers.progress(long).done == 1
    assert workers.finish(Counting("another user's", chunks=1))["total"] == 1
    workers.want("user", [])
    long.permits.release()
    assert not long.entered.acquire(timeout=0.5)


def test_the_cache_is_bounded_in_bytes_and_forgets_the_oldest():
    workers = Workers(cache_bytes=1_000_000)
    jobs = [Counting(str(index), size=20_000) for index in range(20)]
    for job in jobs:
        workers.finish(job)
        assert workers.bytes <= 1_000_000
    assert (workers.progress(jobs[0]).done, workers.progress(jobs[-1]).done) == (0, 3)


def test_a_failure_is_reported_and_not_remembered():
    workers, broken = Workers(), Counting("broken", size=-1)
    for _ in range(2):
        with pytest.raises(RuntimeError, match="negative dimensions"):
            workers.finish(broken)
    assert broken.calls == [0, 0]
    assert workers.finish(Counting("sound"))["total"] == 6


def test_a_cancelled_wait_ends_at_once_and_stops_its_sampling():
    workers, long, cancelled = Workers(), Gated(), threading.Event()
    with ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(workers.finish, long, cancelled)
        assert long.entered.acquire(timeout=30)
        cancelled.set()
        assert isinstance(waiting.exception(timeout=20), CancelledError)
    long.permits.release()
    assert not long.entered.acquire(timeout=0.3)
    unstarted = Counting("a")
    with pytest.raises(CancelledError):
        workers.finish(unstarted, cancelled)
    assert workers.finish(Counting("b"))["total"] == 6
    assert unstarted.calls == []


def blas_threads():
    return {library["num_threads"] for library in threadpool_info()}


def test_blas_is_limited_in_the_workers():
    with threadpool_limits(2):
        assert Workers().finish(Once(blas_threads, ())) <= {1}


def test_a_passing_blas_limit_is_lifted_by_the_last_to_leave():
    with threadpool_limits(2):
        before, first, second = blas_threads(), one_blas_thread(), one_blas_thread()
        first.__enter__()
        with second:
            first.__exit__(None, None, None)
            assert blas_threads() <= {1}
        assert blas_threads() == before


def test_unfinished_work_does_not_keep_the_process_alive():
    program = """
import threading, time
from levyviz.dashboard.workers import Workers
from levyviz.experiments.blas import one_blas_thread
from levyviz.experiments.jobs import Once
started = threading.Event()
Workers().want("user", [Once(lambda: (started.set(), time.sleep(600)), ())])
started.wait()
"""
    subprocess.run([sys.executable, "-c", program], check=True, timeout=120)


def test_queues_count_the_distinct_runs_that_pages_wait_for():
    workers, shared, other = Workers(), Gated(), Gated()
    for owner, job in (("one", shared), ("two", shared), ("three", other)):
        workers.want(owner, [job])
    assert workers.queue_lengths() == (2, 2)
    for owner in ("one", "two", "three"):
        workers.want(owner, [])
    assert workers.queue_lengths() == (0, 0)
    shared.permits.release()
