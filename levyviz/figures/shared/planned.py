"""The pilot for the equation on show, which both figures of the plan read."""

from ...settings import Controls, Settings
from ...solving.equation import Equation
from ...solving.pilot import Pilot, run_pilot
from ..figure import Fetch
from .schemes import EQUATION_CONTROLS, equation_problem

PLAN_CONTROLS: Controls = (*EQUATION_CONTROLS, "goal")


def planned_equation(s: Settings) -> Equation:
    return equation_problem(s, s.example.planned_K).equation


def pilot_of(s: Settings, fetch: Fetch) -> Pilot:
    """The pilot does not depend on the target, so that slider samples nothing."""
    return run_pilot(planned_equation(s), s.seed, lambda job: fetch(job)[0])
