"""Markdown as HTML, with formulas between any of TeX's usual marks. Nothing a user wrote becomes markup."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

from .tex import flaw, maths

# In all these patterns lengths are bounded, so that marks which are never closed cost linear time.
_OTHER_MARKS = re.compile(
    r"""
      \\\( (?P<round> (?:(?!\\\().){1,500}? ) \\\)               # \(x^2\)
    | \\\[ (?P<square> (?:\\\\|(?!\\\[).){1,2000}? ) \\\]        # \[x^2\]
    | \$ (?P<spaced> [^$]{1,500} ) \$ (?!\d)                     # $ x^2 $, but not the prices in $5 or $6
    | (?P<environment>                                           # \begin{align} x^2 \end{align}
        \\begin\{ (?P<name>[a-zA-Z*]{1,20}) \} .{1,2000}? \\end\{ (?P=name) \}
      )
    """,
    re.DOTALL | re.VERBOSE,
)
"""The marks round a formula that the plugin for dollar signs does not read."""
_INLINE_FORMULA = re.compile(
    r"""
      (?<![\\\d]) \$ (?=\S) [^$\n]{1,500} (?<=\S) \$ (?!\d)      # $x^2$, with no space just inside the marks
    | \\\( [^\n]{1,500}? \\\)                                    # \(x^2\)
    """,
    re.VERBOSE,
)
_HIDDEN_BAR = "\ufdd0"
"""A code point that Unicode keeps for a program's own use."""
_FORMULA_AND_PUNCTUATION = re.compile(r'<math[^>]*display="inline"(?:(?!</math>).)*</math>[,.:;?!)]+')
_COMMENT = re.compile(r"<!--(?:(?!<!--).){0,2000}?-->", re.DOTALL)
_UNCLOSED_MARK = re.compile(r"\$\$|\$\\[a-zA-Z]+|\\begin\{")
"""What a formula that was not read leaves in the text: $$, $ before a command, or the start of an environment."""
_PHRASES = re.compile(r" = |Algorithm \d|(?:order|slope) [−\d]|\btr |\(i, ")
_IS_BLOCK = {"math_inline": False, "math_inline_double": True, "math_block": True}


def _is_formula(marks: str, tex: str) -> bool:
    r"""Prices and Markdown's escaped brackets, as in \[1\], share their marks with formulas."""
    if marks == "spaced":
        has_operator = re.search(r"[\\^_=]", tex)
        has_letter = re.search(r"[^\W\d]", tex)
        has_word = re.search(r"[^\W\d]{2}", tex)
        return bool(has_operator or (has_letter and not has_word))
    return marks != "square" or bool(re.search(r"[\\^_=<>+/\n]", tex))


def _other_marks(state: StateInline, silent: bool) -> bool:
    """Reads a formula between `_OTHER_MARKS`. If it cannot be typeset it stays text, since it may be no formula."""
    found = _OTHER_MARKS.match(state.src, state.pos, state.posMax)
    if not found or not found.lastgroup:
        return False
    marks = found.lastgroup
    tex = found[marks]
    if not _is_formula(marks, tex):
        return False
    if not silent and flaw(tex):
        token = state.push("unread_math", "", 0)
        token.content = found[0]
        token.meta = {"tex": tex}
    elif not silent:
        kind = "math_inline" if marks in ("round", "spaced") else "math_inline_double"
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
            token.type = "inline"
            token.content = f"$${token.content}$$"
            token.children = []


def _render_formula(renderer: object, tokens: Sequence[Token], at: int, *options: object) -> str:
    return str(maths(tokens[at].content, _IS_BLOCK[tokens[at].type]))


def _render_text(renderer: object, tokens: Sequence[Token], at: int, *options: object) -> str:
    return str(Markup.escape(glued(tokens[at].content)))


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
    for rule in _IS_BLOCK:
        parser.add_render_rule(rule, _render_formula)
    for rule in ("text", "unread_math"):
        parser.add_render_rule(rule, _render_text)
    return parser


def glued(text: str) -> str:
    """No line break inside "D = 8", "Algorithm 2", "order 1", "tr Q" or "(i, j)"."""
    return _PHRASES.sub(lambda phrase: phrase[0].replace(" ", "\xa0"), text)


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
    blocks = _parser().parseInline(text) if inline else _parser().parse(text)
    tokens = [token for block in blocks for token in block.children or [block]]
    for token in tokens:
        if token.type in _IS_BLOCK:
            maths(token.content, _IS_BLOCK[token.type])
            if reason := flaw(token.content):
                yield token.content, reason
        elif token.type == "unread_math":
            yield token.content, flaw(token.meta["tex"])
        elif token.type == "text" and (stray := _UNCLOSED_MARK.search(token.content)):
            yield stray[0], "a formula is not closed, or has an empty line in it."
