"""The explorer's look: the page's colours and type, for Panel's components."""

from functools import cache

from ..markup.templates import macros
from ..plots.look import Ink, Theme
from ..resources import ASSETS

_INKS: dict[str, Ink] = {"text": "text", "paper": "paper", "accent": "violet", "bad": "vermilion"}
"""The inks behind the style sheets' variables. layout.css mixes the other colours from them."""


@cache
def sheet(name: str) -> list[str]:
    """A value for `stylesheets`. Each Panel component has a shadow root, which only its own style sheets reach."""
    return [(ASSETS / "page" / "explorer" / f"{name}.css").read_text(encoding="utf-8")]


def variables(theme: Theme) -> dict[str, str]:
    """A value for `styles`, for a component that stands by itself. The components inside it inherit these."""
    colours = {f"--{name}": theme.colour(ink) for name, ink in _INKS.items()}
    return {**colours, "--size": f"{theme.font_px + 1}px", "color-scheme": "dark" if theme.dark else "light"}


def html(macro: str, *arguments: object) -> str:
    """The HTML that a macro of assets/page/explorer/parts.html gives. Users' text in it is escaped."""
    return str(getattr(macros("explorer/parts.html"), macro)(*arguments)).strip()
