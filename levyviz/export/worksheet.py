"""A lesson as one page to print: its questions with their pictures, with or without the answers."""

import re
from dataclasses import dataclass, replace
from functools import cache

from ..experiments.jobs import Finish, run_to_end
from ..figures.figure import Drawing
from ..lessons.records import Lesson
from ..markup.templates import templates
from ..plots.chart import Bars, Chart, Line
from ..settings import Settings
from .files import File
from .finished import draw_all

_INCHES = (12.0, 5.6)
"""A picture is printed at about a third of this size, which brings a slide's type down to a footnote's."""


@dataclass(frozen=True)
class _Picture:
    title: str
    drawing: Drawing
    url: str
    """Empty for a figure without a chart."""


def worksheet(lesson: Lesson, answers: bool, finish: Finish = run_to_end) -> File:
    finished = cache(finish)
    exercises = []
    for number, step in enumerate(lesson.steps, 1):
        if step.is_summary and not answers:
            continue
        before = [] if step.is_summary else _pictures(step.before, finished, spoilers=step.captions and not step.after)
        changed = answers and step.after and step.after != step.before
        after = _pictures(step.after, finished, spoilers=step.captions) if step.after and changed else []
        seen = {picture.url for picture in before if picture.url}
        exercises.append((number, step, before, [picture for picture in after if picture.url not in seen]))
    page = templates().get_template("export/worksheet.html").render(lesson=lesson, exercises=exercises, answers=answers)
    name = re.sub(r"[^\w-]+", "-", lesson.name)
    return File(f"levyviz-{name}-{'answers' if answers else 'worksheet'}.html", page.encode(), "text/html")


def _pictures(s: Settings, finish: Finish, *, spoilers: bool) -> list[_Picture]:
    from ..plots.slides import svg_url  # Matplotlib loads only when someone exports.

    pictures = []
    for figure, drawing in draw_all(s, finish):
        chart = drawing.chart if spoilers or not drawing.chart else _without_remarks(drawing.chart)
        url = svg_url(chart, _INCHES) if chart else ""
        shown = drawing if spoilers or not drawing.chart else replace(drawing, table=None)
        pictures.append(_Picture(figure.title, shown, url))
    return pictures


def _without_remarks(chart: Chart) -> Chart:
    """A fitted slope in the legend would answer the question."""
    layers = (replace(layer, remark="") if isinstance(layer, Line | Bars) else layer for layer in chart.layers)
    return replace(chart, layers=tuple(layers))
