"""The part of a snippet that states the equation on show, plans a run for it, and solves it."""

import inspect
from collections.abc import Callable
from typing import Any

from ..figures.shared.schemes import equation_problem
from ..settings import Settings

_PREAMBLE = """\
# The equation. To plan for your own, change its drift and its diffusion.
from levyviz import Equation

Array = np.ndarray"""


def equation_program(s: Settings) -> list[str]:
    """The program's paragraphs. There are none outside the plan's view."""
    if s.view != "plan":
        return []
    problem = equation_problem(s, s.example.planned_K)
    arguments = [f"{name}={_literal(s, name, value)}" for name, value in problem.arguments.items()]
    calls = (
        f"equation = {s.example.build.__name__}({', '.join(arguments)})\n"
        "# The pilot runs on other paths than the page's, so the numbers differ a little.\n"
        f"best = levyviz.plan(equation, {s.goal!r}, rng={s.seed})\n"
        "print(best)\n"
        f"solution = levyviz.solve(equation, best, paths=10, times=[equation.T], rng={s.seed})"
    )
    return [_PREAMBLE, *_sources(s.example.build), calls]


def _literal(s: Settings, name: str, value: Any) -> str:
    if name != "eta":
        return repr(value)
    if s.spectrum == "custom":
        return f"np.array(eigenvalues[:{len(value)}]) / eigenvalues[0]"
    if s.spectrum == "power":
        return f"levyviz.power_law({len(value)}, {s.rho!r})"
    return f"np.exp(-{s.rho!r} * np.arange({len(value)}))"


def _sources(function: Callable[..., Any]) -> list[str]:
    """The function's source, after that of the numbers and functions from its own module that it uses."""
    sources = []
    for name, value in inspect.getclosurevars(function).globals.items():
        if isinstance(value, int | float):
            sources.append(f"{name} = {value!r}")
        elif getattr(value, "__module__", None) == function.__module__:
            sources += _sources(value)
    return list(dict.fromkeys([*sources, inspect.getsource(function).rstrip()]))
