"""From a selection of numbers to checked eigenvalues. Each refusal is a ValueError that names its cause."""

import math
import re
from typing import NamedTuple

import numpy as np

from ...core.checks import Array
from ...settings import EIGENVALUE_RANGE, MAX_K
from ..links import quoted
from .marked_text import MarkedText, mark_numbers
from .notation import scaled
from .printouts import COMMON_FACTOR, ELLIPSIS
from .selection import Selection

_SMALLEST, _LARGEST = EIGENVALUE_RANGE
_MOST_VALUES = 1_000_000
"""Repeats and multiplicities must not fill the server's memory."""

# The tolerances are shares of the largest value.
_ROUND_OFF = 1e-12
"""An eigensolver leaves negative values and imaginary parts below this."""
_ASYMMETRY = 1e-6
"""A matrix that was computed in single precision is symmetric up to this."""
_COARSE_ROUND_OFF = 1e-3
"""This replaces both if the user says that the numbers are rounded."""

_TIMES = re.compile(r" ?[*×x] ?[\d.]")  # What follows the 3 in Fortran's 3*0.25
_IF_ROUNDED = " If that is round-off, choose “Ignore round-off”."


class Eigenvalues(NamedTuple):
    values: Array
    """All the positive ones, in falling order."""
    report: str
    """What was read, and what was done to it."""

    @property
    def eta(self) -> tuple[float, ...]:
        return tuple(self.values[:MAX_K].tolist())

    @property
    def tail(self) -> float:
        return math.fsum(self.values[MAX_K:])


def eigenvalues_of(marked: MarkedText, selection: Selection) -> Eigenvalues:
    picked = np.flatnonzero(selection.values)
    values = _real_values(marked, picked)
    if selection.covariance:
        values = _matrix_eigenvalues(marked, picked, rounded=selection.rounded)
    factor = _typed_number(selection.scale, "Multiply by")
    if selection.square:
        values = values**2
    values = np.array([scaled(value, factor) for value in values.tolist()])
    if values.max() > _LARGEST:
        raise ValueError(f"The eigenvalue {values.max():g} is above the limit of {_LARGEST:g}.")
    if values.min() < -(_COARSE_ROUND_OFF if selection.rounded else _ROUND_OFF) * values.max():
        number = marked.cite(picked[values.argmin()]) + (f" times {factor:g}" if factor < 0 else "")
        subject = f"This matrix's eigenvalue {values.min():.3g}" if selection.covariance else number
        advice = _IF_ROUNDED if values.min() >= -_COARSE_ROUND_OFF * values.max() else ""
        raise ValueError(f"{subject} is negative, and a covariance has no negative eigenvalue.{advice}")
    values = np.repeat(values, _repeats(marked, selection, len(values)))
    positive = values[values >= _SMALLEST]
    if len(positive) < 2:
        raise ValueError(f"An area needs at least two positive eigenvalues (above {_SMALLEST:g}), not {len(positive)}.")

    falling = np.sort(positive)[::-1]
    remarks = {
        f"Read {len(falling):,} eigenvalues, from {falling[0]:g} down to {falling[-1]:g}.": True,
        "They are those of the covariance matrix.": selection.covariance,
        "Common factors are applied as printed.": COMMON_FACTOR.search(marked.text),
        "The numbers were squared.": selection.square,
        f"They were multiplied by {factor:g}.": factor != 1,
        "Each is repeated by its multiplicity.": selection.multiplicities.any(),
        "They were sorted, largest first.": not np.array_equal(falling, positive),
        f"Left out as zero or round-off: {len(values) - len(positive):,}.": len(values) > len(positive),
        f"Those past the first {MAX_K} count towards the cut-off tail.": len(falling) > MAX_K,
        "Values that the print skips add nothing to the tail.": marked.incomplete,
    }
    return Eigenvalues(falling, " ".join(remark for remark, applies in remarks.items() if applies))


def _real_values(marked: MarkedText, picked: Array) -> Array:
    values = marked.values[picked]
    tolerance = _ROUND_OFF * abs(values.real).max(initial=0)
    faults = {
        "is not a finite number": ~np.isfinite(values),
        f"is above the limit of {_LARGEST:g}": abs(values.real) > _LARGEST,
        "is complex, and a covariance has real eigenvalues": abs(values.imag) > tolerance,
    }
    for fault, where in faults.items():
        if where.any():
            raise ValueError(f"{marked.cite(picked[where.argmax()])} {fault}.")
    return values.real


