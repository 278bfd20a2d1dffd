"""The view of the plan, and the figures for an equation that is not linear or is a user's own."""

from functools import cache

import numpy as np
import pytest

from levyviz import Equation
from levyviz.experiments.equations import EQUATIONS, heston
from levyviz.experiments.jobs import run_to_end
from levyviz.export.equation_program import equation_program
from levyviz.export.finished import draw_all, rows_of, series_of
from levyviz.figures.shared.planned import planned_equation
from levyviz.inputs.controls import CONTROLS, usual_controls
from levyviz.settings import Settings
from levyviz.views import OWN_EQUATION

finished = cache(run_to_end)
first_estimate = cache(lambda job: job.run(0))


def plan_figures(**keys):
    return [drawing for _, drawing in draw_all(Settings(view="plan", **keys), finished)]


@pytest.mark.parametrize("problem", ["heston", "spde"])
def test_the_measured_points_lie_on_the_predicted_curves(problem):
    series = series_of(plan_figures(problem=problem)[1])

    def worst_miss(name, points):
        """As a factor in the error, between each point and the curve at the same cost."""
        x, y = (np.log(series[name][axis][::-1]) for axis in "xy")
        return np.exp(np.abs(np.log(series[points]["x"]) - np.interp(np.log(series[points]["y"]), y, x)).max())

    assert len(series["Measured"]["x"]) == 3 and worst_miss("The plan", "Measured") < 1.45
    for name in ("Areas for all pairs", "Milstein, no areas", "Euler"):
        assert worst_miss(name, f"Measured #{name}") < 1.45
    assert worst_miss("Euler", "Measured") > 1.45


def test_the_sentence_the_bars_and_the_tables_agree():
    parts, effort = plan_figures(problem="spde")
    run, costs = rows_of(parts.table)["The plan"], rows_of(effort.table)
    K, m, D, steps = (run[name] for name in ("Modes K", "Modes with areas", "Terms D", "Steps"))
    assert parts.caption == (
        f"For an error of 0.001, take {steps} steps of Milstein's scheme with {K} modes, and areas for the first {m} "
        f"modes from Algorithm 2 with D = {D}."
    )
    assert costs["The plan"]["Normals"] == run["Normals"] == steps * (K + 2 * m * D + m * (m - 1) // 2)
    assert f"needs {costs['Milstein, no areas']['Normals'] / run['Normals']:.2g} times" in effort.caption
    *bars, total = (series["value"].item() for series in series_of(parts).values() if "value" in series)
    assert np.linalg.norm(bars) == pytest.approx(total) and 0.0009 < total <= 0.001


def test_the_target_samples_nothing():
    def jobs(goal):
        asked = set()
        draw_all(Settings(view="plan", problem="heston", goal=goal), lambda job: asked.add(job) or finished(job))
        return asked

    assert jobs(1e-5) == jobs(1e-3) == jobs(1.0)


def test_the_sliders_of_Q_show_where_they_apply():
    def offered(problem):
        s = Settings(view="plan", problem=problem)
        return {name for name in usual_controls(s) if CONTROLS[name].applies(s)}

    assert offered("heston") == {"problem", "goal", "seed"}
    assert offered("spde") - offered("heston") == {"spectrum", "rho", "reach"}


@pytest.mark.parametrize("problem", EQUATIONS)
def test_the_snippet_states_the_equation_on_show(problem):
    s = Settings(view="plan", problem=problem, rho=3.0, reach=0.1, commutative=True)
    *definitions, calls = equation_program(s)
    scope = {}
    exec("\n".join(["import levyviz, numpy as np", *definitions, calls.splitlines()[0]]), scope)
    copied, shown = scope["equation"], planned_equation(s)
    X, column = shown.x0[None] + 0.1, (1,) if shown.by_column else ()
    np.testing.assert_allclose(copied.eta, shown.eta)
    np.testing.assert_allclose(copied.diffusion(0, X, *column), shown.diffusion(0, X, *column))


def own_figures(equation, *names, **keys):
    s = Settings(view="solver", equation=equation, figures=names, **keys)
    return {
        figure.name: figure.drawing(s, None, lambda *jobs: [first_estimate(job) for job in jobs])
        for figure in OWN_EQUATION.shown(s)
    }


def test_a_users_equation_has_its_orders_and_its_modes_with_areas():
    equation = heston()
    orders = own_figures(equation, "fixed")["fixed"]
    errors, slopes = series_of(orders), {line.name: line.slope for line in orders.chart.layers}
    assert slopes["Algorithm 2"] > 0.8 > slopes["Euler"]
    without = series_of(own_figures(equation, "fixed", area_modes=1)["fixed"])
    np.testing.assert_allclose(without["Algorithm 2"]["y"], errors["Milstein, no areas"]["y"], rtol=1e-6)


def test_a_users_equation_may_blow_up_at_long_steps_or_be_exact():
    cubic = Equation(lambda t, X: -(X**3), lambda t, X: 0.3 * X[:, :, None], [4.0], [1], T=2)
    drawings = own_figures(cubic)
    assert "blows up" in drawings["solution"].caption and "A point is missing" in drawings["fixed"].caption
    assert all(np.isfinite(drawing.chart.limits).all() for drawing in drawings.values())
    constant = Equation(lambda t, X: 0 * X, lambda t, X: 0 * X[:, :, None], [1.0], [1])
    assert "no errors to plot" in own_figures(constant, "work")["work"].caption


def test_a_users_solution_shows_a_component_that_has_noise():
    def diffusion(t, X):
        return X[:, :, None] * [[0], [0.3]]

    drawing = own_figures(Equation(lambda t, X: -X, diffusion, [5, 1], [1]), "solution")["solution"]
    assert drawing.chart.y.label == "X₂" and series_of(drawing)["Reference"]["y"][0] == 1
