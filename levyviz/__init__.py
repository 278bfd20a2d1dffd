"""Lévy areas and iterated stochastic integrals of a Q-Wiener process, after Leonhard and Rößler."""

from .core.advice import cheapest_method, error_bound, expected_error, terms_needed
from .core.integrals import increments, iterated_integrals, levy_areas
from .core.paths import coarsen, path_areas
from .core.spectrum import power_law
from .core.stepping import steps
from .experiments.error import error_curve
from .notebook.explore import explore
from .notebook.view_result import compute_view
from .sampler_check.check import check_sampler

__all__ = [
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
    "power_law",
    "steps",
    "terms_needed",
]
