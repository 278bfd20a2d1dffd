"""The nonlinear heat equation: its step and its measured errors."""

from dataclasses import replace
from functools import cache, reduce

import numpy as np
import pytest

from levyviz import iterated_integrals, power_law, solve
from levyviz.experiments import spde
from levyviz.experiments.jobs import add
from levyviz.experiments.spde_errors import STEP_COUNTS, Spde, SpdeErrors, drawn_solution, sampled_path
from levyviz.solving.comparison import steps_for
from levyviz.solving.finepath import FinePath, Steps
from levyviz.solving.scheme import EULER, NO_AREAS, TRUE_AREAS, Solver

EQUATION = Spde(tuple(power_law(32, 2)), reach=0.25, seed=495)

# RMS errors at 4 to 128 steps from an independent program, with 640 paths (384 at reach 0), by scheme and K.
KNOWN = {
    0.25: {
        (EULER, 32): (0.0481, 0.0336, 0.0235, 0.0171, 0.0119, 0.0084),
        (NO_AREAS, 32): (0.0187, 0.0124, 0.0083, 0.0056, 0.0037, 0.0026),
        (TRUE_AREAS, 32): (0.0120, 0.0065, 0.0034, 0.0018, 0.0009, 0.0005),
        (TRUE_AREAS, 16): (0.0120, 0.0065, 0.0035, 0.0020, 0.0013, 0.0010),
        (TRUE_AREAS, 8): (0.0128, 0.0081, 0.0060, 0.0052, 0.0050, 0.0049),
        (TRUE_AREAS, 4): (0.0311, 0.0296, 0.0292, 0.0291, 0.0290, 0.0290),
        (TRUE_AREAS, 2): (0.0890, 0.0886, 0.0885, 0.0885, 0.0885, 0.0885),
    },
    0: {
        (EULER, 32): (0.0608, 0.0432, 0.0296, 0.0210, 0.0149, 0.0105),
        (NO_AREAS, 32): (0.0217, 0.0114, 0.0060, 0.0031, 0.0016, 0.0008),
        (TRUE_AREAS, 8): (0.0380, 0.0349, 0.0342, 0.0340, 0.0340, 0.0340),
    },
}


@cache
def measured(equation, solvers, chunks):
    return reduce(add, map(SpdeErrors.of(equation, solvers).run, range(chunks)))


def row(scheme, K):
    return tuple(Solver(scheme, count, K) for count in STEP_COUNTS)


def agrees(errors, known):
    """Each point within a factor of 2, and the row as a whole within 1.5: these few paths allow no less."""
    logs = np.log(errors / np.array(known))
    return np.abs(logs).max() < np.log(2) and abs(logs.mean()) < np.log(1.5)


@pytest.mark.parametrize(("reach", "chunks"), [(0.25, 6), (0, 4)])
def test_the_errors_match_an_independent_table(reach, chunks):
    found = measured(replace(EQUATION, reach=reach), sum((row(*key) for key in KNOWN[reach]), ()), chunks)
    assert [key for key, known in KNOWN[reach].items() if not agrees(found.errors(row(*key)).rms, known)] == []


@pytest.mark.parametrize("reach", [0.25, 0])
def test_a_transposed_I_loses_order_one_unless_the_noise_commutes(reach):
    equation, solver = replace(EQUATION, reach=reach, eta=EQUATION.eta[:6]), Solver(TRUE_AREAS, 128, 6)
    fine = FinePath.draw(np.random.default_rng(0).spawn(6), 16 * 4096).steps
    *_, reference = equation.solve(equation.reference, fine)
    steps = fine.merged(16 * 128)
    ends = [list(equation.solve(solver, Steps(steps.dW, areas)))[-1] for areas in (steps.areas, steps.areas.mT)]
    right, transposed = (np.sqrt(np.mean((X - reference) ** 2)) for X in ends)
    if reach:
        known = KNOWN[reach][TRUE_AREAS, 32][-1]
        assert right < 2 * known < transposed / 2
    else:
        assert transposed == pytest.approx(right)


