import os
import re
import socket
import subprocess
import sys
import time
from types import SimpleNamespace

import psutil
import pytest

from benchmarks.servers import ROOT, Server, get, levyviz_command, panel_command
from benchmarks.users import MAXIMUM, User
from levyviz import __version__, cli, network


def listening_on(server):
    return {c.laddr.ip for c in server.process.net_connections() if c.status == psutil.CONN_LISTEN}


def interrupt_an_export(server, run_async):
    """Whether Ctrl-C ends the server within 2 s, while it prepares files that take far longer."""

    async def run():
        user = await User().open(server.url, f"{MAXIMUM}&view=solver")
        for seed in range(4):
            await user.request("set", {"seed": str(seed)})
            await user.request("export", {"kind": "csv"})
        assert user.reply["wait"] and "download" not in user.reply
        return server.interrupt(2)

    return run_async(run())


def test_python_app_py_serves_on_loopback_only_until_ctrl_c(tmp_path, run_async):
    (tmp_path / "bad.md").write_text("no title")
    with Server([sys.executable, "app.py", "--no-browser", "--lessons", str(tmp_path)], tmp_path, path="/") as server:
        assert listening_on(server) == {"127.0.0.1"}
        assert "bad.md, line 1" in server.output and f"http://localhost:{server.port}/" in server.output
        assert 'id="class"' not in get(f"{server.url}app") and "#key" not in server.output
        command = levyviz_command("--port", str(server.port))
        second = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
        assert second.returncode == 1 and "it is in use" in second.stderr and "Traceback" not in second.stderr
        if os.name == "posix":
            assert interrupt_an_export(server, run_async) and "Traceback" not in server.output


@pytest.mark.skipif(os.name != "posix", reason="Windows sends Ctrl-C in another way")
def test_panel_serve_warms_up_and_obeys_ctrl_c(tmp_path, run_async):
    with Server(panel_command("--dev", "--warm"), tmp_path) as server:
        assert interrupt_an_export(server, run_async) and "Traceback" not in server.output


def test_a_page_that_closes_during_a_reply_leaves_the_terminal_clean(server, run_async):
    async def run():
        for D in range(2, 5):
            user = await User().open(server.url, "view=bridge")
            await user.send("set", {"D": str(D)})
            user.socket.protocol.stream.close()
        await User().open(server.url, "view=bridge")

    run_async(run())
    assert "Traceback" not in server.output and "Failed sending" not in server.output


@pytest.fixture
def classroom(tmp_path, monkeypatch):
    """In place of a browser, `echo` adds the link that levyviz opens to the output."""
    monkeypatch.setenv("BROWSER", "echo opened %s")
    with Server([sys.executable, "-m", "levyviz", "--classroom"], tmp_path, path="/") as server:
        deadline = time.monotonic() + 60
        while "opened" not in server.output and time.monotonic() < deadline:
            time.sleep(0.05)
        yield server


@pytest.mark.skipif(os.name != "posix", reason="echo is no program on Windows")
def test_classroom_mode_listens_everywhere_and_opens_a_link_without_the_key(classroom):
    server, found = classroom, network.networks()
    printed, opened = re.findall(rf"http://localhost:{server.port}/#ticket=(\S+)", server.output)
    assert len({printed, opened, server.key}) == 3 and f"/#ticket={opened}" in server.output.partition("opened")[2]
    assert listening_on(server) == {"0.0.0.0"}
    page = get(server.url)
    assert len(server.key) >= 22 and server.key not in page
    if found:
        address = f"http://{found[0].host}:{server.port}/"
        assert f"{address}#key=" in server.output and f'<option value="{address}">' in page
    else:
        assert "on no network" in server.output


def test_the_classroom_address_is_the_real_network(monkeypatch, capsys):
    addresses = {
        "lo": "127.0.0.1",
        "docker0": "172.17.0.1",
        "VMware Network Adapter VMnet8": "172.16.5.1",
        "Ethernet 2": "192.168.56.1",
        "wlan0": "192.168.77.20",
        "eth0": "10.0.0.5",
    }
    entries = {name: [SimpleNamespace(family=socket.AF_INET, address=ip)] for name, ip in addresses.items()}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: {n: SimpleNamespace(isup=n != "eth0") for n in addresses})
    monkeypatch.setattr(socket, "gethostname", lambda: "Hall")
    hosts = [host for _, host in network.networks()]
    assert hosts == ["192.168.77.20", "172.16.5.1", "172.17.0.1", "192.168.56.1"]
    assert network.networks("127.0.0.1") == [] and network.networks("10.0.0.5")[0].host == "10.0.0.5"
    names = ["localhost", "127.0.0.1", *hosts, "hall", "hall.local"]
    assert network.websocket_origins(hosts, 80) == [f"{name}:80" for name in names]
    assert network.websocket_origins(["localhost"], 80) == ["localhost:80", "127.0.0.1:80"]
    cli.announce_class(["http://192.168.77.20:80/"])
    assert "█" in capsys.readouterr().out


def test_flags_for_a_proxy_are_read_as_people_write_them():
    origins = ["https://Maths.example.edu/levy/", "maths.example.edu:443", "localhost:8080", "*"]
    options = cli.parse_arguments(["--prefix", "levy/", *(f"--allow-websocket-origin={origin}" for origin in origins)])
    assert options.allow_websocket_origin == ["maths.example.edu", "maths.example.edu", "localhost:8080", "*"]
    assert (options.prefix, options.address) == ("/levy", "127.0.0.1")


@pytest.mark.parametrize(
    "flags",
    [
        ["--port", "0"],
        ["--lessons", "no/such/folder"],
        ["--num-procs", "0"],
        ["--prefix", "/a(b"],
        ["--allow-websocket-origin", "host:port"],
    ],
)
def test_bad_flags_are_named(flags, capsys):
    with pytest.raises(SystemExit):
        cli.parse_arguments(flags)
    assert f"{flags[0]} must be" in capsys.readouterr().err.replace(": must", " must")


def test_the_version_is_the_packages(capsys):
    with pytest.raises(SystemExit) as stop:
        cli.parse_arguments(["--version"])
    assert stop.value.code == 0 and capsys.readouterr().out == f"levyviz {__version__}\n"
