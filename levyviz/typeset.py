"""The templates in assets/page, with Markdown and TeX as their filters."""

import base64
from functools import cache
from typing import Any

import jinja2

from .figures.figure import Button
from .figures.shared.words import number
from .places import ASSETS
from .plots.legend import entries
from .prose import glued, inline_markdown, markdown
from .tex import maths


@cache
def _data_url(name: str, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode((ASSETS / name).read_bytes()).decode()}"


@cache
def templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(ASSETS / "page"),
        autoescape=True,
        auto_reload=False,
        keep_trailing_newline=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters.update(maths=maths, markdown=markdown, inline=inline_markdown, number=number, glued=glued)
    environment.globals.update(legend_entries=entries, data_url=_data_url)
    environment.tests["button"] = lambda cell: isinstance(cell, Button)
    return environment


def macros(name: str) -> Any:
    """The macros of a template, as functions that return markup."""
    return templates().get_template(name).module
