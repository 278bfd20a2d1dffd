import numpy as np
import pytest
from scipy.linalg import expm

from levyviz import power_law
from levyviz.core.coupling import coupled_tails
from levyviz.experiments import solvers
from levyviz.experiments.finepath import FinePath, Steps
from levyviz.experiments.solvers import Problem
from levyviz.experiments.statistics import fitted_slope

HEAT = tuple(power_law(4, 2))


@pytest.mark.parametrize("problem", [Problem("sde"), Problem("heat", HEAT)])
def test_the_printed_scheme_has_order_one_half(problem):
    equation, counts = problem.equation, [128, 32, 8]
    rng, squares = np.random.default_rng(5), np.zeros((2, 3))

    def solve(steps, sign):  # Transposing I_ij flips the sign of the areas.
        return solvers.compose(solvers.step_matrices(equation, steps.dW, sign * steps.areas), 1)[0] @ equation.start

    for _ in range(150):
        steps = FinePath.draw([rng] * len(equation.eta), 2**12).steps
        exact = solve(steps, 1)
        squares += [[np.sum((solve(steps.merged(n), sign) - exact) ** 2) for n in counts] for sign in (1, -1)]
    orders = [fitted_slope(1 / np.array(counts), np.sqrt(row)) for row in squares]
    assert orders == pytest.approx([1, 0.5], abs=0.15)


def test_the_reference_matches_a_closed_form_solution():
    problem = Problem("sde", commutative=True)
    B, W = problem.equation.B, problem.path().steps.dW.sum(axis=0)
    exact = expm(sum(b * w - b @ b / 2 for b, w in zip(B, W, strict=True))) @ problem.equation.start
    np.testing.assert_allclose(solvers.Trajectories(problem, 8).run(0)["reference"][-1], exact, rtol=1e-3)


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
