"""Settings to and from link keys. Each key is read alone, so one bad value never spoils the others."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any
from urllib.parse import parse_qsl, urlencode

from ..keys import as_text
from ..settings import KEYS, Settings
from ..views import MOST_FIGURES, VIEWS
from .controls import CONTROLS

DEFAULTS = Settings()
ALWAYS = ("rho", "K", "D", "h", "seed", "i", "j", "view")
"""The keys in every link. The others appear when they are not at their defaults."""
PINNED = tuple(name for name, key in KEYS.items() if key.pinned)
LESSON_KEYS = ("lesson", "step", "guess", "reveal", "track")
_SYMBOLS = {"rho": "ρ", "alpha": "α", "gamma": "γ", "tol": "ε", "reach": "ℓ"}
_SPELLINGS = {name.lower(): name for name in KEYS} | {symbol: name for name, symbol in _SYMBOLS.items()}
_TRACKER = re.compile(r"(?:utm|mc|mtm|pk|hsa)_\w+|\w*clid|[gw]braid|igshid|mkt_tok|_ga|_gl|_hs\w+", re.IGNORECASE)
_FIGURES = {name for view in VIEWS.values() for name in view.by_name}


def quoted(text: str) -> str:
    """A user's text, short and printable, for a message."""
    shown = "".join(c if c.isprintable() else "?" for c in text[:40])
    return f"“{shown}{'…' * (len(text) > 40)}”"


def parse(query: str) -> dict[str, str]:
    return tidy(dict(parse_qsl(query.removeprefix("?"), keep_blank_values=True)))


def tidy(keys: Mapping[str, str]) -> dict[str, str]:
    """A link's keys without what typing, mail programs and trackers did to them. The exact spelling goes first."""
    tidied = {}
    for name, value in sorted(keys.items(), key=lambda item: item[0] in KEYS):
        bare = re.sub(r"^(?:amp;|#38;)+", "", name.strip())
        if bare and not _TRACKER.fullmatch(bare):
            tidied[_SPELLINGS.get(bare.lower(), bare)] = value
    return tidied


def apply(settings: Settings, changes: Mapping[str, Any]) -> tuple[Settings, list[str]]:
    """The settings with every valid change made, and a sentence for each invalid one."""
    values: dict[str, Any] = {}
    problems = []
    for name, value in changes.items():
        text = as_text(value).strip()
        if name not in KEYS:
            problems.append(f"There is no setting called {quoted(name)}.")
            continue
        try:
            values[name] = KEYS[name].read(text)
        except ValueError:
            problems.append(f"{name} must be {KEYS[name].expects}, not {quoted(text)}.")
    for check in (_check_view, _check_modes, _check_pair, _check_pin):
        problems += check(settings, values)
    return replace(settings, **values), problems


@lru_cache(maxsize=64)  # A class's pages ask for the same link.
def to_query(settings: Settings, base: Settings = DEFAULTS) -> str:
    """The link for `settings`, to be read on top of `base` or of the defaults."""

    def needed(name: str) -> bool:
        if name == "step":
            return bool(settings.lesson)
        return name in ALWAYS or _differs(settings, name) or getattr(settings, name) != getattr(base, name)

    return _encode(settings, filter(needed, KEYS))


def pin_of(settings: Settings) -> str:
    """The value of `pin` that freezes these settings."""
    return _encode(settings, (n for n in PINNED if n == "seed" or _differs(settings, n)))


def pinned(settings: Settings) -> Settings | None:
    """The settings behind the faint curves: the pinned values, and the current ones for all other keys."""
    if not settings.pin:
        return None
    return apply(replace(settings, **{name: getattr(DEFAULTS, name) for name in PINNED}), parse(settings.pin))[0]


def pin_differences(settings: Settings) -> str:
    """The pinned values that differ from the current ones, in words."""
    ghost = pinned(settings) or settings
    names = [name for name in PINNED if getattr(ghost, name) != getattr(settings, name)]
    return ", ".join(dict.fromkeys(_in_words(name, getattr(ghost, name)) for name in names))


def _in_words(name: str, value: Any) -> str:
    if name in ("eta", "tail"):
        return "other eigenvalues"
    if name == "drawn":
        return f"{value or 'many'} drawn"
    if isinstance(value, bool):
        return f"“{CONTROLS[name].label}” {'on' if value else 'off'}"
    if isinstance(value, str):
        return f"“{dict(CONTROLS[name].options)[value]}”"
    return f"{_SYMBOLS.get(name, name)} = {as_text(value)}"


def _differs(settings: Settings, name: str) -> bool:
    """From what a link without this key means: with `eta` alone, the spectrum is the custom one."""
    return getattr(settings, name) != getattr(DEFAULTS, name) or (name == "spectrum" and bool(settings.eta))


def _encode(settings: Settings, names: Iterable[str]) -> str:
    return urlencode({name: as_text(getattr(settings, name)) for name in names}, safe=",:")


# Each check below drops or completes entries of `values` so that they fit together.


def _check_view(old: Settings, values: dict[str, Any]) -> Iterable[str]:
    if values.get("view", old.view) not in VIEWS:
        yield f"view must be one of {', '.join(VIEWS)}, not {quoted(values.pop('view'))}."
    view = VIEWS[values.get("view", old.view)]
    names = list(view.by_name)
    if unknown := [name for name in values.get("figures", ()) if name not in names]:
        del values["figures"]
        yield f"The {view.name} view has the figures {', '.join(names)}, but no {quoted(unknown[0])}."
    if len(values.get("figures", ())) > MOST_FIGURES:
        yield f"A page has room for {MOST_FIGURES} figures, not {len(values.pop('figures'))}."
    if unknown := [zoom.figure for zoom in values.get("zoom", ()) if zoom.figure not in _FIGURES]:
        del values["zoom"]
        yield f"There is no figure called {quoted(unknown[0])} to zoom into."
    if view.name != old.view:
        values.setdefault("figures", ())


def _check_modes(old: Settings, values: dict[str, Any]) -> Iterable[str]:
    new = replace(old, **values)
    if new.spectrum == "custom" and not new.eta:
        values.pop("spectrum", None)
        values.pop("eta", None)
        yield "spectrum=custom needs the eigenvalues too, under the key eta."
    elif values.get("eta") and "spectrum" not in values and not old.eta:
        values["spectrum"] = "custom"
    new = replace(old, **values)
    if new.max_K < new.K:
        if "K" in values:
            yield f"K is at most {new.max_K}, the number of your eigenvalues."
        values["K"] = new.max_K


def _check_pair(old: Settings, values: dict[str, Any]) -> Iterable[str]:
    K = values.get("K", old.K)
    for name in "ij":
        if values.get(name, 0) > K:
            yield f"{name} must be at most K = {K}, not {values.pop(name)}."
    if "i" in values and values["i"] == values.get("j"):
        yield f"i and j must differ: a mode has no area with itself. Both were {values.pop('j')}."
    i, j = (min(values.get(name, getattr(old, name)), K) for name in "ij")
    if i == j:  # The index that was not asked for gives way: it swaps, or else steps aside.
        previous = old.j if "j" in values else old.i
        other = previous if i != previous <= K else i - 1 or 2
        i, j = (i, other) if "i" in values else (other, j)
    values.update(i=i, j=j)


def _check_pin(old: Settings, values: dict[str, Any]) -> Iterable[str]:
    if values.get("pin"):
        keys = parse(values["pin"])
        if not keys or not set(keys) <= set(PINNED) or apply(DEFAULTS, keys)[1]:
            yield f"pin must hold valid settings, not {quoted(values.pop('pin'))}."
