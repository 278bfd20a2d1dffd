"""Run with `panel serve app.py`."""

from levyviz.dashboard import create_page

create_page().servable(title="levyviz", location=False)
