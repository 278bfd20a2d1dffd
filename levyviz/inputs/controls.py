"""The controls: how each setting is offered on the page."""

from collections.abc import Callable
from dataclasses import dataclass

from ..settings import MAX_D, MAX_K, Settings
from ..views import VIEWS


@dataclass(frozen=True)
class Control:
    kind: str
    """The name of its macro in assets/page/controls.html."""
    label: str
    help: str = ""
    stops: tuple[float, ...] = ()
    """A slider's positions. Its text box takes the values between them too."""
    options: tuple[tuple[str, str], ...] = ()
    applies: Callable[[Settings], bool] = lambda s: True


def _decades(low: int, steps: tuple[float, ...]) -> tuple[float, ...]:
    return (*(float(f"{step}e{power}") for power in range(low, 0) for step in steps), 1.0)


def _shows_a_pair(s: Settings) -> bool:
    return s.view in ("overview", "bridge", "areas")


CONTROLS = {
    "spectrum": Control(
        "spectrum",
        "Eigenvalues",
        options=(("power", "Power law"), ("exponential", "Exponential"), ("custom", "Your own…")),
    ),
    "rho": Control(
        "slider",
        "Decay ρ",
        "How fast the eigenvalues of Q fall.",
        tuple(tenths / 10 for tenths in range(51)),
        applies=lambda s: s.spectrum != "custom",
    ),
    "K": Control("slider", "Modes K", "How many noise modes are kept.", tuple(range(2, MAX_K + 1))),
    "D": Control(
        "slider",
        "Terms D",
        "How many Fourier terms are used.",
        (1, 2, 3, *(m * 2**power for power in range(8) for m in (4, 5, 6, 7)), MAX_D),
    ),
    "h": Control("slider", "Step h", "The length of one time step.", _decades(-4, (1, 1.5, 2, 3, 4, 5, 7))),
    "seed": Control("seed", "Seed", "Only this changes the path."),
    "pair": Control("pair", "Modes i, j", "Whose path and area are shown.", applies=_shows_a_pair),
    "methods": Control("select", "Methods", options=(("paper", "The paper's two"), ("all", "All four"))),
    "play": Control("play", "Play through D"),
    "linear": Control("switch", "Add the linear part"),
    "given": Control("switch", "Histogram given this ΔW"),
    "logdensity": Control("switch", "Log density"),
    "exact": Control("switch", "Algorithm 1's exact error"),
    "bounds": Control("switch", "The paper's three bounds"),
    "floor": Control("switch", "Floor from cutting Q at K"),
    "uncoupled": Control("switch", "Algorithm 2 without coupling"),
    "target": Control("select", "Target", options=(("order", "Strong order"), ("tol", "Tolerance"))),
    "gamma": Control(
        "slider", "Order γ", "", (0.5, 0.75, 1, 1.25, 1.5, 1.75, 2), applies=lambda s: s.target == "order"
    ),
    "tol": Control("slider", "Tolerance ε", "", _decades(-8, (1, 2, 5)), applies=lambda s: s.target == "tol"),
    "rule": Control("select", "D from", options=(("bounds", "Per-pair bounds"), ("paper", "The paper's rules"))),
    "norm": Control("select", "Norm", options=(("frobenius", "Frobenius"), ("max", "Largest entry"))),
    "problem": Control(
        "select", "Equation", options=(("sde", "SDE in the plane"), ("heat", "Stochastic heat equation"))
    ),
    "commutative": Control("switch", "Commutative noise"),
}

COMMON = ("spectrum", "rho", "K", "D", "h", "seed", "pair", "methods")
"""The controls that every view has."""

PRESETS = {
    "One term: the missing variance": "view=areas&D=1",
    "Many terms: loops within loops": "view=areas&D=128",
    "Rough noise, not trace class": "view=bridge&rho=0.5&K=100",
    "Smooth noise: few modes matter": "view=bridge&rho=4&K=20",
    "Theory against measurement": "view=error&exact=1&bounds=1&floor=1",
    "Small steps: Algorithm 2 wins": "view=cost&h=0.001",
    "Order 1/2 against order 1": "view=solver&D=1",
}


def usual_controls(s: Settings) -> tuple[str, ...]:
    return COMMON + VIEWS[s.view].controls
