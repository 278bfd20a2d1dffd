"""The lines of a step that are not text: `set:`, `controls:`, `captions:`, `pin:` and `track:`."""

import re
from dataclasses import replace

from ..inputs import links
from ..inputs.controls import CONTROLS
from .records import Step

_SWITCH = {"yes": True, "true": True, "on": True, "1": True, "no": False, "false": False, "off": False, "0": False}


def apply_directive(step: Step, name: str, value: str) -> None:
    value = value.removesuffix("\\").strip().strip("`")  # A hard line break, and the marks of inline code.
    if name == "controls":
        step.controls = tuple(map(_control, value.replace(",", " ").split()))
    elif name == "captions":
        if value.lower() not in _SWITCH:
            raise ValueError("captions: takes yes or no.")
        step.captions = _SWITCH[value.lower()]
    elif name == "track":
        step.more = "more" in value.lower()
    elif name == "pin":
        if not step.after or value.lower() not in _SWITCH:
            raise ValueError("pin: takes yes or no, and belongs under ### Reveal.")
        step.after = replace(step.after, pin=links.pin_of(step.before) if _SWITCH[value.lower()] else "")
    else:
        state, problems = links.apply(step.after or step.before, _keys(value))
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


def _keys(value: str) -> dict[str, str]:
    """Either key=value words, or a link pasted from the dashboard: bare, in <…>, or as [text](…)."""
    if value.startswith(("<", "[")):
        value = value.rstrip(">)")
    words = re.sub(" ?= ?", "=", " ".join(value.rpartition("?")[2].split()))
    return links.parse("&".join(words.split()))
