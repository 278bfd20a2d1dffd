"""Which controls a view offers, and the ready-made settings of the Presets menu."""

from ..control_kinds import Control
from ..settings import CONTROLS, SIDEBAR, Settings
from ..views import VIEWS

__all__ = ["CONTROLS", "PRESETS", "SIDEBAR", "Control", "usual_controls"]

PRESETS = {
    "Draw a path": "view=areas&figures=sketch",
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
