"""A lesson as one page to print: its questions with their pictures, with or without the answers."""

import re
from dataclasses import replace
from functools import cache

from ..experiments.jobs import Finish, run_to_end
from ..figures.figure import Drawing
from ..lessons.records import Lesson
from ..markup.templates import templates
from ..plots.chart import Bars, Line
from ..settings import Settings
from .files import File
from .finished import draw_all
from .pages import PrintedFigure

_INCHES = (12.0, 5.6)
"""A picture is printed at about a third of this size, which brings a slide's type down to a footnote's."""


def worksheet(lesson: Lesson, answers: bool, finish: Finish = run_to_end) -> File:
    finished = cache(finish)
    exercises = []
    for number, step in enumerate(lesson.steps, 1):
        if step.is_summary and not answers:
            continue
        before = [] if step.is_summary else _figures(step.before, finished, spoilers=step.captions and not step.after)
        changed = answers and step.after and step.after != step.before
        after = _figures(step.after, finished, spoilers=step.captions) if step.after and changed else []
        seen = {item.picture for item in before if item.picture}
        exercises.append((number, step, before, [item for item in after if item.picture not in seen]))
    page = templates().get_template("export/worksheet.html").render(lesson=lesson, exercises=exercises, answers=answers)
    name = re.sub(r"[^\w-]+", "-", lesson.name)
    return File(f"levyviz-{name}-{'answers' if answers else 'worksheet'}.html", page.encode(), "text/html")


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
