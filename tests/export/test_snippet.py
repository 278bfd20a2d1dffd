import re
import runpy
from pathlib import Path

import holoviews as hv
import numpy as np
import pytest

from levyviz.core.algorithms import METHODS
from levyviz.export.files import export
from levyviz.inputs import links
from levyviz.settings import Settings

OWN = "3,1,0.7,0.1,0.05"


def program(**keys):
    settings, problems = links.apply(Settings(), keys)
    assert not problems
    return export(settings, "py").content.decode()


def run(**keys):
    scope = {}
    exec(program(**keys), scope)
    return scope


def test_it_ends_in_a_plot_which_a_script_saves(tmp_path, monkeypatch):
    code = program(view="bridge", figures="spectrum", zoom="spectrum:0:0.5:0:1", hide="cut")
    monkeypatch.chdir(tmp_path)
    scope = {}
    exec(code, scope)
    assert isinstance(eval(code.splitlines()[-1], scope), hv.Layout) and not list(tmp_path.iterdir())
    assert "Cut" not in scope["plot"].traverse(lambda element: element.label)
    (tmp_path / "snippet.py").write_text(code, encoding="utf-8")
    runpy.run_path("snippet.py")
    assert "Kept" in (tmp_path / "levyviz-plot.html").read_text(encoding="utf-8")


def close(measured, low, high, curve):
    """Within four standard errors of the difference. A band reaches 1.96 of its own."""
    return np.abs(measured - curve.rms) < 4 * np.hypot((high - low) / 3.92, curve.stderr)


def test_the_direct_calls_give_the_error_curves(hurried):
    scope = run(view="error", figures="error", K=20, spectrum="exponential", rho=0.3, h=0.02)
    curves, shown = scope["curves"], scope["result"].data["error"]
    for name, curve in curves.items():
        x, *measured = shown[METHODS[name].label].values()
        assert np.array_equal(x, curve.D) and close(*measured, curve).all()
    assert not close(*list(shown["Algorithm 1"].values())[1:], curves["wiktorsson"]).any()


@pytest.mark.parametrize(
    ("view", "figure", "series", "variable"),
    [
        ("cost", "split", "From D, Algorithm 2", "errors"),
        ("infinite", "split", "From D, Algorithm 2", "from_D"),
        ("infinite", "growth", "Algorithm 2", "errors"),
        ("infinite", "bounds", "Algorithm 2", "errors"),
    ],
)
def test_the_direct_calls_give_the_error_at_one_K(view, figure, series, variable, hurried):
    scope = run(view=view, figures=figure, eta=OWN, K=4, D=4)
    shown, direct = scope["result"].data[figure], scope[variable]
    here = [shown[series][column][shown[series]["x"] == 4] for column in ("y", "low", "high")]
    assert close(*here, direct["wiktorsson"]) and not close(*here, direct["kpw"])
    if bound := shown.get("Per-pair bound"):
        assert bound["y"][bound["x"] == 4] == pytest.approx(scope["bounds"]["wiktorsson"])


@pytest.mark.parametrize("given", [0, 1])
def test_the_direct_calls_give_the_histogram(given):
    scope = run(view="areas", figures="histogram", eta=OWN, i=4, j=2, D=1, given=given)

    def chi_square(name, label):
        x, density = scope["result"].data["histogram"][label].values()
        width, areas = x[1] - x[0], scope["areas"][name]
        own, shown = np.histogram(areas, np.append(x, x[-1] + width) - width / 2)[0], density * width * len(areas)
        full = own + shown > 50
        return np.mean((own - shown)[full] ** 2 / (own + shown)[full])

    assert chi_square("kpw", "Algorithm 1") < 2.2 and chi_square("wiktorsson", "Algorithm 2") < 2.2
    assert chi_square("kpw", "Algorithm 2") > 5


@pytest.mark.parametrize(
    "keys", [{"gamma": 1.5}, {"target": "tol", "tol": 1e-5, "norm": "max", "rule": "expected", "methods": "all"}]
)
def test_the_direct_calls_give_the_table(keys):
    scope = run(view="cost", figures="table", **keys)
    rows = scope["result"].tables["table"]
    assert {METHODS[name].label: D for name, D in scope["terms"].items()} == {row: rows[row]["D"] for row in rows}


def test_the_direct_calls_give_the_eigenvalues_and_the_shaded_area():
    scope = run(view="areas", figures="path", i=3, j=1)
    assert scope["shaded"] == pytest.approx(scope["result"].tables["path"]["Algorithm 1"]["Area A₃₁"], rel=0.01)
    for keys in ({"rho": 1.5}, {"spectrum": "exponential"}, {"eta": OWN, "K": 3}):
        scope = run(view="bridge", figures="spectrum", **keys)
        assert np.array_equal(scope["eta"], scope["result"].data["spectrum"]["Kept"]["y"])


def test_no_call_is_offered_where_the_library_has_none():
    assert "terms_needed" not in program(view="cost", figures="table", rule="paper")
    assert "levy_areas" not in program(view="areas", drawn=5)


def test_the_notebook_pages_programs_run_and_their_plots_render(hurried):
    page, scope = (Path(__file__).parents[2] / "docs" / "notebook.md").read_text(encoding="utf-8"), {}
    shown = []
    for code in re.findall(r"^```python\n(.*?)^```$", page, re.DOTALL | re.MULTILINE):
        *statements, last = code.splitlines()
        exec("\n".join(statements), scope)
        shown.append(eval(last, scope))
    assert (scope["explorer"].D, scope["explorer"].K, scope["explorer"].message) == (40, 20, "")
    result, *plots = shown[3:]  # The first three programs show explorers.
    assert "<img" in result._repr_html_() and result.captions["error"] in repr(result)
    assert len(plots) == 2 and all(hv.render(plot).renderers for plot in plots)
