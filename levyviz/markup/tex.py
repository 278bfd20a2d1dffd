"""TeX as MathML, which browsers typeset with no script. latex2mathml converts; this mends what it gets wrong."""

import html
import re
import unicodedata
from contextlib import suppress
from functools import lru_cache
from xml.etree.ElementTree import Element, tostring

import nh3
from latex2mathml.converter import convert_to_element
from markupsafe import Markup

_TAGS = {
    *("math", "mrow", "mi", "mn", "mo", "mtext", "mspace", "mstyle", "mfrac", "msqrt", "mroot", "mphantom"),
    *("msub", "msup", "msubsup", "mover", "munder", "munderover", "mtable", "mtr", "mtd"),
}
_ATTRIBUTES = {
    *("display", "displaystyle", "scriptlevel", "mathvariant", "style", "width", "accent", "linethickness"),
    *("stretchy", "fence", "lspace", "rspace", "minsize", "maxsize"),
}
_ARGUMENTS = {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "msubsup": 3}
"""How many parts these elements must have."""
_ALIGNED = r"(?:aligned|alignedat|alignat|flalign|eqnarray)\*?"
_CENTRED = r"(?:gathered|gather|multline)\*?"
_KNOWN_ENVIRONMENT = re.compile(r"([pbBvV]|small)?matrix\*?|array|cases|split|align\*?")
_REWRITES = (
    (r"\\sim(?![a-zA-Z])", r"\\thicksim "),  # The converter draws \sim as an accent.
    (r"\\label\{[^{}]*\}|\\(begin|end)\{(equation|displaymath)\*?\}", ""),  # These only number a formula or place it.
    (r"\\\\\[[\d. -]+[a-z]{2}\]", r"\\\\ "),  # A line break loses its extra space, as in \\[2mm].
    (r"(\\begin\{align(?:ed)?at\*?\})\{\d+\}", r"\1"),  # \begin{alignat}{2} loses its count of columns.
    # Environments that the converter lacks become the nearest ones that it has.
    (rf"\\(begin|end)\{{{_ALIGNED}\}}", r"\\\1{align*}"),
    (rf"\\begin\{{{_CENTRED}\}}", r"\\begin{array}{c}"),
    (rf"\\end\{{{_CENTRED}\}}", r"\\end{array}"),
    (r"\{dcases\}", "{cases}"),
    # In a group of its own, a matrix's brackets are as tall as the matrix and not as the whole line.
    (r"\\begin\{[pbBvV]matrix\}", r"{\g<0>"),
    (r"\\end\{[pbBvV]matrix\}", r"\g<0>}"),
    (r"\\text(?=\{[^{}]*\$)", r"\\hbox"),  # The converter reads the formula in \text{if $x$} only in an \hbox.
)
"""Patterns with their replacements, which are applied in turn before a formula is converted."""
_ALPHABETS = {"bold": "BOLD", "bold-italic": "BOLD ITALIC", "double-struck": "DOUBLE-STRUCK", "script": "SCRIPT"}


class FormulaError(ValueError):
    def __init__(self, tex: str, reason: str) -> None:
        super().__init__(f"a formula cannot be typeset: {reason}.")
        self.tex = tex


@lru_cache(maxsize=2048)
def maths(tex: str, block: bool = False) -> Markup:
    """MathML that holds only known tags and attributes. Raises FormulaError if the formula cannot be typeset."""
    tree = _tree(tex, block)
    for element in tree.iter():
        element.attrib.pop("style", None)  # The only styles are those set below.
        if element.text:
            _mend_symbol(element)
        _mend_layout(element)
    mathml = tostring(tree, encoding="unicode", short_empty_elements=False)
    cleaned = nh3.clean(mathml, tags=_TAGS, attributes={"*": _ATTRIBUTES})
    return Markup(cleaned.replace("<math", '<math translate="no" class="notranslate"', 1))  # Browsers know either.


@lru_cache(maxsize=512)
def flaw(tex: str) -> str:
    """The reason why a formula would come out garbled. It is empty for a good formula."""
    try:
        tree = _tree(tex, block=True)
    except FormulaError as error:
        return str(error)
    bare = re.sub(r"\\.", "", tex)
    if bare.count("{") != bare.count("}"):
        return "a formula's braces do not match."
    for name in re.findall(r"\\begin\{([^{}]*)\}", _rewritten(tex)):
        if not _KNOWN_ENVIRONMENT.fullmatch(name):
            return f"a formula uses the unknown environment {name[:40]}."
    if any(len(element) < _ARGUMENTS.get(element.tag, 0) for element in tree.iter()):
        return "a fraction or a script in a formula lacks a part."
    return ""


