"""Lévy areas and iterated stochastic integrals of a Q-Wiener process, after Leonhard and Rößler."""

from .core.advice import cheapest_method, error_bound, expected_error, terms_needed
from .core.sampler import increments, iterated_integrals, levy_areas
from .core.spectrum import power_law
from .experiments.error import error_curve
from .export.result import compute_view

__all__ = [
    "cheapest_method",
    "compute_view",
    "error_bound",
    "error_curve",
    "expected_error",
    "increments",
    "iterated_integrals",
    "levy_areas",
    "power_law",
    "terms_needed",
]
