"""The browser's side is in tests/browser/test_notebook.py."""

import sys
from types import ModuleType

import pytest

from levyviz import Explorer
from levyviz.notebook import explore as module
from levyviz.notebook.explore import explore


@pytest.fixture
def asked(monkeypatch):
    asked = []
    monkeypatch.setattr(module._SERVER, "port", lambda proxied: asked.append(proxied) or 4321)
    monkeypatch.delenv("JUPYTERHUB_SERVICE_PREFIX", raising=False)
    monkeypatch.delenv("JPY_PARENT_PID", raising=False)
    return asked


def test_the_frame_opens_the_settings_on_loopback(asked):
    assert explore("areas", D=1, eta=[2, 0.5]).url == "http://127.0.0.1:4321/?view=areas&D=1&eta=2,0.5"
    assert explore(lesson="area").url == "http://127.0.0.1:4321/?lesson=area"  # Its step chooses the view.
    assert asked == [False, False]


def test_under_jupyterhub_it_goes_through_the_proxy(asked, monkeypatch):
    monkeypatch.setenv("JUPYTERHUB_SERVICE_PREFIX", "/user/x/")
    frame = explore(D=2)._repr_html_()
    assert 'src="/user/x/proxy/4321/?view=overview&amp;D=2"' in frame and "jupyter-server-proxy" in frame
    assert asked == [True]


def test_a_bad_setting_starts_no_server(asked):
    with pytest.raises(ValueError, match="no setting called “rh0”"):
        explore(rh0=1)
    assert not asked


def test_a_server_that_fails_says_why(monkeypatch):
    monkeypatch.setattr(module, "_CHILD", "raise SystemExit('No module named panel')")
    with pytest.raises(RuntimeError, match=r"did not start\.\nNo module named panel"):
        module._Server().port(proxied=False)


def test_a_covariance_matrix_becomes_its_eigenvalues(asked):
    assert explore("areas", eta=[[2, 1], [1, 2]]).url.endswith("&eta=3,1")


def test_on_colab_it_gives_the_explorer(asked, monkeypatch):
    monkeypatch.setitem(sys.modules, "google.colab", ModuleType("google.colab"))
    explorer = explore("areas", D=3)
    assert isinstance(explorer, Explorer) and (explorer.view, explorer.D, explorer.message) == ("areas", 3, "")
    assert "Lessons do not run" in explore(lesson="area").message
    with pytest.raises(ValueError, match="no lesson called"):
        explore(lesson="none")
    assert not asked
