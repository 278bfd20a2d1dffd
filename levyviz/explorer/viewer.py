"""`Explorer`: it holds the settings, has the figures drawn, and tells its parts what to show."""

import logging
import sys
import threading
import time
from collections.abc import Callable, Mapping
from typing import Any

import panel as pn
import param

from ..dashboard.drawings import Drawings
from ..dashboard.workers import Workers
from ..inputs.arguments import refuse_lessons
from ..markup.templates import templates
from ..settings import CONTROLS
from ..solving.equation import Equation
from .changes import apply, first_settings, plain_values, read, view_of
from .layout import Controls, OneFigure, Part, Placed, State, Whole
from .parameters import NAMES, LinkParameters, values_of
from .timer import Timer, can_wait, is_served
from .widgets import Actions

_FIRST_ESTIMATE_MS = 25
"""How soon to look again while a figure has no estimate at all."""
_REFINEMENT_MS = 400
"""How soon to look for a better estimate. Each one costs a redrawing."""
_FIRST_OUTPUT_SECONDS = 1.0
"""How long a notebook's cell may wait for first estimates."""
_FRAME_MS = 100
"""The least time between two frames of an animation."""
_PLAY_MS = 8000
"""About how long an animation takes, if its slider has few enough stops."""
_NO_TRACEBACKS = logging.NullHandler()
"""A card shows its own failure. Without any handler, Python would also fill the notebook's cell with tracebacks."""


