"""The templates in assets/page, with Markdown and TeX as their filters."""

import base64
import json
import re
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2
from markupsafe import Markup

from ..figures.figure import Button
from ..figures.shared.words import number
from ..plots.legend import entries
from ..resources import ASSETS
from .plain import plain_text
from .prose import glued, inline_markdown, markdown
from .tex import maths

PAGE_FOLDER = ASSETS / "page"
_PLAIN_SCRIPT = PAGE_FOLDER / "shell" / "start.js"
_SAFE_IN_A_DATA_URL = " !$&'()*+,/:;=>@[]`{|}"
"""Characters that need no escape. "<" is not among them, so no module can end the element that holds it."""
_INDENT_OR_COMMENT_LINE = re.compile(r"^ *(//.*)?", re.MULTILINE)
_CSS_COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)


def _compact_script(source: str) -> str:
    """The script without indents and lines of comment, which every visit would load. Its lines keep their numbers."""
    return _INDENT_OR_COMMENT_LINE.sub("", source)


def _compact_styles(source: str) -> str:
    return _CSS_COMMENT.sub("", source)


@cache
def _data_url(name: str, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode((ASSETS / name).read_bytes()).decode()}"


@cache
def _icon() -> Markup:
    """The icon as an element, which shows also where a content policy forbids pictures from data URLs."""
    return Markup((ASSETS / "icon.svg").read_text(encoding="utf-8").strip())


def module_files() -> list[Path]:
    """The page's ES modules."""
    scripts = sorted(PAGE_FOLDER.rglob("*.js"))
    return [path for path in scripts if path != _PLAIN_SCRIPT and not path.name.endswith(".test.js")]


@cache
def import_map() -> Markup:
    """The page's ES modules as data URLs. They arrive with the HTML, so a weak network cannot lose one of them."""
    modules = {}
    for path in module_files():
        name = f"levyviz/{path.relative_to(PAGE_FOLDER).as_posix()}"
        source = _compact_script(path.read_text(encoding="utf-8"))
        source += f"//# sourceURL={name}"  # This names the file in error messages.
        modules[name] = "data:text/javascript;charset=utf-8," + quote(source, safe=_SAFE_IN_A_DATA_URL)
    return Markup(json.dumps({"imports": modules}))


@cache
def templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(PAGE_FOLDER),
        autoescape=True,
        auto_reload=False,
        keep_trailing_newline=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters.update(
        maths=maths, markdown=markdown, inline=inline_markdown, number=number, glued=glued, plain_text=plain_text
    )
    environment.filters.update(compact_script=_compact_script, compact_styles=_compact_styles)
    environment.globals.update(legend_entries=entries, data_url=_data_url, icon=_icon, import_map=import_map)
    environment.tests["button"] = lambda cell: isinstance(cell, Button)
    return environment


def macros(name: str) -> Any:
    """The macros of a template, as functions that return markup."""
    return templates().get_template(name).module
