"""Everything that decides what is on screen, and the controls that change it.

The field names are the link keys. The keys and their defaults are public.
"""

import math
import re
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Literal

import numpy as np

from .control_kinds import Control, checkbox, decades, menu, slider, stepper, with_control
from .core.algorithms import METHODS, PAPER_METHODS
from .core.bounds import Norm
from .core.checks import Array
from .core.spectrum import Spectrum
from .experiments.equations import EQUATIONS, Example, own_example
from .experiments.stroke import read as read_stroke
from .keys import Key, choice, names, number, setting, switch, whole, within
from .plots.zoom import Zoom
from .solving.equation import Equation

MAX_K = 100
MAX_D = 1024
MAX_DRAWN = 300
EIGENVALUE_RANGE = (1e-100, 1e50)
"""Keeps every product of eigenvalues that the views form within floating point."""
FIGURE_NAME = "[a-z][a-z0-9_-]*"

_PLOTTED_MODES = 130
"""More than MAX_K, so that the plot of the eigenvalues always shows some that are cut."""
_SERIES_NAME = r"[^\W_][\w-]{0,60}"
_HIDDEN_SERIES = re.compile(rf"({FIGURE_NAME}\.)?{_SERIES_NAME}")
"""An entry of `hide`: algorithm-2 for every figure, or histogram.exact for one figure."""
_MOST_HIDDEN_SERIES = 100

SpectrumName = Literal["power", "exponential", "custom"]
MethodSet = Literal["paper", "all"]
Target = Literal["order", "tol"]
RuleName = Literal["bounds", "paper", "expected"]
Track = Literal["short", "all", "lecture"]

Controls = tuple[str, ...]
"""Keys of `CONTROLS`. Most of them are also the name of the setting that the control changes."""

_D_STOPS = (1, 2, 3, *(factor * 2**power for power in range(8) for factor in (4, 5, 6, 7)), MAX_D)


def _eigenvalues(text: str) -> tuple[float, ...]:
    if not text:
        return ()
    values = [within(float(part), *EIGENVALUE_RANGE) for part in text.split(",")]
    if not 2 <= len(values) <= MAX_K:
        raise ValueError(text)
    return tuple(sorted(values, reverse=True))


def _series(text: str) -> tuple[str, ...]:
    found = names(text)
    if len(found) > _MOST_HIDDEN_SERIES or not all(map(_HIDDEN_SERIES.fullmatch, found)):
        raise ValueError(text)
    return found


def _zooms(text: str) -> tuple[Zoom, ...]:
    """If a figure has several zooms, the last one counts."""
    by_figure = {zoom.figure: zoom for zoom in map(Zoom.read, names(text))}
    return tuple(by_figure.values())


def _equation_takes(s: "Settings", argument: str) -> bool:
    """In the views with an "Equation" menu, the chosen equation decides whether this setting has an effect."""
    return s.view not in ("solver", "plan") or s.example.takes(argument)


def _uses_Q(s: "Settings") -> bool:
    return _equation_takes(s, "eta")


def _has_random_path(s: "Settings") -> bool:
    """Of the shapes in "Draw a path", only the Brownian path is random."""
    return s.figures != ("sketch",) or s.shape == "brownian"


def _uses_K(s: "Settings") -> bool:
    if s.equation:
        return s.equation.K > 2
    has_only_tied_figures = bool(s.figures) and set(s.figures) <= {"convergence", "work"}
    return _uses_Q(s) and not (s.view == "infinite" and s.tied and has_only_tied_figures)


