"""Work that runs in chunks, so that the dashboard can show an estimate before it ends."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, fields, is_dataclass
from functools import reduce
from typing import Any, Protocol

import numpy as np

Result = Any
"""A record, or a dict of records. Those of a job with several chunks support `+`."""


class Job(Hashable, Protocol):
    """Work too slow for a slider to wait on. Its result is the sum of its chunks' results, and equal jobs share it."""

    @property
    def chunks(self) -> int: ...

    def run(self, chunk: int) -> Result: ...


@dataclass(frozen=True)
class Once:
    """A job of one call."""

    function: Callable[..., Result]
    arguments: tuple[Hashable, ...]
    chunks = 1

    def run(self, chunk: int) -> Result:
        return self.function(*self.arguments)


def add(total: Result | None, part: Result) -> Result:
    if total is None:
        return part
    return {name: total[name] + part[name] for name in part} if isinstance(part, dict) else total + part


def run_to_end(job: Job) -> Result:
    return reduce(add, map(job.run, range(job.chunks)))


def size_of(result: Result) -> int:
    """The bytes in a result's arrays."""
    if isinstance(result, dict):
        return sum(map(size_of, result.values()))
    if isinstance(result, tuple | list):
        return sum(map(size_of, result))
    if is_dataclass(result):
        return sum(size_of(getattr(result, field.name)) for field in fields(result))
    return result.nbytes if isinstance(result, np.ndarray) else 0
