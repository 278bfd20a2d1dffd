"""Each kind of control as Panel widgets.

A widget never holds the state. It asks the explorer for a change, and is then told the settings that resulted.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import panel as pn
from markupsafe import escape

from ..control_kinds import Control
from ..inputs import links
from ..inputs.controls import more_paths, new_path
from ..keys import as_text
from ..settings import CONTROLS, KEYS, Settings
from . import panes
from .changes import most_modes


@dataclass(frozen=True)
class Actions:
    """What a control can ask of its explorer."""

    change: Callable[[Mapping[str, Any]], None]
    play: Callable[[str], None]
    """Starts or stops the animation that moves the slider of this name."""


class ControlBox:
    """The widgets of one control. `layout` is the component to place."""

    def __init__(self, name: str, actions: Actions) -> None:
        self.name = name
        self.control: Control = CONTROLS[name]
        self.actions = actions
        self.settings = links.DEFAULTS
        self.playing = ""
        self._followers: list[tuple[Any, str, Callable[[Settings], Any]]] = []
        self._is_showing = False
        parts = _builder(name, self.control)(self)
        if self.control.help:
            parts.append(panes.text(str(escape(self.control.help)), "help"))
        self.layout = panes.box("control", *parts)
        self.layout.css_classes = ["control", f"control-{name}"]

    def show(self, settings: Settings, playing: str) -> None:
        self.settings = settings
        self.playing = playing
        self._is_showing = True
        try:
            for widget, parameter, value_at in self._followers:
                if getattr(widget, parameter) != (value := value_at(settings)):
                    setattr(widget, parameter, value)
        finally:
            self._is_showing = False

    def follow(self, widget: Any, parameter: str, value_at: Callable[[Settings], Any]) -> None:
        """Keep a parameter of the widget in step with the settings."""
        self._followers.append((widget, parameter, value_at))

    def bind(self, widget: Any, value_at: Callable[[Settings], Any], changes_for: Callable[[Any], Mapping]) -> Any:
        """Tie the widget's value to the settings in both directions, and return the widget."""

        def on_value(event: Any) -> None:
            if not self._is_showing:
                self.actions.change(changes_for(event.new))

        self.follow(widget, "value", value_at)
        widget.param.watch(on_value, "value")
        return widget

    def label(self) -> pn.pane.HTML:
        return panes.text(str(escape(self.control.label)), "label")


def _text_box(box: ControlBox, key: str, *classes: str) -> Any:
    """It reads what a link reads, such as 1/128."""
    widget = panes.widget(pn.widgets.TextInput, "typed", *classes)
    return box.bind(widget, lambda s: as_text(getattr(s, key)), lambda text: {key: text})


def _track(box: ControlBox) -> Any:
    """A slider over the control's stops, which need not be evenly spaced. A value between them gets the nearest."""
    stops = box.control.stops

    def position(s: Settings) -> int:
        return min(range(len(stops)), key=lambda index: abs(stops[index] - getattr(s, box.name)))

    slider = panes.widget(pn.widgets.IntSlider, "track", f"slider-{box.name}", end=len(stops) - 1)
    slider.param.update(show_value=False, tooltips=False)
    if box.name in ("K", "area_modes"):
        box.follow(slider, "end", lambda s: max(1, stops.index(most_modes(s))))
    return box.bind(slider, position, lambda index: {box.name: stops[index]})


def _play_button(box: ControlBox, key: str) -> Any:
    button = panes.button(box.control.label, partial(box.actions.play, key))
    box.follow(button, "label", lambda s: "Stop playing" if box.playing == key else box.control.label)
    return button


def _slider(box: ControlBox) -> list[Any]:
    return [box.label(), _text_box(box, box.name), _track(box)]


def _menu(box: ControlBox, changes_for: Callable[[str], Mapping] | None = None) -> list[Any]:
    menu = panes.widget(pn.widgets.Select, options={text: value for value, text in box.control.options})
    box.bind(menu, lambda s: as_text(getattr(s, box.name)), changes_for or (lambda value: {box.name: value}))
    return [box.label(), menu]


def _spectrum(box: ControlBox) -> list[Any]:
    """A user's own eigenvalues start as the present ones, in a box where they can be typed over."""

    def changes_for(spectrum: str) -> dict[str, Any]:
        if spectrum == "custom" and not box.settings.eta:
            return {"spectrum": spectrum, "eta": [f"{value:.3g}" for value in box.settings.kept]}
        return {"spectrum": spectrum}

    eigenvalues = _text_box(box, "eta", "wide")
    box.follow(eigenvalues, "visible", lambda s: s.spectrum == "custom")
    return [*_menu(box, changes_for), eigenvalues]


def _checkbox(box: ControlBox) -> list[Any]:
    checkbox = panes.widget(pn.widgets.Checkbox, label=box.control.label)
    return [box.bind(checkbox, lambda s: getattr(s, box.name), lambda value: {box.name: value})]


def _seed(box: ControlBox) -> list[Any]:
    button = panes.button("New path", lambda: box.actions.change(new_path(box.settings)))
    return [box.label(), _text_box(box, "seed"), button]


def _pair(box: ControlBox) -> list[Any]:
    return [box.label(), _text_box(box, "i", "short"), _text_box(box, "j", "short")]


def _stepper(box: ControlBox) -> list[Any]:
    options = {f"{value} {text}": value for value, text in box.control.options}
    buttons = panes.widget(pn.widgets.RadioButtonGroup, options=options)
    return [box.bind(buttons, lambda s: as_text(getattr(s, box.name)), lambda value: {box.name: value, "figures": ()})]


def _draws(box: ControlBox) -> list[Any]:
    def button(label: str, paths: int) -> Any:
        return panes.button(label, lambda: box.actions.change(more_paths(box.settings, paths)))

    return [box.label(), button("One", 1), button("Ten", 10), button("Many", 0)]


_BUILDERS: dict[str, Callable[[ControlBox], list[Any]]] = {
    "spectrum": _spectrum,
    "seed": _seed,
    "pair": _pair,
    "stepper": _stepper,
    "draws": _draws,
    "play": lambda box: [_play_button(box, "D")],
    "clock": lambda box: [_play_button(box, box.name), _track(box)],
}
"""The kinds of control that need more than a plain slider, menu or checkbox."""


def _builder(name: str, control: Control) -> Callable[[ControlBox], list[Any]]:
    """Any other kind of control gets the plain widget that suits its setting."""
    if control.kind in _BUILDERS:
        return _BUILDERS[control.kind]
    if name not in KEYS:  # It works through a script of the page, and has no setting to offer.
        return lambda box: []
    if control.stops:
        return _slider
    if control.options:
        return _menu
    if isinstance(getattr(links.DEFAULTS, name), bool):
        return _checkbox
    return lambda box: [box.label(), _text_box(box, name)]
