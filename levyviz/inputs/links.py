"""Settings to and from link keys. Each key is read alone, so one bad value never spoils the others."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any
from urllib.parse import parse_qsl, urlencode

from ..keys import as_text
from ..settings import CONTROLS, KEYS, Settings
from ..views import MOST_FIGURES, VIEWS, View

DEFAULTS = Settings()
ALWAYS = ("rho", "K", "D", "h", "seed", "i", "j", "view")
"""The keys in every link. The others appear when they are not at their defaults."""
PINNED = tuple(name for name, key in KEYS.items() if key.pinned)
LESSON_KEYS = ("lesson", "step", "guess", "reveal", "track")
_SYMBOLS = {"rho": "ρ", "alpha": "α", "gamma": "γ", "tol": "ε", "reach": "ℓ"}
"""The letters that the page shows for some keys. A link may use these letters as keys."""
_SPELLINGS = {name.lower(): name for name in KEYS} | {symbol: name for name, symbol in _SYMBOLS.items()}
_TRACKERS = (
    r"(?:utm|mc|mtm|pk|hsa)_\w+",  # Campaigns, as in utm_source.
    r"\w*clid|[gw]braid|igshid",  # Clicks, as in fbclid.
    r"mkt_tok|_ga|_gl|_hs\w+",  # Visitors, as in _hsenc.
)
_TRACKER = re.compile("|".join(_TRACKERS), re.IGNORECASE)
_ESCAPED_AMPERSAND = re.compile(r"^(?:amp;|#38;)+")
"""What is left of &amp; or &#38; in front of a key, after a link was copied from HTML."""
_LONGEST_QUOTE = 40
_FIGURES = {name for view in VIEWS.values() for name in view.by_name}


def quoted(text: str) -> str:
    """A user's text, short and printable, for a message."""
    shown = "".join(character if character.isprintable() else "?" for character in text[:_LONGEST_QUOTE])
    ellipsis = "…" if len(text) > _LONGEST_QUOTE else ""
    return f"“{shown}{ellipsis}”"


def parse(query: str) -> dict[str, str]:
    return tidy(dict(parse_qsl(query.removeprefix("?"), keep_blank_values=True)))


def tidy(keys: Mapping[str, str]) -> dict[str, str]:
    """A link's keys without what typing, mail programs and trackers did to them.

    If a link has a key in two spellings, such as K and k, the exact spelling wins.
    """
    tidied = {}
    for name, value in sorted(keys.items(), key=lambda item: item[0] in KEYS):
        bare = _ESCAPED_AMPERSAND.sub("", name.strip())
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
    changed = replace(settings, **values)
    if "figures" not in changes:
        newly_zoomed = {zoom.figure for zoom in changed.zoom if not settings.zoom_of(zoom.figure)}
        changed = _showing(changed, newly_zoomed, given_keys=changes)
    return changed, problems


def _missing_figures(settings: Settings, names: Collection[str]) -> list[str]:
    """Those of the named figures that the view has, but does not show at these settings."""
    view = VIEWS[settings.view]
    shown = {figure.name for figure in view.shown(settings)}
    return [name for name in view.by_name if name in names and name not in shown]


def _choices(view: View) -> Iterator[tuple[str, Any]]:
    """Each value of each key that chooses among the view's figures, such as ("stage", 2)."""
    for name in view.switches:
        yield name, True
    for name in {name for figure in view.figures for name in figure.controls if CONTROLS[name].kind == "stepper"}:
        for value, _ in CONTROLS[name].options:
            yield name, int(value)


def _showing(settings: Settings, names: Collection[str], given_keys: Collection[str]) -> Settings:
    """The settings, changed so that the view shows those of the named figures that it has.

    A link that makes the view's choice itself, as with `stage`, stays as it is: its zoom is left from another stage.
    """
    if not names or settings.lesson:
        return settings
    missing = _missing_figures(settings, names)
    view = VIEWS[settings.view]
    if not missing or any(name in given_keys for name, _ in _choices(view)):
        return settings
    for name, value in _choices(view):
        chosen = replace(settings, **{name: value})
        if not _missing_figures(chosen, names):
            return chosen
    shown = [figure.name for figure in view.shown(settings)]
    return replace(settings, figures=(*shown, *missing)[:MOST_FIGURES])


@lru_cache(maxsize=64)  # A class's pages ask for the same link.
def to_query(settings: Settings, base: Settings = DEFAULTS) -> str:
    """The link for `settings`, to be read on top of `base` or of the defaults."""

    def needed(name: str) -> bool:
        if name == "step":
            return bool(settings.lesson)
        if name == "figures" and settings.zoom and _missing_figures(settings, [zoom.figure for zoom in settings.zoom]):
            return True  # Without this key, the link would show the figures that it zooms.
        return name in ALWAYS or _differs(settings, name) or getattr(settings, name) != getattr(base, name)

    return _encode(settings, filter(needed, KEYS))


def pin_of(settings: Settings) -> str:
    """The value of `pin` that freezes these settings."""
    return _encode(settings, (name for name in PINNED if name == "seed" or _differs(settings, name)))


def pinned(settings: Settings) -> Settings | None:
    """The settings behind the faint curves: the pinned values, and the current ones for all other keys."""
    if not settings.pin:
        return None
    defaults = {name: getattr(DEFAULTS, name) for name in PINNED}
    pinned_settings, _ = apply(replace(settings, **defaults), parse(settings.pin))
    return pinned_settings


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
    """Whether a link needs this key. A link with `eta` always needs `spectrum`, since `eta` alone means "custom"."""
    return getattr(settings, name) != getattr(DEFAULTS, name) or (name == "spectrum" and bool(settings.eta))


def _encode(settings: Settings, names: Iterable[str]) -> str:
    return urlencode({name: as_text(getattr(settings, name)) for name in names}, safe=",:")


# Each check below drops or completes entries of `values` so that they fit together, and yields its complaints.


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
    pair = {name: min(values.get(name, getattr(old, name)), K) for name in "ij"}
    if pair["i"] == pair["j"]:
        # The index that was not asked for gives way. It takes the other index's old value, or else a neighbour.
        taken = pair["i"]
        freed = old.j if "j" in values else old.i
        neighbour = taken - 1 if taken > 1 else 2
        gives_way = "j" if "i" in values else "i"
        pair[gives_way] = freed if freed != taken and freed <= K else neighbour
    values.update(pair)


def _check_pin(old: Settings, values: dict[str, Any]) -> Iterable[str]:
    if values.get("pin"):
        keys = parse(values["pin"])
        has_pinned_keys_only = bool(keys) and set(keys) <= set(PINNED)
        if not has_pinned_keys_only or apply(DEFAULTS, keys)[1]:
            yield f"pin must hold valid settings, not {quoted(values.pop('pin'))}."
