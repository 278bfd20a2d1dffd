"""Everything that decides what is on screen. The field names are the link keys, and with their defaults are public."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np

from .core.algorithms import METHODS, PAPER_METHODS
from .core.bounds import NORMS
from .core.checks import Array
from .core.spectrum import Spectrum

MAX_K = 100
MAX_D = 1024
EIGENVALUE_RANGE = (1e-100, 1e50)
"""Keeps every product of eigenvalues that the views form within floating point."""

_PLOTTED_MODES = 130


@dataclass(frozen=True)
class Key:
    """How a setting is read from text. `read` raises ValueError unless the text is what `expects` describes."""

    read: Callable[[str], Any]
    expects: str
    pinned: bool = False
    """Whether a pinned ghost keeps its own value, rather than following the current one."""


def _setting(default: Any, read: Callable[[str], Any], expects: str, pinned: bool = False) -> Any:
    return field(default=default, metadata={"key": Key(read, expects, pinned)})


def _within(text: str, low: float, high: float) -> float:
    value = float(text)
    if not low <= value <= high:
        raise ValueError(text)
    return value + 0.0  # No negative zero.


def _number(default: float, low: float, high: float, pinned: bool = False) -> Any:
    expects = f"a number from {low:g} to {high:g}"
    return _setting(default, lambda text: _within(text.replace(",", "."), low, high), expects, pinned)


def _whole(default: int, low: int, high: int, pinned: bool = False) -> Any:
    def read(text: str) -> int:
        if not (value := _within(text, low, high)).is_integer():
            raise ValueError(text)
        return int(value)

    return _setting(default, read, f"a whole number from {low} to {high}", pinned)


def _choice(*options: str, pinned: bool = False) -> Any:
    return _setting(options[0], lambda text: options[options.index(text)], f"one of {', '.join(options)}", pinned)


def _flag(default: bool = False, pinned: bool = False) -> Any:
    return _setting(default, lambda text: ("0", "1", "false", "true").index(text.lower()) % 2 == 1, "0 or 1", pinned)


def _eigenvalues(text: str) -> tuple[float, ...]:
    values = tuple(sorted((_within(part, *EIGENVALUE_RANGE) for part in text.split(",") if text), reverse=True))
    if len(values) == 1 or len(values) > MAX_K:
        raise ValueError(text)
    return values


@dataclass(frozen=True)
class Settings:
    rho: float = _number(2.0, 0, 5, pinned=True)
    K: int = _whole(10, 2, MAX_K, pinned=True)
    D: int = _whole(8, 1, MAX_D, pinned=True)
    h: float = _number(0.1, 1e-4, 1, pinned=True)
    seed: int = _whole(495, 0, 2**32 - 1, pinned=True)
    i: int = _whole(1, 1, MAX_K, pinned=True)
    j: int = _whole(2, 1, MAX_K, pinned=True)
    view: str = _setting("overview", str, "a view's name")

    spectrum: str = _choice("power", "exponential", "custom", pinned=True)
    eta: tuple[float, ...] = _setting(
        (), _eigenvalues, "2 to {} numbers from {:g} to {:g}, between commas".format(MAX_K, *EIGENVALUE_RANGE), True
    )
    tail: float = _number(0.0, 0, 1e60, pinned=True)
    """The sum of a custom spectrum's eigenvalues past the largest K."""

    methods: str = _choice("paper", "all")
    linear: bool = _flag()
    given: bool = _flag(pinned=True)
    logdensity: bool = _flag()
    exact: bool = _flag()
    bounds: bool = _flag()
    floor: bool = _flag()
    uncoupled: bool = _flag()
    target: str = _choice("order", "tol", pinned=True)
    gamma: float = _number(1.0, 0.5, 2, pinned=True)
    tol: float = _number(1e-3, 1e-8, 1, pinned=True)
    rule: str = _choice("bounds", "paper")
    norm: str = _choice(*NORMS)
    problem: str = _choice("sde", "heat")
    commutative: bool = _flag(pinned=True)

    figures: tuple[str, ...] = _setting((), lambda text: tuple(dict.fromkeys(re.findall(r"[^,\s]+", text))), "names")
    pin: str = _setting("", str, "a link's query")
    dark: bool = _flag()
    projector: bool = _flag()

    lesson: str = _setting("", str, "a lesson's name")
    step: int = _whole(1, 1, 999)
    guess: int = _whole(0, 0, 99)
    reveal: bool = _flag()

    @cached_property
    def Q(self) -> Spectrum:
        if self.spectrum == "custom":
            return Spectrum(np.array(self.eta), self.tail)
        return (Spectrum.power if self.spectrum == "power" else Spectrum.exponential)(_PLOTTED_MODES, self.rho)

    @property
    def kept(self) -> Array:
        """The first K eigenvalues."""
        return self.Q.eta[: self.K]

    @property
    def max_K(self) -> int:
        return len(self.eta) if self.spectrum == "custom" else MAX_K

    @property
    def method_names(self) -> tuple[str, ...]:
        return PAPER_METHODS if self.methods == "paper" else tuple(METHODS)

    def deviation(self, mode: int) -> float:
        """The standard deviation of a mode's increment. Modes count from 1."""
        return math.sqrt(self.Q.eta[mode - 1]) * math.sqrt(self.h)


KEYS: dict[str, Key] = {item.name: item.metadata["key"] for item in fields(Settings)}


def as_text(value: Any) -> str:
    """A value as its key reads it back, exactly."""
    if isinstance(value, bool | np.bool_):
        return str(int(value))
    if isinstance(value, tuple | list | np.ndarray):
        return ",".join(map(as_text, value))
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
