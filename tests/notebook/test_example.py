"""docs/example.ipynb runs from top to bottom, and its text agrees with its outputs."""

import math
import os
import re

import nbformat
import pytest
from nbclient import NotebookClient

from benchmarks.servers import ROOT


@pytest.mark.setups
def test_the_example_notebook_runs(tmp_path, monkeypatch, run_async):
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    notebook = nbformat.read(ROOT / "docs" / "example.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)  # An explorer's output holds megabytes of scripts.

    run_async(NotebookClient(notebook, timeout=300, resources={"metadata": {"path": str(tmp_path)}}).async_execute())

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    printed = "".join(output.text for output in outputs if output.get("name") == "stdout")
    assert [output.text for output in outputs if output.get("name") == "stderr" and "Warning" in output.text] == []
    first, second = map(float, re.findall(r"variance ([\d.]+)", printed))
    assert first < 0.2 and second == pytest.approx(0.25, abs=0.01)
    mean, standard_error = map(float, re.search(r"price ([\d.]+), with the standard error ([\d.]+)", printed).groups())
    assert mean == pytest.approx(math.exp(0.05), abs=4 * standard_error)
    explorers = [output for output in outputs if "application/vnd.holoviews_exec.v0+json" in output.get("data", {})]
    assert any("What to run" in output.data.get("text/html", "") for output in explorers)