def _typed_number(text: str, field: str) -> float:
    typed = mark_numbers(text.strip() or "1", "point")
    if list(typed.ends - typed.starts) != [len(typed.text)] or not np.isfinite(typed.values[0]):
        raise ValueError(f"“{field}” needs one number with no comma, not {quoted(text)}.")
    return float(typed.values[0].real)


def _repeats(marked: MarkedText, selection: Selection, count: int) -> Array:
    """How often each of the `count` values occurs."""
    times = _typed_number(selection.repeat, "Repeat each")
    if times < 1 or not times.is_integer():
        raise ValueError(f"“Repeat each” needs a whole number from 1 on, not {times:g}.")
    picked = np.flatnonzero(selection.multiplicities)
    if len(picked) == count:
        owners = np.arange(count)
    else:  # Each multiplicity belongs to the value before it, as in "4, 2 (×3), 1", unless it is written "3*2".
        value_before = np.cumsum(selection.values)[picked] - 1
        leads = np.array([_TIMES.match(marked.plain, end) is not None for end in marked.ends[picked]], dtype=bool)
        owners = value_before + leads
    if len(set(owners) & set(range(count))) < len(picked):
        raise ValueError(f"The {len(picked):,} multiplicities do not pair up with the {count:,} values.")
    given = _real_values(marked, picked)
    counts = np.ones(count)
    counts[owners] = given
    if (wrong := (given < 0) | (given % 1 != 0)).any():
        raise ValueError(f"{marked.cite(picked[wrong.argmax()])} is no multiplicity, which is a whole number.")
    if counts.sum() > _MOST_VALUES / times:
        raise ValueError(f"The repeats add up to more than {_MOST_VALUES:,} values.")
    return (counts * times).astype(int)


def asymmetry(matrix: Array) -> Array:
    """How far each entry is from its mirror image, as a share of the largest entry."""
    with np.errstate(all="ignore"):
        return abs(matrix - matrix.T) / (abs(matrix).max() or 1)


def is_symmetric(matrix: Array) -> bool:
    return len(matrix) == len(matrix.T) and asymmetry(matrix).max() <= _ASYMMETRY


def _matrix_eigenvalues(marked: MarkedText, picked: Array, *, rounded: bool) -> Array:
    layouts = _matrix_layouts(picked, marked.rows[picked])
    if ELLIPSIS.search(marked.bare, marked.starts[picked[0]], marked.ends[picked[-1]]):
        raise ValueError("This print skips part of the matrix. Print all of it, or its eigenvalues.")
    if not layouts:
        raise ValueError(f"A covariance matrix is square, or a triangle. These {len(picked):,} numbers form neither.")
    entries = min(layouts, key=lambda layout: asymmetry(marked.values[layout]).max())
    matrix = marked.values[entries].real
    errors = asymmetry(matrix)
    if errors.max() > (_COARSE_ROUND_OFF if rounded else _ASYMMETRY):
        row, column = np.unravel_index(errors.argmax(), errors.shape)
        entry = f"{marked.cite(entries[row, column])} in row {row + 1}, column {column + 1}"
        advice = _IF_ROUNDED if errors.max() <= _COARSE_ROUND_OFF else ""
        raise ValueError(f"{entry} faces {matrix[column, row]:g}, but a covariance matrix is symmetric.{advice}")
    values = np.diag(matrix)
    if np.count_nonzero(matrix) > np.count_nonzero(values):
        values = np.linalg.eigvalsh((matrix + matrix.T) / 2)
        round_off = len(values) * np.finfo(float).eps * abs(values).max()
        values[abs(values) < round_off] = 0
    # With 14 digits, a link shows 3 in place of 2.9999999999999996.
    return np.array([float(f"{value:.14g}") for value in sorted(values, reverse=True)])


def _matrix_layouts(picked: Array, row_of: Array) -> list[Array]:
    """The square arrays that the picked indices can fill: as a triangle, row by row, or in groups of columns."""
    rows = np.split(picked, np.flatnonzero(np.diff(row_of)) + 1)
    lengths = [len(row) for row in rows]
    rising = list(range(1, len(rows) + 1))
    if lengths in (rising, rising[::-1]):
        triangle = np.zeros((len(rows), len(rows)), dtype=int)
        indices = np.tril_indices(len(rows)) if lengths == rising else np.triu_indices(len(rows))
        triangle[indices] = picked
        return [np.maximum(triangle, triangle.T)]
    size = math.isqrt(len(picked))
    if size**2 != len(picked):
        return []
    joined = [np.concatenate(rows[first::size]) for first in range(size) if first < len(rows)]
    in_groups = [np.array(joined)] if all(len(row) == size for row in joined) else []
    return [picked.reshape(size, size), *in_groups]
