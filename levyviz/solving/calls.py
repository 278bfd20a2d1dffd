"""Calls the user's drift and diffusion. Each fault becomes an error that names the function, the time and a remedy."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import Array
from .equation import Equation

_NUDGE = 1e-2
"""The trial states lie this close to x0, so that they stay where the functions are defined."""
_TRIAL_TIMES = (0.0, 0.618)
"""As shares of T. A term with the factor t is invisible at the start, and a periodic one at simple fractions."""
_ROUND_OFF = 1e-5
"""Results that differ by a smaller share count as equal. It allows for functions that work in single precision."""
_VECTORISE = "Each row of X is one path: write X[:, 0] for the first component, and np.where in place of if."


class Coefficient:
    """The drift or the diffusion of an equation, with checks on each call."""

    def __init__(self, name: str, function: Callable[..., ArrayLike], row_shape: tuple[int, ...], axes: str) -> None:
        self.name = name
        self._function = function
        self._row_shape = row_shape
        self._axes = axes

    def __call__(self, t: float, X: Array, *column: int) -> Array:
        X.setflags(write=False)  # The solver still needs X after the call.
        try:
            result = self._function(t, X, *column)
        except Exception as error:
            raise ValueError(
                f"{self.name} raised {type(error).__name__} at t = {t:.6g}: {error}. {self._remedy(error, X, column)}"
            ) from error
        shape = (len(X), *self._row_shape)
        if type(result) is np.ndarray and result.shape == shape and result.dtype.kind == "f":
            return result
        return self._converted(result, t, X)

    def _converted(self, result: ArrayLike, t: float, X: Array) -> Array:
        shape = (len(X), *self._row_shape)
        wanted = f"{self.name} must return real numbers of shape {self._axes} = {shape} for X of shape {X.shape}"
        if result is None:
            raise ValueError(f"{wanted}, but returned None at t = {t:.6g}. Add a return statement.")
        try:
            array = np.asarray(result)
        except ValueError:
            remedy = "Give each entry one value for each path, for example with np.zeros(len(X)) in place of 0."
            raise ValueError(f"{wanted}, but returned lists of unequal length at t = {t:.6g}. {remedy}") from None
        if array.dtype.kind not in "fiub":
            remedy = "Return floats. Write a complex component as two real ones."
            raise ValueError(f"{wanted}, but returned the dtype {array.dtype} at t = {t:.6g}. {remedy}")
        if array.shape != shape:
            remedy = _shape_remedy(array.shape, shape)
            raise ValueError(f"{wanted}, but returned the shape {array.shape} at t = {t:.6g}. {remedy}")
        return array.astype(float)

    def _remedy(self, error: Exception, X: Array, column: tuple[int, ...]) -> str:
        if isinstance(error, ValueError) and "read-only" in str(error):
            return "The function must not change X: work on X.copy(), or use np.maximum or np.where."
        call = f"{self.name}(t, X, j) with j = {column[0]}," if column else f"{self.name}(t, X) with"
        return f"It was called as {call} a number t and X of shape {X.shape}, in this order. {_VECTORISE}"


def _shape_remedy(found: tuple[int, ...], wanted: tuple[int, ...]) -> str:
    if found in ((), wanted[1:]):
        return f"For a constant c, return np.broadcast_to(c, (len(X), {', '.join(map(str, wanted[1:]))})). {_VECTORISE}"
    if len(wanted) == 3 and found == wanted[:2]:
        if wanted[2] == 1:
            return "For a single mode, add an axis: B[:, :, None]."
        return "For diagonal noise b, return b[:, :, None] * np.eye(d). For one column a call, set by_column=True."
    if found[-1:] == wanted[:1]:
        return "The paths belong on the first axis: use np.moveaxis(result, -1, 0)."
    if found[:1] == wanted[:1]:
        return "d is the length of x0, and K is the length of eta."
    return _VECTORISE


def drift_of(equation: Equation) -> Coefficient:
    return Coefficient("drift", equation.drift, (equation.d,), "(paths, d)")


def diffusion_of(equation: Equation) -> Coefficient:
    if equation.by_column:
        return Coefficient("diffusion", equation.diffusion, (equation.d,), "(paths, d)")
    return Coefficient("diffusion", equation.diffusion, (equation.d, equation.K), "(paths, d, K)")


def try_functions(equation: Equation) -> None:
    """Raise ValueError unless both functions treat each row of X as a path of its own.

    A function that is written for one state can return the right shape by chance, and would mix the paths in silence.
    """
    # With as many rows as components or modes, swapped axes would go unnoticed.
    rows = next(count for count in (3, 4, 5) if count not in (equation.d, equation.K))
    nudges = _NUDGE * np.linspace(0, 1, rows * equation.d).reshape(rows, equation.d)
    X = equation.x0 + nudges * np.where(equation.x0 == 0, 1, equation.x0)
    last_column = (equation.K - 1,) if equation.by_column else ()
    for share in _TRIAL_TIMES:
        _try_rows(drift_of(equation), share * equation.T, X)
        _try_rows(diffusion_of(equation), share * equation.T, X, *last_column)


def _try_rows(function: Coefficient, t: float, X: Array, *column: int) -> None:
    with np.errstate(all="ignore"):
        together = function(t, X, *column).copy()
        first = function(t, X[:1], *column).copy()
        last = function(t, X[-1:], *column)
        difference = np.abs(np.concatenate([first, last]) - together[[0, -1]]).max()
    if difference > _ROUND_OFF * np.abs(together).max():
        raise ValueError(
            f"{function.name} is not vectorised: at t = {t:.6g}, its result for one path changes with the other rows "
            f"of X. {_VECTORISE} Give sums and norms the argument axis=1, and draw no random numbers."
        )
