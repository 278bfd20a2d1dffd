"""Numbers and names as captions write them."""

import math
from collections.abc import Sequence

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def number(value: float, digits: int = 3) -> str:
    """A float to some significant digits. An int is written in full, while it is short enough to read."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "n/a"
    in_full = value == 0 or (isinstance(value, int) and abs(value) < 10**9)
    text = f"{int(value):,}" if in_full else _rounded(value, digits)
    return text.replace("-", "−")


def _rounded(value: float, digits: int) -> str:
    """As a decimal if that takes at most five digits or four zeros, and else with a power of ten."""
    scientific = f"{value:.{digits - 1}e}"
    mantissa, exponent = scientific.split("e")
    power = int(exponent)
    if abs(power) >= 5:
        return f"{mantissa}×10{str(power).translate(_RAISED)}"
    decimals = max(0, digits - 1 - power)
    return f"{float(scientific):,.{decimals}f}"


def percent(share: float) -> str:
    """To two digits. A share just short of the whole is never rounded up to 100%."""
    if 0.995 <= share < 1:
        return "over 99%"
    return f"{100 * share:.0f}%" if share >= 0.0995 else f"{number(100 * share, 2)}%"


def signed(value: float) -> str:
    """A slope or an order, with two decimals and a true minus sign."""
    return f"{value:.2f}".replace("-", "−")


def sub(*indices: int) -> str:
    """Subscripts, with commas between them if one has two digits."""
    separator = "," if max(indices) > 9 else ""
    return separator.join(str(index).translate(_LOWERED) for index in indices)


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def listed(parts: Sequence[str]) -> str:
    """As in "a, b and c"."""
    *others, last = parts
    return f"{', '.join(others)} and {last}" if others else last
