"""The figures and the programs in the lesson on the plan, and in the recap."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import truncnorm

import levyviz
from levyviz.experiments.statistics import fitted_slope
from levyviz.figures.shared.planned import pilot_of
from tests.lessons.claims import ONE, STEPS, TWO, check_step, finished, near, order, steps_of
from tests.lessons.test_claims_spde import curve


def pilot(s):
    return pilot_of(s, lambda *jobs: tuple(map(finished, jobs)))


def planned(s, strategy="cheapest"):
    return pilot(s).model.cheapest(s.goal, strategy)


def saving(s, strategy):
    """How many times more normals than the plan this strategy needs."""
    return planned(s, strategy).normals / planned(s).normals


def error_from_D_is_below_that_from_h(s):
    from_h, _, _, from_D = pilot(s).model.predict(planned(s))
    return from_D < from_h


def slope_at_short_steps(s, series):
    h, error = curve(s, "convergence", series)
    return fitted_slope(h[:4], error[:4])


def error_at_shortest_step(s, series):
    return curve(s, "convergence", series)[1][0]


def program(place):
    return re.search(r"```python\n(.*?)```", STEPS[place].text["intro"], re.DOTALL)[1]


def rod(s):
    return replace(s, view="plan", figures=(), problem="spde")


CLAIMS = {
    ("plan", 1): lambda b, a: [
        "about 200 steps",
        near(planned(b).count, 200, 0.25),
        (planned(b).scheme, planned(b).D) == ("wiktorsson", 1),
        planned(replace(b, goal=1e-5)).D > 1,
        "about 20 times as many normals",
        near(saving(a, "euler"), 20, 0.25),
        error_from_D_is_below_that_from_h(b),
        not pilot(b).commutes,
    ],
    ("plan", 2): lambda b, a: [
        "about 25 modes, which make about 300 pairs",
        21 <= planned(a).K <= 29,
        "the first 6 or so",
        4 <= planned(a).area_modes <= 8,
        "over 5 times as many normals",
        min(saving(a, "all pairs"), saving(a, "no areas")) > 5,
    ],
    ("plan", 3): lambda b, a: [
        near(order(a, "fixed", "Euler"), 1, 0.15),
        planned(a).scheme == "euler",
        near(planned(replace(a, goal=a.goal / 10)).count / planned(a).count, 10, 0.15),
        pilot(replace(rod(a), reach=0.0)).commutes,
    ],
    ("plan", 4): lambda b, a: [
        abs(slope_at_short_steps(b, ONE)) < 0.1,
        near([error_at_shortest_step(b, name) for name in ("Euler", TWO)], error_at_shortest_step(b, ONE), 0.15),
        near([slope_at_short_steps(a, name) for name in ("Euler", ONE)], 0.5, 0.4),
        error_at_shortest_step(a, ONE) < error_at_shortest_step(b, ONE) / 5,
        error_at_shortest_step(a, TWO) < error_at_shortest_step(a, ONE) / 1.5,
    ],
    ("plan", 5): lambda b, a: [
        f"[x] About {truncnorm(-1, 1).var():.1f}",
        f"The variance is {truncnorm(-1, 1).var():.2f}",
    ],
    ("plan", 6): lambda b, a: [f"levyviz.plan(equation, {b.goal})"],
    ("recap", 1): lambda b, a: [f"Start with D = {planned(b).D}", planned(b).scheme == "wiktorsson"],
}


@pytest.mark.parametrize(("name", "number"), steps_of("plan", "recap"))
def test_claims(name, number):
    check_step(CLAIMS, name, number)


def test_the_programs_run_and_plan_what_the_picture_shows():
    names = {"print": str}
    exec(program(("plan", 6)).replace("equation, 0.01", "equation, 0.01, rng=0"), names)
    assert names["X"].shape == (100, names["plan"].steps + 1, 2)
    assert near(names["plan"].steps, planned(STEPS["plan", 6].before).count, 0.5)

    given = {name: names[name] for name in ("drift", "diffusion")} | {"x0": [1, 1], "eta": [0.1, 0.1]}
    exec(program(("recap", 1)), given)
    assert isinstance(given["eq"], levyviz.Equation) and np.isfinite(given["X"]).all()
