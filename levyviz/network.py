"""The addresses under which a class can reach this computer. They are read locally: nothing is sent."""

import ipaddress
import socket

import psutil

_VIRTUAL = ("docker", "br-", "veth", "virbr", "vbox", "vmnet", "tun", "utun", "tap", "wg", "tailscale")


def classroom_hosts() -> list[str]:
    """This computer's IPv4 addresses, the likeliest classroom network first."""
    up = {name for name, stats in psutil.net_if_stats().items() if stats.isup}
    ranked = []
    for name, addresses in psutil.net_if_addrs().items():
        for entry in addresses:
            if name in up and entry.family == socket.AF_INET:
                address = ipaddress.ip_address(entry.address)
                if not address.is_loopback:
                    ranked.append((name.lower().startswith(_VIRTUAL), address.is_link_local, entry.address))
    return [address for *_, address in sorted(ranked)]


def websocket_origins(hosts: list[str], port: int) -> list[str]:
    """Pages served under these names may connect. Pages of any other site may not."""
    names = ["localhost", "127.0.0.1", *hosts]
    if hosts:
        own = socket.gethostname().lower()
        names += [own, f"{own.partition('.')[0]}.local"]
    return [f"{name}:{port}" for name in dict.fromkeys(names)]
