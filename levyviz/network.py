"""The addresses under which a class can reach this computer. They are read locally: nothing is sent."""

import ipaddress
import socket
from typing import NamedTuple

import psutil

EVERY_INTERFACE = "0.0.0.0"
_EVERY_IPV6_INTERFACE = "::"
_LOOPBACK = ("localhost", "127.", "::1")
"""How the addresses begin that only this computer can reach."""
_VIRTUAL_MACHINES = ("docker", "br-", "bridge", "veth", "virbr", "vbox", "virtualbox", "vmnet", "vmware")
_TUNNELS = ("tun", "utun", "tap", "wg", "tailscale")
_VIRTUAL = _VIRTUAL_MACHINES + _TUNNELS
"""How the names begin of interfaces that students are unlikely to share."""
_VIRTUALBOX_HOST = "192.168.56.1"  # Windows may call its adapter just "Ethernet 2".


class Network(NamedTuple):
    name: str
    host: str


def networks(address: str = EVERY_INTERFACE) -> list[Network]:
    """Where others can reach a server that listens on `address`, the likeliest classroom network first."""
    if address.startswith(_LOOPBACK):
        return []
    if address not in (EVERY_INTERFACE, _EVERY_IPV6_INTERFACE):
        return [Network("--address", address)]
    up = {name for name, stats in psutil.net_if_stats().items() if stats.isup}
    found = [
        Network(name, entry.address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in up and entry.family == socket.AF_INET and not entry.address.startswith(_LOOPBACK)
    ]
    return sorted(found, key=_unlikeliness)


def hosts(address: str) -> list[str]:
    """The hosts to name in links to a server that listens on `address`, the likeliest first. There is at least one."""
    found = [network.host for network in networks(address)]
    if found:
        return found
    return ["localhost" if address in ("127.0.0.1", EVERY_INTERFACE, _EVERY_IPV6_INTERFACE) else address]


def _unlikeliness(network: Network) -> tuple[bool, bool, str]:
    """Real networks sort before virtual ones, and addresses from a router before those that a computer gave itself."""
    virtual = network.name.lower().startswith(_VIRTUAL) or network.host == _VIRTUALBOX_HOST
    return virtual, ipaddress.ip_address(network.host).is_link_local, network.host


def url(host: str, port: int, prefix: str) -> str:
    if ":" in host:  # An IPv6 address.
        host = f"[{host}]"
    return f"http://{host}:{port}{prefix}/"


def websocket_origins(hosts: list[str], port: int) -> list[str]:
    """Pages served under these names may connect. Pages of any other site may not."""
    names = ["localhost", "127.0.0.1", *(host for host in hosts if ":" not in host)]  # Bokeh reads no IPv6 origin.
    if not all(host.startswith(_LOOPBACK) for host in hosts):
        own_name = socket.gethostname().lower()
        short_name = own_name.partition(".")[0]
        names += [own_name, f"{short_name}.local"]
    return [f"{name}:{port}" for name in dict.fromkeys(names)]
