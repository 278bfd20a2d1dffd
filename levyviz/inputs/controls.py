"""Which controls a view offers, and what the buttons and presets change. The page and the explorer share these."""

from ..control_kinds import Control
from ..settings import CONTROLS, MAX_DRAWN, SIDEBAR, Settings
from ..views import VIEWS, View
from . import links

__all__ = ["CONTROLS", "PRESETS", "SIDEBAR", "Control", "more_paths", "new_path", "toggled_pin", "usual_controls"]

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


def usual_controls(s: Settings, view: View | None = None) -> tuple[str, ...]:
    """The controls that act on the figures on show, or that choose among them. The default view is that of `s`."""
    view = view or VIEWS[s.view]
    acting = {name for figure in view.shown(s) for name in figure.controls} - set(view.without)
    if not s.figures:
        acting.update(view.switches)
    return tuple(name for name in CONTROLS if name in acting)


def new_path(s: Settings) -> dict[str, int]:
    """The change to the next seed, not to a random seed. The students of a class then share their Monte Carlo runs."""
    return {"seed": (s.seed + 1) % 2**32}


def more_paths(s: Settings, paths: int) -> dict[str, int]:
    """The change that draws more paths one by one, or with 0 a whole run. After the last path, the count restarts."""
    before = s.drawn % MAX_DRAWN
    return {"drawn": min(before + paths, MAX_DRAWN) if paths else 0}


def toggled_pin(s: Settings) -> dict[str, str]:
    """The change that pins these settings, or that removes the pin if there is one."""
    return {"pin": "" if s.pin else links.pin_of(s)}
