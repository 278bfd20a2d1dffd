"""The link keys as Param parameters, so that other people's widgets and functions can depend on them."""

from typing import Any

import param

from ..inputs import links
from ..settings import CONTROLS, KEYS, Settings
from ..views import VIEWS

NAMES = tuple(name for name in KEYS if name not in links.LESSON_KEYS)
"""The settings that an explorer has. It shows no lessons."""


def values_of(settings: Settings) -> dict[str, Any]:
    """The values that an explorer's parameters have at these settings."""
    return {name: getattr(settings, name) for name in NAMES}


def _parameter(name: str) -> param.Parameter:
    """The bounds are soft ones, which only shape a widget. The explorer checks each value as it would a link's."""
    default = getattr(links.DEFAULTS, name)
    control = CONTROLS.get(name)
    shared: dict[str, Any] = {
        "default": default,
        "label": control.label if control else name,
        "doc": f"{control.help if control else ''} It must be {KEYS[name].expects}.".strip(),
        "allow_refs": True,
    }
    if name == "view":
        return param.Selector(objects={view.title: view.name for view in VIEWS.values()}, **shared)
    if control and control.options:
        return param.Selector(objects={text: KEYS[name].read(value) for value, text in control.options}, **shared)
    if isinstance(default, bool):
        return param.Boolean(**shared)
    if isinstance(default, int | float):
        ends: Any = (control.stops[0], control.stops[-1]) if control and control.stops else None
        return (param.Integer if isinstance(default, int) else param.Number)(softbounds=ends, **shared)
    return param.String(**shared) if isinstance(default, str) else param.Parameter(**shared)


LinkParameters: Any = param.parameterized_class("LinkParameters", {name: _parameter(name) for name in NAMES})
"""A base class with one parameter for each of `NAMES`."""
