"""The explorer as a page of the server, for a link with `explorer=1`."""

import logging
from pathlib import Path
from typing import Any

import panel as pn
from tornado.websocket import WebSocketClosedError

from ..dashboard.session import keys_of_the_link
from ..dashboard.workers import WORKERS
from ..inputs import links
from ..lessons.course import Course
from ..markup.templates import templates
from ..plots.look import Theme
from ..settings import Settings
from . import panes
from .parameters import NAMES, values_of
from .style import html, variables
from .viewer import Explorer

_TEMPLATE = """
{% extends base %}
{% block postamble %}{{ levyviz_head }}{% endblock %}
{% block contents %}{{ embed(roots.explorer) }}{% endblock %}
"""
_KEYS_OF_THE_PAGE = ("explorer", "follow")


class _ServedExplorer(Explorer):
    """It shares the page's threads, and so the results that the page has sampled."""

    _workers = WORKERS


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """A visitor may leave while an update is being written. That is no fault."""
    return not (record.exc_info and isinstance(record.exc_info[1], WebSocketClosedError))


def requested_explorer(lessons: Path | None = None) -> pn.Template | None:
    """The explorer at the current session's link, or None if the link does not ask for it.

    A link to a lesson's step gives the picture of that step. `lessons` is the folder of a teacher's own lessons.
    """
    keys = links.tidy(keys_of_the_link())
    if keys.get("explorer", "").lower() not in ("1", "true"):
        return None
    logging.getLogger("asyncio").addFilter(_is_worth_logging)
    keys = {name: text for name, text in keys.items() if name not in _KEYS_OF_THE_PAGE}
    settings, problems = Course.load(lessons).read_link(keys)
    explorer = _ServedExplorer(**values_of(settings))
    explorer.message = " ".join(problems)

    header = panes.text("", "header")

    def show_header(*events: Any) -> None:
        now = Settings(**{name: getattr(explorer, name) for name in NAMES})
        header.styles = variables(Theme(now.dark, now.projector))
        header.object = html("header", links.to_query(now))

    show_header()
    explorer.param.watch(show_header, list(NAMES))
    template = pn.Template(_TEMPLATE)
    background = Theme(settings.dark).colour("paper")
    template.add_variable("levyviz_head", templates().get_template("explorer/head.html").render(background=background))
    template.add_panel("explorer", pn.Column(header, explorer, margin=0, sizing_mode="stretch_width"))
    return template