def _rewritten(tex: str) -> str:
    for pattern, replacement in _REWRITES:
        tex = re.sub(pattern, replacement, tex)
    return tex


def _tree(tex: str, block: bool) -> Element:
    """If the rewritten formula cannot be converted, this tries the formula as it was written."""
    try:
        return _converted(_rewritten(tex).strip() or "{}", block)
    except ValueError as error:
        with suppress(ValueError):
            return _converted(tex, block)
        raise FormulaError(tex, str(error)) from None


def _converted(tex: str, block: bool) -> Element:
    display = "block" if block else "inline"
    try:
        tree = convert_to_element(tex, display=display)
    except Exception:  # The converter's errors have no common base.
        raise ValueError("check its braces and scripts") from None
    if any(map(_starts_row_or_column, tree[0])):  # The formula has rows, but they stand in no environment.
        with suppress(Exception):
            tree = convert_to_element(rf"\begin{{align*}}{tex}\end{{align*}}", display=display)
    for symbol in tree.iter("mi"):
        if not symbol.attrib and re.fullmatch(r"\\\w+", symbol.text or ""):
            raise ValueError(f"{symbol.text} is not a known command")
    return tree


def _starts_row_or_column(part: Element) -> bool:
    return part.get("linebreak") == "newline" or (part.tag == "mi" and part.text == "&")


def _mend_symbol(element: Element) -> None:
    written = element.text or ""
    text = re.sub(r"&#x[0-9A-Fa-f]{1,6};", lambda code: html.unescape(code[0]), written)
    element.text = text
    variant = element.get("mathvariant")
    if element.tag == "mtext":
        if variant in ("bold", "italic"):
            element.set("style", "font-weight:bold" if variant == "bold" else "font-style:italic")
    elif variant:  # Chromium knows no variant but "normal".
        element.text = "".join(_in_alphabet(letter, _ALPHABETS.get(variant)) for letter in text)
        element.set("mathvariant", "italic" if variant == "italic" else "normal")
    elif text in ("′", "″", "‴"):  # The font's prime is small and raised even outside a superscript.
        element.set("style", "font-size:1.25em;position:relative;top:0.25em")
    elif text == "/":
        element.attrib.update(lspace="0", rspace="0", stretchy="false")
    elif element.tag in ("mi", "mo") and re.fullmatch("[A-Za-z]{2,}", text):  # A function's name, such as sin.
        element.tag = "mo"
        element.attrib.update(lspace="0.17em", rspace="0.1em")
    elif element.tag == "mi" and text in tuple("≤≥≈≠±×·−→∈"):
        element.tag = "mo"
    elif element.tag == "mi" and (re.fullmatch("[Α-Ω]", text) or (text.isascii() and text != written)):
        element.set("mathvariant", "normal")  # Greek capitals, and \mathrm of one letter.


def _in_alphabet(letter: str, alphabet: str | None) -> str:
    """Unicode's own character for a bold, double-struck or script letter, if it has one."""
    name = re.sub("LATIN |GREEK |LETTER ", "", unicodedata.name(letter, ""))
    for prefix in (f"MATHEMATICAL {alphabet}", alphabet):
        with suppress(KeyError):
            return unicodedata.lookup(f"{prefix} {name}")
    return letter


def _mend_layout(element: Element) -> None:
    """Chromium takes alignment and boxes from CSS alone."""
    if element.tag == "mtable" and element.get("displaystyle"):
        for cell in element.iterfind("mtr/mtd"):
            cell.set("tight", "")
    elif element.tag == "mtd" and (side := element.get("columnalign")) in ("left", "right"):
        padding = ";padding:0.2em 0" if "tight" in element.attrib else ""
        element.set("style", f"text-align:{side};text-align:-webkit-{side};text-align:-moz-{side}{padding}")
    elif element.tag == "menclose":
        element.tag = "mrow"
        if element.get("notation") == "box":
            element.set("style", "border:1px solid;padding:0.2em")
        else:  # A stroke through the formula, as \cancel draws it.
            element.set("style", "background:linear-gradient(to top left,#0000 47%,currentColor 50%,#0000 53%)")
