"""The figures on a page. They are drawn from the estimates so far, and redrawn as the estimates improve.

Pages with equal settings, such as the pages of a class, share each drawing and all that is derived from it.
"""

import logging
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from ..classroom.room import without_personal
from ..experiments.jobs import Job
from ..figures.figure import Drawing, Figure
from ..inputs import links
from ..inputs.controls import CONTROLS
from ..settings import KEYS, Settings
from ..views import VIEWS
from .workers import Estimates, Progress, Workers

_SLIDERS = {name for name, control in CONTROLS.items() if control.stops}
_MOST_DERIVED = 50
"""A drawing can outlast many settings, and each of them may derive another heading from it."""
_NEARLY_DONE = 0.99
"""The share of the sampling that is reported until the drawings show all of it."""
_T = TypeVar("_T")
log = logging.getLogger(__name__)


class _NoEstimateYet(Exception):
    pass


@dataclass(eq=False)
class _SharedDrawing:
    drawing: Drawing
    used: dict[Job, int]
    derived: dict[Hashable, Any] = field(default_factory=dict)


_LATEST: WeakValueDictionary[tuple[Figure, Settings], _SharedDrawing] = WeakValueDictionary()
"""A drawing stays here for as long as a page shows it. Two threads may make the same drawing, and either is right."""


@dataclass
class ShownFigure:
    """One figure. While it is `waiting` for a first estimate, its last drawing stays."""

    figure: Figure
    shared: _SharedDrawing | None = None
    error: str | None = None
    waiting: bool = False
    settings: Settings | None = None
    used: dict[Job, int] = field(default_factory=dict)
    """The jobs that the last attempt to draw has read, each with the number of its chunks that were done."""

    @property
    def drawing(self) -> Drawing | None:
        return self.shared.drawing if self.shared else None

    def once(self, key: Hashable, make: Callable[[], _T]) -> _T:
        """What `make` derives from the drawing, made once for all pages. `key` holds all else that it depends on."""
        derived = self.shared.derived if self.shared else {}
        result = derived.get(key)
        if result is None:
            if len(derived) > _MOST_DERIVED:
                derived.clear()
            result = derived[key] = make()
        return result


class Drawings:
    def __init__(self, workers: Workers) -> None:
        self.shown: list[ShownFigure] = []
        self._workers = workers
        self._stopped_at: Estimates | None = None

    def refresh(
        self,
        settings: Settings,
        figures: Sequence[Figure] = (),
        *,
        stopped_at: Estimates | None = None,
        refine: bool = True,
        playing: bool = False,
    ) -> None:
        """Bring the view's figures, or the given figures, up to date.

        With `stopped_at`, sampling is stopped. The first page to read a job's estimate notes it there, and all pages
        that share the record then draw that same estimate.
        Without `refine`, a better estimate alone causes no redrawing.
        While `playing`, a figure keeps its last drawing until the sampling for the new drawing has ended.
        """
        self._stopped_at = stopped_at
        sampling = stopped_at is None
        settings = without_personal(settings)
        known = {shown.figure: shown for shown in self.shown}
        figures = figures or VIEWS[settings.view].shown(settings)
        self.shown = [known.get(figure) or ShownFigure(figure) for figure in figures]
        pinned = links.pinned(settings)
        for shown in self.shown:
            looks_again = refine or shown.waiting
            if _outdated(shown, settings) or (looks_again and self._has_news(shown.used, failed=bool(shown.error))):
                self._draw(shown, settings, pinned, finished_only=playing and sampling)
        self._workers.want(self, (job for shown in self.shown if sampling or shown.waiting for job in shown.used))

    def close(self) -> None:
        self._workers.want(self, ())

    @property
    def waiting(self) -> bool:
        return any(shown.waiting for shown in self.shown)

    @property
    def share_done(self) -> float:
        """How far the sampling has come. The share is 1 only once the drawings show all samples."""
        used = [(job, drawn) for shown in self.shown if not shown.error for job, drawn in shown.used.items()]
        if all(drawn == job.chunks for job, drawn in used):
            return 1.0
        shares = [self._progress(job).done / job.chunks for job, _ in used]
        return min(_NEARLY_DONE, sum(shares) / len(shares))

    def _progress(self, job: Job) -> Progress:
        now = self._workers.progress(job)
        if self._stopped_at is None:
            return now
        if now.sums is None or now.error:
            return self._stopped_at.get(job, now)
        return self._stopped_at.setdefault(job, now)

    def _has_news(self, used: dict[Job, int], *, failed: bool = False) -> bool:
        """Whether a drawing from these numbers of chunks should be made again."""
        for job, drawn in used.items():
            now = self._progress(job)
            if now.error and not failed:
                return True
            # While sampling goes on, an estimate must end or double its samples. A smaller gain would hardly show.
            is_much_better = now.done > drawn and now.done >= min(2 * drawn, job.chunks)
            differs_from_the_stop = self._stopped_at is not None and job in self._stopped_at and now.done != drawn
            if is_much_better or differs_from_the_stop:
                return True
        return False

    def _draw(self, shown: ShownFigure, settings: Settings, pinned: Settings | None, finished_only: bool) -> None:
        def fetch(*jobs: Job) -> Any:
            results = [self._progress(job) for job in jobs]
            shown.used.update({job: now.done for job, now in zip(jobs, results, strict=True)})
            if errors := [now.error for now in results if now.error]:
                raise RuntimeError(errors[0])
            sums = tuple(now.sums for now in results if now.sums is not None)
            if len(sums) < len(jobs) or (finished_only and shown.drawing and _unfinished(shown.used)):
                raise _NoEstimateYet
            return sums

        shown.settings = settings
        shown.used = {}
        shown.waiting = False
        shown.error = None
        ready = _LATEST.get((shown.figure, settings))
        if ready and not self._has_news(ready.used) and not (finished_only and _unfinished(ready.used)):
            shown.shared = ready
            shown.used = ready.used
            return
        try:
            drawing = shown.figure.drawing(settings, pinned, fetch)
            shown.shared = _LATEST[shown.figure, settings] = _SharedDrawing(drawing, shown.used)
        except _NoEstimateYet:
            shown.waiting = True
        except Exception as error:
            report_failure(shown, error)


def _outdated(shown: ShownFigure, settings: Settings) -> bool:
    """Whether the settings call for a new drawing. A slider that does not act on the figure does not."""
    if shown.settings is None or shown.settings.equation is not settings.equation:  # An equation has no link key.
        return True
    changed = (name for name in KEYS if getattr(shown.settings, name) != getattr(settings, name))
    return any(name not in _SLIDERS or name in shown.figure.controls for name in changed)


def _unfinished(used: dict[Job, int]) -> bool:
    return any(done < job.chunks for job, done in used.items())


def report_failure(shown: ShownFigure, error: Exception) -> None:
    """Show the failure in the figure's own card, so that the other figures go on working."""
    log.error("Could not draw %s", shown.figure.name, exc_info=error)
    shown.shared = None
    shown.error = str(error) or type(error).__name__
