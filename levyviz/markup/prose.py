"""Markdown as HTML, with formulas between any of TeX's usual marks. Nothing a user wrote becomes markup."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

from .tex import flaw, maths

# Lengths are bounded, so that marks which are never closed cost linear time.
_OTHER_MARKS = re.compile(
    r"\\\((?P<round>(?:(?!\\\().){1,500}?)\\\)"
    r"|\\\[(?P<square>(?:\\\\|(?!\\\[).){1,2000}?)\\\]"
    r"|\$(?P<spaced>[^$]{1,500})\$(?!\d)"
    r"|(?P<environment>\\begin\{(?P<name>[a-zA-Z*]{1,20})\}.{1,2000}?\\end\{(?P=name)\})",
    re.DOTALL,
)
_INLINE_FORMULA = re.compile(r"(?<![\\\d])\$(?=\S)[^$\n]{1,500}(?<=\S)\$(?!\d)|\\\([^\n]{1,500}?\\\)")
_HIDDEN_BAR = "\ufdd0"
"""A code point that Unicode keeps for a program's own use."""
_FORMULA_AND_PUNCTUATION = re.compile(r'<math[^>]*display="inline"(?:(?!</math>).)*</math>[,.:;?!)]+')
_COMMENT = re.compile(r"<!--(?:(?!<!--).){0,2000}?-->", re.DOTALL)
_IS_BLOCK = {"math_inline": False, "math_inline_double": True, "math_block": True}


def _is_formula(marks: str, tex: str) -> bool:
    r"""Prices and Markdown's escaped brackets, as in \[1\], share their marks with formulas."""
    if marks == "spaced":
        return bool(re.search(r"[\\^_=]", tex) or (re.search(r"[^\W\d]", tex) and not re.search(r"[^\W\d]{2}", tex)))
    return marks != "square" or bool(re.search(r"[\\^_=<>+/\n]", tex))


def _other_marks(state: StateInline, silent: bool) -> bool:
    """One that cannot be typeset stays text, since it may be no formula at all."""
    found = _OTHER_MARKS.match(state.src, state.pos, state.posMax)
    if not found or not found.lastgroup or not _is_formula(found.lastgroup, tex := found[found.lastgroup]):
        return False
    if not silent and flaw(tex):
        token = state.push("unread_math", "", 0)
        token.content, token.meta = found[0], {"tex": tex}
    elif not silent:
        kind = "math_inline" if found.lastgroup in ("round", "spaced") else "math_inline_double"
        state.push(kind, "math", 0).content = tex
    state.pos = found.end()
    return True


def _comment(state: StateInline, silent: bool) -> bool:
    if found := _COMMENT.match(state.src, state.pos, state.posMax):
        state.pos = found.end()
    return bool(found)


def _hide_bars(state: StateCore) -> None:
    """A table would end its cell at a bar inside a formula, such as that of an absolute value."""
    state.src = _INLINE_FORMULA.sub(lambda formula: formula[0].replace("|", _HIDDEN_BAR), state.src)


def _restore_bars(state: StateCore) -> None:
    for token in state.tokens:
        token.content = token.content.replace(_HIDDEN_BAR, "|")


def _separate_formulas(state: StateCore) -> None:
    """The plugin reads a line like `$$a$$ and $$b$$` as one formula."""
    for token in state.tokens:
        if token.type == "math_block" and "$$" in token.content:
            token.type, token.content, token.children = "inline", f"$${token.content}$$", []


@cache
def _parser() -> MarkdownIt:
    # No raw HTML, and no images: they would be requests to other hosts.
    parser = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"]).disable("image")
    parser.use(dollarmath_plugin, allow_labels=False, allow_space=False, allow_digits=False, double_inline=True)
    parser.core.ruler.before("block", "hide_bars", _hide_bars)
    parser.core.ruler.after("block", "restore_bars", _restore_bars)
    parser.core.ruler.after("block", "separate_formulas", _separate_formulas)
    parser.inline.ruler.before("escape", "other_marks", _other_marks)
    parser.inline.ruler.before("escape", "comment", _comment)
    for rule, block in _IS_BLOCK.items():
        parser.add_render_rule(rule, lambda _, tokens, at, *rest, block=block: str(maths(tokens[at].content, block)))
    for rule in ("text", "unread_math"):
        parser.add_render_rule(rule, lambda _, tokens, at, *rest: str(Markup.escape(glued(tokens[at].content))))
    return parser


def glued(text: str) -> str:
    """No line break inside "D = 8", "Algorithm 2", "order 1", "tr Q" or "(i, j)"."""
    phrases = r" = |Algorithm \d|(?:order|slope) [−\d]|\btr |\(i, "
    return re.sub(phrases, lambda phrase: phrase[0].replace(" ", "\xa0"), text)


def _finished(html: str) -> Markup:
    """No line starts with the punctuation after a formula, and a browser's translation leaves programs alone."""
    html = _FORMULA_AND_PUNCTUATION.sub(r'<span style="white-space:nowrap">\g<0></span>', html)
    return Markup(html.replace("<code", '<code translate="no"'))


@lru_cache(maxsize=256)
def markdown(text: str) -> Markup:
    return _finished(_parser().render(text))


@lru_cache(maxsize=1024)
def inline_markdown(text: str) -> Markup:
    return _finished(_parser().renderInline(text))


def flawed_formulas(text: str, *, inline: bool) -> Iterator[tuple[str, str]]:
    """The formulas that would show garbled or as plain text, each with the reason.

    Raises FormulaError if the text cannot be shown at all.
    """
    if "$" not in text and "\\" not in text:
        return
    blocks: list[Token] = (_parser().parseInline if inline else _parser().parse)(text)
    for token in (token for block in blocks for token in block.children or [block]):
        if token.type in _IS_BLOCK:
            maths(token.content, _IS_BLOCK[token.type])
            if reason := flaw(token.content):
                yield token.content, reason
        elif token.type == "unread_math":
            yield token.content, flaw(token.meta["tex"])
        elif token.type == "text" and (stray := re.search(r"\$\$|\$\\[a-zA-Z]+|\\begin\{", token.content)):
            yield stray[0], "a formula is not closed, or has an empty line in it."
