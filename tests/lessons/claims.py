"""Tools that recompute the figures which a built-in lesson states, at the settings of its step."""

import re
from dataclasses import astuple, replace
from functools import cache

import numpy as np

from levyviz.core import laws
from levyviz.core.algorithms import METHODS
from levyviz.experiments.jobs import run_to_end
from levyviz.experiments.statistics import fitted_slope
from levyviz.export.finished import draw_all, rows_of, series_of
from levyviz.figures.shared.measured import at
from levyviz.lessons.course import Course

LESSONS = Course.load().lessons
STEPS = {(name, n): step for name, lesson in LESSONS.items() for n, step in enumerate(lesson.steps, 1)}
ONE, TWO = "Algorithm 1", "Algorithm 2"
KPW, WIKTORSSON = METHODS["kpw"], METHODS["wiktorsson"]
finished = cache(run_to_end)


@cache
def first_estimate(job):
    return job.run(0)


@cache
def drawing(s, figure):
    return draw_all(replace(s, figures=(figure,), pin="", hide=()), finished)[0][1]


def plotted(s, figure, series, column="y"):
    return series_of(drawing(s, figure))[series][column]


def cell(s, figure, row, column):
    return rows_of(drawing(s, figure).table)[row][column]


def near(value, target, tolerance=1e-9):
    return np.allclose(value, target, rtol=tolerance, atol=0)


def error(s, series):
    return at(plotted(replace(s, methods="all"), "error", series), s.D)


def slope(s, series):
    return fitted_slope(*(plotted(replace(s, methods="all"), "error", series, column)[4:] for column in "xy"))


def order(s, figure, series, steps=slice(None)):
    return fitted_slope(*(plotted(s, figure, series, column)[steps] for column in "xy"))


def winner(s, rule="bounds"):
    table = drawing(replace(s, rule=rule), "table").table
    return table.rows[table.best][0]


def missing(D, method=KPW):
    return 1 - laws.method_variance(method, D) / laws.variance()


def numbers(text):
    """Those in the prose, but for the names of lessons and steps, and those up to 4: halves, indices and the like."""
    prose = re.sub(r"\$+[^$]+\$+|\n\d\. |```.*?```|\b(lessons?|[Ss]tep) \d+( and \d+)?", " ", text, flags=re.DOTALL)
    return set(re.findall(r"\d+(?:[.,]\d+)*%?", prose)) - set("01234")


def steps_of(*lessons):
    return [(name, number) for name, number in STEPS if name in lessons]


def check_step(claims_by_step, name, number):
    """A claim is a condition that must hold, or a phrase that the step must contain."""
    step = STEPS[name, number]
    right = (f"[x] {step.options[right - 1]}" for right in step.right)
    text = " ".join([*step.text.values(), *right, *step.why_not.values()])
    claims = [] if step.is_summary else claims_by_step[name, number](step.before, step.after)
    held = [claim in text if isinstance(claim, str) else claim for claim in claims]
    failed = {index: claim for index, claim in enumerate(claims) if not held[index]}
    assert not failed, failed
    # Every number must be one of the step's settings, or stand in a checked phrase.
    settings = [value for s in (step.before, step.after or step.before) for value in astuple(s)]
    known = [f"{value:g}" for value in settings if isinstance(value, int | float)]
    unchecked = numbers(text) - numbers(" ".join(known + [claim for claim in claims if isinstance(claim, str)]))
    assert not unchecked, unchecked
