"""The recipes of docs/contributing.md work, in a copy of the package."""

import json
import re
import shutil
import subprocess
import sys

from benchmarks.servers import ROOT

PROGRAM = """
import json, levyviz
from levyviz.inputs.controls import usual_controls
from levyviz.settings import Settings
captions = levyviz.compute_view("error", figures="variance", wanted=0.95).captions
captions |= levyviz.compute_view("plan", figures="parts", problem="pendulum").captions
print(json.dumps([captions, usual_controls(Settings(view="error")), list(levyviz.Explorer.param)]))
"""


def insert(path, *, before, text):
    source = path.read_text(encoding="utf-8")
    assert source.count(before) == 1
    path.write_text(source.replace(before, text + before), encoding="utf-8")


def follow_the_recipes(package):
    page = (ROOT / "docs" / "contributing.md").read_text(encoding="utf-8")
    slider, figure, equation, entry = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    insert(package / "settings.py", before="    figures: tuple", text=slider)
    (package / "figures" / "variance.py").write_text(figure, encoding="utf-8")
    insert(package / "views.py", before="    weak,\n", text="    variance,\n")
    views = (package / "views.py").read_text(encoding="utf-8")
    views = views.replace("(error.against_terms,),", "(error.against_terms, variance.kept),")
    (package / "views.py").write_text(views, encoding="utf-8")
    equations = package / "experiments" / "equations.py"
    insert(equations, before="@dataclass(frozen=True)\nclass Sampling", text=f"{equation}\n\n")
    insert(equations, before='}\n"""By the value of the link key', text=entry)


def test_a_figure_with_a_slider_and_a_nonlinear_equation(tmp_path):
    for folder in ("levyviz", "assets"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    follow_the_recipes(tmp_path / "levyviz")
    captions, controls, parameters = json.loads(subprocess.check_output([sys.executable, "-c", PROGRAM], cwd=tmp_path))
    assert captions["variance"] == "To keep 95% of the variance, Algorithm 1 needs D = 12."
    assert "Algorithm 2" in captions["parts"] and "wanted" in controls and "wanted" in parameters
