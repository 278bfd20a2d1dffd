"""A line of Markdown as plain text, for the name of a button. Browsers leave formulas out of such a name."""

from xml.etree.ElementTree import Element, fromstring

from .prose import inline_markdown

_PATTERNS = {"mfrac": "{}/{}", "msub": "{}_{}", "msup": "{}^{}", "msubsup": "{}_{}^{}", "mroot": "{}^(1/{})"}


def plain_text(markdown: str) -> str:
    """For example, `About $h^{3/2}$` becomes `About h^(3/2)`."""
    html = str(inline_markdown(markdown)).replace("&nbsp;", " ")
    printable = "".join(character if character.isprintable() else " " for character in html)
    return " ".join(_text(fromstring(f"<line>{printable}</line>")).split())


def _text(element: Element) -> str:
    if element.tag == "msqrt":
        return "√" + _grouped("".join(map(_text, element)))
    pattern = _PATTERNS.get(element.tag)
    if pattern and pattern.count("{}") == len(element):
        return pattern.format(*(_grouped(_text(part)) for part in element))
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)


def _grouped(text: str) -> str:
    return text if text.isalnum() or len(text) == 1 else f"({text})"
