"""A part of the page with a life of its own, such as a dialog."""

from typing import Any

from markupsafe import Markup


class Feature:
    """A method named `on_…` answers the page's action of that name."""

    @property
    def busy(self) -> bool:
        """Whether the page should ask again soon."""
        return False

    def reply_entries(self) -> dict[str, Any]:
        """Entries for the reply, which scripts read through `onReply`. It may change the settings."""
        return {}

    def regions(self) -> dict[str, Markup]:
        """HTML by element id. The page sends what has changed."""
        return {}

    def close(self) -> None:
        """The visit has ended."""
