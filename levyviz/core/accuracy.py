"""Chooses the method and the D of each step, from a sampler's arguments."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from . import checks
from .algorithms import METHODS, Method
from .bounds import NORMS, RULES, Modes
from .checks import Array
from .covariance import Covariance

COSTLY_STEP = 10**7
"""If one step needs more normals than this, a caller who gave neither D nor tol gets a warning."""

_METHOD_NAMES = (*METHODS, "auto")

_EXTREME_H = 1e200
"""Past this and its inverse, the default tolerance h**1.5 comes close to the ends of the floats."""

_LARGEST_D = 1e308
"""An infinite D is cut to this, so that it becomes an integer. The check of the memory then refuses it."""


class Group(NamedTuple):
    """Steps that share a method and a D. `rows` are their indices, or None for all."""

    method: Method
    D: int
    rows: Array | None = None

    def size(self, total: int) -> int:
        return total if self.rows is None else len(self.rows)


@dataclass
class Accuracy:
    """The arguments of `levy_areas` that set its accuracy. They are checked when the record is made."""

    D: int | None
    method: str
    tol: float | None
    norm: str
    rule: str

    def __post_init__(self) -> None:
        checks.one_of("method", self.method, _METHOD_NAMES)
        checks.one_of("norm", self.norm, NORMS)
        checks.one_of("rule", self.rule, RULES)
        if self.D is not None:
            if self.tol is not None:
                raise ValueError("give D or tol, not both")
            if self.method == "auto":
                raise ValueError("method='auto' chooses D as well: give tol in place of D, or name a method")
            self.D = checks.whole("D", self.D)
        elif self.tol is not None:
            self.tol = checks.positive("tol", self.tol)

    def groups(self, Q: Covariance, h: Array) -> list[Group]:
        """Sort the steps h, of shape (n, 1), into groups. Each step gets the method and D that it would get alone."""
        if self.D is not None:
            return [Group(METHODS[self.method], self.D)]
        modes = Q.modes(self.norm)
        if len(h) == 1:
            return [_one_step(modes, h.item(), self._tolerance(h).item(), self.method, self.rule)]
        winners, terms = _choose(modes, h[:, 0], self._tolerance(h)[:, 0], self.method, self.rule)
        order = np.lexsort((terms, winners))
        starts_group = (np.diff(winners[order]) != 0) | (np.diff(terms[order]) != 0)
        rows_of_groups = np.split(order, np.flatnonzero(starts_group) + 1)
        return [_group(winners[rows[0]], terms[rows[0]], rows) for rows in rows_of_groups if len(rows)]

    def check_step(self, K: int, h: Array, groups: list[Group]) -> None:
        """Refuse a step whose draws pass the memory limit. Warn if the default tolerance makes a step costly."""
        costly = [group for group in groups if 2 * K * group.D > COSTLY_STEP]
        if not costly:
            return
        worst = max(costly, key=lambda group: group.D)
        if self.D is not None:
            checks.fits_memory(2 * K * self.D, f"the draws for D = {self.D} at K = {K}", "lower D")
            return
        step = h[0 if worst.rows is None else worst.rows[0]].item()
        if self.tol is not None:
            cause = f"h = {step:.3g} with tol = {self.tol:.3g}"
            remedy = "raise tol"
        else:
            cause = f"h = {step:.3g} with the default tolerance h**1.5 = {step**1.5:.3g}"
            remedy = "give tol or D, or leave the step out if it is only round-off at the end of a loop"
        checks.fits_memory(2 * K * worst.D, f"{cause} needs D = {worst.D:.3g} terms, whose draws at K = {K}", remedy)
        if self.tol is None:
            checks.warn(f"{cause} needs D = {worst.D:,} terms at K = {K}: {remedy}")

    def _tolerance(self, h: Array) -> Array:
        if self.tol is not None:
            return np.full(h.shape, self.tol)
        extreme = h[(h <= 1 / _EXTREME_H) | (h >= _EXTREME_H)]
        if len(extreme):
            raise ValueError(f"h must lie between 1e-200 and 1e200 to set the tolerance h**1.5, got {extreme[0]:g}")
        return np.float_power(h, 1.5)


def _choose(modes: Modes, h: Array | float, tol: Array | float, method: str, rule: str) -> tuple[Array, Array]:
    """Each step's method, as an index into METHODS, and its D."""
    if method != "auto":
        terms = RULES[rule].terms(METHODS[method], modes, h, tol)
        return np.full(terms.shape, _METHOD_NAMES.index(method)), terms
    winners, terms_of_methods = RULES[rule].cheapest(list(METHODS.values()), modes, h, tol)
    return winners, np.choose(winners, terms_of_methods)


def _group(winner: Array, D: Array, rows: Array | None = None) -> Group:
    return Group(METHODS[_METHOD_NAMES[winner]], int(min(float(D), _LARGEST_D)), rows)


@lru_cache(maxsize=64)
def _one_step(modes: Modes, h: float, tol: float, method: str, rule: str) -> Group:
    """The group for a single h. It is cached, because a solver asks the same at every step."""
    return _group(*_choose(modes, h, tol, method, rule))
