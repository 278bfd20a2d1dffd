"""Lines that are probably meant otherwise than they are read. Each gets a warning, and the lesson loads as written.

The functions here look at one line at a time. step_mistakes.py looks at a whole step.
"""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from ..inputs import links
from ..inputs.controls import CONTROLS
from ..settings import KEYS
from .outline import Directive, Heading, Option, Text, Underlined

_SECTION_NAME = re.compile(
    r"""[#*_>\s]* (?P<name>predict|reveal|why\ not)
        (?P<rest> [*_:?#\s]*          # **Predict**, or #### Why not
                | [*_]*:[*_]*\s.*     # **Reveal:** It rises.
                | [*_]{2}\s.*         # **Reveal** It rises.
        )""",
    re.IGNORECASE | re.VERBOSE,
)
_OTHER_SECTION_NAMES = {
    "Why not": re.compile(r"#{3,}\s.*\b(wrong|incorrect|distractors?|why not)\b.*", re.IGNORECASE),
    "Predict": re.compile(r"#{3,}\s\W*(options|choices|quiz|(your )?guess)\W*", re.IGNORECASE),
}
_INLINE_CODE = re.compile("`[^`]*`")
_IMAGE = re.compile(r"!\[[^\]]{0,500}\][(\[]|<img\s")
_HEADING_WITHOUT_SPACE = re.compile(r"#{2,3}([^#\s].*)?|\u200b#{2,3} .*")
_CHECKBOX_LINE = re.compile(
    r"""([-*+]|\w{1,2}[.)])?\s?    # a list marker, or none
        \[\s?[xX✓*]?\s?\]\s*       # [x], [], [✓]
        [^\s(\[:].*                # text, but not the rest of a link such as [x](address)""",
    re.VERBOSE,
)
_NAME_AND_VALUE = re.compile(r"[-+*_`>\s]{0,6}(?P<name>[^\W_]{1,20})[*_`\s]{0,4}[:：=][*_`]*(?P<value>.*)")
_SET_WITHOUT_COLON = re.compile(r"set\s+\w+=\S.*", re.IGNORECASE)
_DIRECTIVE_SPELLINGS = ("set", "sets", "setting", "settings", "control", "controls", "pin", "caption", "captions")
_YES_OR_NO = ("yes", "no", "true", "false", "on", "off")
_SPELL_IT_SO = "to take effect, this line must start with set:, controls:, pin: or captions:, spelled so."


def in_any_part(part: Text, previous: Text | None) -> Iterator[str]:
    """Advice on a part of the file, wherever it stands. `previous` is the last part before it that is not blank."""
    if part.code:
        return
    line = part.source.strip()
    if _IMAGE.search(_INLINE_CODE.sub("", line)):
        yield "images are not shown. Choose a figure with set:, or link to the image as [text](address)."
    if section := _section_meant(part):
        yield f"to start this section of a step, write ### {section} on a line of its own."
    if type(part) is Text and (_is_only_settings(line) or _continues_controls(previous, line)):
        yield "this line is shown as text. set: and controls: take one line each, as in set: K=5 D=16."


def in_text(part: Text) -> Iterator[str]:
    """Advice on a part that was read as text."""
    line = part.source.strip()
    if isinstance(part, Underlined):
        yield "this underlined heading starts no step. Write ## before it if it should."
    elif isinstance(part, Directive):
        yield f"{part.name}: takes effect only inside a step."
    elif isinstance(part, Option):
        if part.right:
            yield "options belong under ### Predict."
    elif part.code:
        return
    elif _HEADING_WITHOUT_SPACE.fullmatch(line):
        yield "a heading is ## or ###, a space and a title."
    elif _CHECKBOX_LINE.fullmatch(line):
        yield "an option is written - [ ] or - [x]."
    elif not _is_only_settings(line):
        yield from _misspelled_directive(line)


def in_comments(parts: list[Text]) -> Iterator[tuple[int, str]]:
    """The line and the advice for each HTML comment that the page will not hide."""
    advice = "a comment hides no steps, options or settings, and ends with its paragraph. Delete what it should hide."
    opened_at = None
    for part in parts:
        if opened_at and (type(part) is not Text or not part.source.strip()):
            yield opened_at, advice
            opened_at = None
        marks = [] if part.code else re.findall("<!--|-->", _INLINE_CODE.sub("", part.source))
        if marks:
            opened_at = part.line if marks[-1] == "<!--" else None
    if opened_at:
        yield opened_at, advice


def _section_meant(part: Text) -> str | None:
    """The section that this line seems to start, though it does not."""
    line = part.source.strip()
    if found := _SECTION_NAME.fullmatch(line):
        if not isinstance(part, Heading) or (part.level == 2 and not found["rest"]):
            return found["name"].capitalize()
        if part.level != 3 or not found["rest"].strip("*_:?# "):
            return None  # It is a step's title, or it does start its section.
        return found["name"].capitalize()
    return next((name for name, pattern in _OTHER_SECTION_NAMES.items() if pattern.fullmatch(line)), None)


def _is_only_settings(line: str) -> bool:
    """Whether the line holds nothing but link keys with their values, as in `rho=3` or YAML's `- K: 5`."""
    words = re.sub(r"\s*[=:]\s*", "=", line.lstrip("-* ").strip("`")).split()
    if not all(word.partition("=")[2] for word in words):
        return False
    first_name = next(iter(links.parse(words[0])), None) if words else None
    return first_name in KEYS and first_name not in links.LESSON_KEYS and not _is_reason(line)


def _is_reason(line: str) -> bool:
    """Whether the line is one such as `- D: No.` under ### Why not, where D is an option and not the setting."""
    return bool(re.fullmatch(r"[-* ]*[A-Za-z]:\s+[^\d\s].*", line))


def _continues_controls(previous: Text | None, line: str) -> bool:
    """Whether the line is the second half of a wrapped `controls:` line."""
    words = line.lstrip("-* ").replace(",", " ").split()
    follows_controls = isinstance(previous, Directive) and previous.name == "controls"
    return follows_controls and bool(words) and all(word in CONTROLS for word in words)


def _misspelled_directive(line: str) -> Iterator[str]:
    if _SET_WITHOUT_COLON.fullmatch(line):
        yield _SPELL_IT_SO
    elif found := _NAME_AND_VALUE.fullmatch(line):
        name = found["name"].lower()
        value = found["value"].strip().lower()
        if name == "track":
            if len(value.split()) < 2:
                yield "write track: more, track: short, track: lecture or track: more lecture."
        elif name in _DIRECTIVE_SPELLINGS or _has_a_directives_value(name, value):
            yield _SPELL_IT_SO


def _has_a_directives_value(name: str, value: str) -> bool:
    """As in `pinned: yes`, `setup: K=5` or `sliders: K D`."""
    if value in _YES_OR_NO:
        return bool(get_close_matches(name, ("pin", "captions"), cutoff=0.6))
    controls = {control.lower() for control in CONTROLS}
    words = value.replace(",", " ").split()
    lists_controls = bool(words) and all(word in controls for word in words)
    if lists_controls:
        return bool(get_close_matches(name, ("controls", "sliders"), cutoff=0.6))
    return bool(get_close_matches(name, ("set", "settings"), cutoff=0.6)) and _is_only_settings(value)
