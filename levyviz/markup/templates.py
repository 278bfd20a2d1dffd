"""The templates in assets/page, with Markdown and TeX as their filters."""

import base64
import json
from functools import cache
from typing import Any
from urllib.parse import quote

import jinja2
from markupsafe import Markup

from ..figures.figure import Button
from ..figures.shared.words import number
from ..plots.legend import entries
from ..resources import ASSETS
from .prose import glued, inline_markdown, markdown
from .tex import maths


@cache
def _data_url(name: str, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode((ASSETS / name).read_bytes()).decode()}"


@cache
def import_map() -> Markup:
    """The page's ES modules as data URLs. They arrive with the HTML, so `panel serve` needs no folder of scripts."""
    folder = ASSETS / "page"
    modules = {}
    for path in sorted(folder.rglob("*.js")):
        name = f"levyviz/{path.relative_to(folder).as_posix()}"
        source = f"{path.read_text(encoding='utf-8')}//# sourceURL={name}"  # Names the file in error messages.
        modules[name] = "data:text/javascript;charset=utf-8," + quote(source, safe=" !$&'()*+,/:;=>@[]`{|}")
    return Markup(json.dumps({"imports": modules}))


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
    environment.globals.update(legend_entries=entries, data_url=_data_url, import_map=import_map)
    environment.tests["button"] = lambda cell: isinstance(cell, Button)
    return environment


def macros(name: str) -> Any:
    """The macros of a template, as functions that return markup."""
    return templates().get_template(name).module
