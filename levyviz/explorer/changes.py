"""How an explorer reads and checks new settings: as a link's, with further rules for a user's own equation."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..inputs import links
from ..inputs.arguments import link_values
from ..keys import as_text, names
from ..settings import KEYS, MAX_K, Settings
from ..solving.equation import Equation, checked
from ..views import OWN_EQUATION, VIEWS, View

_FOR_AN_EQUATION = ("K", "area_modes", "D", "h", "goal", "seed", "methods", "trueareas")
"""The settings that act on a user's equation. The equation itself fixes the others, such as Q."""
_FOR_ANY_FIGURE = ("figures", "zoom", "hide", "pin", "fitted", "dark", "projector")
_FEWEST_MODES = 2
"""The least value of the key K. An equation with a single mode runs with that mode."""


def view_of(settings: Settings) -> View:
    return OWN_EQUATION if settings.equation else VIEWS[settings.view]


def first_settings(equation: Equation | None) -> Settings:
    """The defaults. A user's equation starts with all its modes, and with areas for all pairs of them."""
    if equation is None:
        return links.DEFAULTS
    settings = Settings(view=OWN_EQUATION.name, equation=checked(equation))
    if equation.K < _FEWEST_MODES:  # It has no areas, so the slider for them stays hidden.
        return replace(settings, K=_FEWEST_MODES)
    return replace(settings, K=most_modes(settings), area_modes=most_modes(settings))


def most_modes(settings: Settings) -> int:
    """The largest value that K and `area_modes` can have."""
    if settings.equation:
        return min(max(settings.equation.K, _FEWEST_MODES), MAX_K)
    return settings.max_K


def plain_values(values: Mapping[str, Any]) -> dict[str, Any]:
    """A program's values as a link can hold them. An empty tuple, the default of `eta`, is a link's empty text."""
    empty = {name: "" for name, value in values.items() if isinstance(value, tuple) and not value}
    return link_values({**values, **empty})


def read(name: str, value: Any) -> Any:
    """One setting's value, checked by itself. `apply` checks whether it fits the other settings."""
    plain = plain_values({name: value})
    try:
        result = KEYS[name].read(as_text(plain[name]).strip())
        if name != "view" or result in VIEWS:
            return result
    except ValueError:
        pass
    _, problems = links.apply(links.DEFAULTS, plain)
    raise ValueError(" ".join(problems))


def apply(settings: Settings, changes: Mapping[str, Any]) -> tuple[Settings, list[str]]:
    """The settings with every valid change made, and a sentence for each invalid one."""
    if not settings.equation:
        return links.apply(settings, changes)
    allowed = {name: value for name, value in changes.items() if name in _FOR_AN_EQUATION + _FOR_ANY_FIGURE}
    problems = [
        f"{links.quoted(name)} has no effect on your equation. Its settings are {', '.join(_FOR_AN_EQUATION)}."
        for name in changes
        if name not in allowed
    ]
    # A link checks the figures against the page's views, and none of those has this equation's figures.
    figures = names(as_text(allowed.pop("figures", settings.figures)))
    if unknown := [name for name in figures if name not in OWN_EQUATION.by_name]:
        problems.append(
            f"Your equation has the figures {', '.join(OWN_EQUATION.by_name)}, but no {links.quoted(unknown[0])}."
        )
        figures = settings.figures
    changed, more_problems = links.apply(replace(settings, figures=()), allowed)
    for name in ("K", "area_modes"):
        if name in allowed and getattr(changed, name) > most_modes(settings):
            problems.append(f"{name} is at most {settings.equation.K}, the number of your equation's modes.")
            changed = replace(changed, **{name: getattr(settings, name)})
    return replace(changed, figures=figures), problems + more_problems
