"""Lines that hold several named numbers, as `a = 1, b = 2` does."""

import re

from .cells import REAL
from .names import is_setting
from .notes import Line

_PAIR = re.compile(rf"""[\s,;]*("[^"]{{1,60}}"|[^\s=:,;][^=:,;]{{0,60}}?) ?[=:] *([-+]?{REAL})(?=[\s,;]|$)""")


def pairs_in(text: str) -> list[tuple[str, str]]:
    """The names and their numbers, if the line is nothing else."""
    pairs, at = [], 0
    while pair := _PAIR.match(text, at):
        pairs.append((pair[1], pair[2]))
        at = pair.end()
    return [] if text[at:].strip(" ,;.") else pairs


def is_settings(text: str) -> bool:
    """As in `rho = 2, K = 10`."""
    pairs = pairs_in(text)
    return len(pairs) > 1 and all(is_setting(name) for name, _ in pairs)


def spread(lines: list[Line]) -> list[Line]:
    """Lines that repeat the same names become a table. Otherwise each pair gets a line of its own."""
    if not any(text.count("=") + text.count(":") > 1 for _, text in lines):
        return lines
    found = [[] if is_settings(text) else pairs_in(text) for _, text in lines]
    names = [";".join(name for name, _ in pairs) for pairs in found if len(pairs) > 1]
    records = len(names) > 1 and len(set(names)) == 1
    header = names[:1]
    result = []
    for line, pairs in zip(lines, found, strict=True):
        if len(pairs) < 2:
            result.append(line)
        elif records:
            result += [Line(line.number, text) for text in (*header, ";".join(value for _, value in pairs))]
            header = []
        else:
            result += [Line(line.number, f"{name} = {value}") for name, value in pairs]
    return result
