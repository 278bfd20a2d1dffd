"""Argument checks. Every error names the argument and its range."""

import numbers
import sys
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

MEMORY_LIMIT = 2 * 1024**3
"""Bytes that one call may ask for."""


def whole(name: str, value: Any, low: int = 1) -> int:
    if not _is_real(value) or value != int(value) or value < low:
        raise ValueError(f"{name} must be an integer >= {low}, got {value!r}")
    return int(value)


def positive(name: str, value: Any) -> float:
    if not _is_real(value) or value <= 0:
        raise ValueError(f"{name} must be a finite number > 0, got {value!r}")
    return float(value)


def non_negative(name: str, value: Any) -> float:
    if not _is_real(value) or value < 0:
        raise ValueError(f"{name} must be a finite number >= 0, got {value!r}")
    return float(value)


def one_of(name: str, value: Any, options: Collection[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, got {value!r}")
    return value


def finite_array(name: str, value: ArrayLike) -> Array:
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{name} must be a rectangular array of real numbers") from None
    if array.dtype.kind not in "iuf":
        raise ValueError(f"{name} must hold real numbers, got dtype {array.dtype}")
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must hold finite numbers, got NaN or infinity")
    return array.astype(float, copy=False)


def eigenvalues(value: ArrayLike) -> Array:
    eta = finite_array("eta", value)
    if eta.ndim != 1 or eta.size == 0:
        raise ValueError(f"eta must have shape (K,) with K >= 1, got shape {eta.shape}")
    if (eta < 0).any():
        raise ValueError(f"eta must hold numbers >= 0, got {eta.min():g}")
    return eta


def fits_memory(floats: int, what: str, remedy: str) -> None:
    if 8 * floats > MEMORY_LIMIT:
        raise ValueError(
            f"{what} would take {8 * min(floats, 10**300) / 1024**3:.3g} GiB, "
            f"past the memory limit of {MEMORY_LIMIT / 1024**3:g} GiB: {remedy}"
        )


def _is_real(value: Any) -> bool:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        return False
    return bool(abs(value) <= sys.float_info.max)  # type: ignore[operator]
