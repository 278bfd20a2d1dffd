"""Likely mistakes that show only in a whole step. Each gets a warning, and the lesson loads as it is written."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..experiments.jobs import Job
from ..inputs import links
from ..inputs.controls import CONTROLS
from ..plots.chart import slug
from ..settings import Settings
from ..views import VIEWS
from .directives import is_pasted_link, keys_of
from .outline import Directive, Option, Text
from .reasons import reason_in
from .records import Step

Sections = dict[str, list[Text]]
"""A step's parts by their section: "intro", "predict", "reveal" or "why not"."""
Advice = tuple[int, str]
"""A line's number, and what to say about that line."""

_SUBHEADING = re.compile(r"#{3,}\s.+|\*\*[^*]+\*\*:?")
_LIST_ITEM = re.compile(
    r"""( [-*+•]                       # - Rises
        | \d{1,2}[.)]                  # 1. Rises
        | [*_(]*[A-Ea-e][*_]*[.):][*_]*  # A) Rises, (a) Rises, **A.** Rises
        )\s+\S.*""",
    re.VERBOSE,
)


def in_step(step: Step, sections: Sections) -> Iterator[Advice]:
    yield from _swallowed_steps(sections)
    yield from _unmarked_options(step, sections["predict"])
    yield from _misplaced_reasons(step, sections["reveal"])
    yield from _idle_keys(step, sections)


def _swallowed_steps(sections: Sections) -> Iterator[Advice]:
    """A step whose heading is not ## becomes part of the step before, and its `set:` changes that step's picture."""
    for section, parts in sections.items():
        subheading = None
        earlier_keys: dict[str, str] = {}
        for part in parts:
            if not part.code and _SUBHEADING.fullmatch(part.source.strip()):
                subheading = part
            if not (isinstance(part, Directive) and part.name == "set"):
                continue
            keys = keys_of(part.value)
            replaced = [name for name, value in keys.items() if earlier_keys.get(name, value) != value]
            if subheading and (earlier_keys or section != "intro"):
                yield subheading.line, "this heading starts no step, so its set: changes the step before. Write ##."
            elif replaced:
                yield part.line, f"this line replaces the step's earlier {replaced[0]}. Start a new step with ##."
            earlier_keys |= keys
            subheading = None


def _unmarked_options(step: Step, parts: list[Text]) -> Iterator[Advice]:
    """List items under ### Predict that stand beside the options, or in their place."""
    filled = [part for part in parts if part.source.strip()]
    for index, part in enumerate(filled):
        is_item = type(part) is Text and not part.code and _LIST_ITEM.fullmatch(part.source.strip())
        neighbours = filled[max(index - 1, 0) : index + 2]
        if is_item and (not step.options or any(isinstance(other, Option) for other in neighbours)):
            yield part.line, "this line is shown as text. An option is written - [ ], and the right one - [x]."
            return
    if len(step.options) == 1:
        yield step.line, "this step has only one option. Write each option on its own line, after - [ ] or - [x]."


def _misplaced_reasons(step: Step, parts: list[Text]) -> Iterator[Advice]:
    """Lines such as `- A: …` under ### Reveal, which a heading with another name has left there."""
    subheading = None
    for part in parts:
        line = part.source.strip()
        if _SUBHEADING.fullmatch(line):
            subheading = part
        elif subheading and (reason := reason_in(line)) and set(reason.letters) <= set(step.wrong_letters):
            yield subheading.line, "to start this section of a step, write ### Why not on a line of its own."
            return


def _acts_on(name: str, s: Settings) -> bool:
    view = VIEWS[s.view]
    return name in view.switches or any(name in figure.controls for figure in view.shown(s))


def _idle_keys(step: Step, sections: Sections) -> Iterator[Advice]:
    """Keys and controls that change none of the step's figures, most often because `view=` is missing.

    The keys that every link has, such as K and D, count as used: they still hold when the reader leaves the lesson.
    """
    states = [step.before, step.after or step.before]
    directives = [part for parts in sections.values() for part in parts if isinstance(part, Directive)]
    for part in directives:
        if part.name == "controls":
            names = list(step.controls or ())
        elif part.name == "set" and not is_pasted_link(part.value):  # A link also holds keys of other views.
            names = [name for name in keys_of(part.value) if name in CONTROLS and name not in links.ALWAYS]
        else:
            continue
        for name in names:
            if not any(_acts_on(name, s) for s in states):
                yield part.line, f"{name} does nothing to this step's figures. {_where_it_acts(name)}"


def _where_it_acts(name: str) -> str:
    places = [
        f"view={view.name} figures={figure.name}"
        for view in VIEWS.values()
        for figure in view.by_name.values()
        if name in figure.controls
    ]
    return f"It acts on {places[0]}, for example." if places else "Leave it out."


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
    """The curves on show, each named as figure.curve."""

    def first_estimates(*jobs: Job) -> Any:
        return tuple(job.run(0) for job in jobs)

    for figure in VIEWS[s.view].shown(s):
        if chart := figure.draw(replace(s, hide=()), first_estimates).chart:
            for layer in chart.layers:
                yield f"{figure.name}.{slug(layer.name)}"
                yield f"{figure.name}.{chart.slug_of(layer.name)}"