class Explorer(LinkParameters, pn.viewable.Viewer):
    """Panel sliders and live HoloViews plots of a view, for a notebook's cell or a Panel app of your own.

    Each setting is a parameter under its link key. So ``explorer.D = 40`` redraws the figures that D acts on, and
    your own widgets and functions can depend on ``explorer.param.D``. A bad value changes nothing: the explorer
    keeps its picture and shows a message.

    Parameters
    ----------
    view : str
        A view's name, as in a link.
    equation : Equation, optional
        An equation of your own, in place of a view. The explorer then shows its solution, its orders, its cost and
        its plan. Its settings are ``K``, ``area_modes``, ``D``, ``h``, ``seed`` and the target error ``goal``.
    **settings
        Link keys, such as ``rho``, ``K``, ``D``, ``h`` and ``seed``. A value may be a Panel widget, which the
        setting then follows. ``eta`` may be a covariance matrix.

    Raises
    ------
    ValueError
        If one of these first settings is bad.

    Examples
    --------
    >>> explorer = Explorer("areas", D=1)
    >>> explorer.D = 40
    >>> explorer.D = 0
    >>> explorer.D, explorer.message
    (40, 'D must be a whole number from 1 to 1024, in plain digits, not “0”.')
    """

    equation = param.Parameter(constant=True, doc="The user's own equation, or None.")
    message = param.String(doc="Why the last change was refused. It is empty if the change was made.")

    _workers = Workers(owns_process=False)
    """The threads that sample. All explorers share them, and so the results for equal settings."""
    _is_ready = False

    def __init__(self, view: str = "overview", *, equation: Equation | None = None, **settings: Any) -> None:
        refuse_lessons(settings)
        if isinstance(view, Equation):
            raise ValueError("view must be a view's name. For an equation, write Explorer(equation=...)")
        given = settings if equation is not None and view == "overview" else {"view": view, **settings}
        followed = {name: value for name, value in given.items() if param.parameterized.resolve_ref(value)}
        present = {name: param.parameterized.resolve_value(value) for name, value in followed.items()}
        self._settings, problems = apply(first_settings(equation), plain_values(given | present))
        if problems:
            raise ValueError(" ".join(problems))
        super().__init__(equation=equation, **values_of(self._settings))
        self._drawings = Drawings(self._workers)
        self._placed: list[Placed] = []
        self._whole: pn.Column | None = None
        self._actions = Actions(self._change, self._toggle_play)
        self._playing = ""
        self._timer = Timer(self._draw)
        self._frame_timer = Timer(self._next_frame)
        self._lock = threading.RLock()  # A notebook's kernel may run cells and widgets' messages on two threads.
        self._is_ready = True
        self.param.watch(self._on_parameters, list(NAMES))
        self.param.update(followed)

    def __panel__(self) -> pn.Column:
        if self._whole is None:
            self._whole = self._place(Whole(self._actions, has_views=self.equation is None))
        return self._whole

    def controls(self, *names: str) -> pn.Column:
        """The controls of these names, to place in a layout of your own.

        Without names, they are the controls that act on the view, and they change with the view.
        """
        if unknown := [name for name in names if name not in CONTROLS]:
            raise ValueError(f"a control must be one of {', '.join(CONTROLS)}, got {unknown[0]!r}")
        chosen = list(dict.fromkeys(names))
        return self._place(Controls("controls", lambda state: chosen or state.controls, self._actions))

    def figure(self, name: str) -> pn.Column:
        """One figure of the present view, with its legend and caption, to place in a layout of your own."""
        figures = view_of(self._settings).by_name
        if name not in figures:
            raise ValueError(f"figure must be one of {', '.join(map(repr, figures))}, got {name!r}")
        return self._place(OneFigure(figures[name], self._actions))

    def __repr__(self) -> str:
        defaults = values_of(first_settings(self.equation))
        changed = [f"{name}={value!r}" for name, value in values_of(self._settings).items() if value != defaults[name]]
        if self.equation:
            changed.insert(0, f"equation={self.equation!r}")
        return f"Explorer({', '.join(changed)})"

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> Any:
        """How a notebook shows it. Panel's scripts come with the output, so the cell needs no other and no network.

        Colab is always online, and Panel loads its scripts there once more for each cell.
        """
        from IPython.display import HTML, display

        pn.extension(inline="google.colab" not in sys.modules)
        display(HTML(templates().get_template("explorer/font.html").render()))
        return super()._repr_mimebundle_(include, exclude)

    def __setattr__(self, name: str, value: Any) -> None:
        """Read each setting as a link would. Param would raise an exception where no user of a widget sees it."""
        if self._is_ready and name in NAMES and not param.parameterized.resolve_ref(value):
            try:
                value = read(name, value)
            except ValueError as error:
                self.message = str(error)
                self._draw()
                return
            if self.message and value == getattr(self, name):  # Param reports no change, but the fault is over.
                self._change({})
        super().__setattr__(name, value)

    def _on_parameters(self, *events: param.parameterized.Event) -> None:
        now = {event.name: getattr(self, event.name) for event in events}
        if changes := {name: value for name, value in now.items() if value != getattr(self._settings, name)}:
            self._change(changes)

    def _change(self, changes: Mapping[str, Any], *, is_frame: bool = False) -> None:
        """Make every change that is valid. One change may bring another: a smaller K may lower i and j."""
        with self._lock:
            if not is_frame:
                self._playing = ""
            self._settings, problems = apply(self._settings, changes)
            self._workers.give_way()
            values = values_of(self._settings) | {"message": " ".join(problems)}
            try:
                self.param.update({name: value for name, value in values.items() if value != getattr(self, name)})
            finally:  # A watcher of the user's own may fail.
                self._draw()

    def _place(self, part: Part) -> pn.Column:
        with self._lock:
            if is_served() and not self._placed:
                pn.state.on_session_destroyed(lambda context: self._drawings.close())
            in_notebook = can_wait() and not is_served()
            placed = Placed(part, in_notebook=in_notebook)
            self._placed.append(placed)
            if in_notebook:
                logging.getLogger("levyviz").addHandler(_NO_TRACEBACKS)
                # A saved notebook keeps only an output's first state, so that state should have plots.
                deadline = time.monotonic() + _FIRST_OUTPUT_SECONDS
                self._sample_while(lambda: self._drawings.waiting and time.monotonic() < deadline)
            self._draw()
            return placed.layout

    def _draw(self) -> None:
        """Show the estimates so far, and come back for better ones. A plain script waits for the final ones."""
        with self._lock:
            drawings = self._drawings
            self._sample_while(lambda: not can_wait() and drawings.share_done < 1)
            shown = {each.figure: each for each in drawings.shown}
            state = State(
                view_of(self._settings), self._settings, shown, self.message, self._playing, drawings.share_done
            )
            ready = [placed for placed in self._placed if placed.can_update]
            with pn.io.hold(freeze=True):
                for placed in ready:
                    placed.show(state)
            if state.share_done == 1 and ready == self._placed:
                self._timer.stop()
                drawings.close()
            elif can_wait():
                self._timer.start(_FIRST_ESTIMATE_MS if drawings.waiting else _REFINEMENT_MS)

    def _sample_while(self, condition: Callable[[], bool]) -> None:
        """Bring the drawings up to date, and go on doing so for as long as the condition holds."""
        needed = [figure for placed in self._placed for figure in placed.part.figures(self._settings)]
        while needed:
            self._drawings.refresh(self._settings, list(dict.fromkeys(needed)), playing=bool(self._playing))
            if not condition():
                return
            time.sleep(_FIRST_ESTIMATE_MS / 1000)

    def _toggle_play(self, name: str) -> None:
        with self._lock:
            self._playing = "" if self._playing == name else name
            stops = CONTROLS[name].stops
            if self._playing and getattr(self._settings, name) == stops[-1]:
                self._change({name: stops[0]}, is_frame=True)
            self._draw()
            self._frame_timer.start(_FRAME_MS)

    def _next_frame(self) -> None:
        """Move the playing slider by one stop, once the last frame is drawn."""
        with self._lock:
            if not (name := self._playing):
                return
            stops = CONTROLS[name].stops
            if not self._drawings.waiting:
                later = [stop for stop in stops if stop > getattr(self._settings, name)]
                self._change({name: later[0]}, is_frame=len(later) > 1)
            self._frame_timer.start(max(_FRAME_MS, _PLAY_MS // len(stops)))
