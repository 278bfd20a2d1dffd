"""The recipes of docs/contributing.md work."""

import re
from dataclasses import replace

import numpy as np

from benchmarks.servers import ROOT
from levyviz import compute_view
from levyviz.views import VIEWS


def test_the_contributors_figure_works_in_a_view(monkeypatch):
    page = (ROOT / "docs" / "contributing.md").read_text(encoding="utf-8")
    module = {"__name__": "levyviz.figures.variance", "__package__": "levyviz.figures"}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], module)
    monkeypatch.setitem(VIEWS, "areas", replace(VIEWS["areas"], figures=(module["kept"],)))
    result = compute_view("areas", D=1)
    assert np.allclose(result.data["variance"]["This D"]["y"], 6 / np.pi**2)
    assert result.captions["variance"] == "At D = 1, it keeps 60.8%."
