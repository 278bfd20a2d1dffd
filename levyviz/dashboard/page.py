"""One user's page: a Panel template, and the conversation that keeps it up to date.

The browser sends one request at a time. It gets one reply, with the plots' new data in the same message (see
messages.py). While sampling goes on, the reply says when to ask again. So a slow browser is never flooded, and the
sampling threads never touch the document. In a live class the server also sends replies unasked (see relay.py).
"""

import logging
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import panel as pn
from bokeh.document import Document
from bokeh.model import Model
from bokeh.models import Column
from markupsafe import Markup

from ..classroom.room import Room
from ..inputs import links
from ..inputs.controls import CONTROLS, PRESETS, SIDEBAR
from ..inputs.text import MAX_BYTES
from ..lessons.course import Course
from ..markup.templates import templates
from ..plots.look import Theme
from ..resources import ASSETS
from ..views import MOST_FIGURES, VIEWS
from .channel import Channel
from .downloads import Downloads
from .drawings import Drawings, report_failure
from .eigenvalue_dialog import EigenvalueDialog
from .feature import Feature
from .join_dialog import JoinDialog
from .live_class import FOLLOW, LiveClass
from .messages import Encoder
from .page_updates import page_state, regions
from .picture import Picture
from .plot_clicks import PlotClicks
from .relay import RELAY, Subscriber
from .static_files import FONT_URL, MODULES_URL, SCRIPT_URL
from .user_settings import UserSettings
from .workers import WORKERS

_FIRST_ESTIMATE_MS = 15
"""The wait for a first estimate, for each page that waits for one. It is about one turn of a worker."""
_REFINEMENT_MS = 300
"""The shortest wait for a better estimate."""
_FOLLOWER_REFINEMENT_MS = 1000
"""A follower waits longer, since each refinement costs every follower about 2 kB."""
_MS_PER_SAMPLING_PAGE = 60
"""In a crowd, each page that samples lengthens the wait for a better estimate by this much."""
_LONGEST_REPLY_SECONDS = 0.1
"""The relay pauses for at most this long while the lecturer's request is answered."""
_MS_PER_FOLLOWER = 2
"""About what the relay needs for one follower. A page that listened again sooner would delay the unserved pages."""
_SHELL = pn.Template((ASSETS / "page" / "shell/shell.html").read_text(encoding="utf-8")).template  # Compiled once.
log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Site:
    """What all pages of a server have in common."""

    lessons: Path | None = None
    join: Mapping[str, str] | None = None
    """For a classroom, each network's name by the address that students open."""
    room: Room | None = None
    alias: str = ""
    """A second path of a page that is served at the root. Links use it."""


class _Template(pn.Template):
    """Its roots are plain Bokeh models. Panel's own would need four more scripts, larger than BokehJS together."""

    def __init__(self, models: list[Model]) -> None:
        super().__init__(_SHELL)
        self._plain_models = models

    def server_doc(self, *arguments: Any, **options: Any) -> Document:
        document = super().server_doc(*arguments, **options)
        for model in self._plain_models:
            document.add_root(model)
        return document


