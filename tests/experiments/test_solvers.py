from dataclasses import replace
from itertools import accumulate

import numpy as np
import pytest
from scipy.linalg import expm

from levyviz import Equation, power_law, terms_needed
from levyviz.core.algorithms import tail_weight
from levyviz.core.bridge import sine_basis
from levyviz.core.coupling import coupled_tails
from levyviz.experiments import linear, solvers
from levyviz.experiments.equations import EQUATIONS, Example, heston, planar_sde
from levyviz.experiments.linear import LinearSde
from levyviz.experiments.orders import Orders, order_jobs
from levyviz.experiments.solvers import Problem
from levyviz.experiments.statistics import fitted_slope
from levyviz.solving.finepath import FinePath, Steps
from levyviz.solving.scheme import Solver

HEAT = tuple(power_law(4, 2))


@pytest.mark.parametrize("problem", [Problem("sde"), Problem("heat", HEAT)])
def test_the_printed_scheme_has_order_one_half(problem):
    equation, counts = problem.linear, [128, 32, 8]
    rng, squares = np.random.default_rng(5), np.zeros((2, 3))

    def solve(steps, sign):  # Transposing I_ij flips the sign of the areas.
        return linear.compose(linear.step_matrices(equation, steps.dW, sign * steps.areas), 1)[0] @ equation.start

    for _ in range(150):
        steps = FinePath.draw([rng] * len(equation.eta), 2**12).steps
        exact = solve(steps, 1)
        squares += [[np.sum((solve(steps.merged(n), sign) - exact) ** 2) for n in counts] for sign in (1, -1)]
    orders = [fitted_slope(1 / np.array(counts), np.sqrt(row)) for row in squares]
    assert orders == pytest.approx([1, 0.5], abs=0.15)


def test_the_reference_matches_a_closed_form_solution():
    problem = Problem("sde", commutative=True)
    B, W = problem.linear.B, problem.path().steps.dW.sum(axis=0)
    exact = expm(sum(b * w - b @ b / 2 for b, w in zip(B, W, strict=True))) @ problem.linear.start
    np.testing.assert_allclose(solvers.trajectories(problem, 8)["reference"][-1], exact, rtol=1e-3)


def test_two_half_steps_merge_by_chens_relation():
    whole = Steps(np.eye(2), np.array([[[0, 0.1], [-0.1, 0]], [[0, 0.2], [-0.2, 0]]])).merged(1)
    assert whole.dW.tolist() == [[1, 1]]
    assert whole.areas[0, 0, 1] == pytest.approx(0.5 + 0.1 + 0.2)


@pytest.mark.parametrize(
    ("method", "error"),
    [("kpw", 0.1834), ("milstein", 0.1059), ("wiktorsson", 0.0175), ("mrongowius-roessler", 0.0138)],
)
def test_a_steps_areas_approximate_that_very_path(method, error):
    path = FinePath.draw(np.random.default_rng(0).spawn(2), 2**19)
    expansion = path.expansion(path.steps.merged(2**13), 24)
    (tails,) = coupled_tails(expansion, [4], [method])
    assert np.sqrt(np.mean((tails.true - tails.of(method))[:, 0, 1] ** 2)) == pytest.approx(error, rel=0.07)
    assert np.var([expansion.U[..., -1], expansion.Z[..., -1]]) == pytest.approx(1, abs=0.07)


def test_more_modes_leave_the_drawn_path_alone():
    three, four = (Problem("heat", HEAT[:K], seed=2).path().steps for K in (3, 4))
    np.testing.assert_allclose(three.areas, four.areas[:, :3, :3], atol=1e-18)


@pytest.mark.parametrize("commutative", [False, True])
def test_the_heat_equation_is_the_one_on_the_page(commutative):
    equation, x = Problem("heat", HEAT, commutative).linear, np.linspace(0, 1, 2001)
    waves = sine_basis(5, x)
    second_derivatives = np.diff(waves, 2, axis=0) / x[1] ** 2
    np.testing.assert_allclose(equation.drift * waves[1:-1], 0.01 * second_derivatives, atol=1e-4)
    np.testing.assert_allclose(equation.start, [1, 1 / 2, 1 / 3, 1 / 4, 1 / 5])
    assert (equation.B[1] @ [5, 6, 7, 8, 9]).tolist() == ([0, 3, 0, 0, 0] if commutative else [0, 0, 6, 0, 0])


def test_without_noise_each_wave_decays_at_its_own_rate():
    equation = Problem("heat", HEAT).linear
    X = linear.trajectory(equation, linear.step_matrices(equation, np.zeros((8, 4)), None))
    np.testing.assert_allclose(X, equation.start * np.exp(np.outer(np.arange(9) / 8, equation.drift)))


@pytest.mark.parametrize("name", ["sde", "heat"])
@pytest.mark.parametrize("commutative", [False, True])
def test_the_linear_equations_have_the_symmetries_that_the_shortcut_finds(name, commutative):
    equation = Problem(name, HEAT, commutative).linear
    assert equation.has_mirror_symmetry and equation.swappable == (name == "sde")
    B = equation.B
    assert np.allclose(B[:, None] @ B, B @ B[:, None]) == commutative
    for signs in 1 - 2 * np.eye(len(equation.start)):
        assert all(np.allclose(signs[:, None] * b * signs, b) or np.allclose(signs[:, None] * b * signs, -b) for b in B)
    if equation.swappable:
        assert all(any(np.allclose(b[::-1, ::-1], other) for other in B) for b in B)


