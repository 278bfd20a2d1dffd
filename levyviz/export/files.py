"""The files that a view can be saved as."""

from dataclasses import dataclass, replace

from ..experiments.jobs import Finish, run_to_end
from ..figures.figure import Drawing, Figure
from ..inputs import links
from ..settings import Settings
from ..views import VIEWS
from .finished import draw_all
from .footer import footer
from .pages import handout
from .snippet import snippet
from .table import table

MEDIA_TYPES = {
    "csv": "text/csv",
    "py": "text/x-python",
    "html": "text/html",
    "png": "image/png",
    "svg": "image/svg+xml",
    "pdf": "application/pdf",
}


@dataclass(frozen=True)
class File:
    name: str
    content: bytes
    media_type: str


def export(s: Settings, kind: str, figure: str = "", finish: Finish = run_to_end, *, plain: bool = False) -> File:
    """The view as "csv", "py" or "html", or one of its figures as "png", "svg" or "pdf".

    A `plain` picture has neither title nor footer.
    """
    if kind not in MEDIA_TYPES:
        raise ValueError(f"kind must be one of {', '.join(MEDIA_TYPES)}, not {links.quoted(kind)}")
    s, problems = links.apply(for_export(s), {"figures": figure} if figure else {})
    if problems:
        raise ValueError(" ".join(problems))
    name = ["levyviz", s.view, *s.figures[:1]] if figure else ["levyviz", s.view]
    if kind == "py":
        content = snippet(s).encode()
    elif kind == "csv":
        drawn = draw_all(VIEWS[s.view].with_extra_figures(s), finish)
        content = table(s, drawn).encode("utf-8-sig")  # The byte order mark makes Excel read ρ and η.
    elif kind == "html":
        content = handout(s, draw_all(s, finish)).encode()
    else:
        first, drawing = draw_all(s, finish)[0]
        content = _picture(s, first, drawing, kind, plain)
        if plain:
            name.append("plain")
    return File(f"{'-'.join(name)}.{kind}", content, MEDIA_TYPES[kind])


def for_export(s: Settings) -> Settings:
    """The settings without the lesson, and with the pin written anew, so that no text of a user's reaches a file."""
    pinned = links.pinned(s)
    unset = {name: getattr(links.DEFAULTS, name) for name in links.LESSON_KEYS}
    return replace(s, **unset, pin=links.pin_of(pinned) if pinned else "")


def _picture(s: Settings, figure: Figure, drawing: Drawing, kind: str, plain: bool) -> bytes:
    from ..plots.slides import picture  # Matplotlib loads only when someone exports.

    if not drawing.chart:
        raise ValueError(f"{figure.title} has no plot: save it as CSV or in the handout")
    title = "" if plain else figure.title
    line = "" if plain else footer(s, figure, drawing)
    return picture(drawing.chart, title, line, dark=s.dark, kind=kind)
