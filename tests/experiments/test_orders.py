import itertools
from dataclasses import replace
from functools import cache, reduce

import numpy as np
import pytest
from scipy.linalg import expm

from levyviz import power_law
from levyviz.core import laws
from levyviz.core.algorithms import METHODS, skew
from levyviz.experiments.jobs import add
from levyviz.experiments.linear import compose, step_matrices
from levyviz.experiments.linear_orders import EulerOrders, MilsteinOrders, SampledSteps, mirrored_squares
from levyviz.experiments.orders import order_jobs
from levyviz.experiments.solvers import Problem
from levyviz.experiments.statistics import fitted_slope

PLANE, HEAT = Problem("sde"), Problem("heat", tuple(power_law(3, 2)))


@cache
def errors(problem, commutative):
    problem = replace(problem, commutative=commutative, methods=("kpw",) if commutative else tuple(METHODS), seed=11)
    found = reduce(add, map(EulerOrders.of(problem).run, range(10)))
    for rule in ("fixed",) if commutative else ("fixed", "paper"):
        sums = reduce(add, map(MilsteinOrders(problem, rule).run, range(10)))
        found |= {f"{rule} {name}" if name in METHODS else name: each for name, each in sums.items()}
    return problem, found


def orders(problem, commutative):
    problem, found = errors(problem, commutative)
    h = 1 / np.array(problem.example.step_counts)
    return {name: fitted_slope(h[each.count > 0], each[each.count > 0].rms) for name, each in found.items()}


@pytest.mark.parametrize("problem", [PLANE, HEAT])
def test_areas_decide_the_order(problem):
    found = orders(problem, False)
    for name in ("euler", "no areas", "fixed kpw"):
        assert found[name] == pytest.approx(0.5, abs=0.1)
    for name in ("true areas", *(f"paper {method}" for method in METHODS)):
        assert found[name] == pytest.approx(1, abs=0.1)
    assert found["fixed wiktorsson"] < found["paper wiktorsson"] - 0.1


@pytest.mark.parametrize("problem", [PLANE, HEAT])
def test_commutative_noise_needs_no_areas(problem):
    found = orders(problem, True)
    assert found["no areas"] == pytest.approx(found["fixed kpw"], abs=1e-6)
    assert found["no areas"] == pytest.approx(1, abs=0.15)
    assert found["euler"] == pytest.approx(0.5, abs=0.15)


def exact_error(equation, count, area_variance):
    """Without drift. Each scheme is an orthogonal projection of the true step, so second moments give its error."""
    B, h, x = equation.B, 1 / count, np.kron(equation.start, equation.start)
    generator = sum(np.kron(b, b) for b in B)
    step = np.eye(4) + h * generator
    if area_variance is not None:
        commutator = B[1] @ B[0] - B[0] @ B[1]
        step += h**2 * (generator @ generator / 2 + (area_variance - 1 / 4) * np.kron(commutator, commutator))
    return np.sqrt(np.eye(2).ravel() @ (expm(generator) - np.linalg.matrix_power(step, count)) @ x)


@pytest.mark.parametrize("commutative", [False, True])
def test_the_planar_errors_match_their_closed_forms(commutative):
    problem, found = errors(PLANE, commutative)
    variances = {"euler": None, "no areas": 0, "fixed kpw": laws.method_variance(METHODS["kpw"], 1)}
    for name, variance in variances.items():
        exact = np.array([exact_error(problem.linear, count, variance) for count in problem.example.step_counts])
        assert (np.abs(np.log(found[name].rms / exact)) < 5 * found[name].rms_stderr / found[name].rms).all(), name
    wrong = found["fixed kpw" if not commutative else "euler"]
    no_areas = np.array([exact_error(problem.linear, count, 0) for count in problem.example.step_counts])
    assert (np.abs(np.log(wrong.rms / no_areas)) > 5 * wrong.rms_stderr / wrong.rms).all()


@pytest.mark.parametrize("problem", [PLANE, Problem("heat", (1.0, 0.5))])
@pytest.mark.parametrize("commutative", [False, True])
def test_the_mirrored_mean_is_that_of_solving_each_mirror_image(problem, commutative):
    equation, rng = replace(problem, commutative=commutative).linear, np.random.default_rng(0)
    dW, areas = rng.standard_normal((2, 2)), skew(rng.standard_normal((2, 1)), 2)
    mirrors = [np.diag(signs) for signs in itertools.product((1, -1), repeat=2)]
    if problem == PLANE and not commutative:
        mirrors = [np.eye(2), -np.eye(2), np.eye(2)[::-1], -np.eye(2)[::-1]]
    elif problem != PLANE and commutative:
        mirrors = [np.eye(2), -np.eye(2)]

    def solutions(dW, areas):
        return np.array([step_matrices(equation, dW, given) for given in (areas / 2, areas, None)])

    squares = []
    for S in map(np.array, itertools.product(mirrors, repeat=2)):
        half, true, euler = (
            compose(M, 1)[0] @ equation.start for M in solutions(np.einsum("nij,nj->ni", S, dW), S @ areas @ S.mT)
        )
        squares.append([np.sum((half - true) ** 2), np.sum((euler - true) ** 2)])
    images = np.array([solutions(sign * dW, areas) for sign in ((1, -1) if commutative else (1,))])
    found = mirrored_squares(equation, images[:, ::2], images[:, 1:2], 1)
    np.testing.assert_allclose(found[:, 0], np.mean(squares, axis=0), atol=1e-12)


def test_the_fixed_D_leaves_the_other_curves_alone():
    problem = replace(HEAT, methods=("kpw",))
    other = replace(problem, D=20)
    assert EulerOrders.of(problem) == EulerOrders.of(other)
    assert order_jobs(problem, "paper") == order_jobs(other, "paper")
    fixed, rule = (order_jobs(other, kind)[1].run(0)["no areas"] for kind in ("fixed", "paper"))
    np.testing.assert_allclose(fixed.rms, rule.rms)


def test_the_reference_shares_no_splitting_error_with_the_scheme(monkeypatch):
    def error(substeps):
        problem = Problem("heat", (1, 0.25, 0.11, 0.06))
        sampled = SampledSteps(problem, np.random.default_rng(0), length=256, substeps=substeps, cells=64)
        return float(sampled.errors([sampled.milstein(sampled.steps.areas)], 8, 32).rms[0])

    true = error(64)
    assert error(4) == pytest.approx(true, rel=0.06)
    monkeypatch.setattr("levyviz.experiments.linear_orders.centred", lambda equation, steps, h: steps)
    assert error(4) < 0.9 * true
