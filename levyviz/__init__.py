"""Lévy areas and iterated stochastic integrals of a Q-Wiener process, after Leonhard and Rößler."""

from .core.bounds import cheapest_method, error_bound, terms_needed
from .core.sampler import increments, iterated_integrals, levy_areas
from .core.spectrum import power_law
from .experiments.error import error_curve
from .export.result import compute_view

__all__ = [
    "cheapest_method",
    "compute_view",
    "error_bound",
    "error_curve",
    "increments",
    "iterated_integrals",
    "levy_areas",
    "power_law",
    "terms_needed",
]
