"""The numbers of the plan's figures, from the pilot's measurements and the formula of docs/plan.md."""

import itertools
import math

import numpy as np
import pytest

from levyviz.figures.shared.planned import pilot_of
from tests.figures.numbers import by_hand
from tests.figures.numbers.checking import checks, first_estimate, shown

LINKS = ("view=plan&problem=heston&goal=0.0005", "view=plan&problem=heat&rho=1.5&goal=0.0002")


def measurements(s):
    return pilot_of(s, lambda job: [first_estimate(job)]).model


def predicted_parts(model, label, steps, K, m, D):
    """For more steps than the pilot took, where the error from h follows its order."""
    finest = max(model.step_error)
    assert steps >= finest
    from_h = model.step_error[finest] * (finest / steps) ** (2 * model.order)
    missing = (model.area_error[m] - model.area_error[K]) / steps
    from_D = (model.area_error[1] - model.area_error[m]) / steps * (2 * by_hand.unit_error(label, m, D)) ** 2
    return np.sqrt([from_h, model.mode_error[K], missing, from_D])


def normals_for_a_path(label, steps, K, m, D):
    return steps * (K + by_hand.normals(label, m, D))


@checks("parts", *LINKS)
def test_the_plan_and_its_parts(figure, s):
    model = measurements(s)
    steps, K, m, D, normals = figure.table["The plan"].values()
    (label,) = (label for label in by_hand.LABELS[:2] if normals_for_a_path(label, steps, K, m, D) == normals)
    assert label in figure.drawing.caption
    parts = predicted_parts(model, label, steps, K, m, D)
    bars = [layer.value.item() for layer in figure.layers.values() if hasattr(layer, "value")]
    assert bars == pytest.approx([*parts, math.hypot(*parts)], rel=1e-5)
    assert math.hypot(*parts) <= s.goal

    ladder = list(model.mode_error)[1:]
    for other, other_K, other_m, other_D in itertools.product(by_hand.LABELS[:2], ladder, ladder, (1, 2, 4)):
        # The plan's counts of steps have two digits, so a run that is a tenth cheaper must miss the target.
        affordable = int(0.9 * normals / normals_for_a_path(other, 1, other_K, other_m, other_D))
        if other_m <= other_K and affordable >= max(model.step_error):
            assert math.hypot(*predicted_parts(model, other, affordable, other_K, other_m, other_D)) > s.goal

    left_out = by_hand.trace_past(s, max(ladder)) / by_hand.trace_past(s, 0)
    figure.check_caption(s.goal, steps, K, m, D, max(ladder), left_out)


@checks("effort", *LINKS)
def test_the_cost_against_the_target(figure, s):
    plan = shown("parts", next(link for link in LINKS if f"={s.problem}&" in link)).table["The plan"]
    assert figure.table["The plan"]["Normals"] == plan["Normals"]
    for name, row in figure.table.items():
        assert figure.at(name, s.goal) == pytest.approx(row["Normals"], rel=0.2)
    figure.check_caption(figure.table["Milstein, no areas"]["Normals"] / plan["Normals"])


@checks("parts", "view=plan&problem=well&goal=0.002")
def test_a_plan_without_areas(figure, s):
    row = figure.table["The plan"]
    assert row["Normals"] == row["Steps"] * row["Modes K"]
    figure.check_caption(s.goal, row["Steps"], row["Modes K"])