@dataclass(frozen=True)
class Settings:
    """Add a new setting after the existing ones of its group: their order is that of a CSV file's columns."""

    rho: float = slider(
        "Decay ρ",
        2.0,
        (tenths / 10 for tenths in range(51)),
        help="How fast the modes' variances fall.",
        symbol="ρ",
        applies=lambda s: s.spectrum != "custom" and _uses_Q(s),
    )
    K: int = slider("Modes K", 10, range(2, MAX_K + 1), help="How many noise modes are kept.", applies=_uses_K)
    D: int = slider("Terms D", 8, _D_STOPS, help="How many Fourier terms are used.")
    h: float = slider("Step h", 0.1, decades(-4, 0, (1, 1.5, 2, 3, 4, 5, 7)), help="The length of one time step.")
    seed: int = with_control(
        whole(495, 0, 2**32 - 1, pinned=True),
        Control("seed", "Seed", "It chooses the random path.", applies=_has_random_path),
    )
    i: int = whole(1, 1, MAX_K, pinned=True)
    j: int = whole(2, 1, MAX_K, pinned=True)
    view: str = setting("overview", str, "a view's name")

    spectrum: SpectrumName = menu(
        "Eigenvalues",
        {"power": "Power law", "exponential": "Exponential", "custom": "Your own…"},
        applies=_uses_Q,
        pinned=True,
        kind="spectrum",
    )
    eta: tuple[float, ...] = setting(
        (), _eigenvalues, "2 to {} numbers from {:g} to {:g}, between commas".format(MAX_K, *EIGENVALUE_RANGE), True
    )
    tail: float = number(0.0, 0, 1e60, pinned=True)
    """The sum of a custom spectrum's eigenvalues past the largest K."""

    methods: MethodSet = menu("Methods", {"paper": "The paper's two", "all": "All"})
    linear: bool = checkbox("Add the linear part")
    given: bool = checkbox("Only paths with this ΔW", pinned=True)
    logdensity: bool = checkbox("Log density")
    halves: bool = checkbox("Chords of the two halves")
    exact: bool = checkbox("Algorithm 1's exact error")
    bounds: bool = checkbox("The paper's three bounds")
    floor: bool = checkbox("Floor from cutting Q at K")
    uncoupled: bool = checkbox("Algorithm 2 without coupling")
    expected: bool = checkbox("Algorithm 2's expected error")
    target: Target = menu("Target", {"order": "Strong order", "tol": "Tolerance"}, pinned=True)
    gamma: float = slider(
        "Order γ", 1.0, (0.5, 0.75, 1, 1.25, 1.5, 1.75, 2), symbol="γ", applies=lambda s: s.target == "order"
    )
    tol: float = slider("Tolerance ε", 1e-3, decades(-8, 0, (1, 2, 5)), symbol="ε", applies=lambda s: s.target == "tol")
    rule: RuleName = menu(
        "D from", {"bounds": "Guaranteed error", "expected": "Expected error", "paper": "The paper's rules"}
    )
    norm: Norm = menu("Norm", {"frobenius": "Frobenius", "max": "Largest entrywise RMS"})
    problem: str = menu("Equation", {name: example.label for name, example in EQUATIONS.items()})
    commutative: bool = checkbox("Commutative noise", applies=lambda s: _equation_takes(s, "commutative"), pinned=True)
    loop: float = slider("Loop's side", 0.25, (size / 40 for size in range(-20, 21)))
    alpha: float = slider(
        "Exponent α",
        0.75,
        (step / 20 for step in range(41)),
        help="How weakly the noise coefficient responds to the noise's high modes.",
        symbol="α",
    )
    budget: float = slider("Error budget", 1e-3, decades(-8, 0, (1, 2, 5)))
    idea: int = stepper("Idea", ("Error as K grows", "K against D", "K tied to h", "A real SPDE"))
    growing: bool = checkbox("D by the paper's rule")
    """Whether the plot of strong orders has D by the paper's rule, rather than fixed."""
    trueareas: bool = checkbox("Milstein with true areas")
    """Whether the solvers include Milstein's scheme with the path's true areas."""
    reach: float = slider(
        "Reach ℓ",
        0.25,
        (step / 40 for step in range(21)),
        help="How far downstream noise acts.",
        symbol="ℓ",
        applies=lambda s: _equation_takes(s, "reach"),
    )
    """How far downstream the noise of the nonlinear heat equation acts."""
    tied: bool = checkbox("Tie K to h", pinned=True)
    """Whether K grows as h shrinks, in that equation's error plots."""
    stage: int = stepper("Stage", ("Increment", "One term", "Sum", "Tail", "Covariance", "Coupling", "A to I", "Code"))
    term: int = slider("Term r", 1, (*range(1, 17), 24, 32, 48, 64), symbol="r")
    stratonovich: bool = checkbox("Stratonovich", pinned=True)
    t: float = slider("Play through time", 1.0, (share / 100 for share in range(101)), kind="clock")
    """The share of the step that has passed."""
    drawn: int = with_control(whole(0, 0, MAX_DRAWN, pinned=True), Control("draws", "Random paths"))
    """How many paths were drawn one by one. With 0 the histogram holds a whole Monte Carlo run."""
    shape: str = menu(
        "Path",
        {"own": "Drawn by hand", "circle": "Circle", "eight": "Figure of eight", "brownian": "Brownian path"},
        kind="buttons",
    )
    stroke: str = setting("", read_stroke, "a whole drawing, as the page writes it into a link")
    """The path that the user has drawn. experiments/stroke.py describes the text."""
    alone: bool = checkbox("Without the chord")
    several: bool = checkbox("Several paths")
    match: bool = checkbox("Terms that Algorithm 1 needs to match")
    brief: bool = switch()
    """Whether a figure's worked formulas come without their explanation, which a lesson then gives."""
    goal: float = slider("Target error", 1e-3, decades(-5, 0, (1, 2, 3, 5)))
    """The root-mean-square error at the final time that the plan is to meet."""
    area_modes: int = slider(
        "Area modes m",
        MAX_K,
        range(1, MAX_K + 1),
        help="Only pairs among the first m modes get areas.",
        symbol="m",
        applies=lambda s: s.area_modes < MAX_K or (s.equation is not None and s.equation.K > 1),
    )
    """It is offered for a user's own equation. The page shows it only if a link has set it."""

    figures: tuple[str, ...] = setting((), names, "names")
    fitted: bool = checkbox("Fit axes to data")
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
    """Which steps Next visits: those of the short course, all of them, or those of the 45-minute lecture."""

    equation: Equation | None = None
    """A user's own equation, which replaces that of `problem`. It has no link key: only the explorer sets it."""

    @property
    def example(self) -> Example:
        return own_example(self.equation) if self.equation else EQUATIONS[self.problem]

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


KEYS: dict[str, Key] = {item.name: item.metadata["key"] for item in fields(Settings) if "key" in item.metadata}

SIDEBAR = ("spectrum", "rho", "K", "area_modes", "D", "h", "alpha", "reach", "seed", "pair", "methods", "fitted")
"""The controls beside the figures, from top to bottom. The other controls stand in a row above the figures."""
_START_OF_THE_ROW = ("stage", "idea", "shape", "term", "alone", "stratonovich", "play", "t", "drawn")
"""The rest of the row is in the order of the settings."""


def _controls() -> dict[str, Control]:
    declared = {item.name: item.metadata["control"] for item in fields(Settings) if "control" in item.metadata}
    # These two controls have no setting of their own name: they change i and j, and D.
    declared["pair"] = Control("pair", "Modes i, j", "Whose path and area are shown.")
    declared["play"] = Control("play", "Play through D")
    return {name: declared[name] for name in (*SIDEBAR, *_START_OF_THE_ROW, *declared)}


CONTROLS = _controls()
"""All controls, in the page's order."""
