"""`solve` with a plan, beside other ways to reach the same error."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import sdeint

from levyviz import Equation, plan, power_law, solve
from levyviz.core.checks import Array
from levyviz.experiments.equations import heston
from levyviz.experiments.jobs import run_to_end
from levyviz.experiments.spde import nonlinear_heat
from levyviz.solving.pilot import run_pilot
from levyviz.solving.scheme import Solver

from .report import Row
from .sampler import race

TOL = 1e-3
PATHS = 1000
_SDEINT_PATHS = 20
"""sdeint takes one path a call, so its time for all paths is that for this many, scaled up."""
_SDEINT_TERMS = 5
"""The D that sdeint's samplers take by default."""
_SPDE_PATHS = 100


def euler_loop(equation: Equation, steps: int, paths: int) -> Array:
    """Euler's scheme for Q = I, as one writes it in numpy for the same two functions."""
    rng = np.random.default_rng(0)
    h = equation.T / steps
    X = np.tile(equation.x0, (paths, 1))
    for n in range(steps):
        dW = h**0.5 * rng.standard_normal((paths, equation.K))
        B = np.asarray(equation.diffusion(n * h, X))
        X = X + h * np.asarray(equation.drift(n * h, X)) + np.einsum("pdk,pk->pd", B, dW)
    return X


def inlined_euler_loop(steps: int, paths: int) -> Array:
    """Euler's scheme written for Heston's model alone, with one array for each component."""
    rng = np.random.default_rng(0)
    h = 1 / steps
    S = np.full(paths, 1.0)
    v = np.full(paths, 0.09)
    for _ in range(steps):
        first, second = rng.standard_normal((2, paths))
        volatility = np.sqrt(h * np.maximum(v, 0))
        S += S * (0.05 * h + volatility * first)
        v += 2 * h * (0.09 - v) + volatility * (-0.15 * first + 0.3 * 0.75**0.5 * second)
    return S


def with_sdeint(sampler: str, steps: int, paths: int) -> None:
    def drift(y: Array, t: float) -> Array:
        return np.array([0.05 * y[0], 2 * (0.09 - y[1])])

    def diffusion(y: Array, t: float) -> Array:
        volatility = max(y[1], 0) ** 0.5
        return np.array([[volatility * y[0], 0], [-0.15 * volatility, 0.3 * 0.75**0.5 * volatility]])

    rng = np.random.default_rng(0)
    times = np.linspace(0, 1, steps + 1)
    for _ in range(paths):
        sdeint.itoSRI2(drift, diffusion, np.array([1, 0.09]), times, Imethod=getattr(sdeint, sampler), generator=rng)


def _heston_rows() -> Iterator[Row]:
    equation = heston()
    best = plan(equation, TOL, rng=0, progress=False)
    euler_steps = best.costs["euler"].steps
    # Each of sdeint's samplers gets the steps that our model predicts for its D. Ikpw is sdeint's default.
    model = run_pilot(equation, 0, run_to_end).model
    sdeint_steps = {}
    for sampler, method in (("Ikpw", "kpw"), ("Iwik", "wiktorsson")):
        solver = Solver(method, 1, equation.K, _SDEINT_TERMS)
        sdeint_steps[sampler] = next(n for n in range(1, 10**5) if model.predict(replace(solver, count=n)).total <= TOL)

    def ours(paths: int) -> partial:
        return partial(solve, equation, best, paths=paths, times=[1], rng=0, progress=False)

    def sdeint_calls(paths: int) -> list[partial]:
        return [partial(with_sdeint, sampler, steps, paths) for sampler, steps in sdeint_steps.items()]

    what = f"Heston to {TOL:g} on {PATHS:,} paths, {best.steps} steps"
    many, loop, inlined, *peers = race(
        ours(PATHS),
        partial(euler_loop, equation, euler_steps, PATHS),
        partial(inlined_euler_loop, euler_steps, PATHS),
        *sdeint_calls(_SDEINT_PATHS),
        rounds=7,
    )
    yield Row(what, many, f"a vectorised Euler loop, {euler_steps:,} steps", loop, 10, faster=True)
    yield Row(what, many, "an Euler loop written for this model alone", inlined, None, faster=True)
    peer_names = [f"`sdeint.itoSRI2` with `{sampler}`, {steps} steps" for sampler, steps in sdeint_steps.items()]
    for name, time in zip(peer_names, peers, strict=True):
        yield Row(what, many, name, time * PATHS / _SDEINT_PATHS, 100, faster=True)
    one, *peers = race(ours(1), *sdeint_calls(1), rounds=51)
    for name, time, target in zip(peer_names, peers, (2, None), strict=True):
        yield Row(f"Heston to {TOL:g} on one path", one, name, time, target, faster=True)
    (planning,) = race(partial(plan, equation, TOL, rng=0, progress=False), rounds=3)
    yield Row("`plan` for Heston, with its check", planning, "the vectorised Euler loop", loop, None)


def _spde_rows() -> Iterator[Row]:
    equation = nonlinear_heat(power_law(32, 2), reach=0.25)
    model = run_pilot(equation, 0, run_to_end).model
    calls = []
    solvers = [model.cheapest(TOL, strategy) for strategy in ("cheapest", "all pairs", "no areas", "euler")]
    for solver in filter(None, solvers):
        run: dict[str, Any] = {"K": solver.K, "area_modes": solver.area_modes, "D": solver.D, "method": solver.scheme}
        calls.append(partial(solve, equation, solver.count, **run, paths=_SPDE_PATHS, times=[1], progress=False))
    planned, *others = race(*calls, rounds=3)
    what = f"The SPDE to {TOL:g} on {_SPDE_PATHS} paths, by the plan"
    for beside, time in zip(("areas for all pairs", "no areas", "Euler's scheme"), others, strict=True):
        yield Row(what, planned, f"`solve` with {beside}", time, None, faster=True)
    (planning,) = race(partial(plan, equation, TOL, rng=0, progress=False), rounds=1)
    yield Row("`plan` for the SPDE, with its check", planning, "the planned run", planned, None)


def rows(_: Path) -> Iterator[Row]:
    yield from _heston_rows()
    yield from _spde_rows()
