"""The public surface, the packaging and the docs' examples."""

import doctest
import inspect
import os
import re
import subprocess
import sys
import tomllib
import zipfile

import pytest
import yaml

import levyviz
from benchmarks.servers import ROOT, Server, get
from levyviz.lessons.reader import parse
from levyviz.settings import KEYS

# Programs rely on these. Optional arguments may be added; none may go.
SAMPLER = "dW, h, D=None, *, eta=None, method='wiktorsson', {}tol=None, norm='frobenius', rng=None, workers=None"
RELEASED = {
    "power_law": "K, rho",
    "increments": "eta, h, *, size=None, rng=None",
    "levy_areas": SAMPLER.format(""),
    "iterated_integrals": SAMPLER.format("stratonovich=False, "),
    "error_curve": "eta, h, Ds, *, method='wiktorsson', samples=None, rng=None",
    "error_bound": "eta, h, D, *, method='wiktorsson', norm='frobenius'",
    "terms_needed": "eta, h, tol, *, method='wiktorsson', norm='frobenius'",
    "cheapest_method": "eta, h, tol, *, norm='frobenius'",
    "compute_view": "view='overview', **settings",
}
ADDED = {"check_sampler", "coarsen", "expected_error", "explore", "path_areas", "steps"}
ADDED |= {"Equation", "Explorer", "plan", "solve"}
LINK_KEYS = """
rho K D h seed i j view spectrum eta tail methods linear given logdensity halves exact bounds floor uncoupled
expected target gamma tol rule norm problem commutative loop alpha budget idea growing trueareas reach tied stage
term stratonovich t drawn shape stroke alone several match brief goal area_modes figures fitted zoom hide pin dark
projector lesson step guess reveal track
"""


def blocks(path, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", path.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def test_the_public_surface():
    assert set(levyviz.__all__) == set(RELEASED) | ADDED


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_signature_gains_only_optional_keywords(name):
    found = inspect.signature(getattr(levyviz, name)).parameters
    released = inspect.signature(eval(f"lambda {RELEASED[name]}: None")).parameters
    kept = [(p.name, p.kind, p.default) for p in found.values() if p.name in released]
    assert kept == [(p.name, p.kind, p.default) for p in released.values()]
    added = [p for p in found.values() if p.name not in released]
    assert all(p.kind == p.KEYWORD_ONLY and p.default is not p.empty for p in added)


def test_the_version_is_that_of_the_metadata_and_a_bare_clone_has_none():
    code = (
        "import importlib.metadata as metadata\n"
        "def version(name): {}\n"
        "metadata.version = version\n"
        "import levyviz; print(levyviz.__version__)"
    )
    for body, expected in (("return name + ' 9'", "levyviz 9"), ("raise metadata.PackageNotFoundError", "0+unknown")):
        assert (
            subprocess.check_output([sys.executable, "-c", code.format(body)], cwd=ROOT, text=True).strip() == expected
        )


def test_importing_loads_no_plotting_library():
    code = "import sys, levyviz; print({'panel', 'bokeh', 'holoviews', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "set()"


@pytest.mark.parametrize("name", levyviz.__all__)
def test_docstring_examples(name):
    function = getattr(levyviz, name)
    (test,) = doctest.DocTestFinder(recurse=False).find(function, globs={name: function})
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted and not failed


@pytest.mark.parametrize("page", ["README.md", "docs/api.md", "docs/solvers.md", "docs/plan.md"])
def test_the_docs_programs_run(page):
    scope = {}
    for program in blocks(ROOT / page, "python"):
        exec(program, scope)
    assert scope["levyviz"] is levyviz


def test_the_docs_lesson_loads_and_every_released_link_key_exists_and_is_listed():
    (source,) = blocks(ROOT / "docs" / "lessons.md", "markdown")
    assert parse("example", source).steps[0].right
    page = (ROOT / "docs" / "links.md").read_text(encoding="utf-8")
    assert [key for key in LINK_KEYS.split() if key not in KEYS or f"`{key}`" not in page] == []


def test_conda_gets_the_same_dependencies():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    listed = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    conda = [entry.replace("matplotlib-base", "matplotlib") for entry in listed if isinstance(entry, str)]
    assert sorted(conda) == sorted([*project["dependencies"], f"python{project['requires-python']}", "pip"])
    assert {"pip": ["."]} in listed  # Installs levyviz itself.


def test_the_wheel_serves_the_dashboard_away_from_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", str(tmp_path)]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    site = tmp_path / "site"
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site)
    assert "levyviz = levyviz.cli:main" in next(site.glob("*.dist-info/entry_points.txt")).read_text()
    code = f"import levyviz.cli as c; assert c.__file__.startswith({os.fspath(site.resolve())!r}); c.main()"
    with Server([sys.executable, "-c", code, "--no-browser"], tmp_path, path="/", cwd=site) as server:
        html = get(f"{server.url}?lesson=noise")
    assert "One Brownian motion for each mode" in html and ".woff2" in html
