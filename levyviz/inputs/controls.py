"""The controls: how each setting is offered on the page."""

from collections.abc import Callable
from dataclasses import dataclass

from ..experiments.equations import EQUATIONS
from ..settings import MAX_D, MAX_K, Settings
from ..views import VIEWS


@dataclass(frozen=True)
class Control:
    kind: str
    """The name of its macro in assets/page/controls/controls.html."""
    label: str
    help: str = ""
    stops: tuple[float, ...] = ()
    """A slider's positions. Its text box takes the values between them too."""
    options: tuple[tuple[str, str], ...] = ()
    applies: Callable[[Settings], bool] = lambda s: True


def _decades(low: int, steps: tuple[float, ...]) -> tuple[float, ...]:
    return (*(float(f"{step}e{power}") for power in range(low, 0) for step in steps), 1.0)


def _stepper(label: str, titles: tuple[str, ...]) -> Control:
    return Control("stepper", label, options=tuple((str(number), title) for number, title in enumerate(titles, 1)))


def _uses_Q(s: Settings) -> bool:
    """An equation of "Why it matters" may have modes of its own."""
    return s.view != "solver" or EQUATIONS[s.problem].max_K > 0


CONTROLS = {
    "spectrum": Control(
        "spectrum",
        "Eigenvalues",
        options=(("power", "Power law"), ("exponential", "Exponential"), ("custom", "Your own…")),
        applies=_uses_Q,
    ),
    "rho": Control(
        "slider",
        "Decay ρ",
        "How fast the modes' variances fall.",
        tuple(tenths / 10 for tenths in range(51)),
        applies=lambda s: s.spectrum != "custom" and _uses_Q(s),
    ),
    "K": Control("slider", "Modes K", "How many noise modes are kept.", tuple(range(2, MAX_K + 1)), applies=_uses_Q),
    "D": Control(
        "slider",
        "Terms D",
        "How many Fourier terms are used.",
        (1, 2, 3, *(m * 2**power for power in range(8) for m in (4, 5, 6, 7)), MAX_D),
    ),
    "h": Control("slider", "Step h", "The length of one time step.", _decades(-4, (1, 1.5, 2, 3, 4, 5, 7))),
    "alpha": Control(
        "slider",
        "Exponent α",
        "How weakly the noise coefficient responds to the noise's high modes.",
        tuple(step / 20 for step in range(41)),
    ),
    "reach": Control("slider", "Reach ℓ", "How far downstream noise acts.", tuple(step / 40 for step in range(21))),
    "seed": Control("seed", "Seed", "Only this changes the path."),
    "pair": Control("pair", "Modes i, j", "Whose path and area are shown."),
    "methods": Control("select", "Methods", options=(("paper", "The paper's two"), ("all", "All"))),
    "fitted": Control("switch", "Fit axes to data"),
    "stage": _stepper("Stage", ("Increment", "One term", "Sum", "Tail", "Covariance", "Coupling", "A to I", "Code")),
    "idea": _stepper("Idea", ("Error as K grows", "Raise K, or D?", "K tied to h", "A real SPDE")),
    "term": Control("slider", "Term r", "", (*range(1, 17), 24, 32, 48, 64)),
    "stratonovich": Control("switch", "Stratonovich"),
    "play": Control("play", "Play through D"),
    "t": Control("clock", "Play through time", "", tuple(share / 100 for share in range(101))),
    "drawn": Control("draws", "Draw paths"),
    "linear": Control("switch", "Add the linear part"),
    "given": Control("switch", "Histogram given this ΔW"),
    "logdensity": Control("switch", "Log density"),
    "halves": Control("switch", "Chords of the two halves"),
    "exact": Control("switch", "Algorithm 1's exact error"),
    "bounds": Control("switch", "The paper's three bounds"),
    "expected": Control("switch", "Algorithm 2's expected error"),
    "floor": Control("switch", "Floor from cutting Q at K"),
    "uncoupled": Control("switch", "Algorithm 2 without coupling"),
    "target": Control("select", "Target", options=(("order", "Strong order"), ("tol", "Tolerance"))),
    "gamma": Control(
        "slider", "Order γ", "", (0.5, 0.75, 1, 1.25, 1.5, 1.75, 2), applies=lambda s: s.target == "order"
    ),
    "tol": Control("slider", "Tolerance ε", "", _decades(-8, (1, 2, 5)), applies=lambda s: s.target == "tol"),
    "rule": Control(
        "select",
        "D from",
        options=(("bounds", "Guaranteed error"), ("expected", "Expected error"), ("paper", "The paper's rules")),
    ),
    "norm": Control("select", "Norm", options=(("frobenius", "Frobenius"), ("max", "Largest entrywise RMS"))),
    "problem": Control("select", "Equation", options=tuple((name, each.label) for name, each in EQUATIONS.items())),
    "commutative": Control("switch", "Commutative noise"),
    "growing": Control("switch", "D by the paper's rule"),
    "trueareas": Control("switch", "Milstein with true areas"),
    "tied": Control("switch", "Tie K to h"),
    "loop": Control("slider", "Loop's side", "", tuple(size / 40 for size in range(-20, 21))),
    "budget": Control("slider", "Error budget", "", _decades(-8, (1, 2, 5))),
}

SIDEBAR = ("spectrum", "rho", "K", "D", "h", "alpha", "reach", "seed", "pair", "methods", "fitted")
"""The controls beside the figures. The others stand above them."""

PRESETS = {
    "One term: the missing variance": "view=areas&D=1",
    "Many terms: loops within loops": "view=areas&D=128",
    "Rough noise, not trace class": "view=bridge&rho=0.5&K=100",
    "Smooth noise: few modes matter": "view=bridge&rho=4&K=20",
    "Theory against measurement": "view=error&exact=1&expected=1&bounds=1&floor=1",
    "Small steps: Algorithm 2 wins": "view=cost&h=0.001",
    "Guaranteed against expected": "view=cost&K=50&h=0.01",
    "Many modes: two couplings": "view=infinite&rho=3",
    "Order 1/2 against order 1": "view=solver&D=1&growing=1",
    "An SPDE: what three modes lose": "view=infinite&idea=4&K=3",
}


def usual_controls(s: Settings) -> tuple[str, ...]:
    """The controls that act on the figures on show, or that choose among them."""
    view = VIEWS[s.view]
    acting = {name for figure in view.shown(s) for name in figure.controls} - set(view.without)
    if not s.figures:
        acting.update(view.switches)
    return tuple(name for name in CONTROLS if name in acting)
