"""The addresses under which a class can reach this computer. They are read locally: nothing is sent."""

import ipaddress
import socket
from typing import NamedTuple

import psutil

EVERY_INTERFACE = "0.0.0.0"
_LOOPBACK = ("localhost", "127.", "::1")
_VIRTUAL = (
    *("docker", "br-", "bridge", "veth", "virbr", "vbox", "virtualbox", "vmnet", "vmware"),
    *("tun", "utun", "tap", "wg", "tailscale"),
)
_VIRTUALBOX_HOST = "192.168.56.1"  # Windows may call its adapter just "Ethernet 2".


class Network(NamedTuple):
    name: str
    host: str


def networks(address: str = EVERY_INTERFACE) -> list[Network]:
    """Where others can reach a server that listens on `address`, the likeliest classroom network first."""
    if address.startswith(_LOOPBACK):
        return []
    if address not in (EVERY_INTERFACE, "::"):
        return [Network("--address", address)]
    up = {name for name, stats in psutil.net_if_stats().items() if stats.isup}
    found = [
        Network(name, entry.address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in up and entry.family == socket.AF_INET and not entry.address.startswith(_LOOPBACK)
    ]
    return sorted(found, key=_unlikeliness)


def _unlikeliness(network: Network) -> tuple[bool, bool, str]:
    virtual = network.name.lower().startswith(_VIRTUAL) or network.host == _VIRTUALBOX_HOST
    return virtual, ipaddress.ip_address(network.host).is_link_local, network.host


def url(host: str, port: int, prefix: str) -> str:
    return f"http://[{host}]:{port}{prefix}/" if ":" in host else f"http://{host}:{port}{prefix}/"


def websocket_origins(hosts: list[str], port: int) -> list[str]:
    """Pages served under these names may connect. Pages of any other site may not."""
    names = ["localhost", "127.0.0.1", *(host for host in hosts if ":" not in host)]  # Bokeh reads no IPv6 origin.
    if not all(host.startswith(_LOOPBACK) for host in hosts):
        own = socket.gethostname().lower()
        names += [own, f"{own.partition('.')[0]}.local"]
    return [f"{name}:{port}" for name in dict.fromkeys(names)]
