"""The lines of a step that are not text: `set:`, `controls:`, `captions:`, `pin:` and `track:`."""

import re
from dataclasses import replace

from ..inputs import links
from ..inputs.controls import CONTROLS
from .records import Step

_SWITCH = {"yes": True, "true": True, "on": True, "1": True, "no": False, "false": False, "off": False, "0": False}


def apply_directive(step: Step, name: str, value: str) -> None:
    """Raises ValueError if the value is not one that the directive takes."""
    words = _bare(value).lower()
    if name == "controls":
        step.controls = tuple(map(_control, _bare(value).replace(",", " ").split()))
    elif name == "captions":
        if words not in _SWITCH:
            raise ValueError("captions: takes yes or no.")
        step.captions = _SWITCH[words]
    elif name == "track":
        step.more = "more" in words
        step.lecture = "lecture" in words
    elif name == "pin":
        if not step.after or words not in _SWITCH:
            raise ValueError("pin: takes yes or no, and belongs under ### Reveal.")
        step.after = replace(step.after, pin=links.pin_of(step.before) if _SWITCH[words] else "")
    else:
        _apply_keys(step, keys_of(value))


def is_pasted_link(value: str) -> bool:
    return "?" in value


def keys_of(value: str) -> dict[str, str]:
    """The keys of a `set:` line: key=value words, or a pasted link, which may stand in <…> or as [text](…)."""
    value = _bare(value)
    if value.startswith(("<", "[")):
        value = value.rstrip(">)")
    query = " ".join(value.rpartition("?")[2].split())
    words = re.sub(" ?= ?", "=", query).split()
    return links.parse("&".join(words))


def _bare(value: str) -> str:
    """The value without a hard line break after it, and without the marks of inline code."""
    return value.removesuffix("\\").strip().strip("`")


def _apply_keys(step: Step, keys: dict[str, str]) -> None:
    state, problems = links.apply(step.after or step.before, keys)
    if problems:
        raise ValueError(problems[0])
    if step.after:
        step.after = state
    else:
        step.before = state


def _control(word: str) -> str:
    for name in CONTROLS:
        if name.lower() == word.lower():
            return name
    raise ValueError(f"there is no control {links.quoted(word)}. Choose from {', '.join(CONTROLS)}.")
