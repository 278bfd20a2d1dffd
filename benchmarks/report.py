"""One measured row of the table."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    what: str
    ours: float
    beside: str
    theirs: float
    limit: float | None
    """The most that ours / theirs may be; or, with `faster`, the least that theirs / ours may be. None is no target."""
    unit: str = "ms"
    faster: bool = False
    faults: int = 0
    ceiling: float | None = None
    """A target for `ours` itself, in place of one for the ratio."""

    @property
    def ratio(self) -> float:
        return self.theirs / self.ours if self.faster else self.ours / self.theirs

    @property
    def met(self) -> bool:
        if self.faults or (self.ceiling is not None and self.ours > self.ceiling):
            return False
        return self.limit is None or (self.ratio >= self.limit if self.faster else self.ratio <= self.limit)

    @property
    def target(self) -> str:
        if self.ceiling is not None:
            return f"≤ {self.ceiling:,g} {self.unit}"
        return "" if self.limit is None else f"{'≥' if self.faster else '≤'} {self.limit:.3g}×"

    def __str__(self) -> str:
        ours = f"{_rounded(self.ours, 1)} {self.unit}"
        theirs = f"{_rounded(self.theirs, 1)} {self.unit}"
        ratio = f"{_rounded(self.ratio, 2)}×{' faster' if self.faster else ''}"
        verdict = "met" if self.target else ""
        if not self.met:
            verdict = "**missed**"
        cells = (self.what, ours, self.beside, theirs, ratio, self.target or "none", verdict)
        return f"| {' | '.join(cells)} |"


def _rounded(value: float, decimals: int) -> str:
    """From 20 on, decimals would claim more precision than a measurement has."""
    return f"{value:,.{0 if value >= 20 else decimals}f}"


HEADER = "| What | levyviz | Beside | Its figure | Ratio | Target | |\n|---|--:|---|--:|--:|--:|---|"