def test_on_the_drawn_path_more_terms_bring_a_method_to_the_true_areas():
    problem = Problem("sde", methods=("kpw", "wiktorsson"))
    path = problem.path()

    def distances(D):
        noise = {solver.scheme: steps for solver, steps in replace(problem, D=D).schemes(path, 512)}
        areas = {name: noise[name].areas for name in ("true areas", *problem.methods)}
        areas |= {"euler": None, "no areas": np.zeros((512, 2, 2))}
        matrices = {name: linear.step_matrices(problem.linear, noise[name].dW, each) for name, each in areas.items()}
        return {name: np.std(each - matrices["true areas"]) for name, each in matrices.items()}

    few, many = distances(1), distances(16)
    assert few["euler"] > few["no areas"] > few["kpw"] > 2 * few["wiktorsson"]
    assert many["kpw"] / many["no areas"] == pytest.approx(np.sqrt(6 * tail_weight(16)) / np.pi, rel=0.25)
    assert many["wiktorsson"] < many["kpw"] / 10


def test_a_solver_counts_all_of_its_normals():
    counted = [Solver(name, count=8, K=5, D=3).normals for name in ("euler", "no areas", "kpw", "wiktorsson")]
    assert counted == [8 * 5, 8 * 5, 8 * (5 + 30), 8 * (5 + 30 + 10)]


def test_each_rule_gives_its_own_D_as_far_as_the_path_resolves_it():
    problem = Problem("sde", D=5)
    assert problem.terms("kpw", "fixed") == dict.fromkeys(problem.example.step_counts, 5)
    assert problem.terms("kpw", "paper") == {n: n for n in (8, 16, 32, 64, 128)}
    expected = {
        n: terms_needed([1, 1], 1 / n, tol=n**-1.5, method="kpw", rule="expected") for n in (8, 16, 32, 64, 128, 256)
    }
    assert problem.terms("kpw", "expected") == expected


def test_the_planar_equation_has_the_documented_matrices():
    assert planar_sde(commutative=False).B.tolist() == [[[0, 0.8], [0, 0]], [[0, 0], [0.8, 0]]]
    assert planar_sde(commutative=True).B.tolist() == [[[0, 0.5], [0.5, 0]], [[0.3, 0], [0, 0.3]]]


def test_a_trajectory_applies_the_steps_in_their_order():
    equation, matrices = planar_sde(commutative=False), np.random.default_rng(0).standard_normal((8, 2, 2))
    expected = accumulate(matrices, lambda X, matrix: matrix @ X, initial=equation.start)
    np.testing.assert_allclose(linear.trajectory(equation, matrices), list(expected))


def test_a_step_of_one_cell_has_the_variance_of_a_levy_area():
    rng, count = np.random.default_rng(0), 40_000
    path = FinePath.of(*rng.standard_normal((2, 2, count)), np.tril(rng.standard_normal((count, 2, 2)), -1))
    assert np.var(count * path.steps.areas[:, 0, 1]) == pytest.approx(1 / 4, rel=0.06)


def with_matrices(B, **options):
    return Equation(lambda t, X: 0 * X, lambda t, X: (np.array(B) @ X.T).T, [1, 1], [1, 1], **options)


def test_the_shortcut_declines_what_is_not_linear():
    shears = planar_sde(commutative=False).B
    grows = Equation(lambda t, X: X, with_matrices(shears).diffusion, [1, 1], [1, 1])
    with_time = Equation(lambda t, X: 0 * X, lambda t, X: (1 + t) * (shears @ X.T).T, [1, 1], [1, 1])
    options = ({"T": 2}, {"stratonovich": True}, {"weight": [1, 0]}, {"linear": [[0, 1], [0, 0]]})
    others = [heston(), grows, with_time, *(with_matrices(shears, **each) for each in options)]
    assert [LinearSde.of(equation) for equation in others] == [None] * len(others)
    assert LinearSde.of(with_matrices(shears)).B.tolist() == shears.tolist()


def test_a_linear_equation_without_the_symmetry_is_measured_without_the_shortcut(monkeypatch):
    B = np.array([[[0.3, 0.5], [0, 0.1]], [[0.2, 0], [0.4, -0.3]]])
    monkeypatch.setitem(EQUATIONS, "lopsided", Example("Lopsided", "", lambda: with_matrices(B), ""))
    problem = Problem("lopsided")
    (job,) = order_jobs(problem, "fixed")
    assert problem.linear and isinstance(job, Orders)
    # To leading order, a step without areas is off by the commutator times an area, whose variance is h²/4.
    commutator = B[1] @ B[0] - B[0] @ B[1]
    noise = sum(np.kron(b, b) for b in B)
    times = (np.arange(50) + 0.5) / 50
    moments = [expm((1 - t) * noise) @ np.kron(commutator, commutator) @ expm(t * noise) @ np.ones(4) for t in times]
    expected = np.sqrt(np.mean(moments, axis=0) @ [1, 0, 0, 1] / (4 * 128))
    assert (job.run(0)["no areas"] + job.run(1)["no areas"]).rms[-1] == pytest.approx(expected, rel=0.3)


@pytest.mark.parametrize("problem", [Problem("sde"), Problem("heat", HEAT)])
def test_the_shortcut_and_the_general_solver_draw_the_same_solution(problem, monkeypatch):
    problem = replace(problem, D=3, methods=("kpw", "wiktorsson"))
    short = solvers.trajectories(problem, 16)
    monkeypatch.setattr(Problem, "linear", None)
    general = solvers.trajectories(problem, 16)
    assert short.keys() == general.keys()
    for name in short:
        np.testing.assert_allclose(general[name], short[name], atol=1e-10)
