"""The code is as docs/architecture.md and docs/contributing.md describe it."""

import ast
import re
from dataclasses import replace

import numpy as np

from benchmarks.servers import ROOT
from levyviz import compute_view
from levyviz.views import VIEWS

PACKAGE = ROOT / "levyviz"


def imported_places(path):
    """The top-level modules and folders of the package that a file imports."""
    depth = len(path.relative_to(PACKAGE).parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level == depth:
            yield from [node.module.partition(".")[0]] if node.module else [alias.name for alias in node.names]


def test_each_layer_imports_only_from_those_above_it():
    layout = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8").split("## ")[1]
    cells = re.findall(r"^\| (`.+?) \|", layout, re.MULTILINE)
    row = {name: number for number, cell in enumerate(cells) for name in re.findall(r"`(\w+)", cell)}
    row |= {"resources": -1, "__init__": len(cells), "__main__": len(cells)}
    for path in PACKAGE.rglob("*.py"):
        own = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        assert [name for name in imported_places(path) if row[name] > row[own]] == [], path


def test_the_contributors_figure_works_in_a_view(monkeypatch):
    page = (ROOT / "docs" / "contributing.md").read_text(encoding="utf-8")
    module = {"__name__": "levyviz.figures.variance", "__package__": "levyviz.figures"}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], module)
    monkeypatch.setitem(VIEWS, "areas", replace(VIEWS["areas"], figures=(module["kept"],)))
    result = compute_view("areas", D=1)
    assert np.allclose(result.data["variance"]["This D"]["y"], 6 / np.pi**2)
    assert result.captions["variance"] == "At D = 1, it keeps 60.8%."
