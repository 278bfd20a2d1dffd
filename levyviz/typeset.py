"""Text as HTML: Markdown, TeX as MathML, and the templates in assets/page. Nothing a user wrote becomes markup."""

import base64
import re
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import jinja2
import nh3
from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

from .figures.figure import Button
from .figures.shared.words import number
from .plots.legend import entries

_PACKAGE = Path(__file__).parent
ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"
"""Inside the package when installed from a wheel, beside it in a checkout."""

_MATHML_TAGS = {
    *("math", "mrow", "mi", "mn", "mo", "mtext", "mspace", "mstyle", "mfrac", "msqrt", "mroot"),
    *("msub", "msup", "msubsup", "mover", "munder", "munderover", "mtable", "mtr", "mtd"),
}
_MATHML_ATTRIBUTES = {"display", "displaystyle", "mathvariant", "stretchy", "fence", "width", "accent", "linethickness"}


class FormulaError(ValueError):
    def __init__(self, tex: str, reason: str) -> None:
        super().__init__(f"a formula cannot be typeset: {reason}.")
        self.tex = tex


@lru_cache(maxsize=512)
def maths(tex: str, block: bool = False) -> Markup:
    """TeX as MathML, which browsers typeset with no script."""
    # The converter does not escape the inside of \text{…}, and draws \sim as an accent.
    safe = re.sub(r"\\text\w*\{[^}]*\}", lambda text: text[0].replace("<", "&lt;"), tex)
    try:
        mathml = convert(re.sub(r"\\sim\b|\\sim(?=\d)", r"\\thicksim ", safe), display="block" if block else "inline")
    except Exception:  # The converter's errors have no common base.
        raise FormulaError(tex, "check its braces and scripts") from None
    if unknown := re.search(r"<mi>(\\\w+)</mi>", mathml):
        raise FormulaError(tex, f"{unknown[1]} is not a known command")
    mathml = mathml.replace("<mo>&#x0002F;", '<mo lspace="0" rspace="0" stretchy="false">&#x0002F;')
    mathml = re.sub(r"<mi>(sin|cos|sech|min|max|log|exp)</mi>", r'<mo lspace="0.17em" rspace="0.1em">\1</mo>', mathml)
    return Markup(nh3.clean(mathml, tags=_MATHML_TAGS, attributes={"*": {*_MATHML_ATTRIBUTES, "lspace", "rspace"}}))


@cache
def _markdown() -> MarkdownIt:
    # No raw HTML, and no images: they would be requests to other hosts.
    parser = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")
    parser.use(dollarmath_plugin, allow_labels=False, allow_space=False, allow_digits=False, double_inline=True)
    for rule, block in (("math_inline", False), ("math_inline_double", True), ("math_block", True)):
        parser.add_render_rule(rule, lambda _, tokens, at, *rest, block=block: str(maths(tokens[at].content, block)))
    parser.add_render_rule("text", lambda _, tokens, at, *rest: str(Markup.escape(glued(tokens[at].content))))
    return parser


def glued(text: str) -> str:
    """No line break inside "D = 8", "Algorithm 2", "tr Q" or "(i, j)"."""
    return re.sub(r" = |(?<=Algorithm) (?=\d)|(?<=\btr) |(?<=\(i,) ", lambda gap: gap[0].replace(" ", "\xa0"), text)


@lru_cache(maxsize=64)
def markdown(text: str) -> Markup:
    return Markup(_markdown().render(text))


def inline_markdown(text: str) -> Markup:
    return Markup(_markdown().renderInline(text))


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
