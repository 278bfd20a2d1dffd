"""The kinds of control. One call declares a setting, its link key and the control that changes it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from . import keys

Condition = Callable[[Any], bool]
"""A question about the current `Settings`."""


def always(settings: Any) -> bool:
    return True


@dataclass(frozen=True)
class Control:
    """How a setting is offered, on the page and in the explorer."""

    kind: str
    """The name of its macro in assets/page/controls/controls.html."""
    label: str
    help: str = ""
    stops: tuple[float, ...] = ()
    """A slider's positions. Its text box takes the values between them too."""
    options: tuple[tuple[str, str], ...] = ()
    """A menu's values, each with the text that the user sees."""
    applies: Condition = always
    """Whether the control has any effect at the given settings. If it has none, it is hidden."""
    symbol: str = ""
    """The letter that stands for the value in an export's footer, if that is not the setting's name."""


def with_control(setting: Any, control: Control) -> Any:
    """A setting that was declared with a function of `keys`, together with its control."""
    return field(default=setting.default, metadata={**setting.metadata, "control": control})


def slider(
    label: str,
    default: float,
    stops: Iterable[float],
    *,
    help: str = "",
    symbol: str = "",
    applies: Condition = always,
    pinned: bool = True,
    kind: str = "slider",
) -> Any:
    """A number from the first stop to the last. It must be a whole number if the default is an `int`."""
    positions = tuple(stops)
    low = positions[0]
    high = positions[-1]
    if isinstance(default, int):
        setting = keys.whole(default, int(low), int(high), pinned)
    else:
        setting = keys.number(default, low, high, pinned)
    return with_control(setting, Control(kind, label, help, positions, applies=applies, symbol=symbol))


def checkbox(label: str, *, applies: Condition = always, pinned: bool = False) -> Any:
    """A switch, which is off by default."""
    return with_control(keys.switch(pinned), Control("switch", label, applies=applies))


def menu(
    label: str, options: Mapping[str, str], *, applies: Condition = always, pinned: bool = False, kind: str = "select"
) -> Any:
    """One of the keys of `options`, whose values are the texts in the menu. The first option is the default."""
    control = Control(kind, label, options=tuple(options.items()), applies=applies)
    return with_control(keys.one_of(tuple(options), pinned), control)


def stepper(label: str, titles: tuple[str, ...]) -> Any:
    """A row of numbered buttons. The setting is the number, counted from 1."""
    options = tuple((str(number), title) for number, title in enumerate(titles, 1))
    return with_control(keys.whole(1, 1, len(titles)), Control("stepper", label, options=options))


def decades(low: int, high: int, steps: tuple[float, ...]) -> tuple[float, ...]:
    """Stops from 10**low to 10**high. Each decade has a stop at each of `steps` times its power of ten."""
    inner = [float(f"{step}e{power}") for power in range(low, high) for step in steps]
    return (*inner, float(f"1e{high}"))
