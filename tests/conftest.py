"""Fixtures for tests that start a real server."""

import asyncio
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.servers import Server, levyviz_command, panel_command

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # On small matrices, more threads only wait for each other.


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """`panel serve app.py`, as the README starts it."""
    with Server(panel_command(), tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture
def start(tmp_path):
    """Starts `levyviz` with the given flags, and stops it after the test."""
    started = []

    def run(*flags, port=None, path="/"):
        started.append(Server(levyviz_command(*flags), tmp_path, port=port, path=path).__enter__())
        return started[-1]

    yield run
    for running in started:
        running.stop()


@pytest.fixture
def run_async():
    """asyncio.run, in a thread of its own: once the browser has started, Playwright holds this thread's loop."""
    with ThreadPoolExecutor(1) as thread:
        yield lambda coroutine: thread.submit(asyncio.run, coroutine).result()
