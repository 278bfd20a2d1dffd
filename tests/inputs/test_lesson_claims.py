"""Each figure that a built-in lesson states, recomputed at the settings of its step."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from levyviz import terms_needed
from levyviz.core import bridge, laws
from levyviz.core.algorithms import METHODS, tail_weight
from levyviz.experiments.jobs import run_to_end
from levyviz.experiments.solvers import Problem
from levyviz.experiments.statistics import fitted_slope
from levyviz.export.result import draw_all, rows_of, series_of
from levyviz.figures.shared.measured import at
from levyviz.inputs.lessons import Course

LESSONS = Course.load().lessons
KPW, WIKTORSSON = METHODS["kpw"], METHODS["wiktorsson"]
finished = cache(run_to_end)


def drawing(s, figure):
    return draw_all(replace(s, figures=(figure,), pin=""), finished)[0][1]


def plotted(s, figure, series, column="y"):
    return series_of(drawing(s, figure))[series][column]


def cell(s, figure, row, column):
    return rows_of(drawing(s, figure).table)[row][column]


def error(s, series):
    return at(plotted(s, "error", series), s.D)


def order(s, figure, series, shortest=None):
    return fitted_slope(*(plotted(s, figure, series, column)[:shortest] for column in "xy"))


def winner(s):
    table = drawing(s, "table").table
    return table.rows[table.best][0]


def missing(D):
    return 1 - laws.method_variance(KPW, D) / laws.variance()


def near(value, target, tolerance):
    return abs(value / target - 1) < tolerance


def residual(s):
    return np.sqrt(np.mean(plotted(s, "bridge", "Residual") ** 2))


def has_full_variance(s):
    sample, stderr = (cell(s, "histogram", "Algorithm 2", column) for column in ("Sample", "± s.e."))
    return abs(sample - cell(s, "histogram", "Exact law", "Theory")) < 4 * stderr


def rule_terms(method):
    return Problem(None, False, 1, (), 0).rule_terms(method)[128]


# For each step, from its settings before (b) and after (a) the reveal: phrases that must stand
# in its text with the computed figures filled in, and conditions that must hold.
CLAIMS = {
    ("noise", 1): lambda b, a: [
        f"from {b.kept.sum():.2f} to {a.kept.sum():.2f}",
        f"[x] {a.kept.sum() / b.kept.sum():.1f}",
    ],
    ("noise", 2): lambda b, a: [f"only {b.Q.cut_share(b.K):.1%}", f"lose {a.Q.cut_share(a.K):.0%}"],
    ("noise", 3): lambda b, a: [f"just {a.kept.sum():.2f}", not a.Q.trace_class],
    ("bridge", 1): lambda b, a: [not plotted(a, "bridge", "Brownian bridge")[[0, -1]].any()],
    ("bridge", 2): lambda b, a: [
        near(np.sqrt(tail_weight(a.D) / tail_weight(b.D)), 0.5, 0.06),
        0.5 < residual(a) / residual(b) < 0.65,
    ],
    ("bridge", 3): lambda b, a: [
        f"[x] {bridge.coefficient_deviation(10) / bridge.coefficient_deviation(1000):.0f} times smaller",
        near(tail_weight(a.D), 1 / a.D, 0.01),
    ],
    ("bridge", 4): lambda b, a: [f"[x] Just as rough, and {residual(b) / residual(a):.0f} times smaller"],
    ("area", 1): lambda b, a: [
        near(cell(a, "path", "Reference", "Area A₂₁"), -cell(b, "path", "Reference", "Area A₁₂"), 1e-9)
    ],
    ("area", 2): lambda b, a: [
        near(laws.variance(0.0) / laws.variance(), 1 / 3, 1e-9),
        cell(a, "histogram", "Exact law", "Theory") < 0.125,
    ],
    ("area", 3): lambda b, a: [
        f"[x] {plotted(b, 'histogram', 'Exact', 'x')[-1] / plotted(a, 'histogram', 'Exact', 'x')[-1]:.0f} times",
        laws.variance() == 0.5**2,
    ],
    ("area", 4): lambda b, a: [
        f"there are {np.count_nonzero(plotted(b, 'matrix', 'Area', 'value')) // 2} distinct",
        f"[x] {np.count_nonzero(plotted(a, 'matrix', 'Area', 'value')) // 2:,}",
    ],
    ("algorithm-1", 1): lambda b, a: [
        plotted(a, "path", "D-term path")[-1] == plotted(b, "path", "Brownian path")[-1],
        abs(cell(a, "path", "Algorithm 1", "Error")) > 2 * abs(cell(b, "path", "Algorithm 1", "Error")),
    ],
    ("algorithm-1", 2): lambda b, a: [
        f"true variance is {laws.variance()}",
        f"that is {laws.method_variance(KPW, a.D):.3f}, so {missing(a.D):.0%} is missing",
        near(cell(a, "histogram", "Algorithm 1", "Sample"), 0.152, 0.05),
    ],
    ("algorithm-1", 3): lambda b, a: [
        f"takes {next(D for D in range(1, 999) if missing(D) < 0.01)}.",
        missing(a.D) < 0.01,
        near(terms_needed([1, 1], 1, 1e-3, method="kpw") / terms_needed([1, 1], 1, 1e-2, method="kpw"), 100, 0.01),
    ],
    ("algorithm-2", 1): lambda b, a: [f"misses {missing(a.D):.0%}", has_full_variance(a)],
    ("algorithm-2", 2): lambda b, a: [cell(a, "histogram", "Exact law", "Theory") > 0.5, has_full_variance(a)],
    ("algorithm-2", 3): lambda b, a: [
        f"takes {WIKTORSSON.normals(a.K, 0):,.0f} normals and a term {KPW.normals(a.K, 1):.0f}",
        f"[x] {WIKTORSSON.normals(a.K, 0) / KPW.normals(a.K, 1):.0f} more terms",
    ],
    ("error", 1): lambda b, a: [
        near(error(b, "Algorithm 1") / error(a, "Algorithm 1"), 4, 0.1),
        near(error(b, "Algorithm 2") / error(a, "Algorithm 2"), 16, 0.1),
    ],
    ("error", 2): lambda b, a: [near(error(a, "Algorithm 2 uncoupled") / error(a, "Algorithm 1"), np.sqrt(2), 0.08)],
    ("error", 3): lambda b, a: [near(error(a, "Algorithm 2 bound in smallest η") / error(a, "Algorithm 2"), 20, 0.1)],
    ("error", 4): lambda b, a: [
        f"costs {a.Q.cut_error(a.K, a.h):.3f}",
        a.Q.cut_error(a.K, a.h) > 400 * error(a, "Algorithm 2"),
    ],
    ("choosing", 1): lambda b, a: [
        f"h = {b.h} {winner(b)} wins",
        f"[x] {winner(a)}",
        f"draw {cell(a, 'table', 'Algorithm 1', 'Normals'):,} and {cell(a, 'table', 'Algorithm 2', 'Normals')} normals",
    ],
    ("choosing", 2): lambda b, a: [
        f"h = {b.h}, and {winner(b)} wins",
        f"[x] {winner(a)}",
        f"so {cell(a, 'table', 'Algorithm 1', 'D')} terms",
        f"pays {WIKTORSSON.normals(a.K, 0):,.0f} normals",
    ],
    ("choosing", 3): lambda b, a: [
        near(order(a, "fixed", "Milstein, no areas"), 0.5, 0.3),
        order(a, "fixed", "Algorithm 2", 4) < 0.75,
    ],
    ("choosing", 4): lambda b, a: [
        *(near(order(a, "rule", name), 1, 0.15) for name in ("Algorithm 1", "Algorithm 2")),
        f"uses {rule_terms('kpw')} terms, and Algorithm 2 uses {rule_terms('wiktorsson')}",
    ],
    ("choosing", 5): lambda b, a: [near(order(a, "rule", "Milstein, no areas"), 1, 0.15)],
}


def test_every_step_predicts_reveals_and_is_checked():
    steps = {(name, n): step for name, lesson in LESSONS.items() for n, step in enumerate(lesson.steps, 1)}
    assert set(steps) == set(CLAIMS)
    assert all(step.options and step.after != step.before and step.controls for step in steps.values())


@pytest.mark.parametrize(("name", "number"), CLAIMS)
def test_claims(name, number):
    step = LESSONS[name].steps[number - 1]
    text = " ".join([*step.text.values(), *(f"[x] {step.options[right - 1]}" for right in step.right)])
    claims = CLAIMS[name, number](step.before, step.after)
    assert [claim for claim in claims if not (claim in text if isinstance(claim, str) else claim)] == []
    # A percentage in the prose must be one of the checked phrases.
    checked = " ".join(claim for claim in claims if isinstance(claim, str))
    assert set(re.findall(r"[\d.]+%", text)) - set(re.findall(r"[\d.]+%", checked)) <= {"1%"}
