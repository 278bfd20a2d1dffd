"""The Panel components that the explorer's parts are made of, in the explorer's look."""

from collections.abc import Callable
from typing import Any

import panel as pn

from .style import sheet


def text(html: str = "", *classes: str) -> pn.pane.HTML:
    """Formulas arrive as MathML, so Panel need not look for TeX."""
    return pn.pane.HTML(
        html, disable_math=True, margin=0, css_classes=list(classes), stylesheets=sheet("text"), sizing_mode=None
    )


def box(role: str, *children: Any) -> pn.Column:
    """A container. `role` is its class in layout.css, which arranges the children."""
    return pn.Column(*children, margin=0, css_classes=[role], stylesheets=sheet("layout"), sizing_mode="stretch_width")


def widget(kind: type, *classes: str, **parameters: Any) -> Any:
    return kind(margin=0, css_classes=list(classes), stylesheets=sheet("widgets"), sizing_mode=None, **parameters)


def button(label: str, action: Callable[[], None], *classes: str) -> pn.widgets.Button:
    return widget(pn.widgets.Button, *classes, label=label, on_click=lambda event: action())


def set_children(layout: pn.Column, children: list[Any]) -> None:
    """Panel would render a layout again even for the same children."""
    if layout.objects != children:
        layout.objects = children
