"""Starts a visit: it readies the process on the first one, and ties a page to the server's session."""

import gc
import logging
from functools import cache
from pathlib import Path
from typing import Any

import panel as pn
from bokeh.events import ConnectionLost
from panel.io.reload import watch

from ..experiments.histogram import HistogramExperiment
from ..figures.shared.measured import experiment
from ..inputs.controls import CONTROLS
from ..inputs.links import DEFAULTS
from ..lessons.course import Course
from ..markup.templates import import_map, templates
from ..resources import ASSETS
from .page import Page, Site
from .workers import WORKERS


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """A page may close while a reply is being written. That is no fault."""
    return "as connection was closed" not in str(record.msg)


@cache
def _warm_up() -> None:
    """Do once the slow work that all visits share. Building a page that nobody sees fills the caches."""
    logging.getLogger("bokeh.server.views.ws").addFilter(_is_worth_logging)
    Page(Course.load(), {}, None).close()
    # A class starts from the default seed, so its K and D sliders get their first estimates in advance.
    WORKERS.prepare(experiment(DEFAULTS, int(K)) for K in CONTROLS["K"].stops)
    WORKERS.prepare(
        HistogramExperiment(int(D), DEFAULTS.method_names, None, DEFAULTS.seed) for D in CONTROLS["D"].stops
    )
    # Bokeh runs a full garbage collection after each visit. Without the libraries' objects to walk, that is quick.
    # The benchmark's row "Server memory after 200 visits" misses its target without this.
    gc.collect()
    gc.freeze()


def create_page(lessons: Path | None = None, join_url: str | None = None) -> pn.Template:
    """The dashboard for the current session, opened at the session's link."""
    return open_page(Site(lessons, {join_url: "Classroom"} if join_url else None))


def open_page(site: Site) -> pn.Template:
    """Build the page for the current session, and arrange for it to be closed when the visit ends."""
    if pn.config.autoreload:
        _watch_assets()
    _warm_up()
    keys = keys_of_the_link()
    keys.pop("explorer", None)
    page = Page(Course.load(site.lessons), keys, site)
    document = pn.state.curdoc
    if document and document.session_context:
        document.on_event(ConnectionLost, lambda _: _end_visit(page, document.session_context))
        pn.state.on_session_destroyed(lambda _: page.close())
        if pn.config.autoreload and pn.state.location:  # Panel's own reload needs its script, which the page lacks.
            pn.state.location.param.watch(lambda _: page.channel.ask_to_reload(), "reload")
    return page.template


def keys_of_the_link() -> dict[str, str]:
    """The keys of the current session's link, without Bokeh's own keys. A repeated key has its last value."""
    return {
        name: values[-1].decode(errors="replace")
        for name, values in pn.state.session_args.items()
        if not name.startswith("bokeh-")
    }


def _watch_assets() -> None:
    """`panel serve --dev` watches only Python modules by itself. Each visit also reads the page's files again."""
    for path in ASSETS.rglob("*.*"):
        watch(str(path))
    templates.cache_clear()
    import_map.cache_clear()


def _end_visit(page: Page, context: Any) -> None:
    """A page never reconnects: it loads again. So its work, its seat and its memory need not be kept for it."""
    page.close()
    context.session.request_expiration()
