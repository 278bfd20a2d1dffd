"""Argument checks. Every error names the argument and its range."""

import inspect
import math
import numbers
import reprlib
import warnings
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

MEMORY_LIMIT = 2 * 1024**3
"""Bytes that one call may ask for."""

# A call with more normals, or more floating-point operations, takes a core half a minute or longer. It warns first.
MANY_NORMALS = 3 * 10**9
MANY_OPERATIONS = 10**12

_ROUND_OFF_MARGIN = 16
"""Linear algebra on K×K matrices is allowed this many times √K times the machine's precision."""


def whole(name: str, value: Any, low: int = 1) -> int:
    value = plain(name, value)
    if not _is_real(value) or value != int(value) or value < low:
        raise ValueError(f"{name} must be an integer >= {low}, got {shown(value)}")
    return int(value)


def positive(name: str, value: Any) -> float:
    value = plain(name, value)
    if not _is_real(value) or float(value) <= 0:
        raise ValueError(f"{name} must be a finite number > 0, got {shown(value)}")
    return float(value)


def non_negative(name: str, value: Any) -> float:
    value = plain(name, value)
    if not _is_real(value) or value < 0:
        raise ValueError(f"{name} must be a finite number >= 0, got {shown(value)}")
    return float(value)


def switch(name: str, value: Any) -> bool:
    """An option that is on or off. Text is refused, because Python takes "no" and "False" for true."""
    value = plain(name, value)
    if value is None:
        return False
    if not isinstance(value, (np.bool_, numbers.Real)) or value not in (0, 1):
        raise ValueError(f"{name} must be True or False, got {shown(value)}")
    return bool(value)


def plain(name: str, value: Any) -> Any:
    """Turn any library's array into a numpy array, or into a number if it has no axes.

    Masked entries and huge arrays are refused.
    """
    if isinstance(value, (int, float)):
        return value
    if _has_masked_entries(value):
        raise ValueError(f"{name} must have no masked entries: fill them in, or leave them out")
    if not hasattr(value, "__array__"):
        return value
    array = np.asarray(value)
    fits_memory(array.size, name, "pass it in smaller parts")  # A broadcast array is small until it is used.
    return array if array.ndim else array[()]


def _has_masked_entries(value: Any) -> bool:
    if isinstance(value, (list, tuple)):
        return any(_has_masked_entries(entry) for entry in value if not isinstance(entry, (int, float)))
    return isinstance(value, np.ma.MaskedArray) and np.ma.is_masked(value)


def one_of(name: str, value: Any, options: Collection[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, got {shown(value)}")
    return value


def shape(name: str, value: Any) -> tuple[int, ...]:
    """An array's shape, from one length or a tuple of lengths."""
    if isinstance(value, tuple | list):
        return tuple(whole(f"each length in {name}", length, low=0) for length in value)
    return (whole(name, value, low=0),)


def step_sizes(h: Any) -> Array:
    """The argument h, checked, as an array. One step size gives the shape ()."""
    if np.isscalar(h) or h is None:
        return np.array(positive("h", h))
    sizes = finite_array("h", h)
    if (sizes <= 0).any():
        first = np.argwhere(sizes <= 0)[0].tolist()
        where = f" at index {first}" if first else ""
        raise ValueError(f"h must be a finite number > 0, got {sizes[tuple(first)]:g}{where}")
    return sizes


def number_array(name: str, value: ArrayLike) -> Array:
    """An array of integers, floats or complex numbers, in the precision that they came in."""
    value = plain(name, value)
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{name} must be a rectangular array of real numbers") from None
    except MemoryError:  # A huge range, or a list of broadcast arrays.
        raise ValueError(f"{name} is past the memory limit: pass it in smaller parts") from None
    if array.dtype.kind == "O":  # As pandas gives for its nullable columns.
        for entry in array.flat:
            if not _is_real(plain(name, entry)):
                raise ValueError(f"{name} must hold real numbers, all finite, got {shown(entry)}")
        return array.astype(float)
    if array.dtype.kind not in "iufc":
        raise ValueError(f"{name} must hold real numbers, got dtype {array.dtype}")
    return array


def finite_array(name: str, value: ArrayLike) -> Array:
    """An array of floats. Imaginary parts that are only round-off, as a general eigensolver leaves, are dropped."""
    array = number_array(name, value)
    if np.count_nonzero(np.isfinite(array)) < array.size:
        raise ValueError(f"{name} must hold finite numbers, got NaN or infinity")
    if array.dtype.kind == "c":
        imaginary = np.abs(array.imag).max(initial=0)
        if imaginary > round_off(array) * np.abs(array.real).max(initial=0):
            raise ValueError(f"{name} must hold real numbers, got an imaginary part of {imaginary:.3g}")
        array = array.real
    return array.astype(float, copy=False)


def round_off(array: Array) -> float:
    """The share of its largest value by which linear algebra in the array's precision may be off."""
    is_single = array.dtype in (np.float16, np.float32, np.complex64)
    precision = 2.0**-23 if is_single else 2.0**-52
    K = array.shape[-1] if array.ndim else 1
    return _ROUND_OFF_MARGIN * math.sqrt(K) * precision


def fits_memory(floats: int, what: str, remedy: str) -> None:
    """Raise ValueError if this many floats pass the memory limit."""
    if 8 * floats > MEMORY_LIMIT:
        gibibytes = 8 * min(floats, 10**300) / 1024**3  # A larger integer has no float.
        limit = f"{MEMORY_LIMIT / 1024**3:g} GiB"
        raise ValueError(f"{what} would take {gibibytes:.3g} GiB, past the memory limit of {limit}: {remedy}")


def warn_if_long(remedy: str, *, normals: int = 0, operations: float = 0) -> None:
    if normals > MANY_NORMALS:
        warn(f"this call draws {normals:,} normals, which will take a long time: {remedy}")
    elif operations > MANY_OPERATIONS:
        warn(f"this call makes about {operations:.0e} operations, which will take a long time: {remedy}")


def warn(message: str) -> None:
    """Give a UserWarning that points at the caller's own line, outside this package."""
    frame = inspect.currentframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("levyviz."):
        frame = frame.f_back
        level += 1
    warnings.warn(message, stacklevel=level)


def shown(value: Any) -> str:
    """A short form of a value, for a message."""
    if getattr(value, "ndim", 0):
        return f"an array of shape {value.shape}"
    return reprlib.repr(value.item() if isinstance(value, np.generic) else value)


def _is_real(value: Any) -> bool:
    if isinstance(value, bool) or not isinstance(value, (float, int, numbers.Real)):
        return False
    try:
        return math.isfinite(value)
    except OverflowError:
        return False
