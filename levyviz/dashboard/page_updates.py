"""The parts of the page that change, as HTML by element id, and the state of the controls."""

from typing import Any

from markupsafe import Markup

from ..export.files import snippet
from ..inputs import links
from ..inputs.controls import CONTROLS
from ..plots.look import Look
from ..settings import as_text
from ..typeset import macros
from ..views import VIEWS
from .drawings import Drawings
from .transfers import Transfers
from .user_settings import UserSettings

SLOTS = max(len(view.figures) for view in VIEWS.values())


def regions(user: UserSettings, drawings: Drawings, transfers: Transfers) -> dict[str, Markup]:
    s, parts = user.settings, macros("parts.html")
    look, view, step = Look(s.dark, s.projector), VIEWS[s.view], user.course.step(s)
    html = {
        "intro": parts.intro(view),
        "notices": parts.notices(user.problems, user.report),
        "eigenvalue-error": Markup.escape(transfers.upload_note),
        "trace-note": parts.trace_note(s),
        "pin-note": parts.pin_note(s.pin, links.pin_differences(s)),
        "progress": parts.progress(drawings.share_done, user.paused),
        "lesson": parts.lesson(user.course, s, step) if step else Markup(),
        "export-figures": parts.export_figures([c.figure for c in drawings.shown if c.drawing and c.drawing.chart]),
        "export-note": Markup.escape(transfers.export_note),
        "snippet": Markup.escape(snippet(s)),
    }
    # Formulas, fitted slopes and captions would give a prediction's answer away.
    spoilers = not step or (step.captions and (s.reveal or not step.after))
    for index, card in enumerate(drawings.shown):
        html[f"head-{index}"] = parts.card_head(
            index, card, look, spoilers, not step and len(view.figures) > 1, bool(s.figures)
        )
        html[f"foot-{index}"] = parts.card_foot(card, spoilers, "D" in user.controls)
    return html


def page_state(user: UserSettings, drawings: Drawings) -> dict[str, Any]:
    s = user.settings
    return {
        "query": user.query,
        "place": [s.view, s.lesson, s.step, ",".join(s.figures)],
        "values": {name: as_text(getattr(s, name)) for name in (*CONTROLS, "i", "j") if hasattr(s, name)},
        "controls": user.controls,
        "maxK": s.max_K,
        "ownEigenvalues": bool(s.eta),
        "flags": {"dark": s.dark, "projector": s.projector, "pin": bool(s.pin), "lesson": bool(s.lesson)},
        "cards": [
            {
                "name": card.figure.name,
                "waiting": card.waiting,
                "plot": bool(card.drawing and card.drawing.chart),
                "clickable": bool(card.figure.click),
            }
            for card in drawings.shown
        ],
    }
