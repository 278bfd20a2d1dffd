"""The public solver."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..core import checks
from ..core.advice import terms_needed
from ..core.algorithms import METHODS
from ..core.checks import Array
from ..core.streams import Seed, entropy
from .calls import try_functions
from .equation import Equation, checked, covariance_matrix
from .noise import GivenNoise, drawn_noise
from .plan_record import Plan
from .progress import progress_bar
from .scheme import EULER, NO_AREAS, Run, Solver

_SCHEMES = (*METHODS, NO_AREAS, EULER)


@dataclass(frozen=True, eq=False)
class Solution:
    """What `solve` returns."""

    t: Array
    """The times that were kept, with shape (times,)."""
    X: Array
    """The states at those times, with shape (paths, times, d)."""


def solve(
    equation: Equation,
    steps: int | Plan,
    *,
    paths: int = 1,
    K: int | None = None,
    area_modes: int | None = None,
    D: int | None = None,
    method: str | None = None,
    noise: tuple[ArrayLike, ArrayLike | None] | None = None,
    times: ArrayLike | None = None,
    rng: Seed = None,
    progress: bool = True,
) -> Solution:
    """Solve an `Equation` with equal steps, by Milstein's scheme without derivatives or by Euler's scheme.

    Parameters
    ----------
    equation : Equation
    steps : int or Plan
        The number of steps, or the result of `plan`. A plan also gives the defaults of K, area_modes, D and method.
    paths : int
        The number of independent paths.
    K : int, optional
        How many of the equation's modes to use. The default is all of them.
    area_modes : int, optional
        Only the pairs among this many first modes get Lévy areas. The default is K, and 1 leaves all areas out.
    D : int, optional
        The number of Fourier terms in an area. The default is the least D that keeps the strong order 1.
    method : {"wiktorsson", "kpw", "milstein", "mrongowius-roessler", "no areas", "euler"}, optional
        The first four name the algorithm for the areas, as in `levy_areas`. The default is "wiktorsson", the paper's
        Algorithm 2. "no areas" is Milstein's scheme without areas, and "euler" is Euler's scheme.
    noise : (dW, I), optional
        A given noise to run on, as `coarsen` returns it. dW has shape (steps, K) or (paths, steps, K), with all the
        equation's modes. I holds its iterated integrals, and may be None if no areas are used.
    times : float or array_like, optional
        Keep X at these times only, so that the memory does not grow with the steps. Each time is moved to the
        nearest step. The default keeps all ``steps + 1`` times.
    rng : int or numpy.random.Generator, optional
    progress : bool
        Whether a call that takes more than two seconds shows a progress bar.

    Returns
    -------
    Solution
        ``.t`` holds the times, and ``.X`` the states, with shape (paths, times, d).

    References
    ----------
    C. Leonhard and A. Rößler, Iterated Stochastic Integrals in Infinite Dimensions: Approximation and Error
    Estimates, arXiv:1709.06961, for the areas. Areas on the first modes only are levyviz's own idea.

    Examples
    --------
    >>> from levyviz import Equation
    >>> growth = Equation(lambda t, X: 0.05 * X, lambda t, X: 0.2 * X[:, :, None], x0=[1.0], eta=[1.0])
    >>> solve(growth, 100, paths=5, rng=0).X.shape
    (5, 101, 1)
    >>> solve(growth, 100, paths=5, times=[0.5, 1], rng=0).t.tolist()
    [0.5, 1.0]
    """
    equation = checked(equation)
    paths = checks.whole("paths", paths)
    solver = _solver(equation, steps, K, area_modes, D, method)
    if noise is None:
        checks.fits_memory(
            paths * 2 * solver.area_modes * solver.D, f"the draws for D = {solver.D}", "lower D or paths"
        )
        blocks = drawn_noise(equation, solver, paths, entropy(rng))
    else:
        given = GivenNoise(noise, equation, solver.count)
        if D is not None:
            raise ValueError("give D or noise, not both: the areas of a given noise come from its I")
        if paths not in (1, given.paths):
            raise ValueError(f"paths must be the {given.paths} paths of the given noise, or be left out, got {paths}")
        paths = given.paths
        blocks = given.blocks(solver)
    checks.fits_memory(paths * (3 * equation.d + 4 * solver.K) * equation.K, "one step", "run fewer paths a call")
    kept = _kept_steps(times, equation, solver.count, paths)
    try_functions(equation)

    run = Run(equation, solver.count, solver.K, paths, euler=solver.scheme == EULER)
    distinct, order = np.unique(kept, return_inverse=True)
    states = np.empty((len(distinct), equation.d, paths))
    states[0] = run.X.T
    stored = int(distinct[0] == 0)
    with np.errstate(all="ignore"), progress_bar("solve", shown=checks.switch("progress", progress)) as report:
        for dW, areas in blocks:
            for X in run.advance(dW, areas):
                if stored < len(distinct) and run.steps_done == distinct[stored]:
                    states[stored] = X.T
                    stored += 1
            report(run.steps_done / solver.count)
    if times is not None:
        states = states[order]
    return Solution(kept / solver.count * equation.T, np.moveaxis(states, -1, 0))


def _solver(
    equation: Equation, steps: int | Plan, K: int | None, area_modes: int | None, D: int | None, method: str | None
) -> Solver:
    """The checked arguments of `solve`. A plan fills in those that were left out."""
    plan = steps if isinstance(steps, Plan) else None
    if plan and plan.made_for != repr(equation):
        raise ValueError(f"this plan was made for {plan.made_for}, and not for {equation!r}: call plan again")
    count = plan.steps if plan else checks.whole("steps", steps)
    if K is None:
        K = plan.K if plan else equation.K
    K = _at_most("K", K, equation.K, "the equation's number of modes")
    if method is None:
        wants_areas = area_modes is not None or D is not None
        method = plan.method if plan and (plan.method in METHODS or not wants_areas) else "wiktorsson"
    checks.one_of("method", method, _SCHEMES)
    plan_has_areas = plan is not None and plan.method in METHODS
    if area_modes is None:
        area_modes = min(plan.area_modes, K) if plan and plan_has_areas else K
    area_modes = _at_most("area_modes", area_modes, K, "K")
    has_areas = method in METHODS and area_modes > 1
    if D is not None:
        D = checks.whole("D", D, low=1 if has_areas else 0)
    if not has_areas:
        return Solver(EULER if method == EULER else NO_AREAS, count, K)
    if D is None:
        D = plan.D if plan and plan.method == method else _order_one_terms(equation, count, area_modes, method)
    return Solver(method, count, K, D, area_modes)


def _at_most(name: str, value: int, most: int, meaning: str) -> int:
    value = checks.whole(name, value)
    if value > most:
        raise ValueError(f"{name} must be at most {meaning}, which is {most}, got {value}")
    return value


def _order_one_terms(equation: Equation, count: int, modes: int, method: str) -> int:
    """The D for an expected error of h**1.5 in a step's areas, in units where T and the largest variance are 1."""
    Q = covariance_matrix(equation, modes)
    return terms_needed(Q / (Q.max() or 1), 1 / count, count**-1.5, method=method, rule="expected")


def _kept_steps(times: ArrayLike | None, equation: Equation, count: int, paths: int) -> Array:
    """The numbers of the steps after which X is kept. 0 stands for the start."""
    if times is None:
        checks.fits_memory(paths * (count + 1) * equation.d, "X at every step", "keep fewer times, as in times=[T]")
        return np.arange(count + 1)
    wanted = np.atleast_1d(checks.finite_array("times", times))
    if wanted.ndim != 1 or wanted.size == 0:
        raise ValueError(f"times must be a number or have shape (n,) with n >= 1, got shape {wanted.shape}")
    shares = wanted / equation.T
    outside = (shares < 0) | (shares > 1 + 1e-9)  # The margin allows for round-off, as in np.arange.
    if outside.any():
        raise ValueError(f"times must lie from 0 to T = {equation.T:g}, got {wanted[outside][0]:g}")
    checks.fits_memory(2 * paths * len(wanted) * equation.d, "X at these times", "keep fewer times or paths")
    return np.rint(shares * count).astype(int)
