"""The files that a view can be saved as."""

import base64
import csv
import io
import textwrap
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..experiments.jobs import Job, Result, run_to_end
from ..figures.figure import Drawing, Figure
from ..inputs import links
from ..keys import as_text
from ..settings import KEYS, Settings
from ..typeset import templates
from ..views import VIEWS
from .result import draw_all, rows_of, series_of

MEDIA_TYPES = {
    "csv": "text/csv",
    "py": "text/x-python",
    "html": "text/html",
    "png": "image/png",
    "svg": "image/svg+xml",
}
_COLUMNS = ("x", "y", "low", "high", "value")


@dataclass(frozen=True)
class File:
    name: str
    content: bytes
    media_type: str


def export(s: Settings, kind: str, figure: str = "", finish: Callable[[Job], Result] = run_to_end) -> File:
    """The view as "csv", "py" or "html", or one of its figures as "png" or "svg"."""
    s = _plain(replace(s, figures=(figure,)) if figure else s)
    if kind == "py":
        content = snippet(s).encode()
    elif kind == "csv":
        content = _table(s, draw_all(s, finish)).encode("utf-8-sig")  # The mark makes Excel read ρ and η.
    elif kind == "html":
        content = _handout(s, draw_all(s, finish)).encode()
    else:
        content = _picture(s, *draw_all(s, finish)[0], kind)
    return File(f"levyviz-{s.view}{'-' * bool(figure)}{figure}.{kind}", content, MEDIA_TYPES[kind])


def snippet(s: Settings) -> str:
    """A program that prints the view's numbers."""
    s = _plain(s)
    names = [name for name in links.parse(links.to_query(s)) if name not in ("view", "dark", "projector")]
    arguments = ", ".join([repr(s.view), *(f"{name}={getattr(s, name)!r}" for name in names)])
    lines = textwrap.fill(arguments, 84, break_long_words=False, break_on_hyphens=False)
    return (
        f"import levyviz\n\nresult = levyviz.compute_view(\n{textwrap.indent(lines, '    ')}\n)\n"
        "for figure, series in [*result.data.items(), *result.tables.items()]:\n"
        "    for name, columns in series.items():\n"
        "        print(ascii(f'{figure}: {name}'), ascii(columns))\n"
    )


def _plain(s: Settings) -> Settings:
    """Without the lesson, and with the pin respelled: no text that a user chose is left to reach a file."""
    ghost = links.pinned(s)
    unset = {name: getattr(links.DEFAULTS, name) for name in links.LESSON_KEYS}
    return replace(s, **unset, pin=links.pin_of(ghost) if ghost else "")


def _summary(s: Settings) -> str:
    spectrum = {"power": f"power law, ρ = {s.rho:g}", "exponential": f"exponential decay, ρ = {s.rho:g}"}
    pinned = links.pin_differences(s)
    return (
        f"{spectrum.get(s.spectrum, 'own eigenvalues')}, K = {s.K}, D = {s.D}, h = {s.h:g}, "
        f"seed {s.seed}, modes ({s.i}, {s.j}){f'; pinned: {pinned}' * bool(pinned)}"
    )


def _table(s: Settings, drawn: list[tuple[Figure, Drawing]]) -> str:
    """One tidy table. The settings are its first rows."""
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow(["figure", "series", *_COLUMNS, "text"])

    def note(figure: str, name: str, value: object = "", text: str = "") -> None:
        writer.writerow([figure, name, "", "", "", "", value, text])

    note("settings", "link", text="?" + links.to_query(s))
    for name in KEYS:
        if name not in links.LESSON_KEYS:
            note("settings", name, text=as_text(getattr(s, name)))
    for figure, drawing in drawn:
        if chart := drawing.chart:
            note("axes", f"{figure.name} x", text=chart.x.label)
            note("axes", f"{figure.name} y", text=chart.y.label)
        for name, columns in series_of(drawing).items():
            blank = [""] * next(iter(columns.values())).size
            values = [np.ravel(columns[column]).tolist() if column in columns else blank for column in _COLUMNS]
            writer.writerows([figure.name, name, *row, ""] for row in zip(*values, strict=True))
        for name, cells in rows_of(drawing.table).items() if drawing.table else ():
            for heading, value in cells.items():
                note(figure.name, f"{name}: {heading}", value)
    return file.getvalue()


def _picture(s: Settings, figure: Figure, drawing: Drawing, kind: str) -> bytes:
    from ..plots.slides import picture  # Matplotlib loads only when someone exports.

    if not drawing.chart:
        raise ValueError(f"{figure.title} is a table: save it as CSV")
    return picture(drawing.chart, figure.title, f"levyviz: {_summary(s)}. {drawing.used}", dark=s.dark, kind=kind)


def _handout(s: Settings, drawn: list[tuple[Figure, Drawing]]) -> str:
    paper = replace(s, dark=False)
    figures = [
        (figure, drawing, drawing.chart and base64.b64encode(_picture(paper, figure, drawing, "svg")).decode())
        for figure, drawing in drawn
    ]
    page = templates().get_template("handout.html")
    return page.render(
        view=VIEWS[s.view], figures=figures, summary=_summary(s), link=links.to_query(s), code=snippet(s)
    )
