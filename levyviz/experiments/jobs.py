"""Work that runs in chunks, so that the dashboard can show an estimate before it ends."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, fields, is_dataclass
from functools import reduce
from typing import Any, Generic, Protocol, TypeVar

import numpy as np

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


class Job(Hashable, Protocol[T_co]):
    """Work too slow for a slider to wait on. Equal jobs share one result.

    The result is the sum of the chunks' results. So with several chunks, it is a record that supports `+`, or a
    dict of such records.
    """

    @property
    def chunks(self) -> int: ...

    def run(self, chunk: int) -> T_co: ...


class Finish(Protocol):
    """Runs a job to its end, as `run_to_end` does."""

    def __call__(self, job: Job[T], /) -> T: ...


@dataclass(frozen=True)
class Once(Generic[T]):
    """A job of one call."""

    function: Callable[..., T]
    arguments: tuple[Hashable, ...]
    chunks = 1

    def run(self, chunk: int) -> T:
        return self.function(*self.arguments)


def add(total: Any, part: Any) -> Any:
    """The sum of two results of one job. `total` is None before the first chunk."""
    if total is None:
        return part
    return {name: total[name] + part[name] for name in part} if isinstance(part, dict) else total + part


def run_to_end(job: Job[T]) -> T:
    return reduce(add, map(job.run, range(job.chunks)))


def size_of(result: object) -> int:
    """The bytes in a result's arrays."""
    if isinstance(result, dict):
        return sum(map(size_of, result.values()))
    if isinstance(result, tuple | list):
        return sum(map(size_of, result))
    if is_dataclass(result):
        return sum(size_of(getattr(result, field.name)) for field in fields(result))
    return result.nbytes if isinstance(result, np.ndarray) else 0
