"""Runs the sampler's chunks on several cores. numpy's generators and matrix products release the GIL."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

CHUNKS_PER_THREAD = 2

MAX_THREADS = 8
"""Keeps the chunks in flight far below 100 MB."""


def run_chunks(fill: Callable[[int], None], count: int, threads: int | None) -> None:
    """Call fill(0), ..., fill(count - 1). The calling thread works too, and starts others only for many chunks."""
    if threads is None:
        threads = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    extra_threads = min(threads or 1, count // CHUNKS_PER_THREAD, MAX_THREADS) - 1
    chunks, turn = iter(range(count)), threading.Lock()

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
        return work()
    with ThreadPoolExecutor(extra_threads) as pool:
        running = [pool.submit(work) for _ in range(extra_threads)]
        work()
        for thread in running:
            thread.result()
