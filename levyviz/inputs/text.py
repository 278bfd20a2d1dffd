"""Decoding of text files as people save them."""

import codecs
import re

MAX_BYTES = 1_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = "This is a binary file, not text. Save it as CSV or plain text."


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise ValueError(f"This is {size:,} bytes, and the limit is 1 MB.")


def decode(data: bytes, *, legacy: bool) -> str:
    """UTF-8, -16 or -32, or Windows-1252, with any line ends.

    With `legacy`, other code pages pass too, with their letters garbled: for files where only the digits count.
    """
    check_size(len(data))
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValueError("This is a spreadsheet or an archive, not text. Save it as CSV or plain text.")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or _unmarked_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if not marked and b"\0" in data.rstrip(b"\0"):
            raise ValueError(_BINARY) from None
        text = data.decode("cp1252", errors="replace")
        if encoding != "utf-8" or not (legacy or _is_western(text)):
            line = data.count(b"\n", 0, error.start) + 1
            raise ValueError(f"line {line}: this is not valid {encoding.upper()}. Save the file as UTF-8.") from None
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise ValueError(_BINARY)
    return text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked_encoding(data: bytes) -> str:
    """In UTF-16, every second byte of digits and Latin letters is 0."""
    if data.count(0) <= len(data) // 4:
        return "utf-8"
    return "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"


def _is_western(text: str) -> bool:
    """Whether text read as Windows-1252 was written in it: other code pages and damaged UTF-8 give no Western words."""
    signs = (
        "\ufffd",
        "[À-ÿ]{4}",  # Cyrillic, Greek
        "[a-z][À-ÖØ-ÞŠŸŽŒ]|[a-z][³¹¿¡†‡ˆ‰¾ž][a-z]",  # Mac OS, Central European
        "Ã[\xa0-¿]|â€|Î[±-¿]|ï»¿",  # UTF-8
    )
    return not re.search("|".join(signs), text)
