"""plan: its predictions against runs on other paths, its words, and its warnings."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from levyviz import Equation, plan, power_law, solve
from levyviz.experiments.equations import double_well, heston
from levyviz.experiments.jobs import run_to_end
from levyviz.experiments.spde import FastNonlinearHeat
from levyviz.solving.comparison import Comparison
from levyviz.solving.error_model import STEP_COUNTS, TERMS
from levyviz.solving.pilot import run_pilot
from levyviz.solving.planning import check_doubts
from levyviz.solving.scheme import TRUE_AREAS, Solver
from tests.solving.examples import HELD_OUT, growth, heisenberg, lorenz

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
CASES = {
    "Heston": (heston, 4e-3),
    "additive": (double_well, 1e-2),
    "commutative": (growth, 1e-3),
    "SPDE": (lambda: FastNonlinearHeat(power_law(32, 2), 0.25), 4e-3),
    **HELD_OUT,
}


@cache
def planned(name):
    build, tol = CASES[name]
    equation = build()
    return equation, plan(equation, tol, rng=0)


def measured(equation, solvers, reference_steps, paths):
    reference = Solver(TRUE_AREAS, reference_steps, equation.K)
    squares = Comparison(equation, tuple((solver, reference) for solver in solvers), 99, paths).run(0).squares
    return np.sqrt(squares.mean(axis=1))


@pytest.mark.parametrize("name", CASES)
def test_a_run_on_other_paths_confirms_the_plan(name):
    equation, best = planned(name)
    solver = Solver(best.method, best.steps - best.steps % 2, best.K, best.D, best.area_modes)
    halved = replace(solver, count=solver.count // 2, scheme="euler")
    right, wrong = measured(equation, [solver, halved], 16 * solver.count, 64 if equation.K > 5 else 500) / best.error
    assert 0.7 < right < 1.3 < wrong
    assert 0.7 * best.tol < best.error <= best.tol and best.warnings == ()
    assert best.error == pytest.approx(np.linalg.norm(best.parts))


def test_the_measurement_matches_an_independent_table_for_hestons_model():
    known = {
        "euler": (0.0418, 0.0192),
        "no areas": (0.0302, 0.0131),
        "kpw": (0.0254, 0.0091),
        "wiktorsson": (0.0213, 0.0047),
    }
    solvers = [Solver(scheme, count, 2, D=1) for scheme in known for count in (8, 32)]
    assert measured(heston(), solvers, 512, 2000) == pytest.approx(np.ravel(list(known.values())), rel=0.25)


def test_the_missing_areas_are_predicted_where_their_size_is_known():
    """Without areas, ∫ w₁ dw₂ misses a sum of n areas, each with the variance h²/4."""
    model = run_pilot(heisenberg(weight=[0, 0, 0, 1], T=0.25), 0, run_to_end).model
    assert model.predict(Solver("no areas", 100, 2)).from_missing_areas == pytest.approx(0.25 / 2 / 10, rel=0.1)
    assert model.predict(Solver("kpw", 100, 2, D=1)).from_D == pytest.approx(0.3131 * 0.25 / 10, rel=0.1)


def test_the_search_finds_what_trying_everything_finds():
    model = run_pilot(planned("SPDE")[0], 0, run_to_end).model
    best = model.cheapest(1e-3)
    assert (best.scheme, best.K, best.area_modes) in {("wiktorsson", K, m) for K in (16, 24) for m in (4, 6, 8)}
    assert best.normals == pytest.approx(4500, rel=0.35) and model.cheapest(0.01).area_modes <= 3
    assert model.cheapest(1e-3, "all pairs").normals > 3.5 * best.normals < model.cheapest(1e-3, "no areas").normals
    for K in model.mode_error:
        for m, method, D in (
            (m, name, D) for m in model.area_error if m <= K for name in ("kpw", "wiktorsson") for D in TERMS
        ):
            rival = Solver(method, 1, K, D, m)
            cheaper = STEP_COUNTS[(STEP_COUNTS >= 4) & (STEP_COUNTS * rival.normals < best.normals)]
            assert not len(cheaper) or model.predict(replace(rival, count=int(cheaper[-1]))).total > 1e-3


def test_the_plan_says_what_kind_of_noise_it_met():
    found = {name: (planned(name)[1].method, planned(name)[1].commutes) for name in list(CASES)[:3]}
    assert found == {"Heston": ("wiktorsson", False), "additive": ("euler", True), "commutative": ("no areas", True)}
    text = " ".join(str(planned("Heston")[1]).split())
    assert all(words in text for words in ("does not commute, and areas pay", "estimate", "own idea", "evaluations"))
    assert "areas do not pay" in " ".join(str(plan(heston(), 0.05, rng=0)).split())
    assert plan(FastNonlinearHeat(power_law(4, 2), reach=0), 0.02, rng=0).commutes


def test_the_costs_are_what_solve_spends():
    calls = []
    model = heston()
    counted = Equation(model.drift, lambda t, X: calls.append(len(X)) or model.diffusion(t, X), model.x0, model.eta)
    best = planned("Heston")[1]

    def evaluations(steps, **options):
        calls.clear()
        solve(counted, steps, **options)
        return sum(calls[6:])  # The first six calls only try the function out.

    assert evaluations(best) == best.costs["plan"].evaluations
    assert evaluations(best.costs["euler"].steps, method="euler") == best.costs["euler"].evaluations
    assert best.costs["plan"].normals == best.steps * (2 + 2 * 2 * best.D + 1)


@pytest.mark.parametrize("name", ["Heston", "additive", "SPDE"])
def test_solve_takes_a_plan_or_its_fields(name):
    equation, best = planned(name)
    fields = {name: getattr(best, name) for name in ("steps", "K", "area_modes", "D", "method")}
    np.testing.assert_array_equal(solve(equation, best, rng=1).X, solve(equation, **fields, rng=1).X)


@pytest.mark.parametrize(("equation", "words"), [(lorenz(), "too chaotic"), (growth([3.5]), "too heavy-tailed")])
def test_an_equation_that_defeats_the_pilot_gets_a_warning(equation, words):
    with pytest.warns(UserWarning) as caught:
        best = plan(equation, 0.1, rng=0, progress=False)
    assert best.warnings == tuple(str(warning.message) for warning in caught)
    assert words in " ".join(best.warnings) and "Warning:" in str(best)


def test_a_coefficient_that_the_pilots_steps_cannot_see_gets_a_warning():
    def diffusion(t, X):
        return np.full((len(X), 1, 1), 0.3 + 0.15 * np.sin(2 * np.pi * 128 * t))

    with pytest.warns(UserWarning, match="A second run measured"):
        plan(Equation(lambda t, X: -X, diffusion, [0], [1]), 0.006, rng=0)


def test_the_error_from_K_is_right_for_modes_that_long_steps_would_damp():
    """Each mode drives its own component, whose variance at time 1 is known."""
    rates = np.array([1, 20])
    equation = Equation(lambda t, X: 0 * X, lambda t, X: 0 * X[:, :, None] + np.eye(2), [0, 0], [1, 1], linear=-rates)
    found = run_pilot(equation, 0, run_to_end).model.predict(Solver("euler", 1000, K=1)).from_K
    assert found == pytest.approx(np.sqrt(1 / 40), rel=0.15)
    with_16_steps = np.sqrt(np.sum(np.exp(-40 * np.arange(1, 17) / 16)) / 16)
    assert found != pytest.approx(with_16_steps, rel=0.15)


def test_a_plan_is_refused_for_another_kind_of_equation():
    with pytest.raises(ValueError, match="made for <Itô Equation with d = 1, K = 2 and T = 1>, and not for"):
        solve(heston(), planned("commutative")[1])


def test_the_second_run_objects_to_a_wrong_prediction():
    pilot = run_pilot(growth(), 0, run_to_end)
    squares = np.random.default_rng(0).standard_normal(1000) ** 2
    assert [bool(check_doubts(pilot, squares, predicted)) for predicted in (0.6, 1, 1.7)] == [True, False, True]


def test_a_stiff_drift_gets_enough_steps_to_be_stable():
    stiff = Equation(lambda t, X: 200 * (np.cos(t) - X), lambda t, X: 0.5 * X[:, :, None], [1], [1])
    assert plan(stiff, 0.5, rng=0, progress=False).steps > 200 / 2
    with pytest.raises(ValueError, match=r"The pilot failed even with 4,096 steps.*linear="):
        plan(Equation(lambda t, X: -1e7 * X, stiff.diffusion, [1], [1]), 0.5, rng=0, progress=False)


def test_an_exact_scheme_and_a_target_out_of_reach():
    drifting = Equation(lambda t, X: 0 * X + 1, lambda t, X: np.ones((len(X), 1, 1)), [0], [1])
    best = plan(drifting, 1e-6, rng=0)
    assert (best.method, best.steps, best.error) == ("euler", 4, 0)
    with pytest.raises(ValueError, match="out of reach"):
        plan(growth(), 1e-18, rng=0)
