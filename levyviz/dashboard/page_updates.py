"""The parts of the page that change, as HTML by element id, and the state of the controls."""

from functools import lru_cache, partial
from typing import Any

from markupsafe import Markup

from ..inputs import links
from ..inputs.controls import CONTROLS
from ..keys import as_text
from ..markup.templates import macros
from ..plots.look import Theme
from ..settings import Settings
from ..views import VIEWS
from .drawings import Drawings, ShownFigure
from .user_settings import UserSettings


def regions(user: UserSettings, drawings: Drawings) -> dict[str, Markup]:
    s = user.settings
    parts = macros("shell/parts.html")
    cards = macros("figures/cards.html")
    theme = Theme(s.dark, s.projector)
    step = user.course.step(s)
    html = {
        **_settings_regions(s),
        "lesson": macros("lesson/lesson.html").lesson(user.course, s, step) if step else Markup(),
        "notices": parts.notices(user.problems, user.report),
        "progress": parts.progress(drawings.share_done, user.paused),
    }
    resizable = not s.lesson and (len(drawings.shown) > 1 or bool(s.figures))
    spoilers = user.spoilers
    buttons = not s.lesson or "D" in user.controls  # A table's buttons set D.
    for index, shown in enumerate(drawings.shown):
        head = partial(cards.head, index, shown, theme, spoilers, resizable, s)
        foot = partial(cards.foot, shown, spoilers, buttons)
        html[f"head-{index}"] = shown.once(("head", index, spoilers, s), head)
        html[f"foot-{index}"] = shown.once(("foot", spoilers, buttons), foot)
    return html


@lru_cache(maxsize=8)  # The pages of a class have equal settings.
def _settings_regions(s: Settings) -> dict[str, Markup]:
    parts = macros("shell/parts.html")
    return {
        "intro": parts.intro(VIEWS[s.view]),
        "trace-note": parts.trace_note(s),
        "pin-note": parts.pin_note(s.pin, links.pin_differences(s)),
    }


@lru_cache(maxsize=8)
def _control_values(s: Settings) -> dict[str, str]:
    return {name: as_text(getattr(s, name)) for name in (*CONTROLS, "i", "j") if hasattr(s, name)}


def page_state(user: UserSettings, drawings: Drawings) -> dict[str, Any]:
    s = user.settings
    return {
        "query": user.query,
        "place": [s.view, s.lesson, s.step, ",".join(s.figures)],
        "values": _control_values(s),
        "controls": user.controls,
        "maxK": s.max_K,
        "ownEigenvalues": bool(s.eta),
        "flags": {"dark": s.dark, "projector": s.projector, "pin": bool(s.pin), "lesson": bool(s.lesson)},
        "cards": [_card_state(user, shown) for shown in drawings.shown],
    }


def _card_state(user: UserSettings, shown: ShownFigure) -> dict[str, Any]:
    s = user.settings
    drawing = shown.drawing
    state = {
        "name": shown.figure.name,
        "waiting": shown.waiting,
        "plot": bool(drawing and drawing.chart),
        "clickable": bool(shown.figure.click),
        "hasCalculation": bool(drawing and drawing.calculation and user.spoilers),
    }
    if drawing and (chart := drawing.chart):
        state["limits"] = [[float(end) for end in limits] for limits in chart.limits]
        state["equal"] = chart.equal
        state["zoomed"] = bool(s.zoom_of(shown.figure.name))
        # When this text changes under a slider, the page says that the plot has a new scale.
        state["frame"] = "" if s.fitted or state["zoomed"] else str([chart.x.steady, chart.y.steady])
    return state
