"""The kinds of link key: how each is read from text, and written back."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, get_args

import numpy as np

_FRACTION = re.compile(r"(?P<numerator>[^/]+)/(?P<denominator>[^/]+)")
_POWER = re.compile(
    r"""
    (?: (?P<factor>[^*×·]+) [*×·] )? \s*  # The 3× of 3×10^-4. It is optional.
    (?P<base>\d+) \s*                     # The 10.
    (?: \^ | \*\* ) \s*                   # The ^ may be written as Python's **.
    [({]? (?P<exponent>[^)}]+) [)}]?      # The -4, which may stand in brackets.
    """,
    re.VERBOSE,
)
_WITH_THOUSANDS_POINT = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_RAISED = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−–,", "-0123456789--.")


@dataclass(frozen=True)
class Key:
    """How a setting is read from text. `read` raises ValueError unless the text is what `expects` describes."""

    read: Callable[[str], Any]
    expects: str
    pinned: bool = False
    """Whether the faint curves of a pin keep their own value of it, rather than following the current one."""


def setting(default: Any, read: Callable[[str], Any], expects: str, pinned: bool = False) -> Any:
    """A field of `Settings`, with the way to read it from a link."""
    return field(default=default, metadata={"key": Key(read, expects, pinned)})


def within(value: float, low: float, high: float) -> float:
    if not low <= value <= high:
        raise ValueError(value)
    return value + 0.0  # Adding 0 turns a negative zero into 0.


def _evaluate(text: str) -> float:
    """A number as people write it, and as the page prints it: 0,5 or 1/128 or 2^-6 or 3×10⁻⁴."""
    text = _RAISED.sub(lambda raised: f"^{raised[0]}", text).translate(_PLAIN)
    try:
        if fraction := _FRACTION.fullmatch(text):
            return _evaluate(fraction["numerator"]) / _evaluate(fraction["denominator"])
        if power := _POWER.fullmatch(text):
            factor = (power["factor"] or "1").strip()
            if power["base"] == "10" and re.fullmatch(r"[-+]?\d+", power["exponent"]):
                return float(f"{factor}e{power['exponent']}")  # Rounded only once, so it equals 3e-4 exactly.
            return float(factor) * float(power["base"]) ** float(power["exponent"])
    except ArithmeticError:
        raise ValueError(text) from None
    return float(text)


def number(default: float, low: float, high: float, pinned: bool = False) -> Any:
    return setting(
        default, lambda text: within(_evaluate(text), low, high), f"a number from {low:g} to {high:g}", pinned
    )


def whole(default: int, low: int, high: int, pinned: bool = False) -> Any:
    def read(text: str) -> int:
        # 1.000 means one in some countries and a thousand in others, and 2,0 means two or a pair of numbers.
        if "," in text or _WITH_THOUSANDS_POINT.fullmatch(text):
            raise ValueError(text)
        value = within(_evaluate(text), low, high)
        if not value.is_integer():
            raise ValueError(text)
        return int(value)

    return setting(default, read, f"a whole number from {low} to {high}, in plain digits", pinned)


def one_of(options: tuple[str, ...], pinned: bool = False) -> Any:
    """The first option is the default."""
    return setting(options[0], lambda text: options[options.index(text)], f"one of {', '.join(options)}", pinned)


def choice(literal: object, pinned: bool = False) -> Any:
    """One of the values of a `Literal` type."""
    return one_of(get_args(literal), pinned)


def _read_switch(text: str) -> bool:
    if text.lower() not in ("0", "1", "false", "true"):
        raise ValueError(text)
    return text.lower() in ("1", "true")


def switch(pinned: bool = False) -> Any:
    return setting(False, _read_switch, "0 or 1", pinned)


def names(text: str) -> tuple[str, ...]:
    """The distinct items of a list that has commas or spaces between them."""
    return tuple(dict.fromkeys(re.findall(r"[^,\s]+", text)))


def as_text(value: Any) -> str:
    """A value as its key reads it back, exactly."""
    if isinstance(value, bool | np.bool_):
        return str(int(value))
    if isinstance(value, tuple | list):
        return ",".join(map(as_text, value))
    if getattr(value, "ndim", 0):  # An array of numpy's, pandas' or another library's.
        return as_text(list(np.asarray(value)))
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
