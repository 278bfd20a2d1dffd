"""Lévy areas and iterated stochastic integrals of a Q-Wiener process, after Leonhard and Rößler."""

from typing import TYPE_CHECKING, Any

from .core.advice import cheapest_method, error_bound, expected_error, terms_needed
from .core.integrals import increments, iterated_integrals, levy_areas
from .core.paths import coarsen, path_areas
from .core.spectrum import power_law
from .core.stepping import steps
from .experiments.error import error_curve
from .notebook.explore import explore
from .notebook.view_result import compute_view
from .sampler_check.check import check_sampler
from .solving.equation import Equation
from .solving.planning import plan
from .solving.solve import solve
from .version import VERSION

if TYPE_CHECKING:
    from .explorer.viewer import Explorer

__version__ = VERSION

__all__ = [
    "Equation",
    "Explorer",
    "cheapest_method",
    "check_sampler",
    "coarsen",
    "compute_view",
    "error_bound",
    "error_curve",
    "expected_error",
    "explore",
    "increments",
    "iterated_integrals",
    "levy_areas",
    "path_areas",
    "plan",
    "power_law",
    "solve",
    "steps",
    "terms_needed",
]


def __getattr__(name: str) -> Any:
    """`Explorer` needs Panel, which takes seconds to load. So it is imported only when someone asks for it."""
    if name == "Explorer":
        from .explorer.viewer import Explorer

        return Explorer
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
