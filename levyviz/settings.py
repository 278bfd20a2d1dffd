"""Everything that decides what is on screen. The field names are the link keys, and with their defaults are public."""

import math
import re
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Literal

import numpy as np

from .core.algorithms import METHODS, PAPER_METHODS
from .core.bounds import Norm
from .core.checks import Array
from .core.spectrum import Spectrum
from .experiments.equations import EQUATIONS
from .keys import Key, choice, names, number, one_of, setting, switch, whole, within
from .plots.zoom import Zoom

MAX_K = 100
MAX_D = 1024
MAX_DRAWN = 300
EIGENVALUE_RANGE = (1e-100, 1e50)
"""Keeps every product of eigenvalues that the views form within floating point."""
FIGURE_NAME = "[a-z][a-z0-9_-]*"

_PLOTTED_MODES = 130

SpectrumName = Literal["power", "exponential", "custom"]
MethodSet = Literal["paper", "all"]
Target = Literal["order", "tol"]
RuleName = Literal["bounds", "paper", "expected"]
Track = Literal["short", "all"]

ControlName = Literal[
    "spectrum", "rho", "K", "D", "h", "alpha", "seed", "pair", "methods", "fitted", "stage", "idea", "term",
    "stratonovich", "play", "t", "drawn", "linear", "given", "logdensity", "exact", "bounds", "expected", "floor",
    "uncoupled", "target", "gamma", "tol", "rule", "norm", "problem", "commutative", "loop", "budget",
    "growing", "halves", "trueareas", "reach", "tied",
]  # fmt: skip
"""The keys of `inputs.controls.CONTROLS`. Most are also the name of the setting that the control changes."""
Controls = tuple[ControlName, ...]


def _eigenvalues(text: str) -> tuple[float, ...]:
    values = tuple(sorted((within(float(part), *EIGENVALUE_RANGE) for part in text.split(",") if text), reverse=True))
    if len(values) == 1 or len(values) > MAX_K:
        raise ValueError(text)
    return values


def _series(text: str) -> tuple[str, ...]:
    found = names(text)
    if len(found) > 100 or not all(re.fullmatch(rf"({FIGURE_NAME}\.)?[^\W_][\w-]{{0,60}}", name) for name in found):
        raise ValueError(text)
    return found


def _zooms(text: str) -> tuple[Zoom, ...]:
    return tuple({zoom.figure: zoom for zoom in map(Zoom.read, names(text))}.values())


@dataclass(frozen=True)
class Settings:
    rho: float = number(2.0, 0, 5, pinned=True)
    K: int = whole(10, 2, MAX_K, pinned=True)
    D: int = whole(8, 1, MAX_D, pinned=True)
    h: float = number(0.1, 1e-4, 1, pinned=True)
    seed: int = whole(495, 0, 2**32 - 1, pinned=True)
    i: int = whole(1, 1, MAX_K, pinned=True)
    j: int = whole(2, 1, MAX_K, pinned=True)
    view: str = setting("overview", str, "a view's name")

    spectrum: SpectrumName = choice(SpectrumName, pinned=True)
    eta: tuple[float, ...] = setting(
        (), _eigenvalues, "2 to {} numbers from {:g} to {:g}, between commas".format(MAX_K, *EIGENVALUE_RANGE), True
    )
    tail: float = number(0.0, 0, 1e60, pinned=True)
    """The sum of a custom spectrum's eigenvalues past the largest K."""

    methods: MethodSet = choice(MethodSet)
    linear: bool = switch()
    given: bool = switch(pinned=True)
    logdensity: bool = switch()
    halves: bool = switch()
    """Whether the path shows the chords of the step's two halves."""
    exact: bool = switch()
    bounds: bool = switch()
    floor: bool = switch()
    uncoupled: bool = switch()
    expected: bool = switch()
    target: Target = choice(Target, pinned=True)
    gamma: float = number(1.0, 0.5, 2, pinned=True)
    tol: float = number(1e-3, 1e-8, 1, pinned=True)
    rule: RuleName = choice(RuleName)
    norm: Norm = choice(Norm)
    problem: str = one_of(tuple(EQUATIONS))
    commutative: bool = switch(pinned=True)
    loop: float = number(0.25, -0.5, 0.5, pinned=True)
    alpha: float = number(0.75, 0, 2, pinned=True)
    budget: float = number(1e-3, 1e-8, 1, pinned=True)
    idea: int = whole(1, 1, 4)
    growing: bool = switch()
    """Whether the plot of strong orders has D by the paper's rule, rather than fixed."""
    trueareas: bool = switch()
    """Whether the solvers include Milstein's scheme with the path's true areas."""
    reach: float = number(0.25, 0, 0.5, pinned=True)
    """How far downstream the noise of the nonlinear heat equation acts."""
    tied: bool = switch(pinned=True)
    """Whether K grows as h shrinks, in that equation's error plots."""
    stage: int = whole(1, 1, 8)
    term: int = whole(1, 1, 64, pinned=True)
    stratonovich: bool = switch(pinned=True)
    t: float = number(1.0, 0, 1, pinned=True)
    """The share of the step that has passed."""
    drawn: int = whole(0, 0, MAX_DRAWN, pinned=True)
    """How many paths were drawn one by one. With 0 the histogram holds a whole Monte Carlo run."""

    figures: tuple[str, ...] = setting((), names, "names")
    fitted: bool = switch()
    zoom: tuple[Zoom, ...] = setting((), _zooms, "a figure's name and four fractions, as in bridge:0.2:0.4:0:1")
    hide: tuple[str, ...] = setting((), _series, "names of curves, as in algorithm-2,histogram.exact")
    pin: str = setting("", str, "a link's query")
    dark: bool = switch()
    projector: bool = switch()

    lesson: str = setting("", str, "a lesson's name")
    step: int = whole(1, 1, 999)
    guess: int = whole(0, 0, 99)
    reveal: bool = switch()
    track: Track = choice(Track)
    """Whether Next skips the steps that are not on the short course."""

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

    def zoom_of(self, figure: str) -> Zoom | None:
        return next((zoom for zoom in self.zoom if zoom.figure == figure), None)

    def deviation(self, mode: int) -> float:
        """The standard deviation of a mode's increment. Modes count from 1."""
        return math.sqrt(self.Q.eta[mode - 1]) * math.sqrt(self.h)


KEYS: dict[str, Key] = {item.name: item.metadata["key"] for item in fields(Settings)}
