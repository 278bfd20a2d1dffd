"""A progress bar for calls that turn out to be long."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

QUIET_SECONDS = 2.0
"""A call that ends within this time prints nothing."""

Report = Callable[[float], None]
"""Takes the share of the work that is done, from 0 to 1."""


def no_report(share: float) -> None:
    pass


@contextmanager
def progress_bar(title: str, *, shown: bool, started: float | None = None) -> Iterator[Report]:
    """Gives a function to report to. The bar appears on standard error, once the call has run for a while.

    `started` is the call's start by `time.monotonic`, for a call that has several bars in turn.
    """
    due = (time.monotonic() if started is None else started) + QUIET_SECONDS
    bar = None

    def report(share: float) -> None:
        nonlocal bar
        if bar is None and share < 1 and time.monotonic() >= due:
            from tqdm import tqdm  # A short call should not pay for the import.

            layout = "{desc}: {percentage:3.0f}%|{bar}| {remaining} left"
            bar = cleanup.enter_context(tqdm(desc=title, total=1, initial=share, bar_format=layout, leave=False))
        if bar is not None:
            bar.update(share - bar.n)

    with ExitStack() as cleanup:
        yield report if shown else no_report