class Page:
    def __init__(self, course: Course, keys: dict[str, str], site: Site | None) -> None:
        site = site or Site()
        keys = links.tidy(keys)
        was_following = keys.pop(FOLLOW, None) is not None
        asks_for_no_picture = set(keys) <= {"dark", "projector"}
        following = was_following or asks_for_no_picture
        self.user = UserSettings(course, keys)
        self.drawings = Drawings(WORKERS)
        self.features: list[Feature] = [
            EigenvalueDialog(self.user),
            Downloads(self.user, self.drawings, WORKERS),
            PlotClicks(self.user, self.drawings),
        ]
        if site.join is not None:
            self.features.append(JoinDialog(list(site.join)))
        self._room = site.room
        self._subscriber = Subscriber(RELAY, lambda: self.channel.push(self._update))
        self._class = LiveClass(site.room, self.user, self._subscriber, following=following) if site.room else None
        if self._class:  # The class comes last, to see what the other features have done to the settings.
            self.features.append(self._class)
        self.pictures: dict[int, Picture] = {}
        """By the card's number. A card keeps its last picture while its figure has none."""
        self.channel: Channel = Channel(lambda request: self.encode(self.reply_to(request)), self._subscriber.listen)
        self._encoder = Encoder()
        self._sent_html: dict[str, Markup] = {}
        self._refresh()
        self.template = self._build_template(site)

    def encode(self, reply: dict[str, Any]) -> bytes:
        """The message that carries a reply and the plots."""
        return self._encoder.encode(reply, self.pictures)

    def reply_to(self, request: dict[str, Any]) -> dict[str, Any]:
        """If the request fails, the settings stay as they were, and the reply shows the cause."""
        before = self.user.settings
        if request.get("whole"):  # The browser has met a failure, so nothing counts as delivered.
            self._encoder = Encoder()
            self._sent_html.clear()
        if request.get("action") != "poll":
            WORKERS.give_way()
        if self._class and self._class.leads:  # Bokeh 3.10 answers on a thread, while the relay goes on.
            RELAY.hold(_LONGEST_REPLY_SECONDS)
        try:
            if not (self._class and self._class.intercepts(request)):
                self._act(request["action"], request.get("value"))
            return self._reply(refine=not request.get("firstEstimatesOnly"))
        except Exception as error:
            log.exception("A request failed")
            self.user.settings = before
            self.user.problems = [f"That did not work: {error}"]
            return self._reply(refine=True)

    def close(self) -> None:
        """End the visit. A second call does no harm."""
        self._subscriber.close()
        self.drawings.close()
        for feature in self.features:
            feature.close()

    def _update(self) -> bytes:
        """What the class has done since the last reply."""
        before = self.user.settings
        reply = self._reply(refine=True)
        if self._room and self.user.settings != before:
            WORKERS.give_way()
            reply["listenAfter"] = _MS_PER_FOLLOWER * len(self._room.students)
        return self.encode(reply | {"pushed": True})

    def _act(self, action: str, value: Any) -> None:
        for feature in self.features:
            if handler := getattr(feature, f"on_{action}", None):
                return handler(value)
        if action != "poll":
            self.user.act(action, value)

    def _regions(self) -> dict[str, Markup]:
        html = regions(self.user, self.drawings)
        for feature in self.features:
            html |= feature.regions()
        return html

    def _state(self) -> dict[str, Any]:
        return page_state(self.user, self.drawings) | (self._class.state() if self._class else {})

    def _refresh(self, refine: bool = True) -> None:
        user = self.user
        figures = self._class.figures() if self._class else ()
        self.drawings.refresh(user.settings, figures, stopped_at=user.stopped_at, refine=refine, playing=user.playing)
        theme = Theme(user.settings.dark, user.settings.projector)
        for index, shown in enumerate(self.drawings.shown):
            try:
                if shown.drawing and shown.drawing.chart:
                    self.pictures[index] = shown.once(theme, partial(Picture.of, shown.drawing.chart, theme))
            except Exception as error:
                report_failure(shown, error)

    def _reply(self, *, refine: bool) -> dict[str, Any]:
        entries = {name: value for feature in self.features for name, value in feature.reply_entries().items()}
        self._refresh(refine)
        html = self._regions()
        state = self._state()
        wait = self._wait()
        changed = {name: str(markup) for name, markup in html.items() if self._sent_html.get(name) != markup}
        if self._class:
            self._class.pace(wait, waiting=self.drawings.waiting)
        self._sent_html.update(html)
        return {"html": changed, "state": state, "wait": wait, **entries}

    def _wait(self) -> int | None:
        """The ms after which the browser should ask again, if there is reason to.

        The wait grows with the number of waiting pages. Otherwise their questions would crowd out the sampling.
        """
        if self.drawings.waiting:
            return _FIRST_ESTIMATE_MS * max(1, WORKERS.queue_lengths().first_estimate)
        if self.drawings.share_done < 1 and not self.user.paused:
            shortest = _FOLLOWER_REFINEMENT_MS if self._class and self._class.following else _REFINEMENT_MS
            return max(shortest, _MS_PER_SAMPLING_PAGE * WORKERS.queue_lengths().sampling)
        return _REFINEMENT_MS if any(feature.busy for feature in self.features) else None

    def _build_template(self, site: Site) -> pn.Template:
        slots = [Column(name=f"slot-{index}", sizing_mode="stretch_both") for index in range(MOST_FIGURES)]
        template = _Template([*slots, self.channel.model])
        server_root = f"{pn.state.rel_path}/" if pn.state.rel_path else ""
        context = {
            "views": VIEWS,
            "controls": CONTROLS,
            "sidebar": SIDEBAR,
            "presets": PRESETS,
            "course": self.user.course,
            "html": self._regions(),
            "state": self._state(),
            "max_bytes": MAX_BYTES,
            "join": site.join,
            "alias": site.alias,
            "font_url": FONT_URL and server_root + FONT_URL,
            "modules_url": server_root + MODULES_URL,
        }
        for part in ("head", "top", "after"):
            template.add_variable(f"levyviz_{part}", templates().get_template(f"shell/{part}.html").render(context))
        template.add_variable("levyviz_html", context["html"])
        template.add_variable("levyviz_slots", MOST_FIGURES)
        template.add_variable("levyviz_script", server_root + SCRIPT_URL)
        return template
