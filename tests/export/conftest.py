from functools import cache

import pytest


@pytest.fixture(scope="session")
def first_estimate():
    """Stands in for a finished run, at a small part of its cost."""
    return cache(lambda job: job.run(0))


@pytest.fixture
def hurried(monkeypatch, first_estimate):
    """Makes `compute_view` stop at first estimates too."""
    from levyviz.notebook import view_result

    draw_all = view_result.draw_all
    monkeypatch.setattr(view_result, "draw_all", lambda settings: draw_all(settings, first_estimate))
