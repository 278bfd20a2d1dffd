"""The figures on a page: drawn from the estimates so far, and redrawn as those improve.

Pages with equal settings, such as those of a class, share each drawing and what is derived from it.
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
from .workers import Workers

_SLIDERS = {name for name, control in CONTROLS.items() if control.stops}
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
"""A drawing stays here for as long as a page shows it. Two threads may draw the same one: either result is right."""


@dataclass
class ShownFigure:
    """One figure. While it is `waiting` for a first estimate, its last drawing stays."""

    figure: Figure
    shared: _SharedDrawing | None = None
    error: str | None = None
    waiting: bool = False
    settings: Settings | None = None
    used: dict[Job, int] = field(default_factory=dict)
    """The jobs that the last attempt read, and how far each had come."""

    @property
    def drawing(self) -> Drawing | None:
        return self.shared.drawing if self.shared else None

    def once(self, key: Hashable, make: Callable[[], _T]) -> _T:
        """What `make` derives from the drawing, made once for all pages. `key` holds all else that it depends on."""
        derived = self.shared.derived if self.shared else {}
        if (result := derived.get(key)) is None:
            if len(derived) > 50:  # A drawing can outlast many settings.
                derived.clear()
            result = derived[key] = make()
        return result


class Drawings:
    def __init__(self, workers: Workers) -> None:
        self._workers = workers
        self.shown: list[ShownFigure] = []

    def refresh(
        self,
        settings: Settings,
        figures: Sequence[Figure] = (),
        *,
        paused: bool = False,
        refine: bool = True,
        playing: bool = False,
    ) -> None:
        """Bring the view's figures, or the given ones, up to date.

        Without `refine`, better estimates alone cause no redrawing.
        While `playing`, a figure keeps its last drawing until the new one's sampling has ended.
        """
        settings, known = without_personal(settings), {shown.figure: shown for shown in self.shown}
        figures = figures or VIEWS[settings.view].shown(settings)
        self.shown = [known.get(figure) or ShownFigure(figure) for figure in figures]
        pinned = links.pinned(settings)
        for shown in self.shown:
            if _outdated(shown, settings) or (
                (refine or shown.waiting) and self._has_better_estimate(shown.used, failed=bool(shown.error))
            ):
                self._draw(shown, settings, pinned, finished_only=playing)
        self._workers.want(self, (job for shown in self.shown if shown.waiting or not paused for job in shown.used))

    def close(self) -> None:
        self._workers.want(self, ())

    @property
    def waiting(self) -> bool:
        return any(shown.waiting for shown in self.shown)

    @property
    def share_done(self) -> float:
        """How far the sampling has come. It is 1 only once the drawings show all of it."""
        used = [(job, drawn) for shown in self.shown if not shown.error for job, drawn in shown.used.items()]
        if all(drawn == job.chunks for job, drawn in used):
            return 1.0
        return min(0.99, sum(self._workers.progress(job).done / job.chunks for job, _ in used) / len(used))

    def _has_better_estimate(self, used: dict[Job, int], *, failed: bool = False) -> bool:
        """Whether an estimate has ended, or has doubled its samples: less would hardly show."""
        for job, drawn in used.items():
            now = self._workers.progress(job)
            if (now.error and not failed) or (now.done > drawn and now.done >= min(2 * drawn, job.chunks)):
                return True
        return False

    def _draw(self, shown: ShownFigure, settings: Settings, pinned: Settings | None, finished_only: bool) -> None:
        def fetch(*jobs: Job) -> Any:
            results = [self._workers.progress(job) for job in jobs]
            shown.used.update({job: now.done for job, now in zip(jobs, results, strict=True)})
            if errors := [now.error for now in results if now.error]:
                raise RuntimeError(errors[0])
            sums = tuple(now.sums for now in results if now.sums is not None)
            if len(sums) < len(jobs) or (finished_only and shown.drawing and _unfinished(shown.used)):
                raise _NoEstimateYet
            return sums

        shown.settings, shown.used, shown.waiting, shown.error = settings, {}, False, None
        ready = _LATEST.get((shown.figure, settings))
        if ready and not self._has_better_estimate(ready.used) and not (finished_only and _unfinished(ready.used)):
            shown.shared, shown.used = ready, ready.used
            return
        try:
            drawing = shown.figure.drawing(settings, pinned, fetch)
            shown.shared = _LATEST[shown.figure, settings] = _SharedDrawing(drawing, shown.used)
        except _NoEstimateYet:
            shown.waiting = True
        except Exception as error:
            report_failure(shown, error)


def _outdated(shown: ShownFigure, settings: Settings) -> bool:
    """A slider that does not act on a figure costs it no redrawing."""
    if shown.settings is None:
        return True
    changed = (name for name in KEYS if getattr(shown.settings, name) != getattr(settings, name))
    return any(name not in _SLIDERS or name in shown.figure.controls for name in changed)


def _unfinished(used: dict[Job, int]) -> bool:
    return any(done < job.chunks for job, done in used.items())


def report_failure(shown: ShownFigure, error: Exception) -> None:
    """Show the failure in the figure's own card, so that the other figures go on working."""
    log.error("Could not draw %s", shown.figure.name, exc_info=error)
    shown.shared, shown.error = None, str(error) or type(error).__name__
