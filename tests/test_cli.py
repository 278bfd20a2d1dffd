import socket
import subprocess
from types import SimpleNamespace

import psutil
import pytest

from benchmarks.servers import ROOT, get, levyviz_command
from levyviz import cli, network


def listening_on(server):
    return {c.laddr.ip for c in server.process.net_connections() if c.status == psutil.CONN_LISTEN}


def test_by_default_it_listens_on_loopback_only(start, tmp_path):
    (tmp_path / "bad.md").write_text("no title")
    server = start("--lessons", str(tmp_path))
    assert listening_on(server) == {"127.0.0.1"}
    assert "bad.md, line 1" in server.output and f"http://localhost:{server.port}/" in server.output
    assert "Join on the same network" not in get(f"{server.url}app")
    second = subprocess.run(levyviz_command("--port", str(server.port)), cwd=ROOT, capture_output=True, text=True)
    assert second.returncode == 1 and "it is in use" in second.stderr and "Traceback" not in second.stderr


def test_classroom_mode_listens_everywhere_and_shows_the_address(start):
    server, hosts = start("--classroom"), network.classroom_hosts()
    assert listening_on(server) == {"0.0.0.0"}
    if hosts:
        address = f"http://{hosts[0]}:{server.port}/"
        assert address in server.output and "QR code of the address below" in get(server.url)
    else:
        assert "on no network" in server.output


def test_the_classroom_address_is_the_real_network(monkeypatch, capsys):
    addresses = {"lo": "127.0.0.1", "docker0": "172.17.0.1", "wlan0": "192.168.1.20", "eth0": "10.0.0.5"}
    entries = {name: [SimpleNamespace(family=socket.AF_INET, address=ip)] for name, ip in addresses.items()}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: {n: SimpleNamespace(isup=n != "eth0") for n in addresses})
    monkeypatch.setattr(socket, "gethostname", lambda: "Hall")
    hosts = network.classroom_hosts()
    assert hosts == ["192.168.1.20", "172.17.0.1"]
    names = ["localhost", "127.0.0.1", *hosts, "hall", "hall.local"]
    assert network.websocket_origins(hosts, 80) == [f"{name}:80" for name in names]
    assert network.websocket_origins([], 80) == ["localhost:80", "127.0.0.1:80"]
    cli.announce(["http://192.168.1.20:80/"], classroom=True, reachable=True)
    assert "█" in capsys.readouterr().out


@pytest.mark.parametrize("flags", [["--port", "0"], ["--lessons", "no/such/folder"], ["--num-procs", "0"]])
def test_bad_flags_are_named(flags, capsys):
    with pytest.raises(SystemExit):
        cli.parse_arguments(flags)
    assert f"{flags[0]} must be" in capsys.readouterr().err
