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

    @property
    def ratio(self) -> float:
        return self.theirs / self.ours if self.faster else self.ours / self.theirs

    @property
    def met(self) -> bool:
        if self.limit is None:
            return not self.faults
        return not self.faults and (self.ratio >= self.limit if self.faster else self.ratio <= self.limit)

    def __str__(self) -> str:
        ours, theirs = (f"{value:,.{0 if value >= 20 else 1}f} {self.unit}" for value in (self.ours, self.theirs))
        ratio = f"{self.ratio:,.{0 if self.ratio > 20 else 2}f}×{' faster' * self.faster}"
        target = "none" if self.limit is None else f"{'≥' if self.faster else '≤'} {self.limit:.3g}×"
        verdict = "**missed**" if not self.met else "" if self.limit is None else "met"
        cells = (self.what, ours, self.beside, theirs, ratio, target, verdict)
        return f"| {' | '.join(cells)} |"


HEADER = "| What | levyviz | Beside | Its figure | Ratio | Target | |\n|---|--:|---|--:|--:|--:|---|"
