"""What the user does in a plot: clicks, zooms and the legend's switches."""

from collections.abc import Mapping
from typing import Any

from ..plots.zoom import Zoom
from .drawings import Drawings
from .feature import Feature
from .user_settings import UserSettings


class PlotClicks(Feature):
    def __init__(self, user: UserSettings, drawings: Drawings) -> None:
        self._user = user
        self._drawings = drawings

    def on_click(self, click: Mapping[str, Any]) -> None:
        for figure in (shown.figure for shown in self._drawings.shown):
            if figure.name == click["figure"] and figure.click:
                self._user.act("set", figure.click(self._user.settings, click["x"], click["y"]))

    def on_zoom(self, request: Mapping[str, Any]) -> None:
        """`box` is in fractions of what the plot shows. Without a box, the zoom ends."""
        s = self._user.settings
        name = request["figure"]
        zooms = [zoom for zoom in s.zoom if zoom.figure != name]
        if "box" in request:
            unzoomed = self._unzoomed(name)
            before = s.zoom_of(name) or unzoomed
            after = before.into(*request["box"], within=unzoomed)
            if not after.covers(unzoomed):
                zooms.append(after)
        self._user.act("set", {"zoom": zooms})

    def _unzoomed(self, name: str) -> Zoom:
        """The window that a figure shows without a zoom."""
        for shown in self._drawings.shown:
            if shown.figure.name == name and shown.drawing and shown.drawing.unzoomed:
                return shown.drawing.unzoomed
        return Zoom(name)

    def on_legend(self, entry: Mapping[str, str]) -> None:
        """Hide or show one curve of one figure. If the curve was hidden in all figures, the others keep it hidden."""
        hidden = list(self._user.settings.hide)
        series = entry["series"]
        if series in hidden:
            hidden.remove(series)
            hidden += [f"{shown.figure.name}.{series}" for shown in self._drawings.shown]
        own = f"{entry['figure']}.{series}"
        if own in hidden:
            hidden = [name for name in hidden if name != own]
        else:
            hidden.append(own)
        self._user.act("set", {"hide": hidden})
