"""A result, the live dashboard and the explorer, in a real JupyterLab."""

import json
import os
import re
import sys

import psutil
import pytest

import levyviz
from benchmarks.servers import ROOT, Server

pytestmark = pytest.mark.setups

CELLS = [
    "import levyviz, threadpoolctl\nthreadpoolctl.threadpool_limits(2)\n"
    "levyviz.compute_view('bridge', figures='spectrum', K=7)",
    "levyviz.explore('bridge', figures='spectrum', K=3)",
    "print('BLAS threads:', max(library['num_threads'] for library in threadpoolctl.threadpool_info()))",
]


def notebook(cells):
    code = [{"cell_type": "code", "source": c, "metadata": {}, "outputs": [], "execution_count": None} for c in cells]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return json.dumps({"cells": code, "metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 4})


@pytest.fixture
def lab(tmp_path, monkeypatch):
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    command += ["--IdentityProvider.token=test", "--expose-app-in-browser", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.news_url=None", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    command += ["--ServerApp.jpserver_extensions=jupyter_lsp=False"]
    with Server(command, tmp_path, path="/api", cwd=tmp_path) as server:
        yield server


def open_notebook(page, lab):
    page.set_default_timeout(50_000)
    page.goto(f"http://127.0.0.1:{lab.port}/doc/tree/try.ipynb?token=test")
    page.wait_for_function("window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus == 'idle'")


def test_a_result_and_the_dashboard_show_in_cells(browser, lab, tmp_path):
    (tmp_path / "try.ipynb").write_text(notebook(CELLS))
    with browser.new_context(viewport={"width": 1200, "height": 1700}) as context:
        page = context.new_page()
        open_notebook(page, lab)
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        result = page.locator(".jp-OutputArea .levyviz")
        assert "Cutting at K = 7" in result.inner_text()
        assert result.locator("img").evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
        page.get_by_text("BLAS threads: 2").wait_for()

        address, frame = page.url, page.frame_locator(".jp-OutputArea iframe")
        frame.locator("html[data-status=done]").wait_for()
        frame.get_by_role("slider", name="Modes K").press("ArrowRight")
        frame.get_by_text("Cutting at K = 4").wait_for()
        frame.locator("html").evaluate("() => new Promise((done) => setTimeout(done, 450))")
        assert "K=4" in page.frames[-1].url and page.url == address

    (dashboard,) = (child for child in lab.process.children(recursive=True) if "-P" in child.cmdline())
    dashboard.parent().kill()
    _, alive = psutil.wait_procs([dashboard], timeout=3)
    assert not alive or dashboard.status() == psutil.STATUS_ZOMBIE


EXPLORER_CELLS = [
    "import levyviz, threadpoolctl\nthreadpoolctl.threadpool_limits(2)\n"
    "from levyviz.explorer import handshake\nhandshake.LONGEST_WAIT_SECONDS = 600  # The browser must answer.\n"
    "explorer = levyviz.Explorer('areas', figures='histogram', D=2)\nexplorer",
    "levyviz.Explorer('bridge', figures='spectrum', K=7)",
]
LATER_CELLS = [
    "print('D was', explorer.D)\nexplorer.D = 40",
    "print('BLAS threads:', max(library['num_threads'] for library in threadpoolctl.threadpool_info()))",
]


def run_next(page):
    page.evaluate("jupyterapp.commands.execute('notebook:run-cell-and-select-next')")


def wait_for_the_final_estimate(explorer, D):
    """An estimate from fewer samples has a larger standard error."""
    table = levyviz.compute_view("areas", figures="histogram", D=D).tables["histogram"]
    explorer.get_by_text(re.compile(rf"At D.=.{D} ")).wait_for()
    standard_error = f"{table['Algorithm 2']['± s.e.']:.5f}"
    explorer.get_by_role("row").filter(has_text="Algorithm 2").filter(has_text=standard_error).wait_for()


def test_explorers_work_offline_over_the_notebooks_own_connection(browser, lab, tmp_path):
    (tmp_path / "try.ipynb").write_text(notebook(EXPLORER_CELLS + LATER_CELLS))
    outside = []
    with browser.new_context(viewport={"width": 1366, "height": 1900}) as context:
        is_outside = re.compile(rf"^https?://(?!127\.0\.0\.1:{lab.port}/)")
        context.route(is_outside, lambda route: (outside.append(route.request.url), route.abort()))
        page = context.new_page()
        open_notebook(page, lab)
        run_next(page)
        run_next(page)
        first, second = (page.locator(".placed").nth(index) for index in range(2))
        wait_for_the_final_estimate(first, D=2)
        second.get_by_text("Cutting at K = 7").wait_for()

        second.locator(".slider-K").get_by_role("slider").press("ArrowRight")
        second.get_by_text("Cutting at K = 8").wait_for()
        first.locator(".slider-D").get_by_role("slider").press("ArrowRight")
        wait_for_the_final_estimate(first, D=3)

        page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 2")
        run_next(page)
        page.get_by_text("D was 3").wait_for()
        wait_for_the_final_estimate(first, D=40)
        run_next(page)
        page.get_by_text("BLAS threads: 2").wait_for()

        second.get_by_role("button", name="The algorithms").click()
        second.get_by_role("heading", name="The increment").wait_for()
        second.locator(".figure-increment .bk-Figure").wait_for()
        second.get_by_role("button", name="2 One term").wait_for()
        assert page.locator('[data-mime-type="application/vnd.jupyter.stderr"]').all_inner_texts() == []
    # Panel asks for its own style sheets for parts that appear later. As just seen, the explorer works without them.
    assert [url for url in outside if not re.search(r"/panel/.*\.css", url)] == []
