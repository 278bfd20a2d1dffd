"""A part of the page with a life of its own, such as a dialog."""

from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from ..figures.figure import Figure


class Feature:
    """A method named `on_…` answers the page's action of that name."""

    @property
    def busy(self) -> bool:
        """Whether the page should ask again soon."""
        return False

    def intercepts(self, request: Mapping[str, Any]) -> bool:
        """It sees each request first. If it says yes, nothing else acts on the request."""
        return False

    def reply_entries(self) -> dict[str, Any]:
        """Entries for the reply, which scripts read through `onReply`. It may change the settings."""
        return {}

    def figures(self) -> tuple[Figure, ...]:
        """Figures to show in place of the view's."""
        return ()

    def regions(self) -> dict[str, Markup]:
        """HTML by element id. The page sends what has changed."""
        return {}

    def state(self) -> dict[str, Any]:
        """Entries for the scripts' `state`."""
        return {}

    def close(self) -> None:
        """The visit has ended."""