@pytest.mark.parametrize("reach", [0, 0.3])
def test_a_step_is_the_formula_written_out(reach):
    rng, eta, h, x = np.random.default_rng(1), np.array([1, 0.5, 0.2]), 1 / 2, spde.POINTS
    dW, M = rng.standard_normal((2, 1, 3)), rng.standard_normal((2, 1, 3, 3))
    areas = M - M.mT
    waves = np.sqrt(2) * np.sin(np.pi * np.outer(np.arange(1, 65), x))
    e, increment = waves[:3], np.sqrt(eta) * dW[0, 0]
    I = (np.outer(increment, increment) - h * np.diag(eta)) / 2 + np.sqrt(np.outer(eta, eta)) * areas[0, 0]

    def S(f):
        integral = np.append(0, np.cumsum(f) / 64)
        return -np.diff(np.interp([x, x - reach], np.linspace(0, 1, 65), integral), axis=0)[0] / reach if reach else f

    X = np.sin(np.pi * x)
    second = sum(I[i, j] * e[j] * S(np.sin(X) * e[i]) for i in range(3) for j in range(3))
    for euler in (False, True):
        moved = X + S(np.sin(X) * (increment @ e) + (not euler) * np.cos(X) * second / 2) / 2
        expected = (np.linalg.solve(waves.T, moved) * np.exp(-0.002 * h * (np.pi * np.arange(1, 65)) ** 2)) @ waves
        solver = Solver(EULER if euler else TRUE_AREAS, count=2, K=3)
        found = next(Spde(tuple(eta), reach, seed=0).solve(solver, Steps(dW[:, 0], areas[:, 0])))
        np.testing.assert_allclose(found[0], expected, atol=1e-12)


def test_each_algorithm_approximates_the_paths_own_areas_with_its_own_D():
    known = {("kpw", 1): 0.3131, ("kpw", 4): 0.1834, ("wiktorsson", 4): 0.0175, (TRUE_AREAS, 0): 0}
    path = FinePath.draw(np.random.default_rng(0).spawn(3), 32 * 4096)
    true = path.steps.merged(32 * 64).areas[:, :2, :2]
    for solver, steps in steps_for([Solver(name, 64, 2, D) for name, D in known], path, copies=32):
        error = 32 * 64 * np.sqrt(np.mean((steps.areas - true)[:, 0, 1] ** 2))
        assert error == pytest.approx(known[solver.scheme, solver.D], rel=0.15)


def test_chunks_are_independent_and_their_areas_have_the_right_variance():
    first, second = (sampled_path(0, chunk, paths=8, K=12).steps for chunk in (1, 2))
    assert abs(np.corrcoef(first.dW.ravel(), second.dW.ravel())[0, 1]) < 0.03
    assert np.var(len(first.dW) * first.areas[:, *np.triu_indices(12, 1)]) == pytest.approx(1 / 4, rel=0.025)


def test_a_smaller_D_beside_it_leaves_a_solvers_areas_alone():
    path, solver = sampled_path(0, 0, paths=1, K=3), Solver("wiktorsson", 4, 3, D=20)
    alone, beside = (dict(steps_for([solver, *others], path))[solver] for others in ([], [replace(solver, D=1)]))
    np.testing.assert_array_equal(alone.areas, beside.areas)


def test_every_solver_is_drawn_on_the_references_path():
    reference, fewer = (drawn_solution(EQUATION, replace(EQUATION.reference, K=K))[-1] for K in (32, 16))
    other = drawn_solution(replace(EQUATION, seed=1), EQUATION.reference)[-1]
    assert np.std(fewer - reference) < 0.005 < np.std(other - reference)


def test_the_exact_milstein_term_is_that_of_the_plain_equation():
    """With the same noise, the two differ only by the error of the differences, which falls like h."""
    eta, rng = power_law(6, 2), np.random.default_rng(0)
    dW = rng.standard_normal((4, 256, 6)) * np.sqrt(eta / 256)
    noise = dW, iterated_integrals(dW, 1 / 256, 4, eta=eta, rng=rng)
    plain, fast = spde.nonlinear_heat(eta, 0.25), spde.FastNonlinearHeat(eta, 0.25)

    def distance(**options):
        ends = solve(plain, 256, noise=noise, times=1).X, solve(fast, 256, noise=noise, times=1, **options).X
        return np.sqrt(np.mean((ends[0] - ends[1]) ** 2))

    assert distance() < 1e-4 < 5e-4 < distance(method="no areas")


def test_areas_on_the_first_modes_beat_no_areas_at_equal_cost():
    """An independent program measured 0.00062 and 0.00195 for these two."""
    first_modes, without = Solver("wiktorsson", 128, K=24, D=2, area_modes=6), Solver(NO_AREAS, 256, K=32)
    assert (first_modes.normals, without.normals) == (8064, 8192)
    errors = measured(EQUATION, (first_modes, without), 5).errors([first_modes, without]).rms
    assert errors == pytest.approx([0.00062, 0.00195], rel=0.4) and errors[0] < errors[1] / 2


def test_the_first_six_modes_hold_nearly_all_of_the_commutators():
    shares = spde.commutator_shares(power_law(32, 2), 0.25)
    assert shares[0] == 0 and shares[5] == pytest.approx(0.987, abs=0.005) and shares[-1] == 1
