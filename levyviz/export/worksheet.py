"""A lesson as one page to print: its questions with their pictures, with or without the answers."""

import re
from dataclasses import replace
from functools import cache

from ..experiments.jobs import Finish, run_to_end
from ..figures.figure import Drawing
from ..lessons.records import Lesson, Step
from ..markup.templates import templates
from ..plots.chart import Bars, Line
from ..settings import Settings
from .files import File
from .finished import draw_all
from .pages import PrintedFigure

_INCHES = (12.0, 5.6)
"""A picture is printed at about a third of this size, which brings a slide's type down to a footnote's."""


def worksheet(lesson: Lesson, answers: bool, finish: Finish = run_to_end) -> File:
    """The lesson as one HTML file. A summary gives answers away, so only the sheet with answers has it."""
    finished = cache(finish)
    exercises = [
        (number, step, *_pictures(step, finished, answers=answers))
        for number, step in enumerate(lesson.steps, 1)
        if answers or not step.is_summary
    ]
    page = templates().get_template("export/worksheet.html").render(lesson=lesson, exercises=exercises, answers=answers)
    name = re.sub(r"[^\w-]+", "-", lesson.name)
    return File(f"levyviz-{name}-{'answers' if answers else 'worksheet'}.html", page.encode(), "text/html")


def _pictures(step: Step, finish: Finish, *, answers: bool) -> tuple[list[PrintedFigure], list[PrintedFigure]]:
    """The figures to print with the step's question, and the figures that its answer changes."""
    if step.is_summary:
        return [], []
    with_question = _figures(step.before, finish, spoilers=step.captions and not step.after)
    if not answers or not step.after or step.after == step.before:
        return with_question, []
    printed = {item.picture for item in with_question if item.picture}
    with_answer = _figures(step.after, finish, spoilers=step.captions)
    return with_question, [item for item in with_answer if item.picture not in printed]


def _figures(s: Settings, finish: Finish, *, spoilers: bool) -> list[PrintedFigure]:
    return [
        PrintedFigure(figure, drawing if spoilers else _without_spoilers(drawing), _INCHES)
        for figure, drawing in draw_all(s, finish)
    ]


def _without_spoilers(drawing: Drawing) -> Drawing:
    """A fitted slope in a chart's legend, or the table under the chart, would answer the question."""
    if not (chart := drawing.chart):
        return drawing
    layers = (replace(layer, remark="") if isinstance(layer, Line | Bars) else layer for layer in chart.layers)
    return replace(drawing, chart=replace(chart, layers=tuple(layers)), table=None)
