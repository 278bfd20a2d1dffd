"""Likely mistakes that leave a lesson readable. Each gets a warning, and the lesson loads as it is written."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..experiments.jobs import Job
from ..inputs import links
from ..inputs.controls import CONTROLS
from ..plots.chart import slug
from ..settings import KEYS, Settings
from ..views import VIEWS
from .outline import Directive, Heading, Option, Text, Underlined
from .records import Step

_SECTION = re.compile(r"[#*_>\s]*(predict|reveal|why not)([*_:?#\s]*|[*_]*:[*_]*\s.*|[*_]{2}\s.*)", re.IGNORECASE)
_IMAGE = re.compile(r"!\[[^\]]{0,500}\][(\[]|<img\s")
_LOOKALIKES = (
    (re.compile(r"#{2,3}([^#\s].*)?|\u200b#{2,3} .*"), "a heading is ## or ###, a space and a title."),
    (
        re.compile(
            r"[-+*_`>\s]{0,6}(sets?|settings?|controls?|pin|captions?)[*_`\s]{0,4}[:：].*|set\s+\w+=\S.*", re.IGNORECASE
        ),
        "to take effect, this line must start with set:, controls:, pin: or captions:, spelled so.",
    ),
    (re.compile(r"[-+*_`>\s]{0,6}track[*_`\s]{0,4}[:：]\s*\S*", re.IGNORECASE), "write track: more, or track: short."),
    (re.compile(r"([-*+]|\w{1,2}[.)])?\s?\[\s?[xX✓*]?\s?\]\s*[^\s(\[:].*"), "an option is written - [ ] or - [x]."),
    (re.compile(r"<!--(?!.*-->).*"), "a comment hides no steps or settings, and ends with its paragraph."),
)


def in_any_part(part: Text, previous: Text | None) -> Iterator[str]:
    """Advice on a part of the file, wherever it stands. `previous` is the last part before it that is not blank."""
    if part.code:
        return
    line = part.source.strip()
    if _IMAGE.search(re.sub("`[^`]*`", "", line)):
        yield "images are not shown. Choose a figure with set:, or link to the image as [text](address)."
    if (found := _SECTION.fullmatch(line)) and not (isinstance(part, Heading) and (part.level != 2 or found[2])):
        yield f"to start this section of a step, write ### {found[1].capitalize()} on a line of its own."
    if isinstance(previous, Directive) and type(part) is Text and _continues(previous, line):
        yield "this line is shown as text. set: and controls: take one line each, as in set: K=5 D=16."


def in_text(part: Text) -> Iterator[str]:
    """Advice on a part that was read as text."""
    if isinstance(part, Underlined):
        yield "this underlined heading starts no step. Write ## before it if it should."
    elif isinstance(part, Directive):
        yield f"{part.name}: takes effect only inside a step."
    elif isinstance(part, Option):
        if part.right:
            yield "options belong under ### Predict."
    elif not part.code:
        yield from (advice for pattern, advice in _LOOKALIKES if pattern.fullmatch(part.source.strip()))


def _continues(directive: Directive, line: str) -> bool:
    """Whether the line holds only settings or controls, as a wrapped line or YAML would."""
    words = re.sub(r"\s*[=:]\s*", "=", line.lstrip("-* ")).split()
    if directive.name == "controls" and words and all(word.rstrip(",") in CONTROLS for word in words):
        return True
    names = links.parse("&".join(words)).keys() - set(links.LESSON_KEYS)
    return all("=" in word for word in words) and any(name in KEYS for name in names)


def unknown_curves(step: Step) -> Iterator[str]:
    """Advice on each name in the step's `hide=` that is no curve of its figures. This draws them, from few samples."""
    states = [s for s in dict.fromkeys((step.before, step.after)) if s and s.hide]
    curves = dict.fromkeys(curve for s in states for curve in _curves(s))
    names = dict.fromkeys(curve.partition(".")[2] for curve in curves)
    for hidden in dict.fromkeys(name for s in states for name in s.hide):
        if hidden not in curves and hidden not in names:
            choice = f"Its curves are {', '.join(names)}." if names else "It has no plot."
            yield f"this step has no curve {links.quoted(hidden)} to hide. {choice}"


def _curves(s: Settings) -> Iterator[str]:
    """Each as figure.curve."""

    def first_estimates(*jobs: Job) -> Any:
        return tuple(job.run(0) for job in jobs)

    for figure in VIEWS[s.view].shown(s):
        if chart := figure.draw(replace(s, hide=()), first_estimates).chart:
            for layer in chart.layers:
                yield from (f"{figure.name}.{name}" for name in (slug(layer.name), chart.slug_of(layer.name)))
