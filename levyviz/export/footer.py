"""The settings that decide a figure, in words. They follow from the figure's controls."""

import zlib
from collections.abc import Iterable
from dataclasses import replace

from ..figures.figure import Drawing, Figure
from ..inputs import links
from ..keys import as_text
from ..settings import CONTROLS, KEYS, Settings
from ..views import VIEWS

_LISTED_EIGENVALUES = 6


def footer(s: Settings, figure: Figure, drawing: Drawing) -> str:
    """Two pictures of a figure that differ in more than their theme get different footers."""
    parts = [f"levyviz · {VIEWS[s.view].title} · {', '.join(phrases(s, figure.controls))}.", drawing.used]
    return " ".join(filter(None, [*parts, framing_note(s, figure, drawing)]))


def framing_note(s: Settings, figure: Figure, drawing: Drawing) -> str:
    """The pin, the hidden curves and the zoom, if there are any."""
    if not (chart := drawing.chart):
        return ""
    sentences = []
    if figure.ghost and (pinned := links.pinned(s)):
        now = phrases(s, figure.controls)
        then = phrases(pinned, figure.controls)
        changed = [phrase for phrase in then if phrase not in now]
        # A switch that is off has no phrase. If one was off in the pin, only the whole list tells the two apart.
        switched = any(_phrase(s, name) and not _phrase(pinned, name) for name in links.PINNED if name in CONTROLS)
        sentences.append(f"Faint curves: {', '.join(then if switched or not changed else changed)}.")
    slugs = {name.removeprefix(f"{figure.name}.") for name in s.hide}
    if hidden := replace(chart, hidden=frozenset()).hiding(slugs).hidden:
        names = {name.partition(" #")[0] for name in hidden}  # Numbered curves are hidden together.
        sentences.append(f"Hidden: {'; '.join(sorted(names))}.")
    if zoom := s.zoom_of(figure.name):
        left, right, bottom, top = str(zoom).split(":")[1:]
        sentences.append(f"Zoom: {left} to {right} of the width, {bottom} to {top} of the height.")
    return " ".join(sentences)


def phrases(s: Settings, controls: Iterable[str]) -> list[str]:
    """The values of these controls, as in "D = 8", in the page's order. Controls with no effect are left out."""
    named = {*controls, "fitted"}
    if s.drawn and "seed" in named:  # Then the path on show is a later one of the seed's, wherever its button is.
        named |= {"drawn", "given"}
    found = (_phrase(s, name) for name, control in CONTROLS.items() if name in named and control.applies(s))
    return [phrase for phrase in found if phrase]


def _phrase(s: Settings, name: str) -> str:
    if name == "spectrum":
        return _spectrum(s)
    if name == "pair":
        return f"modes ({s.i}, {s.j})"
    if name not in KEYS:  # A button that only moves another control.
        return ""
    control = CONTROLS[name]
    value = getattr(s, name)
    if isinstance(value, bool):
        return f"“{control.label}” on" if value else ""
    if control.options and isinstance(value, str):
        return f"{control.label} “{dict(control.options)[value]}”"
    if name in ("t", "drawn") and value == getattr(links.DEFAULTS, name):
        return ""
    return f"{control.symbol or name} = {as_text(value)}"


def _spectrum(s: Settings) -> str:
    if s.spectrum != "custom":
        return "power law" if s.spectrum == "power" else "exponential decay"
    tail = f" with a tail of {as_text(s.tail)}" if s.tail else ""
    if len(s.eta) <= _LISTED_EIGENVALUES:
        return f"eigenvalues ({', '.join(map(as_text, s.eta))}){tail}"
    checksum = zlib.crc32(as_text(s.eta).encode())
    return f"{len(s.eta)} eigenvalues from {s.eta[0]:.4g} to {s.eta[-1]:.4g} (checksum {checksum:08x}){tail}"
