"""The explorer's parts that can be placed on a page: a group of controls, one figure, and the whole."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

import panel as pn

from ..dashboard.drawings import ShownFigure
from ..figures.figure import Figure
from ..inputs import links
from ..inputs.controls import toggled_pin, usual_controls
from ..plots.look import Theme
from ..settings import CONTROLS, SIDEBAR, Settings
from ..views import VIEWS, View
from . import panes
from .card import Card
from .changes import view_of
from .handshake import Handshake
from .style import html, variables
from .widgets import Actions, ControlBox


@dataclass(frozen=True)
class State:
    """All that the parts show."""

    view: View
    settings: Settings
    shown: dict[Figure, ShownFigure]
    message: str
    playing: str
    """The name of the slider that moves by itself, if one does."""
    share_done: float

    @property
    def controls(self) -> list[str]:
        """The names of the controls that act on the view's figures, or that choose among them."""
        return [name for name in usual_controls(self.settings, self.view) if CONTROLS[name].applies(self.settings)]


class Part(Protocol):
    layout: pn.Column

    def figures(self, settings: Settings) -> Sequence[Figure]:
        """The figures that it needs drawn."""

    def show(self, state: State) -> None: ...


class Controls:
    """Widgets for the controls that `choose` names. Each control's widgets are made when they are first needed."""

    def __init__(self, role: str, choose: Callable[[State], Sequence[str]], actions: Actions) -> None:
        self._choose = choose
        self._actions = actions
        self._boxes: dict[str, ControlBox] = {}
        self.layout = panes.box(role)

    def figures(self, settings: Settings) -> Sequence[Figure]:
        return ()

    def show(self, state: State) -> None:
        names = self._choose(state)
        for name in names:
            if name not in self._boxes:
                self._boxes[name] = ControlBox(name, self._actions)
            self._boxes[name].show(state.settings, state.playing)
        panes.set_children(self.layout, [self._boxes[name].layout for name in names])


class OneFigure:
    """A figure that stays on show when the explorer goes to another view."""

    def __init__(self, figure: Figure, actions: Actions) -> None:
        self._card = Card(figure, actions.change, can_enlarge=False)
        self.layout = self._card.layout

    def figures(self, settings: Settings) -> Sequence[Figure]:
        return (self._card.figure,)

    def show(self, state: State) -> None:
        self._card.show(state.shown[self._card.figure], state.settings)


class Whole:
    """The views' buttons, the controls and the grid of figures."""

    def __init__(self, actions: Actions, *, has_views: bool) -> None:
        self._actions = actions
        self._settings = links.DEFAULTS
        self._cards: dict[Figure, Card] = {}
        self._views = panes.widget(
            pn.widgets.RadioButtonGroup, "tabs", options={view.title: name for name, view in VIEWS.items()}
        )
        self._views.param.watch(self._choose_view, "value")
        self._sidebar = Controls("sidebar", lambda state: [n for n in state.controls if n in SIDEBAR], actions)
        self._row = Controls("row", lambda state: [n for n in state.controls if n not in SIDEBAR], actions)
        self._pin = panes.button("Pin", self._toggle_pin)
        self._notes = panes.text("", "notes")
        self._intro = panes.text("", "intro")
        self._grid = panes.box("grid")
        side = panes.box("side", self._sidebar.layout, self._pin, self._notes)
        main = panes.box("main", self._intro, self._row.layout, self._grid)
        self.layout = panes.box("whole", *([self._views] if has_views else []), side, main)

    def figures(self, settings: Settings) -> Sequence[Figure]:
        return view_of(settings).shown(settings)

    def show(self, state: State) -> None:
        settings = self._settings = state.settings
        self._views.value = settings.view
        self._sidebar.show(state)
        self._row.show(state)
        self._pin.label = "Unpin" if settings.pin else "Pin"
        self._notes.object = html("notes", settings, links.pin_differences(settings), state.share_done)
        self._intro.object = html("intro", state.view)
        figures = state.view.shown(settings)
        self._pin.visible = any(figure.ghost for figure in figures)
        can_enlarge = len(figures) > 1 or bool(settings.figures)
        if list(self._cards) != figures:
            self._cards = {figure: Card(figure, self._actions.change, can_enlarge=can_enlarge) for figure in figures}
        for figure, card in self._cards.items():
            card.show(state.shown[figure], settings)
        self._grid.css_classes = ["grid", f"of-{len(figures)}"]
        panes.set_children(self._grid, [card.layout for card in self._cards.values()])

    def _choose_view(self, event: object) -> None:
        if self._views.value != self._settings.view:  # A new view starts with its whole path and a whole run.
            self._actions.change({"view": self._views.value, "t": 1, "drawn": 0})

    def _toggle_pin(self) -> None:
        self._actions.change(toggled_pin(self._settings))


class Placed:
    """A part that stands by itself in a layout. It brings the theme's colours, and a place for messages."""

    def __init__(self, part: Part, *, in_notebook: bool) -> None:
        self.part = part
        self._handshake = Handshake() if in_notebook else None
        self._notice = panes.text("", "notice")
        self.layout = panes.box("placed", self._notice, part.layout)
        if self._handshake:
            self.layout.append(self._handshake.pane)

    @property
    def can_update(self) -> bool:
        return not (self._handshake and self._handshake.is_pending)

    def show(self, state: State) -> None:
        self.layout.styles = variables(Theme(state.settings.dark, state.settings.projector))
        self._notice.object = html("notice", state.message)
        self.part.show(state)
