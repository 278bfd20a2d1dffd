"""The figures on a page: drawn from the estimates so far, and redrawn as those improve."""

import logging
from dataclasses import dataclass, field

from ..inputs import links
from ..settings import Settings
from ..views import VIEWS
from ..views.base import Drawing, Figure, Job, Sums
from .workers import Workers

log = logging.getLogger(__name__)


class _NoEstimateYet(Exception):
    pass


@dataclass
class Card:
    """One figure. While it is `waiting` for a first estimate, its last drawing stays."""

    figure: Figure
    drawing: Drawing | None = None
    error: str | None = None
    waiting: bool = False
    settings: Settings | None = None
    used: dict[Job, int] = field(default_factory=dict)
    """The jobs that the last attempt read, and how far each had come."""


class Stage:
    def __init__(self, workers: Workers) -> None:
        self._workers = workers
        self.cards: list[Card] = []

    def refresh(self, settings: Settings, *, paused: bool = False, refine: bool = True) -> None:
        """Bring the cards up to date. Without `refine`, better estimates alone cause no redrawing."""
        known = {card.figure: card for card in self.cards}
        self.cards = [known.get(figure) or Card(figure) for figure in VIEWS[settings.view].shown(settings)]
        pinned = links.pinned(settings)
        for card in self.cards:
            if card.settings != settings or ((refine or card.waiting) and self._has_news(card)):
                self._draw(card, settings, pinned)
        self._workers.want(self, (job for card in self.cards if card.waiting or not paused for job in card.used))

    def close(self) -> None:
        self._workers.want(self, ())

    @property
    def waiting(self) -> bool:
        return any(card.waiting for card in self.cards)

    @property
    def share_done(self) -> float:
        """How far the sampling has come. It is 1 only once the drawings show all of it."""
        used = [(job, drawn) for card in self.cards if not card.error for job, drawn in card.used.items()]
        if all(drawn == job.chunks for job, drawn in used):
            return 1.0
        return min(0.99, sum(self._workers.progress(job).done / job.chunks for job, _ in used) / len(used))

    def _has_news(self, card: Card) -> bool:
        """Whether an estimate has ended, or has doubled its samples: less would hardly show."""
        for job, drawn in card.used.items():
            now = self._workers.progress(job)
            if (now.error and not card.error) or (now.done > drawn and now.done >= min(2 * drawn, job.chunks)):
                return True
        return False

    def _draw(self, card: Card, settings: Settings, pinned: Settings | None) -> None:
        def fetch(*jobs: Job) -> list[Sums]:
            results = [self._workers.progress(job) for job in jobs]
            card.used.update({job: now.done for job, now in zip(jobs, results, strict=True)})
            if errors := [now.error for now in results if now.error]:
                raise RuntimeError(errors[0])
            sums = [now.sums for now in results if now.sums is not None]
            if len(sums) < len(jobs):
                raise _NoEstimateYet
            return sums

        card.settings, card.used, card.waiting, card.error = settings, {}, False, None
        try:
            card.drawing = card.figure.drawing(settings, pinned, fetch)
        except _NoEstimateYet:
            card.waiting = True
        except Exception as error:
            fail(card, error)


def fail(card: Card, error: Exception) -> None:
    """Report a failure in its own card, and let the others go on."""
    log.error("Could not draw %s", card.figure.name, exc_info=error)
    card.drawing, card.error = None, str(error) or type(error).__name__
