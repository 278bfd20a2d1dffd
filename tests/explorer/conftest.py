import pytest

from levyviz.explorer import viewer


@pytest.fixture
def as_in_a_script(monkeypatch):
    """No event loop, so each change waits for its final estimates. Playwright may have left a loop in this thread."""
    monkeypatch.setattr(viewer, "can_wait", lambda: False)
