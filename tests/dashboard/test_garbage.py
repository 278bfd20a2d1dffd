import gc
import weakref

from levyviz.dashboard.garbage import Visits, freeze


class Tangle:
    def __init__(self):
        self.itself = self


def test_a_crowd_is_hidden_from_the_collector_and_freed_when_it_has_left():
    freeze()  # As the server does first.
    visits, pages = Visits(), []
    for _ in range(24):
        pages.append(Tangle())
        visits.begin()
    assert not any(isinstance(found, Tangle) for found in gc.get_objects())
    first = weakref.ref(pages[0])
    while pages:
        pages.pop(0)
        visits.end()
    assert first() is None
