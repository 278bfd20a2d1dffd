"""Numbers and names as captions write them."""

import math
from collections.abc import Sequence

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def number(value: float, digits: int = 3) -> str:
    """Three significant digits; a whole number in full, while it is short enough to read."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "n/a"
    if value == 0 or (isinstance(value, int) and abs(value) < 10**9):
        text = f"{int(value):,}"
    else:
        mantissa, power = f"{value:.{digits - 1}e}".split("e")
        if -5 < int(power) < 5:
            text = f"{float(f'{mantissa}e{power}'):,.{max(0, digits - 1 - int(power))}f}"
        else:
            text = f"{mantissa}×10{str(int(power)).translate(_RAISED)}"
    return text.replace("-", "−")


def percent(share: float) -> str:
    if 0.995 <= share < 1:
        return "over 99%"
    return f"{100 * share:.0f}%" if share >= 0.0995 else f"{number(100 * share, 2)}%"


def signed(value: float) -> str:
    """A slope or an order, with two decimals and a true minus sign."""
    return f"{value:.2f}".replace("-", "−")


def sub(*indices: int) -> str:
    return ("," if max(indices) > 9 else "").join(str(index).translate(_LOWERED) for index in indices)


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def listed(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
