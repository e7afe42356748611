"""The address by which others reach this machine, read from its own interfaces. Nothing is contacted."""

import re
from ipaddress import IPv4Address, IPv6Address, ip_address

import ifaddr

from webapp.settings import Settings

EVERY_INTERFACE = {"": 4, "0.0.0.0": 4, "::": 6}
"""The hosts that listen everywhere, with their version of IP."""
_VIRTUAL = re.compile(
    r"^(docker|br-|bridge|veth|virbr|vmnet|vbox|cni|podman|lx[cd]|u?tun|tap|wg|tailscale|zt|ppp)|virtual|vmware|vpn",
    re.IGNORECASE,
)


def own_address(host: str) -> str | None:
    """The address that a room most likely reaches, for a server that listens on `host`.

    None if `host` is one address already, or if the machine is in no network. An interface of a virtual
    machine, a container or a VPN is the last choice.
    """
    found: list[tuple[bool, IPv4Address | IPv6Address]] = []
    for adapter in ifaddr.get_adapters() if host in EVERY_INTERFACE else ():
        for each in adapter.ips:
            address = ip_address(each.ip if isinstance(each.ip, str) else each.ip[0])
            if address.version == EVERY_INTERFACE[host] and not (
                address.is_loopback or address.is_link_local
            ):
                found.append((bool(_VIRTUAL.search(adapter.nice_name)), address))
    return str(min(found, key=lambda pair: pair[0])[1]) if found else None


def network_url(settings: Settings, host: str, port: int) -> str | None:
    """The page's address at `own_address(host)`, if there is one and the settings allow it."""
    address = own_address(host) if settings.find_address else None
    return address and settings.local_url(address, port)
